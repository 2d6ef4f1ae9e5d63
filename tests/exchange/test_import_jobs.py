"""A long import is a job: it shows its progress, and goes on without its page."""

import html
import re
import threading
from datetime import timedelta
from unittest.mock import patch

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection, transaction
from django.http import QueryDict
from django.test import Client
from django.utils import timezone

from config.exchange import import_views
from config.exchange.import_jobs import runner_runs
from config.exchange.personal import erase_owner, personal_data
from config.exchange.runner import make_a_round
from config.models import PendingImport
from ratings.foundation.jobs import Job, waiting
from registry.accounts.models import Role, User
from registry.certificates.importing.boats import BoatImporter
from registry.stamboek.models import Boat, Owner
from tests.built_once import built_once
from tests.threads import PATIENCE, Worker, until
from tests.world import World

PAGE = "/data/import/boats/"
TABLE = "name,type,owner\nEen,cabin_yacht,Anna Example\n<script>,cabin_yacht,Y"


@pytest.fixture(autouse=True)
def two_rows_are_many(monkeypatch):
    monkeypatch.setattr(import_views, "ROWS_AT_ONCE", 1)
    monkeypatch.setattr("ratings.foundation.jobs.SECONDS_PER_BEAT", 0.02)
    runner_runs.set()
    yield
    runner_runs.clear()


@pytest.fixture
def registrar(world, browse):
    return browse(world.registrar)


def fields_in(page):
    hidden = re.findall(r'type="hidden" name="([^"]+)" value="([^"]*)"', page.partition("<main")[2])
    return {name: html.unescape(value) for name, value in hidden}


def outcome(client, fields, page=PAGE, **options):
    address = client.post(page, fields, **options).url
    make_a_round()
    return client.get(address).text


def previewed(client, table=TABLE):
    return fields_in(outcome(client, {"pasted": table}))


def its_worker_dies():
    assert Job.objects.get().take(waiting())
    Job.objects.update(beat_at=timezone.now() - timedelta(minutes=1))


def test_a_small_table_is_answered_at_once_and_also_outlives_its_page(registrar):
    preview = b"".join(registrar.post(PAGE, {"pasted": TABLE.rpartition("\n")[0]})).decode()
    saving = registrar.post(PAGE, fields_in(preview) | {"save": ""})
    next(saving.streaming_content)
    with patch("django.http.response.signals"):  # They would close the test's connection.
        saving.close()
    assert (Boat.objects.count(), Job.objects.count()) == (1, 0)


def test_it_is_found_again_in_another_browser(world, browse, registrar):
    address = registrar.post(PAGE, {"pasted": TABLE}).url
    queued = registrar.get(address)
    assert ("waiting for its turn" in queued.text, queued["Refresh"]) == (True, "2")
    assert "Under way" in registrar.get("/start/").text
    make_a_round()

    later = Client(enforce_csrf_checks=True)
    later.force_login(world.registrar)
    assert all(words in later.get("/start/").text for words in (f'href="{address}"', "Imports to finish"))
    preview = later.get(address)
    assert ("New: 2." in preview.text, "<b>&lt;script&gt;</b>" in preview.text) == (True, True)
    assert ("Refresh" in preview, Boat.objects.count()) == (False, 0)
    assert "<h2>Imported</h2>" in outcome(later, fields_in(preview.text) | {"save": ""}, address)
    assert (Boat.objects.count(), PendingImport.objects.count()) == (2, 0)
    assert [words in later.get("/start/").text for words in ("· Imported", "Imports to finish")] == [True, False]


def test_only_its_owner_sees_it(world, browse, registrar):
    address = registrar.post(PAGE, {"pasted": TABLE}).url
    other = browse(world.user("second", Role.REGISTRAR))
    assert (other.get(address).url, address in other.get("/start/").text) == (PAGE, False)
    assert {registrar.get(f"{PAGE}?job={odd}").url for odd in ("", "x", "²", "9" * 30)} == {PAGE}


def test_refused_rows_can_be_left_out_and_downloaded(registrar):
    preview = outcome(registrar, {"pasted": TABLE + "\nDrie,spaceship,Z"})
    assert "Rows refused: 1." in preview
    assert registrar.post(PAGE, fields_in(preview) | {"download": ""}).content.startswith(b"PK")
    assert "Left out: 1." in outcome(registrar, fields_in(preview) | {"save": "without_refused"})
    assert (Boat.objects.count(), registrar.get(f"{PAGE}?left_out").content[:2]) == (2, b"PK")


@pytest.mark.parametrize(
    ("content", "words"), [(b"a\tb", "No header row"), (b"name,colour\nEen,red", "Nothing would be stored")]
)
def test_a_large_file_is_read_by_the_job(registrar, monkeypatch, content, words):
    monkeypatch.setattr(import_views, "BYTES_AT_ONCE", 0)
    assert words in outcome(registrar, {"file": SimpleUploadedFile("boats.csv", content)})


def test_a_committees_table_in_the_language_that_it_was_sent_in(world, browse):
    page, table = f"/data/import/entries/{world.fleet(rule='py').regatta_id}/", "Sail number,Rating\n1,1000\n2,1100"
    committee = browse(world.committee)
    assert "Nieuw: 2." in outcome(committee, {"pasted": table}, page, headers={"accept-language": "nl"})


@pytest.mark.parametrize(
    "lose",
    [lambda user: user.appointments.all().delete(), lambda user: User.objects.update(is_active=False)],
    ids=["the role", "the login"],
)
def test_who_may_import_is_checked_when_it_runs(world, registrar, lose):
    registrar.post(PAGE, previewed(registrar) | {"save": ""})
    lose(world.registrar)
    make_a_round()
    assert (Boat.objects.count(), Job.objects.get().state) == (0, "failed")


def test_a_table_that_is_sent_twice_is_saved_once(registrar):
    fields = previewed(registrar) | {"save": ""}
    del fields["csrfmiddlewaretoken"]  # Or the guard against a double click would answer.
    with patch.object(BoatImporter, "run", autospec=True, side_effect=BoatImporter.run) as run:
        assert registrar.post(PAGE, fields).url == registrar.post(PAGE, fields).url
        assert "has not been used" in registrar.post(PAGE, fields | {"cell:2:0": "Ander"}, follow=True).text
        make_a_round()
        assert "has been imported" in registrar.post(PAGE, fields, follow=True).text
        make_a_round()
    assert (run.call_count, Boat.objects.count()) == (1, 2)


def test_a_preview_is_taken_over_when_its_worker_dies(registrar):
    address = registrar.post(PAGE, {"pasted": TABLE}).url
    its_worker_dies()
    make_a_round()
    assert "New: 2." in registrar.get(address).text


def test_but_not_for_ever(registrar):
    address = registrar.post(PAGE, {"pasted": TABLE}).url
    Job.objects.update(attempts=2)
    its_worker_dies()
    make_a_round()
    assert "Nothing was stored." in registrar.get(address).text


def test_saving_is_not_repeated_unasked_and_keeps_what_was_typed(registrar):
    typed = {"cell:2:0": 'Een "verbeterd" <b>', "save": ""}
    address = registrar.post(PAGE, previewed(registrar) | typed).url
    its_worker_dies()
    make_a_round()
    stopped = registrar.get(address).text
    assert ("It is not known whether" in stopped, Boat.objects.count()) == (True, 0)
    preview = outcome(registrar, fields_in(stopped))
    assert ("nothing is stored yet" in preview, Boat.objects.count()) == (True, 0)
    outcome(registrar, fields_in(preview) | {"save": ""})
    assert Boat.objects.filter(name=typed["cell:2:0"]).exists()


def test_an_error_is_told_and_it_can_be_tried_again(registrar):
    fields = previewed(registrar) | {"save": ""}
    with patch.object(BoatImporter, "run", side_effect=ZeroDivisionError):
        failed = outcome(registrar, fields)
    assert ("Import again" in failed, "An error stopped" in registrar.get("/start/").text) == (True, True)
    assert "<h2>Imported</h2>" in outcome(registrar, fields_in(failed) | {"save": ""})


def test_a_day_later_nothing_of_it_is_left(registrar):
    previewed(registrar)
    with patch("django.utils.timezone.now", return_value=timezone.now() + timedelta(hours=25)):
        make_a_round()
    assert (Job.objects.count(), PendingImport.objects.count()) == (0, 0)


def test_an_erasure_takes_the_report_of_an_import(world, registrar):
    outcome(registrar, previewed(registrar) | {"save": ""})
    assert personal_data(world.registrar)["imports"] == [str(BoatImporter.title)]
    erase_owner(Owner.objects.get(name="Anna Example"), by=world.registrar)
    job = Job.objects.get()
    assert (bytes(job.outcome), job.order["sent"]) == (b"", "")
    assert "The whole table was stored." in registrar.get(f"{PAGE}?job={job.pk}").text


@pytest.mark.parametrize("tried_to_save", [False, True])
def test_and_what_a_preview_quotes_of_the_register(world, registrar, tried_to_save):
    world.entered()
    Owner.objects.update(phone="0612345678")
    page = outcome(registrar, {"pasted": "plaquette,phone,type\n1,0600,\n2,,spaceship"})
    if tried_to_save:
        page = outcome(registrar, fields_in(page) | {"save": ""})
    assert "0612345678" in page
    erase_owner(Owner.objects.get(), by=world.registrar)
    job = Job.objects.get()
    assert (b"0612345678" in bytes(job.outcome), "save" in QueryDict(job.order["sent"])) == (False, False)
    make_a_round()
    again = registrar.get(f"{PAGE}?job={job.pk}").text
    assert ("Rows refused: 1." in again, "0612345678" in again) == (True, False)


def test_progress_is_stored_while_the_rehearsal_keeps_its_snapshot(transactional_db, browse, monkeypatch):
    client, rounds = browse(built_once(World).registrar), []
    address = client.post(PAGE, previewed(client) | {"save": ""}).url

    def until_it_shows():
        rounds.append(1)
        until(Job.objects.filter(done=len(rounds)).exists)

    monkeypatch.setattr("ratings.foundation.importing._ROWS_AT_A_TIME", 1)
    monkeypatch.setattr(import_views, "give_way", until_it_shows)
    make_a_round()
    assert ("<h2>Imported</h2>" in client.get(address).text, Boat.objects.count(), len(rounds)) == (True, 2, 2)


def test_progress_shows_while_a_thread_works(transactional_db, browse):
    client, may_go_on, run = browse(built_once(World).registrar), threading.Event(), BoatImporter.run

    def halting(importer, report, save):
        yield 1
        assert may_go_on.wait(PATIENCE)
        yield from run(importer, report, save=save)

    address = client.post(PAGE, previewed(client) | {"save": ""}).url
    with patch.object(BoatImporter, "run", halting), Worker() as worker:
        running = worker.submit(make_a_round)
        until(lambda: "Rows done: 1 of 2." in client.get(address).text)
        worker.answer(make_a_round)  # Another worker finds nothing to do.
        assert Job.objects.get().attempts == 1
        may_go_on.set()
        running.result(PATIENCE)
    assert ("<h2>Imported</h2>" in client.get(address).text, Boat.objects.count()) == (True, 2)


def test_a_busy_database_costs_only_a_beat(transactional_db, monkeypatch):
    job = Job.objects.create(kind="import", key="1", kept_until=timezone.now())
    assert job.take(waiting())
    if connection.vendor != "sqlite":
        pytest.skip("Only SQLite has one writer at a time.")
    as_claimed, beats = job._as_claimed, []
    monkeypatch.setattr(job, "_as_claimed", lambda: beats.append(1) or as_claimed())
    with job.beating():
        with transaction.atomic():
            job.done, before = 7, len(beats)
            until(lambda: len(beats) > before + 1)
        until(Job.objects.filter(done=7).exists)


def test_the_outcome_waits_for_a_busy_database(registrar, monkeypatch):
    finish, refusals = Job.finish, [OperationalError]

    def busy_at_first(*arguments, **changes):
        if refusals:
            raise refusals.pop()
        finish(*arguments, **changes)

    monkeypatch.setattr(Job, "finish", busy_at_first)
    monkeypatch.setattr("config.exchange.import_jobs.close_old_connections", lambda: None)
    assert "New: 2." in outcome(registrar, {"pasted": TABLE})
