"""New boats are checked in memory and stored together. That must come to the same as the actions, one at a time."""

from datetime import date
from unittest.mock import patch

import pytest
from django.apps import apps
from django.db import connection, models, transaction
from django.test.utils import CaptureQueriesContext

from ratings.foundation.importing import Report
from registry.certificates.importing.boats import BoatImporter
from registry.stamboek import actions
from registry.stamboek.actions.intake import Intake
from registry.stamboek.models import Boat, BoatEvent, Change, Owner, Ownership, SailNumber
from tests.exchange.messy_boats import messy_boats
from tests.exchange.tables import clerk, run


def stored_rows():
    """Without the moments of recording, and with each id as its place in its table: PostgreSQL uses none twice."""
    tables = [model for app in ("stamboek", "certificates") for model in apps.get_app_config(app).get_models()]
    rows = {model: list(model._base_manager.order_by("pk").values()) for model in tables}
    places = {model: {row.get("id"): place for place, row in enumerate(own)} for model, own in rows.items()}
    for model, own in rows.items():
        for field in model._meta.concrete_fields:
            ids = places.get(model if field.name == "id" else field.related_model, {})
            for row in own:
                value = row[field.attname]
                is_moment = isinstance(field, models.DateTimeField)
                row[field.attname] = bool(value) if is_moment else ids.get(value) if ids else value
    return {model.__name__: own for model, own in rows.items()}


def outcome_of(work):
    with transaction.atomic():
        outcome = work(), stored_rows()
        transaction.set_rollback(True)
    return outcome


def without_refused(user, table):
    importer = BoatImporter(user)
    report = Report(importer.read(table.encode()), may_leave_out=range(1000))
    list(importer.run(report, save=True))
    assert report.is_saved
    return report.counts, report.steps, report.left_out


@pytest.mark.parametrize(("seed", "may_number"), [(1, True), (3, False)])
def test_messy_tables_give_the_same_rows_and_refusals_as_the_actions(world, monkeypatch, seed, may_number):
    user, tables = clerk(world) if may_number else world.registrar, [messy_boats(seed, 40), messy_boats(-seed - 9, 40)]
    world.recorded(), world.numbered(name="Schip 7", category="A")
    monkeypatch.setattr("registry.stamboek.importing._BATCH", 16)

    def both():
        return [without_refused(user, table) for table in tables]

    monkeypatch.setattr("ratings.foundation.importing.OvertakenError", LookupError)  # Nobody overtakes it here.
    with patch.object(Intake, "put", autospec=True, side_effect=Intake.put) as put:
        together = outcome_of(both)
    monkeypatch.setattr(Intake, "is_new", lambda *_any: False)
    monkeypatch.setattr("ratings.foundation.importing._REHEARSALS", 0)
    assert together == outcome_of(both)
    assert put.call_count > 10
    assert all(counts["created"] and left_out for counts, _steps, left_out in together[0])


def test_what_is_stored_is_what_the_forms_would_store(world):
    user, day = clerk(world), date(2001, 2, 3)

    def by_hand():
        owner = Owner(name="Aaltje Voorbeeld", email="a@example.org")
        for plaquette, name, port in ((7, "'t Één", ""), (8, "Twee", "LE")):
            boat = actions.enter_boat(
                Boat(plaquette=plaquette, name=name, ship_type="bol"), owner=owner, by=user, on=day
            )
            actions.give_sail_number(boat, insignia="VB", port=port, number=3, by=user, on=day)

    table = "plaquette;name;type;sail number;owner;email;date of entry\n"
    table += "7;'t Één;bol;VB 3;Aaltje Voorbeeld;a@example.org;2001-02-03\n"
    table += "8;Twee;bol;VB LE 3;Aaltje Voorbeeld;a@example.org;2001-02-03\n"
    assert outcome_of(lambda: run(BoatImporter(user), table))[1] == outcome_of(by_hand)[1]


def test_the_intake_knows_all_that_must_be_unique():
    """It does not ask the database for each row, so a new constraint needs a place in `Intake.is_new`."""
    tables = [model._meta for model in (Boat, Owner, Ownership, SailNumber, BoatEvent, Change)]
    unique = {field.name for table in tables for field in table.fields if field.unique and not field.primary_key}
    unique |= {each for table in tables for each in (*table.unique_together, *(it.name for it in table.constraints))}
    numbers = {"one_sail_number_at_a_time", "one_holder_at_a_time", "one_holder_of_a_fishery_number"}
    assert unique == {"plaquette", "one_owner_at_a_time", *numbers}


def test_more_new_boats_take_no_more_queries(world):
    user, counts = clerk(world), []
    for numbers in (range(1, 2), range(2, 4), range(10, 22)):
        rows = (f"\n{n};Schip {n};boeier;RC {n};Eigenaar {n};e{n}@example.org" for n in numbers)
        with CaptureQueriesContext(connection) as queries:
            assert run(BoatImporter(user), "plaquette;name;type;sail number;owner;email" + "".join(rows)).is_saved
        counts.append(len(queries))
    assert counts[1] == counts[2]


@pytest.mark.parametrize(("first", "second"), [("Mb-7a", "mB-7A"), ("Meetbrief 7", "MEETBRIEF 7")])
def test_two_rows_cannot_share_a_certificate_by_writing_its_number_in_another_case(world, first, second):
    rows = (f"\n{n};Schip {n};boeier;RC {n};{number};0,9123" for n, number in enumerate((first, second), 1))
    report = run(BoatImporter(clerk(world)), "plaquette;name;type;sail number;meetbriefnr;TVF" + "".join(rows))
    assert [step.line for step in report.refusals] == [3]
    assert "has been recorded for Schip 1" in report.refusals[0].details[0]
