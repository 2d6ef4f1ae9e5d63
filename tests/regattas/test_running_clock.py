"""The time by which a boat must finish. Each is checked by finishing her on that second and on the next."""

from datetime import timedelta
from decimal import Decimal
from unittest.mock import patch

import pytest
from django.core.cache import caches
from django.core.exceptions import PermissionDenied

from regattas import actions
from regattas.actions import Course, Recorded
from regattas.actions.event_page import back_to_draft
from regattas.actions.running_clock import allow_clock, races_under_way
from regattas.models import Finish
from regattas.results import running_clock
from tests.regattas.club import another_fleet, boats, placed, score_in, scoring, standings, timed
from tests.regattas.reading import certified, column
from tests.world import at

ENGLISH = {"accept-language": "en"}


@pytest.fixture(autouse=True)
def no_page_is_kept():
    """Ids and revisions repeat from one test to the next."""
    caches["pages"].clear()


def clock(fleet, entry):
    (race,) = [race for race in races_under_way(fleet.regatta) if race.series.facts["id"] == fleet.pk]
    return race.clock(entry.pk)


def finish(world, entry, moment, number=1):
    world.race(entry.fleet, {entry: Recorded(moment)}, number=number, is_under_way=False)


def check_either_side(world, scored_in, entry, deadline, number=1):
    finish(world, entry, deadline.at, number)
    places = column(scored_in, "place", number)
    assert places.pop(entry.sail_number) == deadline.place
    assert deadline.place not in places.values()
    finish(world, entry, deadline.at + timedelta(seconds=1), number)
    assert Decimal(column(scored_in, "points", number)[entry.sail_number]) > deadline.place


@pytest.mark.parametrize(
    ("rule", "ratings", "rounds", "to_win"),
    [
        ("py", (1000, 1100, 1049), True, "11:02:55"),  # 3775 / 1.049 is 3598.7, and 3776 rounds to 3600.
        ("py", (1000, 1100, 1049), False, "11:02:56"),  # 3776 / 1.049 is 3599.6.
        ("phrf", (100, 160, 200), True, "11:09:13"),  # 3599.5 × 750 / 650 is 4153.3.
        ("tod", (10, 30, 50), True, "11:02:59"),  # She gets 40 × 4.5 seconds.
        ("orc_tod", ("600.1", 650, "580.2"), True, "10:58:29"),  # The leader then has 3600 − 89.55, or 3510.
    ],
)
@pytest.mark.parametrize("place", [1, 2])
def test_a_second_later_loses_the_place(world, rule, ratings, rounds, to_win, place):
    fleet = world.fleet(rule=rule, rounds_to_the_second=rounds)
    one, two, she = boats(world, fleet, *ratings)
    course = Course(distance=Decimal("4.5"))
    world.race(fleet, {one: "11:00", two: "11:20"}, is_under_way=True, course=course)
    deadlines = clock(fleet, she).places
    assert deadlines[0].at == at(to_win)
    assert Finish.objects.count() == 2
    check_either_side(world, fleet, she, deadlines[place - 1])


def test_she_races_on_the_number_that_echo_has_given_her(world):
    fleet = world.fleet(rule="echo")
    one, _two, she = entries = boats(world, fleet, 1, 1, 1)
    timed(world, fleet, entries, [3000, 4000, 6000])  # They sailed to 4/3, 1 and 2/3: now 1.083, 1.000 and 0.917.
    world.race(fleet, {one: "11:00"}, number=2, is_under_way=True)
    (deadline,) = clock(fleet, she).places
    assert deadline.at == at("11:10:51")  # 3898.5 / 0.917 is 4251.4.
    check_either_side(world, fleet, she, deadline, 2)


def test_an_overall_on_another_scale_with_her_own_later_start(world):
    fleet = world.fleet(rule="scratch")
    later = another_fleet(world, fleet)
    (rival,), (she,) = boats(world, fleet, None), boats(world, later, None, first=2)
    overall = scoring(world, fleet, later, rule="irc")
    score_in(world, overall, rival, rating="1")
    score_in(world, overall, she, rating="0.8")
    world.race(fleet, {rival: "11:00"})
    world.race(later, {}, is_under_way=True)
    assert "No rival has finished" in str(clock(later, she).no_time)
    assert clock(overall, she).places[0].at == at("11:14:59")  # 3599.5 / 0.8 is 4499.4.
    world.race(later, {}, start="10:05:00")
    assert clock(overall, she).places[0].at == at("11:19:59")


def test_holding_her_place_in_the_standings(world):
    fleet = world.fleet(rule="tcf")
    she, two, three, four = entries = boats(world, fleet, "0.5", 1, 1, 1)
    for number in (1, 2):
        placed(world, fleet, entries, [1, 2, 3, 4], number)
    world.race(fleet, {two: "11:00", three: "11:10", four: "11:20"}, number=3, is_under_way=True)
    # She has 2 points and her rival ends on 5. Third makes 5 too, and her two wins break the tie.
    # Sharing third makes 5.5, so she must beat 4800 seconds.
    hers = clock(fleet, she)
    assert (hers.rank, hers.holds_rank_until) == (1, at("12:39:58"))
    finish(world, she, hers.holds_rank_until, 3)
    assert standings(fleet, "rank")[0] == ("1", 1)
    finish(world, she, at("12:39:59"), 3)
    assert standings(fleet, "rank")[1] == ("1", 2)


def test_the_last_boat_holds_her_place_with_any_finish(world):
    fleet = world.fleet(rule="scratch")
    one, she = entries = boats(world, fleet, None, None)
    placed(world, fleet, entries, [1, 2])
    world.race(fleet, {one: "11:00"}, number=2, is_under_way=True)
    assert clock(fleet, she).holds_rank_anyway


def test_no_time_is_later_than_the_finishing_window(world):
    fleet = world.fleet(rule="tcf", finishing_window=20)
    one, she = boats(world, fleet, 1, "0.5")
    world.race(fleet, {one: "11:00"}, is_under_way=True)
    (deadline,) = clock(fleet, she).places
    assert deadline.at == at("11:20:00")
    check_either_side(world, fleet, she, deadline)


@pytest.mark.parametrize(
    ("result", "course", "words"),
    [
        ("11:00", Course(pursuit_minutes=60), "pursuit race"),
        (Recorded(place=1), None, "Only places"),
        (Recorded(at("11:00"), laps=3), None, "number of laps is not known"),
        ("DNF", None, "No rival has finished"),
    ],
)
def test_it_says_why_there_is_no_time(world, result, course, words):
    fleet = world.fleet(rule="py")
    one, she = boats(world, fleet, 1000, 1100)
    world.race(fleet, {one: result}, is_under_way=True, course=course)
    assert words in str(clock(fleet, she).no_time)


def test_no_time_without_a_signal_or_before_vs_is_known(world):
    fleet = world.fleet(rule="py")
    one, she = boats(world, fleet, 1000, 1100)
    timed(world, fleet, [one], [3600], is_under_way=True)
    assert "no time of day" in str(clock(fleet, she).no_time)
    fleet = world.fleet(rule="pzz2009")
    she = world.entry(fleet, certified(world, "pzz2009").boat)
    world.race(fleet, {}, is_under_way=True)
    assert "Vs" in str(clock(fleet, she).no_time)


def test_her_page_has_it_when_allowed_for_one_query_and_a_finish_shows_at_once(
    world, browse, django_assert_num_queries
):
    fleet = world.fleet(rule="tcf")
    one, two, she = boats(world, fleet, 1, "0.8", "0.5")
    world.race(fleet, {one: "11:00"}, is_under_way=True)
    base = f"/regattas/{fleet.regatta_id}/"
    pages = [f"{base}results/boats/{she.pk}/", f"{base}clock/{she.pk}/", f"{base}clock/"]

    def read():
        return [browse().get(page, headers=ENGLISH) for page in pages]

    assert read()[0].status_code == 404
    assert not any("11:59:58" in page.text for page in read())
    with pytest.raises(PermissionDenied):
        allow_clock(fleet.regatta, is_allowed=True, by=world.other_committee)
    browse(world.committee).post(f"{base}clock/setting/", {"on": ""})
    assert pages[2] in browse().get(base).text
    assert all("11:59:58" in page.text and "Unofficial" in page.text for page in read())
    with django_assert_num_queries(3):
        read()
    actions.record_finish(two, 1, Recorded(at("11:05")), is_sure=True, by=world.committee)
    assert all("11:43:58" in page.text for page in read())  # 3900 × 0.8 is 3120.
    back_to_draft(fleet.regatta, by=world.committee)
    assert [page.status_code for page in read()] == [404] * 3
    assert "11:43:58" in browse(world.committee).get(pages[0]).text
    browse(world.committee).post(f"{base}clock/setting/", {"off": ""})
    assert "11:43:58" not in browse(world.committee).get(pages[1]).text


def counting_series():
    return patch.object(running_clock, "score_series", wraps=running_clock.score_series)


def test_holding_her_place_is_sought_among_her_rivals_and_not_among_all_seconds(world):
    fleet = world.fleet(rule="tcf")
    she, he, one, two = entries = boats(world, fleet, 1, 1, 1, 1)
    placed(world, fleet, entries, [1, 4, 2, 3])
    world.race(fleet, {one: "11:00", two: "11:10"}, number=2, is_under_way=True)
    (race,) = races_under_way(fleet.regatta)
    with counting_series() as scored:
        # A tie with the winner leaves her on 2.5 against 3.5. Second makes it 3 all, and the last race decides.
        assert race.clock(she.pk).holds_rank_until == at("11:00:00")
        assert race.clock(he.pk).holds_rank_anyway
    assert scored.call_count <= 16  # Halving 4,259 seconds takes 12 for each of them.


def test_a_finish_in_another_fleet_leaves_her_clock_worked_out(world, browse, django_assert_num_queries):
    fleet = world.fleet(rule="tcf")
    other = another_fleet(world, fleet)
    (one, two, she), (stranger, _last) = boats(world, fleet, 1, "0.8", "0.5"), boats(world, other, 1, 1, first=4)
    placed(world, fleet, [one, two, she], [1, 2, 3])
    world.race(fleet, {one: "11:00"}, number=2, is_under_way=True)
    world.race(other, {}, number=2, is_under_way=True)
    allow_clock(fleet.regatta, is_allowed=True, by=world.committee)

    def read(entry):
        return browse().get(f"/regattas/{fleet.regatta_id}/clock/{entry.pk}/", headers=ENGLISH).text

    assert "11:59:58" in read(she)
    with django_assert_num_queries(2):
        read(two)
    with counting_series() as scored:
        actions.record_finish(stranger, 2, Recorded(at("11:05")), is_sure=True, by=world.committee)
        assert "11:59:58" in read(she)
        assert scored.call_count == 0
        actions.record_finish(two, 2, Recorded(at("11:05")), is_sure=True, by=world.committee)
        assert "11:43:58" in read(she)
