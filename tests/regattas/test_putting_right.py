"""A committee's mistakes, put right from its pages."""

from datetime import date

import pytest
from django.urls import reverse

from regattas import actions
from regattas.actions import Tap
from regattas.models import Cup, Entry, Finish, Fleet, Regatta, Start
from regattas.results.doubts import open_sightings
from tests.regattas.club import another_fleet, boats, by_hand, obstacles, placed, race_numbers, scoring, timed
from tests.regattas.reading import column, points
from tests.world import at

SUNDAY = date(2024, 6, 16)


@pytest.fixture
def mend(world, browse):
    client = browse(world.committee)

    def post(name, fleet, /, is_sure=True, **data):
        """Gives the text of the page that follows."""
        address = reverse(f"regattas:{name}", args=[fleet.regatta_id])
        data = {
            key: [each.pk for each in value] if key == "fleets" else getattr(value, "pk", value)
            for key, value in data.items()
        }
        page = client.post(address, data, follow=True)
        if is_sure and (lost := page.context.get("lost")):
            page = client.post(address, data | {"sure": "|".join(lost)}, follow=True)
        return page.text

    return post


@pytest.fixture
def two_fleets(world):
    early = world.fleet(rule="tcf")
    late = another_fleet(world, early, rule="py")
    one, two = boats(world, early, 1, 1)
    (three,) = boats(world, late, 1000, first=3)
    world.race(early, {one: "11:00", two: "11:02"})
    world.race(late, {three: "11:03"}, start="10:05")
    return early, late, one, two, three


@pytest.mark.parametrize(("keeps_elapsed", "corrected"), [("False", "0:44:00"), ("True", "0:48:00")])  # Over 1.25.
def test_a_boat_moves_to_another_fleet_with_her_times(mend, two_fleets, keeps_elapsed, corrected):
    early, late, one, _two, _three = two_fleets
    assert "different signals in race 1" in mend("move_boat", early, entry=one, fleet=late.pk, rating="1250")
    mend("move_boat", early, entry=one, fleet=late.pk, rating="1250", keeps_elapsed=keeps_elapsed)
    assert (column(late, "corrected"), points(early)) == ({"1": corrected, "3": "0:58:00"}, {"2": "1"})


def test_a_result_in_a_race_that_her_new_fleet_did_not_sail_is_dropped_only_on_request(world, mend, two_fleets):
    early, late, one, _two, _three = two_fleets
    world.race(early, {one: "11:00"}, 2, SUNDAY)
    data = {"entry": one, "fleet": late.pk, "rating": "1000", "keeps_elapsed": "True"}
    assert "Other has no start in race 2" in mend("move_boat", early, **data)
    assert one.finishes.count() == 2
    mend("move_boat", early, **data, drops_other_races="on")
    assert (one.finishes.count(), race_numbers(late)) == (1, [1])


def test_a_fleet_is_split_and_points_by_hand_are_asked_again(world, mend):
    whole = world.fleet(rule="scratch")
    entries, new = boats(world, whole, None, None, None), another_fleet(world, whole)
    placed(world, whole, entries, [1, 2, by_hand("RDG", 2)])
    mend("move_boat", whole, entry=entries[1], fleet=new.pk)
    assert "RDG needs its points or place in her new fleet" in mend("move_boat", whole, entry=entries[2], fleet=new.pk)
    assert (points(new)["2"], len(obstacles(new))) == ("1", 1)


def test_a_boat_that_has_sailed_is_removed_after_a_second_question(mend, two_fleets):
    early, _late, one, _two, _three = two_fleets
    assert "1 result" in mend("delete_boat", early, is_sure=False, entry=one, sure="another boat")
    assert Entry.objects.count() == 3
    mend("delete_boat", early, entry=one)
    assert points(early) == {"2": "1"}


def test_taps_that_landed_in_the_next_race_are_moved_back(world, mend):
    fleet = world.fleet(rule="scratch")
    (boat,) = boats(world, fleet, None)
    world.race(fleet, {}, 3)
    actions.receive_taps(fleet.regatta, 4, [Tap("a", 1, at("11:00"), boat.pk)], by=world.committee)
    mend("move_finishes", fleet, number=4, to_number=3, fleets=[fleet])
    assert (column(fleet, "elapsed", 3), open_sightings(fleet.regatta)) == ({"1": "1:00:00"}, [])


def test_finishes_move_under_another_start_or_take_their_own_along(world, mend, two_fleets):
    early, late, one, _two, _three = two_fleets
    world.race(early, {one: "DNF"}, 2, SUNDAY, start="10:30")
    assert "result in race 2 already: 1 Guest 1" in mend(
        "move_finishes", early, number=1, to_number=2, fleets=[early, late]
    )
    world.race(early, {one: actions.Recorded()}, 2, SUNDAY, start="10:30")
    mend("move_finishes", early, number=1, to_number=2, fleets=[early, late])
    assert (column(early, "elapsed", 2), column(late, "elapsed", 2)) == (
        {"1": "0:30:00", "2": "0:32:00"},
        {"3": "0:58:00"},
    )
    assert race_numbers(early) == race_numbers(late) == [2]


def test_two_races_exchange_their_numbers(world, mend):
    fleet = world.fleet(rule="scratch")
    entries = boats(world, fleet, None, None)
    scoring(world, fleet, races="1")
    first = placed(world, fleet, entries, [1, 2]).race
    placed(world, fleet, entries, [2, 1], 2)
    assert "Scoring counts races 1, and so another race" in mend("renumber_race", fleet, race=first, to_number=2)
    assert (points(fleet)["1"], points(fleet, 2)["1"]) == ("2", "1")


def test_a_race_is_deleted_for_one_fleet_and_a_phone_cannot_bring_it_back(world, mend, two_fleets):
    early, late, one, _two, _three = two_fleets
    tap = Tap("a", 1, at("11:00"), one.pk)
    actions.receive_taps(early.regatta, 1, [tap], by=world.committee)
    mend("delete_race", early, race=early.starts.get().race, fleets=[early])
    actions.receive_taps(early.regatta, 1, [tap], by=world.committee)
    assert (Start.objects.get().fleet, Finish.objects.count(), open_sightings(early.regatta)) == (late, 1, [])


def test_a_fleet_goes_with_the_scorings_that_have_no_other_boats(world, mend, two_fleets):
    early, late, *_boats = two_fleets
    scoring(world, early, name="A", races="1")
    scoring(world, early, late, name="Scratch", rule="scratch")
    cup = actions.save_cup(Cup(club=world.club, name="Beker"), fleets=[early], by=world.committee)
    assert "counts toward the cup Beker" in mend("delete_fleet", early, fleet=early.pk)
    cup.delete()
    mend("delete_fleet", early, fleet=early.pk)
    assert ([fleet.name for fleet in Fleet.objects.all()], Finish.objects.count()) == (["Other", "Scratch"], 1)


def test_only_a_regatta_without_published_results_is_deleted(world, mend, two_fleets):
    published = world.fleet(rule="scratch")
    timed(world, published, boats(world, published, None), [3000])
    actions.publish_results(published.regatta, by=world.committee)
    assert "has published results" in mend("delete_regatta", published)
    mend("delete_regatta", two_fleets[0])
    assert (Regatta.objects.get(), Finish.objects.count()) == (published.regatta, 1)


@pytest.mark.parametrize(
    ("what", "expected"),
    [
        ("numbers", [("2", "Guest 1", "11:00:00"), ("1", "Guest 2", "11:02:00")]),
        ("results", [("1", "Guest 1", "11:02:00"), ("2", "Guest 2", "11:00:00")]),
        ("both", [("2", "Guest 1", "11:02:00"), ("1", "Guest 2", "11:00:00")]),
    ],
)
def test_two_boats_are_swapped(mend, two_fleets, what, expected):
    early, _late, one, two, _three = two_fleets
    mend("swap_boats", early, entry=one, other=two, what=what, race=early.starts.get().race)
    names, times = column(early, "name"), column(early, "finish")
    assert sorted(((number, names[number], times[number]) for number in names), key=lambda row: row[1]) == expected


def test_points_by_hand_are_not_swapped_into_another_fleet(world, mend, two_fleets):
    early, late, one, _two, three = two_fleets
    race = world.race(early, {one: by_hand("RDG", 2)}).race
    assert "hold in her own fleet only" in mend("swap_boats", early, entry=one, other=three, what="results", race=race)
    assert column(late, "code") == {"3": None}


def test_a_published_regatta_says_beforehand_that_it_cannot_be_deleted(world, browse):
    fleet, client, reason = world.fleet(rule="py"), browse(world.committee), "It cannot be deleted."
    timed(world, fleet, boats(world, fleet, 1000), [3600])

    def shown():
        names = ("mistakes", "delete_regatta")
        listed, page = (client.get(reverse(f"regattas:{name}", args=[fleet.regatta_id])).text for name in names)
        return reason in listed, reason in page, "Yes, delete it" in page

    assert shown() == (False, False, True)
    actions.publish_results(fleet.regatta, by=world.committee)
    assert shown() == (True, True, False)


def test_the_question_about_different_signals_has_no_asterisk(world, browse):
    page = browse(world.committee).get(reverse("regattas:move_boat", args=[world.fleet(rule="py").regatta_id])).text
    assert "*" not in page.partition("If the fleets had different signals")[2].partition("She started")[0]
    assert "*" in page.partition("To fleet")[2].partition("<select")[0]
