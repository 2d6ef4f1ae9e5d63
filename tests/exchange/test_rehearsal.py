"""An import checks its rows without a lock, and stores them only if what they were checked against still holds."""

from contextlib import closing, contextmanager, suppress
from datetime import date
from unittest.mock import patch

import pytest
from django.db import IntegrityError, connection, connections, transaction
from django.test.utils import CaptureQueriesContext

from ratings.foundation.importing import Field, Importer, Outcome, Report, Step
from ratings.foundation.locks import locking, take_register
from ratings.foundation.recording import Recording
from ratings.rules import RULES
from regattas.actions.files import open_file, write_regatta
from regattas.entering.entry_index import EntryIndex
from regattas.importing.club_lists import ClubBoatImporter, RatingImporter
from regattas.importing.columns import SAILED_AS
from regattas.importing.entries import EntryImporter
from regattas.importing.finishes import FinishImporter
from regattas.models import Entry, Finish, Regatta
from regattas.models.club_lists import ClubBoat, ListedRating, RatingList
from registry.accounts.models import Organisation, OutgoingMail
from registry.certificates.importing.boats import BoatImporter
from registry.certificates.importing.measurements import MeasurementImporter
from registry.certificates.models import Certificate, Measurement
from registry.stamboek import actions as stamboek
from registry.stamboek.models import Boat, Change, Owner, SailNumber
from tests.boats import CLEAN
from tests.exchange.tables import clerk, run, said
from tests.regattas.test_sailwave import blw
from tests.world import ENTERED, World

NEW_BOAT = "plaquette;name;type;sail number;owner\n50;Nieuw;boeier;RC 5;Aaltje Voorbeeld"


@pytest.fixture
def site(transactional_db):
    """Its rows are committed, so a rehearsal has a connection of its own, as on a running site."""
    return World()


@contextmanager
def someone_else_holds_everything():
    """SQLite's write lock, or the register and each row that an import locks. To wait for it is an error at once."""
    own = connections["default"]
    options = {"timeout": 0} if own.vendor == "sqlite" else {"options": "-c lock_timeout=200"}
    with closing(own.copy()) as other, patch.dict(own.settings_dict["OPTIONS"], options):
        own.close()
        other.set_autocommit(False, force_begin_transaction_with_broken_autocommit=True)
        connections["default"] = other
        try:
            take_register()
            for model in (Organisation, Owner, Boat, Regatta, Entry):
                list(locking(model._base_manager.all()))
        finally:
            connections["default"] = own
        yield
    own.close()


def one_of_each(site):
    """By the table that gets one more row."""
    site.numbered()
    fleet = site.fleet(rule="py")
    site.guest(fleet, 1, 1000, admission="typed")
    listed = RatingList(club=site.club, rule="py", name="Example", starts_on=ENTERED)
    measurement = f"plaquette;meetdatum;{';'.join(CLEAN)}\n1;2024-05-10;{';'.join(map(str, CLEAN.values()))}"
    user, finish = clerk(site), "race;sail number;date;start;finish\n1;1;2024-06-15;10:00:00;11:00:00"
    return {
        Boat: (BoatImporter(user), NEW_BOAT),
        Certificate: (BoatImporter(user), "plaquette;yard;phone;issued on;TVF\n1;Werf;0600;2024-05-20;0,9123"),
        Measurement: (MeasurementImporter(site.measurer, RULES["tvf"]), measurement),
        Entry: (EntryImporter(site.committee, fleet.regatta), "sail number;name;rating\n2;Twee;1100"),
        Finish: (FinishImporter(site.committee, fleet.regatta), finish),
        ClubBoat: (ClubBoatImporter(site.committee, site.club), "sail number;name\n3;Drie"),
        ListedRating: (RatingImporter(site.committee, listed), "class;rating\nSolo;1142"),
    }


@contextmanager
def counting_plays():
    with patch.object(Recording, "play", autospec=True, side_effect=Recording.play) as play:
        yield play


def test_every_preview_runs_while_someone_else_holds_the_locks(site):
    imports = one_of_each(site)
    before = {model: model.objects.count() for model in imports}
    with someone_else_holds_everything():
        previews = {model: run(*each, save=False) for model, each in imports.items()}
        with pytest.raises(Exception, match=r"database is locked|lock timeout"):
            run(*imports[Boat])
    for model, each in imports.items():
        assert model.objects.count() == before[model]
        with counting_plays() as play:
            report = run(*each)
        assert (report.steps, play.call_count, model.objects.count()) == (previews[model].steps, 1, before[model] + 1)


def test_so_does_the_preview_of_a_regatta_file(site):
    fleet = site.fleet(rule="py")
    site.race(fleet, {site.guest(fleet, 1, 1000, admission="typed"): "11:00:00"})
    files = [write_regatta(fleet.regatta).encode(), blw()]
    with someone_else_holds_everything():
        assert all(open_file(content, site.club).whole.finishes for content in files)


def meanwhile(importer, table, happen):
    """Something happens whenever the table's last row has been checked."""
    report = Report(importer.read(table.encode()))
    with counting_plays() as play:
        for done in importer.run(report, save=True):
            assert not connection.in_atomic_block
            if done == len(report.table.rows):
                happen()
    return report, play.call_count


def once(*actions):
    waiting = list(actions)
    return lambda: waiting and waiting.pop(0)()


def test_a_number_that_is_given_meanwhile_is_not_given_twice(site):
    other = site.entered(name="Eerder")
    give = once(lambda: stamboek.give_sail_number(other, insignia="RC", number=5, by=site.federation))
    report, _plays = meanwhile(BoatImporter(clerk(site)), NEW_BOAT + "\n51;Ander;boeier;RC 6;Bouwe Voorbeeld", give)
    assert (report.is_saved, report.counts) == (False, {"refused": 1, "created": 1})
    assert "RC 5 is carried by Eerder" in said(report)
    assert (Boat.objects.get(), SailNumber.objects.get().boat) == (other, other)


def test_a_change_that_is_made_meanwhile_is_not_lost(site):
    boat = site.entered()
    boat.designer = "Tekenaar"
    change = once(lambda: stamboek.update_boat(boat, by=site.registrar))
    report, plays = meanwhile(BoatImporter(site.registrar), "plaquette;yard\n1;Werf", change)
    assert (report.is_saved, plays, report.counts, len(report.steps)) == (True, 2, {"changed": 1}, 1)
    assert Boat.objects.values_list("yard", "designer").get() == ("Werf", "Tekenaar")


def test_a_boat_that_is_entered_meanwhile_is_not_entered_twice(site):
    fleet = site.fleet(rule="py")
    importer = EntryImporter(site.committee, fleet.regatta)
    report, _plays = meanwhile(
        importer, "sail number;helm\n7;Aaltje", once(lambda: site.guest(fleet, 7, 1000, admission="typed"))
    )
    assert (report.counts, Entry.objects.values_list("helm", "rating").get()) == ({"changed": 1}, ("Aaltje", 1000))


def test_other_work_meanwhile_takes_ids_and_disturbs_nothing(site):
    table = "plaquette;name;type;sail number;issued on;TVF\n50;Nieuw;boeier;RC 50;2024-05-20;0,9123"
    other, user = site.entered(name="Ander"), clerk(site)
    give = once(lambda: stamboek.give_sail_number(other, insignia="RC", by=site.federation))
    report, plays = meanwhile(BoatImporter(user), table, give)
    certificate = Certificate.objects.get()
    assert (report.is_saved, plays, certificate.boat.name) == (True, 1, "Nieuw")
    assert certificate.last_boat_event == certificate.boat.events.get(after="RC 50")


def test_an_import_that_is_overtaken_every_time_still_ends(site):
    site.entered()
    change = once(*(lambda n=n: Boat.objects.update(designer=f"Tekenaar {n}") for n in range(9)))
    report, plays = meanwhile(BoatImporter(site.registrar), "plaquette;yard\n1;Werf", change)
    assert (report.is_saved, plays, report.counts) == (True, 3, {"changed": 1})
    assert Boat.objects.values_list("yard", "designer").get() == ("Werf", "Tekenaar 2")


def test_a_preview_sees_one_moment_and_keeps_nobody_from_writing_between_its_rows(site, monkeypatch):
    monkeypatch.setattr("ratings.foundation.importing._ROWS_AT_A_TIME", 1)
    site.entered()
    importer = BoatImporter(site.registrar)
    report = Report(importer.read(b"plaquette;name;type\n1;Een;boeier\n2;Twee;boeier"))
    rows = importer.run(report, save=False)
    next(rows)
    site.entered()
    assert list(Boat.objects.values_list("name", flat=True)) == ["Voorbeeld", "Voorbeeld"]
    assert (list(rows), report.counts) == ([2], {"changed": 1, "created": 1})


def test_an_import_that_is_abandoned_stores_nothing(site):
    importer = BoatImporter(clerk(site))
    rows = importer.run(Report(importer.read(NEW_BOAT.encode())), save=True)
    next(rows)
    rows.close()
    assert (Boat.objects.count(), run(importer, NEW_BOAT).is_saved, Boat.objects.count()) == (0, True, 1)


def test_an_entry_is_not_held_against_every_other_one(world):
    fleet = world.fleet(rule="py")
    table = "sail number;name;rating\n" + "\n".join(f"{n};Boat {n};1000" for n in range(1, 9))
    with patch.object(Entry, "from_db", side_effect=Entry.from_db) as read:
        assert run(EntryImporter(world.committee, fleet.regatta), table).counts == {"created": 8}
    assert read.call_count == 0


def test_the_finishes_that_are_listed_have_their_details(world, monkeypatch):
    monkeypatch.setattr("ratings.foundation.importing.STEPS_KEPT", 2)
    fleet = world.fleet(rule="py")
    world.guest(fleet, 1, 1000, admission="typed")
    table = "race;sail number;date;start;finish" + "".join(f"\n{n};1;2024-06-15;10:00:00;11:0{n}:00" for n in (1, 2, 3))
    report = run(FinishImporter(world.committee, fleet.regatta), table)
    assert [step.details[-1] for step in report.steps] == ["– → 11:01:00", "– → 11:02:00"]
    assert Finish.objects.count() == report.counts["created"] == 3


def test_finishes_on_more_days_take_no_more_queries(world):
    counts = []
    for days in (2, 2, 5):
        fleet = world.fleet(rule="py", ends_on=date(2024, 6, 30))
        world.guest(fleet, 1, 1000, admission="typed")
        rows = (f"\n{n + 1};1;2024-06-{15 + n};10:00:00;11:00:00" for n in range(days))
        with CaptureQueriesContext(connection) as queries:
            run(FinishImporter(world.committee, fleet.regatta), "race;sail number;date;start;finish" + "".join(rows))
        counts.append(len(queries))
    assert counts[1] == counts[2]


@pytest.mark.parametrize("rows", ["7;Een;\n8;Twee;7", "7;Een;9\n9;Twee;", "NED 7;Een;\n8;Twee;7 ned"])
def test_an_entry_is_held_against_the_rows_above_it(world, rows):
    importer = EntryImporter(world.committee, world.fleet(rule="py").regatta)
    report = run(importer, f"sail number;name;{SAILED_AS.heading}\n{rows}")
    assert report.counts == {"created": 1, "refused": 1}
    assert "already sails under that number" in said(report)


@pytest.mark.parametrize(("classes", "rivals"), [("RC RC RC", 0), ("T T T", 0), ("T T RC", 2), ("RC RC RC T", 2)])
def test_a_mix_with_tjalken_is_seen_whatever_their_numbers(classes, rivals):
    *entered, new = (
        Entry(pk=n, fleet_id=1, sail_number=str(n), rating_class=it) for n, it in enumerate(classes.split())
    )
    assert len(EntryIndex(entered).rivals(new)) == rivals


class Noting(Importer):
    """Stores an owner for each row, and hands the new row to `then`."""

    fields = (Field("name", "name"), Field("phone", "phone"))

    def __init__(self, then):
        super().__init__(None)
        self.then, self.rounds = then, 0

    def apply(self, row, values):
        self.rounds += 1
        self.then(Owner.objects.create(**values))
        return Step(row.line, Outcome.CREATED, values["name"])


def noted(then):
    importer = Noting(then)
    with counting_plays() as play:
        report = run(importer, "name;phone\nAaltje Voorbeeld;0600")
    assert (report.is_saved, report.counts, play.call_count, importer.rounds) == (True, {"created": 1}, 0, 2)
    return Owner.objects.get(name="Aaltje Voorbeeld")


@pytest.mark.parametrize("copies", [1, 2], ids=["one row", "many at once"])
def test_the_id_of_a_new_row_is_real_also_inside_a_text(transactional_db, copies):
    owner = noted(lambda new: OutgoingMail.objects.bulk_create(OutgoingMail(body=f"/{new.pk}/") for _ in range(copies)))
    assert [mail.body for mail in OutgoingMail.objects.all()] == [f"/{owner.pk}/"] * copies


@pytest.mark.parametrize("copies", [1, 2], ids=["one row", "many at once"])
def test_and_inside_a_json_value(site, copies):
    owner = noted(lambda new: Change.objects.bulk_create(Change(by=site.owner, what=[new.pk]) for _ in range(copies)))
    assert [change.what for change in Change.objects.all()] == [[owner.pk]] * copies


def test_and_in_what_waits_for_the_commit(transactional_db):
    told = []
    owner = noted(lambda owner: transaction.on_commit(lambda: told.append(owner.pk)))
    assert told == [owner.pk]


def test_work_that_catches_an_error_of_the_database_is_rehearsed_only_once(transactional_db):
    def store_again(owner):
        with suppress(IntegrityError), transaction.atomic():
            owner.save(force_insert=True)

    assert noted(store_again).phone == "0600"
