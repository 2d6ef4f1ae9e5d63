"""Pairs of actions that need the same rows. The first is held halfway until the second waits for it, or is done."""

import time
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest
from django.db import OperationalError, connection

from config.exchange.personal import erase_owner
from registry.accounts.models import Role
from registry.certificates.actions import issue_certificate, issuing
from registry.certificates.importing.boats import BoatImporter
from registry.certificates.validity import validity_on
from registry.stamboek import actions as stamboek
from registry.stamboek.actions import requests
from registry.stamboek.models import Boat, EntryRequest, Owner, Ownership
from tests.exchange.tables import run as run_import
from tests.servers import CHECKOUT
from tests.world import today

on_postgresql = pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")


@pytest.fixture
def overlap(transactional_db):
    """Runs two actions side by side. The first calls `overlap.pause` at the point where the second is to begin."""
    is_halfway, may_go_on = Event(), Event()

    def alone(action):
        try:
            return action()
        finally:
            connection.close()

    def someone_waits():
        if connection.vendor != "postgresql":
            return True  # The second cannot even begin.
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"
            )
            return cursor.fetchone()

    def run(first, second):
        with ThreadPoolExecutor(2) as pool:
            one = pool.submit(alone, first)
            assert is_halfway.wait(60), one.result()
            other = pool.submit(alone, second)
            while not (other.done() or someone_waits()):
                time.sleep(0.01)
            may_go_on.set()
            return one.result(), other.result()

    def pause():
        is_halfway.set()
        may_go_on.wait(60)

    run.pause, run.pause_before = pause, lambda function: lambda *args, **kwargs: pause() or function(*args, **kwargs)
    return run


def renamed(owner, by):
    owner.name = "Renamed Example"
    return lambda: stamboek.update_owner(owner, by=by)


def issue_while_the_owner_is_renamed(world, overlap, monkeypatch):
    application = world.ready(measured_on=today())
    monkeypatch.setattr(issuing, "render_pdf", overlap.pause_before(issuing.render_pdf))
    rename = renamed(application.boat.ownership.owner, world.registrar)
    return overlap(lambda: issue_certificate(application, by=world.federation), rename)[0]


def test_an_owner_is_renamed_while_her_certificate_is_issued(overlap, world, monkeypatch):
    issue_while_the_owner_is_renamed(world, overlap, monkeypatch)
    certificate = Boat.objects.get().certificates.get()
    assert (certificate.owner_name, certificate.owner.name) == ("Private Example", "Renamed Example")
    assert validity_on(certificate, today()).state == "changed"


@on_postgresql
def test_with_plain_locks_those_two_wait_for_each_other(overlap, world, monkeypatch):
    monkeypatch.setattr("ratings.foundation.refusals.locking", lambda rows: rows.select_for_update())
    with pytest.raises(OperationalError, match="deadlock"):
        issue_while_the_owner_is_renamed(world, overlap, monkeypatch)


@pytest.fixture
def importing(world):
    """An import of these lines, which calls `halfway` when it has stored its first row."""
    clerk = world.user("clerk", Role.REGISTRAR)
    clerk.appointments.create(role=Role.FEDERATION, organisation=world.office)

    def prepare(*lines, halfway=bool):
        waiting = [halfway]

        def after_a_write(execute, sql, *rest):
            answer = execute(sql, *rest)
            if waiting and sql.startswith(("INSERT", "UPDATE")):
                waiting.pop()()
            return answer

        def run():
            with connection.execute_wrapper(after_a_write):
                return run_import(BoatImporter(clerk), "\n".join(lines)).is_saved

        return run

    return prepare


def test_an_owner_is_renamed_during_an_import_of_their_boats(overlap, world, importing):
    owner = world.entered().ownership.owner
    Ownership.objects.filter(boat=world.entered()).update(owner=owner)
    run = importing("plaquette;yard;phone", "2;Werf;", "1;Werf;0600", halfway=overlap.pause)
    assert overlap(run, renamed(owner, world.registrar))[0]
    assert (Owner.objects.get(pk=owner.pk).name, Boat.objects.filter(yard="Werf").count()) == ("Renamed Example", 2)


def test_a_sail_number_is_given_during_an_import_that_gives_them(overlap, world, importing):
    _first, second = world.entered(), world.entered()
    run = importing("plaquette;sail number;yard", "1;RC 1;", "2;;Werf", halfway=overlap.pause)
    is_saved, given = overlap(run, lambda: stamboek.give_sail_number(second, insignia="RC", by=world.federation))
    assert (is_saved, str(given)) == (True, "RC 2")


def test_two_imports_list_the_same_boats_in_another_order(overlap, world, importing):
    world.entered(), world.entered()
    one = importing("plaquette;yard", "1;Werf", "2;Werf", halfway=overlap.pause)
    assert overlap(one, importing("plaquette;designer", "2;Tekenaar", "1;Tekenaar")) == (True, True)
    assert set(Boat.objects.values_list("yard", "designer")) == {("Werf", "Tekenaar")}


def test_an_owner_is_erased_while_their_application_is_accepted(overlap, world, monkeypatch):
    owner = world.entered().ownership.owner
    asked = EntryRequest.objects.create(name="Nieuw", ship_type="bol", owner_name=owner.name, owner_email=owner.email)
    boat = Boat(name="Nieuw", ship_type="bol", plaquette=9)
    monkeypatch.setattr(requests, "invite_owner", overlap.pause_before(requests.invite_owner))
    overlap(
        lambda: stamboek.accept_entry(asked, boat, owner=owner, by=world.registrar),
        lambda: erase_owner(owner, by=world.registrar),
    )
    assert EntryRequest.objects.values_list("boat__plaquette", "owner_email").get() == (9, "")


def test_rows_are_locked_in_one_place():
    sources = [path for app in ("config", "ratings", "registry", "regattas") for path in (CHECKOUT / app).rglob("*.py")]
    assert [path.name for path in sources if ".select_for_update(" in path.read_text()] == ["locks.py"]
