"""The lists read little for each row, and still say what the rows say."""

import re
from datetime import date, timedelta
from unittest.mock import patch

import pytest
from django.db import connection
from django.db.models.signals import post_init
from django.db.models.sql.compiler import SQLCompiler
from django.utils.timezone import localdate as today

from ratings.foundation import pages
from ratings.rules import RULES
from registry.certificates import actions as office
from registry.certificates import reading, start_page
from registry.certificates.actions.retracting import correct_date, take_back
from registry.certificates.exporting import rating_rows
from registry.certificates.models import Certificate, Measurement, Sail
from registry.certificates.register_export import rated_register_rows
from registry.certificates.validity import grounds_on, validity_on
from registry.stamboek import actions as stamboek
from registry.stamboek.models import Boat, BoatEvent, SailNumber
from tests.boats import WATERZEIL

ODD, ESCAPED = "<script>\"a\" 'b'", "&lt;script&gt;&quot;a&quot; &#x27;b&#x27;"
JUNE, JULY = date(2024, 6, 1), date(2024, 7, 1)


def test_a_list_knows_what_ended_a_certificate_from_its_own_row(world, django_assert_num_queries):
    sound, sold, mistaken, moved, withdrawn, superseded = (world.recorded() for _each in range(6))
    for each in (sold, mistaken, moved):
        world.sell(each.boat, on=JULY)
    stamboek.record_alteration(sold.boat, reason="New mast", by=world.federation, on=JULY)
    take_back(mistaken.boat.events.first(), reason="Wrong boat", by=world.registrar)
    correct_date(moved.boat.events.first(), on=JUNE, reason="Earlier", by=world.registrar)
    office.withdraw_certificate(withdrawn, reason="Wrong", by=world.federation)
    newer = world.recorded(superseded.boat, issued_on=JULY)

    with django_assert_num_queries(1):
        listed = {each.pk: (each, validity_on(each, today())) for each in Certificate.objects.for_lists()}
    states = [listed[each.pk][1].state for each in (sound, sold, mistaken, moved, withdrawn, superseded, newer)]
    assert states == ["valid", "altered", "valid", "changed", "withdrawn", "superseded", "valid"]
    assert listed[moved.pk][1].since == JUNE
    for whole in Certificate.objects.all():
        for day in (JUNE - timedelta(1), JUNE, JULY, today()):
            assert grounds_on(listed[whole.pk][0], day) == grounds_on(whole, day)
    assert (reading.count_latest(), reading.count_latest("tvf"), reading.count_latest("texel")) == (6, 6, 0)


def test_every_text_in_the_lists_stays_text(world, client):
    certificate = world.recorded(world.numbered(name=ODD, home_port=ODD))
    Boat.objects.update(ship_type="cabin_yacht", design=ODD)
    changes = {"own_number": ODD, "sail_number": ODD, "offered_ratings": [["TVF", ODD], [ODD, ODD]]}
    Certificate._base_manager.filter(pk=certificate.pk).update(**changes)
    register = client.get("/boats/", {"builder": "", "built_from": ODD}).text
    assert (register.count(ESCAPED), register.count("<script>")) == (4, 0)
    certificates = client.get("/certificates/").text
    assert (certificates.count(ESCAPED), certificates.count("<script>")) == (9, 0)


def test_the_filters_show_what_this_reader_asked_in_her_language(db, client):
    assert 'value="de Boer"' in client.get("/boats/", {"builder": "de Boer"}).text
    assert "de Boer" not in client.get("/boats/").text
    assert "Ship type" not in client.get("/boats/", headers={"Accept-Language": "nl"}).text


@pytest.mark.parametrize("few", [2, 1000])
def test_pages_follow_each_other_in_the_order_of_names(world, client, monkeypatch, few):
    monkeypatch.setattr(pages, "ROWS_PER_PAGE", 2)
    monkeypatch.setattr(pages, "_FEW_FOUND", few)
    for name in ("Zwaan", "'t Haasje", "Ánna", "bram", "Aal"):
        world.recorded(world.numbered(name=name))
    for address in ("/boats/?", "/boats/?q=a&", "/certificates/?", "/certificates/?q=a&", "/certificates/?rule=tvf&"):
        text = "".join(client.get(f"{address}page={number}").text for number in (1, 2, 3))
        shown = re.findall(r'<th scope="row"><a href="[^"]*">([^<]*)', text)
        assert shown == ["Aal", "Ánna", "bram", "&#x27;t Haasje", "Zwaan"], address
        assert "Page 3 of 3" in text


def test_a_boats_page_writes_no_sql_for_the_next_boat(world, client):
    first, second = world.recorded().boat, world.recorded().boat
    client.get(first.get_absolute_url())
    with patch("ratings.foundation.this_site.refresh"), patch.object(SQLCompiler, "as_sql") as writing:
        assert f"Plaquette</dt><dd>{second.plaquette}<" in client.get(second.get_absolute_url()).text
    assert writing.call_count == 0


def test_only_her_own_type_is_translated():
    with patch("ratings.display.gettext", side_effect=str) as translating:
        assert Boat(ship_type="boeier").get_ship_type_display() == "Boeier"
    assert translating.call_count == 1


def test_lists_and_exports_fetch_no_event_of_a_boat_that_nothing_happened_to(world, client):
    world.recorded(), world.recorded()
    made = []

    def note(sender, **signal):
        made.append(sender)

    post_init.connect(note)
    try:
        for address in ("/", "/boats/", "/certificates/", "/api/v1/boats", "/api/v1/certificates"):
            assert client.get(address).status_code == 200
        assert len(list(rated_register_rows(with_contacts=True))) == len(list(rating_rows(RULES["tvf"], today()))) == 3
    finally:
        post_init.disconnect(note)
    assert SailNumber in made
    assert BoatEvent not in made


def test_my_work_fetches_only_the_boats_whose_sails_may_have_changed(world):
    boat = world.numbered()
    first, second = (world.sail(boat, "waterzeil", WATERZEIL) for _each in range(2))
    world.certificate(boat), world.certificate()
    assert start_page._may_list_other_sails() == []
    Measurement.objects.filter(boat=boat).update(sail_ids=[second.pk, first.pk])
    assert start_page._with_other_sails(["tvf"]) == {}
    for sail in (first, second):
        Sail.objects.filter(pk=sail.pk).update(retired_on=today())
        assert start_page._with_other_sails(["tvf"]) == {boat.pk: boat.name}
    assert start_page._with_other_sails(["texel"]) == start_page._with_other_sails([]) == {}


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL rightly sorts so few rows.")
@pytest.mark.parametrize("address", ["/boats/", "/certificates/", "/certificates/?class=RC", "/certificates/?rule=tvf"])
def test_a_page_of_a_list_comes_in_order_from_an_index(world, client, address):
    world.recorded()
    asked = []
    with connection.execute_wrapper(lambda run, *query: asked.append(query[:2]) or run(*query)):
        client.get(address)
    sql, parameters = next(query for query in asked if "sort_name" in query[0])
    with connection.cursor() as cursor:
        plan = str(cursor.execute(f"EXPLAIN QUERY PLAN {sql}", parameters).fetchall())
    assert "TEMP B-TREE" not in plan
