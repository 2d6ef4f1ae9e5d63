"""A prepared query writes its SQL once, and asks the database every time."""

from unittest.mock import patch

from django.db.models.sql.compiler import SQLCompiler

from ratings.foundation.prepared import Prepared, all_of, keep_related
from registry.certificates.actions.retracting import take_back
from registry.stamboek.models import Boat, Ownership


@Prepared
def owned(boats, but, *, type):
    held = Ownership.objects.filter(boat__in=boats, boat__ship_type=type).exclude(boat=but)
    return held.select_related("boat").order_by("boat")


def names(rows):
    return [held.boat.name for held in rows]


def test_each_call_gets_its_own_rows_as_they_are_now(world):
    a, b, c, d = (world.entered(name, kind).pk for name, kind in zip("ABCD", ["boeier"] * 3 + ["tjalk"], strict=True))
    assert names(owned([a, b, c, d], b, type="boeier")) == ["A", "C"]
    assert names(owned([a, d], b, type="tjalk")) == ["D"]
    Boat.objects.filter(pk=b).update(name="Renamed")
    with patch.object(SQLCompiler, "as_sql") as writing:
        assert names(owned([c, b, a], a, type="boeier")) == ["Renamed", "C"]
    assert writing.call_count == 0


def test_no_keys_or_a_key_that_no_column_holds_match_no_row(world, django_assert_num_queries):
    boat = world.entered("A").pk
    with django_assert_num_queries(0):
        assert owned([], 0, type="boeier") == owned([2**70], 0, type="boeier") == []
        assert owned(None, 0, type="boeier") == owned(2**70, 0, type="boeier") == []
    assert names(owned([2**70, boat], 0, type="boeier")) == ["A"]


def test_a_key_as_text_is_one_key(world):
    boat = world.entered("A").pk
    assert (names(owned(str(boat), 0, type="boeier")), owned(f"{boat}0", 0, type="boeier")) == (["A"], [])


def test_more_keys_than_a_query_holds_are_taken_in_turns(world, monkeypatch, django_assert_num_queries):
    monkeypatch.setattr("ratings.foundation.prepared._MOST_KEYS", 2)
    named = Prepared(lambda boats: Boat.objects.filter(pk__in=boats).values_list("name", flat=True))
    keys = [world.entered(name).pk for name in "ABC"]
    with django_assert_num_queries(2):
        assert named.for_all(keys) == ["A", "B", "C"]


def test_kept_rows_serve_as_prefetched_ones(world, django_assert_num_queries):
    boat, _other = world.entered("A"), world.entered("B")
    boat, held = Boat.objects.get(pk=boat.pk), list(Ownership.objects.filter(boat=boat))
    with django_assert_num_queries(0):
        keep_related(boat, "ownerships", held)
        assert boat.ownership.boat is boat
    assert list(boat.ownerships.filter(until=None)) == held


def test_all_of_her_rows_are_hers_alone_and_as_they_stand_now(world):
    boat, _other = world.numbered(), world.numbered()
    assert [event.kind for event in all_of(boat.events)] == ["sail_number", "entered"]
    world.sell(boat)
    sale, *earlier = all_of(boat.events)
    assert (sale.kind, sale.boat is boat) == ("sold", True)
    take_back(sale, reason="Her sister ship was sold.", by=world.registrar)
    assert all_of(boat.events) == earlier
    assert [str(number) for number in all_of(boat.sail_numbers)] == ["RC 1"]


def test_all_of_her_rows_cost_no_query_if_they_were_prefetched(world, django_assert_num_queries):
    world.entered()
    boat = Boat.objects.prefetch_related("events").get()
    with django_assert_num_queries(0):
        assert [event.kind for event in all_of(boat.events)] == ["entered"]
