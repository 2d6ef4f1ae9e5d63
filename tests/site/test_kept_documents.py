"""A slow file is made once, is never stale, and leaves the worker's threads to others."""

import io
import os
import threading
from datetime import timedelta

import pytest
from django.db import OperationalError
from django.test import Client
from django.utils import timezone
from openpyxl import load_workbook

from config import backup
from config.exchange import views
from config.exchange.personal import erase_owner
from ratings.foundation import documents, this_site
from ratings.foundation.aside import aside
from ratings.foundation.documents import kept_document, place_for_slow_work
from ratings.foundation.jobs import Job
from regattas.actions import publish_results
from regattas.models import Finish, Regatta
from registry.stamboek.models import Owner
from tests.built_once import built_once
from tests.threads import PATIENCE, Worker, until
from tests.world import World

BROWSER = {"accept": "text/html,application/xhtml+xml,*/*;q=0.8"}


class Layouts:
    """Stands in for the process that lays out. A document is its HTML."""

    def __init__(self):
        self.begun, self.may_end = [], threading.Event()
        self.may_end.set()

    def __call__(self, _lay_out, source):
        self.begun.append(source)
        assert self.may_end.wait(PATIENCE)
        return source.encode()


@pytest.fixture
def layouts(monkeypatch, quick_pdfs):
    monkeypatch.setattr("ratings.foundation.pdf.aside", layouts := Layouts())
    return layouts


@pytest.fixture
def committed(transactional_db):
    return built_once(World)


@pytest.fixture
def worker(layouts, transactional_db):
    layouts.may_end.clear()
    with Worker() as worker:
        yield worker
        layouts.may_end.set()


def published(world, versions=1):
    """The address of its files, up to the version."""
    fleet = world.fleet(rule="tcf")
    entry = world.guest(fleet, 1, "1.0")
    world.guest(fleet, 2, "1.0")
    for minute in range(versions):
        world.race(fleet, {entry: f"11:0{minute}:00"})
        publish_results(fleet.regatta, by=world.committee)
    return f"/regattas/{fleet.regatta_id}/results/"


def answered(readers):
    return [reader.result().status_code for reader in readers if reader.done()]


@pytest.mark.parametrize(("versions", "made"), [([1] * 8, 1), ([1, 2, 3, 4], 2)], ids=["the same", "all different"])
def test_others_are_served_while_readers_wait(committed, browse, worker, layouts, versions, made):
    files, committee = published(committed, max(versions)), browse(committed.committee)
    readers = [worker.submit(Client().get, f"{files}{version}.pdf") for version in versions]
    sent_away = [503] * (len(versions) - 2)
    until(lambda: answered(readers) == sent_away and len(layouts.begun) == made)

    assert worker.answer(Client().get, "/healthz").status_code == 200
    assert worker.answer(Client().get, "/data/register/").status_code == 503
    finish = {"boat": "2", "result": "11:10:00", "sure": "2|11:10:00"}
    worker.answer(committee.post, files.replace("results/", "desk/1/"), finish)
    assert Finish.objects.filter(entry__sail_number="2", at__isnull=False).exists()
    assert answered(readers) == sent_away

    layouts.may_end.set()
    got = [each.content for each in (reader.result(PATIENCE) for reader in readers) if each.status_code == 200]
    assert (len(got), set(got), len(layouts.begun)) == (2, {source.encode() for source in layouts.begun}, made)
    again = [Client().get(f"{files}{version}.pdf").status_code for version in versions]
    assert (set(again), len(layouts.begun)) == ({200}, max(versions))


def test_a_browser_is_told_and_leaves_the_place_to_a_program(committed, worker, layouts, caplog):
    address = published(committed) + "1.pdf"
    first = worker.submit(Client().get, address, headers=BROWSER)
    until(lambda: layouts.begun)
    told = worker.answer(Client().get, address, headers=BROWSER)
    assert (told.status_code, told["Retry-After"], told["Refresh"]) == (503, "3", "3")
    assert ("Your document is being made" in told.text, "no-store" in told["Cache-Control"]) == (True, True)
    assert not caplog.records
    layouts.may_end.set()
    assert first.result(PATIENCE).content == Client().get(address, headers=BROWSER).content


def test_a_form_that_finds_no_place_can_be_sent_again(world, browse):
    client, typed = browse(world.registrar), {"pasted": 'name,type\n"<script>",bol', "download": ""}
    with place_for_slow_work(), place_for_slow_work():
        told = client.post("/data/import/boats/", typed)
    assert (told.status_code, "Refresh" in told) == (503, False)
    assert 'name="pasted" value="name,type\n&quot;&lt;script&gt;&quot;,bol"' in told.text


def test_another_takes_over_from_a_worker_that_died(committed, worker, layouts, monkeypatch):
    monkeypatch.setattr("ratings.foundation.jobs.SECONDS_PER_BEAT", PATIENCE)
    may_end = threading.Event()
    silent = worker.submit(kept_document, "the same", lambda: may_end.wait(PATIENCE) and b"late")
    until(Job.objects.filter(state="running").exists)
    second = worker.submit(kept_document, "the same", lambda: b"second")
    Job.objects.update(beat_at=timezone.now() - timedelta(minutes=1))
    assert second.result(PATIENCE) == b"second"
    may_end.set()
    assert (silent.result(PATIENCE), kept_document("the same", lambda: b"third")) == (b"late", b"second")


def test_a_failure_is_not_kept(db):
    with pytest.raises(ZeroDivisionError):
        kept_document("a", lambda: 1 / 0)
    assert kept_document("a", lambda: b"made") == b"made"


def test_its_reader_gets_a_document_that_cannot_be_stored(db, monkeypatch):
    def busy(*arguments):
        raise OperationalError

    monkeypatch.setattr(Job, "finish", busy)
    assert kept_document("a", lambda: b"made") == b"made"


def test_results_are_made_again_when_anything_on_them_changes(world, client, layouts):
    address = published(world) + "1.pdf"
    assert client.get(address).content == client.get(address).content
    assert len(layouts.begun) == 1
    assert '<html lang="nl">' in client.get(address, headers={"accept-language": "nl"}).text
    Regatta.objects.update(name="Renamed Cup")
    assert "Renamed Cup" in client.get(address).text
    this_site.adopt(this_site.Site(name="Renamed Site"))
    client.get(address)
    assert len(layouts.begun) == 4


def test_a_kept_paper_is_only_for_those_who_may_see_it_and_goes_with_an_erasure(world, browse, layouts):
    address = f"/boats/{world.entered().pk}/entry/pdf/"
    assert [browse(who).get(address).status_code for who in (world.owner, world.registrar)] == [200, 200]
    assert [browse(who).get(address).status_code for who in (world.other_owner, None)] == [403, 302]
    assert (len(layouts.begun), Job.objects.count()) == (1, 1)
    erase_owner(Owner.objects.get(), by=world.registrar)
    assert not Job.objects.exists()


def test_old_and_surplus_documents_are_cleared_away(db, monkeypatch):
    monkeypatch.setattr(documents, "MOST_KEPT", 2)
    for name, hours in ((b"old", -1), (b"week", 168)):
        kept_document(name.decode(), lambda name=name: name, timedelta(hours=hours))
    assert Job.objects.count() == 1
    for name in (b"first", b"second"):
        kept_document(name.decode(), lambda name=name: name)
    assert {bytes(job.outcome) for job in Job.objects.all()} == {b"week", b"second"}


def test_a_brief_document_is_kept_also_among_as_many_lasting_ones_as_there_is_room_for(db, monkeypatch):
    monkeypatch.setattr(documents, "MOST_KEPT", 1)
    kept_document("week", lambda: b"week", timedelta(days=7))
    being_made = Job.objects.create(kind="document", state="running", kept_until=timezone.now() + timedelta(hours=1))
    assert [kept_document("hour", make) for make in (lambda: b"made", lambda: b"again")] == [b"made", b"made"]
    assert (Job.objects.count(), being_made in Job.objects.all()) == (2, True)


def test_jobs_stay_out_of_the_backup():
    assert Job not in backup._tables(backup.installed).values()


def priority():
    return str(os.nice(0)).encode()


@pytest.mark.slow
def test_work_aside_has_a_lower_priority():
    assert int(aside(priority)) == min(os.nice(0) + 10, 19)


@pytest.mark.slow
def test_a_large_register_is_written_aside_in_the_readers_language(committed, browse, monkeypatch):
    committed.entered(name="Één")
    registrar, calls = browse(committed.registrar), []

    def cells():
        content = registrar.get("/data/register/", headers={"accept-language": "nl"}).content
        return list(load_workbook(io.BytesIO(content)).active.values)

    in_the_worker = cells()
    monkeypatch.setattr(views, "_BOATS_IN_THE_WORKER", 0)
    monkeypatch.setattr(views, "aside", lambda *arguments: calls.append(1) or aside(*arguments))
    assert (cells(), calls) == (in_the_worker, [1])
    assert ("Naam" in in_the_worker[0], {"Één", "private@example.org"} <= set(in_the_worker[1])) == (True, True)
