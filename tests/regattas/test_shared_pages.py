"""Published results are one page for all who are not logged in."""

import gzip

import pytest
from django.core.cache import caches
from django.db import connection
from django.test.utils import CaptureQueriesContext

from regattas.actions import publish_results
from regattas.models import Regatta


@pytest.fixture
def fleet(world):
    fleet = world.fleet(rule="scratch")
    world.race(fleet, {world.guest(fleet, 1): "11:00", world.guest(fleet, 2): "11:05"})
    publish_results(fleet.regatta, by=world.committee)
    return fleet


@pytest.fixture(params=["", "embed/", "results/fleets/{fleet}/1/", "results/boats/{entry}/"])
def path(request, fleet):
    return f"/regattas/{fleet.regatta_id}/" + request.param.format(fleet=fleet.pk, entry=fleet.entries.last().pk)


def test_a_second_reader_costs_one_query_and_gets_no_cookie(client, path, django_assert_num_queries):
    first = client.get(path)
    with django_assert_num_queries(1):
        second = client.get(path)
    assert second.content == first.content
    assert not first.cookies
    assert b"csrfmiddlewaretoken" not in first.content


def test_the_etag_holds_until_a_new_version_which_shows_at_once(world, client, fleet, path):
    known = {"If-None-Match": client.get(path)["ETag"]}
    caches["pages"].clear()  # As in another worker.
    assert client.get(path, headers=known).status_code == 304
    world.race(fleet, {fleet.entries.last(): "11:07:09"})
    assert client.get(path, headers=known).status_code == 304
    publish_results(fleet.regatta, by=world.committee)
    fresh = client.get(path, headers=known)
    assert fresh.status_code == 200
    assert "Version 2" in fresh.text
    assert ("1:07:09" in fresh.text) == ("/results/" in path)  # The standings have no times.


@pytest.mark.parametrize(
    ("takes", "is_packed"), [("gzip, br", True), ("gzip;q=0.5", True), ("gzip;q=0", False), ("", False)]
)
def test_it_is_compressed_for_who_takes_that(client, fleet, takes, is_packed):
    plain = client.get(fleet.regatta.get_absolute_url()).content
    page = client.get(fleet.regatta.get_absolute_url(), headers={"Accept-Encoding": takes})
    assert page.has_header("Content-Encoding") == is_packed
    assert (gzip.decompress(page.content) if is_packed else page.content) == plain


def test_nothing_of_one_reader_reaches_another(world, browse, fleet):
    path = fleet.regatta.get_absolute_url()
    for _round in range(2):
        assert "Entries and races" in browse(world.committee).get(path).text
        assert "Voorlopig" in browse().get(path, {"mine": "private"}, headers={"Accept-Language": "nl"}).text
        assert "private" not in browse().get(path, headers={"Accept-Language": "nl"}).text
        english = browse().get(path).text
        assert "Provisional" in english
        assert "Entries and races" not in english


def test_before_any_results_the_entry_list_is_never_stale(world, client):
    fleet = world.fleet(rule="scratch")
    client.get(fleet.regatta.get_absolute_url())
    world.guest(fleet, 77)
    assert "Guest 77" in client.get(fleet.regatta.get_absolute_url()).text


def test_a_new_name_shows_when_the_kept_page_lapses(client, fleet):
    known = {"If-None-Match": client.get(fleet.regatta.get_absolute_url())["ETag"]}
    Regatta.objects.update(name="Renamed")
    caches["pages"].clear()
    assert "Renamed" in client.get(fleet.regatta.get_absolute_url(), headers=known).text


def test_a_number_beyond_any_key_is_not_found(db, client):
    assert client.get(f"/regattas/{10**30}/").status_code == 404


def test_a_boats_page_is_made_again_without_reading_the_results(client, fleet):
    first, second = (f"/regattas/{fleet.regatta_id}/results/boats/{entry.pk}/" for entry in fleet.entries.all())
    assert "Place 1 of 2" in client.get(first).text
    caches["pages"].clear()  # As after a finish.
    with CaptureQueriesContext(connection) as queries:
        assert ("Place 1 of 2" in client.get(first).text, "Place 2 of 2" in client.get(second).text) == (True, True)
        assert "Plaats 1 van 2" in client.get(first, headers={"Accept-Language": "nl"}).text
    assert [query for query in queries if '"results"' in query["sql"]] == []
