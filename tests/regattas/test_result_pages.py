"""What a sailor reads of published results."""

import csv
import html
import io
import re
from decimal import Decimal

import pytest
from django.utils import timezone
from pypdf import PdfReader

from regattas import actions
from regattas.actions import Aboard, Course, Recorded
from regattas.models import Publication
from regattas.results.calculating import calculate_results
from regattas.results.changes import changes_between
from regattas.results.explaining import rating_shown, reasons, time_sum
from tests.regattas.club import boats, by_hand, placed, score_in, scoring, timed

ENGLISH = {"accept-language": "en"}


@pytest.fixture
def read(browse):
    def source(fleet, path=""):
        page = browse().get(f"/regattas/{fleet.regatta_id}/{path}", headers=ENGLISH)
        assert page.status_code == 200
        return page.text

    return source


def words(page):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", page)).split())


def publish(world, fleet, **options):
    return actions.publish_results(fleet.regatta, by=world.committee, **options)


def change_race(world, fleet, number, **facts):
    race = fleet.regatta.races.get(number=number)
    vars(race).update(facts)
    actions.save_race(race, by=world.committee)


def headings(page):
    return [words(cell) for cell in re.findall("<th(?: .*?)?>(.*?)</th>", re.search("<thead>.*?</thead>", page)[0])]


def test_the_standings_lead_to_each_race_and_a_phone_has_the_latest(world, read):
    fleet = world.fleet(rule="scratch")
    entries = boats(world, fleet, None, None)
    for number in (1, 2, 3, 5, 8, 9):
        timed(world, fleet, entries, [3000, 3100], number)
    publish(world, fleet)
    page = read(fleet)
    assert re.findall(r'<th class="number"><a[^>]*><abbr[^>]*>(R\d)', page) == ["R3", "R5", "R8", "R9"]
    assert "0:50:00" not in page
    assert "podium" not in page
    race = read(fleet, f"results/fleets/{fleet.pk}/5/")
    assert re.findall(r'rel="(prev|next)" href="[^"]*/(\d)/"', race) == [("prev", "3"), ("next", "8")]
    assert headings(race) == ["#", "Boat", "Elapsed", "Gap", "To win", "Points"]
    assert 'og:title" content="Race 5, Open · Example Cup"' in race
    assert 'og:title" content="Guest 1 · Example Cup"' in read(fleet, f"results/boats/{entries[0].pk}/")
    assert f"results/fleets/{fleet.pk}/1/" in read(fleet, "embed/")
    publish(world, fleet, is_final=True)
    assert words(re.search('<ol class="podium.*?</ol>', read(fleet), re.DOTALL)[0]) == "Guest 1 1 1 Guest 2 2 2"


def test_an_older_version_keeps_its_races_and_boats(world, read):
    fleet = world.fleet(rule="scratch")
    (boat,) = boats(world, fleet, None)
    for seconds in (3000, 3060):
        timed(world, fleet, [boat], [seconds])
        publish(world, fleet)
    for path in (f"results/1/fleets/{fleet.pk}/1/", f"results/1/boats/{boat.pk}/"):
        assert path in read(fleet, "results/1/")
        assert all(text in read(fleet, path) for text in ("0:50:00", "There is a newer version"))
    assert "0:51:00" in read(fleet, f"results/fleets/{fleet.pk}/1/")


def test_a_document_with_only_the_oldest_keys_still_shows(world, read):
    fleet = world.fleet(rule="py")
    boat = {"boat": 7, "name": "Oudje", "sail_number": "RC 7", "helm": ""}
    score = {"place": None, "points": "2", "code": "DNF"}
    standing = boat | {"rank": 1, "tie_rule": None, "total": "2", "net": "2", "scores": [score | {"discarded": False}]}
    races = [{"number": 1, "day": "2024-06-15", "start": "10:00:00", "rows": [boat | score]}]
    results = {"name": "Old", "rounded": True, "fleets": [{"name": "Open", "races": races, "standings": [standing]}]}
    facts = {"version": 1, "is_final": True, "published_by": world.committee, "published_at": timezone.now()}
    Publication.objects.create(regatta=fleet.regatta, results=results, **facts)
    pages = ["", "embed/", "screen/", "results/fleets/1/", "results/fleets/1/1/", "results/boats/7/", "results/1.csv"]
    for path in [*pages, "results/1.pdf", "results/1/fleets/1.pdf", "results/1/fleets/1/1.pdf"]:
        assert all(text in read(fleet, path) for text in ("Oudje", "DNF"))
    assert "Did not finish" in read(fleet)


def test_laps_the_people_aboard_and_the_reason(world, read):
    fleet = world.fleet(rule="py")
    one = world.guest(fleet, 1, 1000)
    she = world.guest(fleet, 2, 1049, rating_class="Vaurien", helm="Anna Voorbeeld")
    hers = Recorded(elapsed=3000, laps=3, aboard=Aboard("Bo Invaller", "Cas <b>Fok"))
    timed(world, fleet, [one, she], [Recorded(elapsed=3600, laps=4), hers])
    timed(world, fleet, [one, she], [3000, Recorded(code="DSQ", reason="Rule 10", reason_url="/regattas/cases/3/")], 2)
    publish(world, fleet)
    race, boat = read(fleet, f"results/fleets/{fleet.pk}/1/"), read(fleet, f"results/boats/{she.pk}/")
    assert "2 · Vaurien · Bo Invaller · Cas <b>Fok" in words(race)
    assert "<b>Fok" not in race + boat + read(fleet)
    assert "0:50:00 × 4 / 3 × 1000 / 1049 = 1:03:33." in boat  # 4000 / 1.049 is 3813.2.
    for page in (boat, read(fleet, f"results/fleets/{fleet.pk}/2/")):
        assert '<a href="/regattas/cases/3/">Rule 10</a>' in page
    rows = list(csv.DictReader(io.StringIO(read(fleet, "results/1.csv"))))
    assert list(rows[0])[-5:] == ["Admitted", "Class", "Crew", "Laps", "Reason"]
    assert [(row["Laps"], row["Reason"]) for row in rows] == [("4", ""), ("3", ""), ("", ""), ("", "Rule 10")]


@pytest.mark.parametrize(
    "address", ["https://example.org/", "//example.org/", "/\\example.org", "javascript:x", "/\t/x"]
)
def test_a_reason_links_only_to_this_site(address):
    assert reasons({"reason": "Rule 10", "reason_url": address}) == ["Rule 10"]


@pytest.mark.parametrize(
    ("fleet", "rating", "shown"),
    [
        ({"rule": "sw"}, "104.5", "100 / 104.5"),
        ({"rule": "texel"}, "112", "100 / 112"),
        ({"rule": "yardstick"}, "98", "100 / 98"),
        ({"rule": "phrf", "phrf": [650, 550]}, "-12", "650 / (550 − 12)"),
        ({"rule": "phrf"}, "120", "120"),
        ({"rule": "py", "level": True}, "1049", "1049"),
        ({"rule": "tvf"}, "0.9123", "0.9123"),
    ],
)
def test_a_rating_reads_as_it_is_used(fleet, rating, shown):
    assert rating_shown(fleet, {"rating": rating}) == shown


def test_the_sum_has_the_factor_that_was_used_where_that_is_not_her_rating():
    row = {"elapsed": "1:00:00", "rating": "4.4", "factor": "1.1", "corrected": "1:06:00"}
    assert time_sum({"rule": "pzz2009"}, {}, row) == "1:00:00 × 1.1 = 1:06:00."


def test_time_on_distance_with_a_penalty_in_time(world, read):
    fleet = world.fleet(rule="tod")
    (she,) = boats(world, fleet, 30)
    timed(world, fleet, [she], [by_hand("TPS", 120, elapsed=3600)], course=Course(distance=Decimal("4.5")))
    publish(world, fleet)
    page = read(fleet, f"results/boats/{she.pk}/")
    assert "1:00:00 becomes 1:02:00. Her allowance is 4.5 miles at 30 seconds a mile." in page
    assert "1:02:00 − 135 s = 0:59:45." in page
    shown = ["Elapsed", "With penalty", "Rating", "Seconds off", "Corrected"]
    assert headings(read(fleet, f"results/fleets/{fleet.pk}/1/"))[2:-1] == shown


def test_races_by_order_have_no_empty_columns(world, read):
    fleet = world.fleet(rule="py")
    one, two = boats(world, fleet, 1000, 1100)
    placed(world, fleet, [one, two], [2, 1])
    world.race(fleet, {one: "11:00", two: "11:01"}, number=2, course=Course(pursuit_minutes=60))
    publish(world, fleet)
    assert headings(read(fleet, f"results/fleets/{fleet.pk}/1/")) == ["#", "Boat", "Points"]
    assert headings(read(fleet, f"results/fleets/{fleet.pk}/2/")) == ["#", "Boat", "Finish", "Rating", "Points"]


def test_moving_numbers_are_explained_and_charted(world, read):
    fleet = world.fleet(rule="echo")
    entries = boats(world, fleet, 1, 1, 1)
    timed(world, fleet, entries, [3000, 4000, 6000])  # The first sailed to 4/3, and moves a quarter of the way.
    publish(world, fleet)
    page = read(fleet, f"results/boats/{entries[0].pk}/")
    assert "Her number goes from 1.000 to 1.083. She raced on 1 and sailed to 1.333." in words(page)
    assert re.findall("<circle[^>]*><title>(.*?)<", page) == ["1.000", "1.083"]
    assert "Next number 1.083" in words(read(fleet))


def test_weights_and_points_added_show_and_count_as_changes(world, read):
    fleet = world.fleet(rule="scratch")
    one, two = boats(world, fleet, None, None)
    series = scoring(world, fleet, name="A")
    timed(world, fleet, [one, two], [3000, 3100])
    before = calculate_results(fleet.regatta)
    change_race(world, fleet, 1, weight=Decimal(2), is_discardable=False)
    score_in(world, series, one, points_added="0.5", reason="Missed her duty")
    timed(world, fleet, [two], [Recorded(elapsed=3200, aboard=Aboard("Bo, B."), reason="Misread")])
    changes = changes_between(before, publish(world, fleet).results)
    assert [line for line in changes if line.startswith("A: ")] == [
        "A: the points of race 1 are now multiplied by 2.",
        "A: race 1 can no longer be discarded.",
        "A: Race 1, 2 Guest 2: Elapsed 0:51:40 → 0:53:20; Points 2 → 4; Helm – → Bo, B.. Reason: Misread",
        "A: Race 1, 1 Guest 1: Points 1 → 2",
        "A: 1 Guest 1: Points added – → 0.5. Reason: Missed her duty",
    ]
    assert "R1 ×2*" in headings(read(fleet))
    for path in ("", f"results/boats/{one.pk}/"):
        assert "Points added to her series: 0.5. Missed her duty" in read(fleet, path)
    assert "points × 2 · cannot be discarded" in read(fleet, f"results/fleets/{fleet.pk}/1/")


@pytest.mark.real_pdf
@pytest.mark.parametrize("count", [18, 46, 110])
def test_the_most_boats_that_each_layout_holds_fit_on_one_sheet(world, browse, count):
    fleet = world.fleet(rule="py")
    entries = [world.guest(fleet, 1, 1049, boat_name="Een lange naam " * 5, helm="Anna Voorbeeld " * 5)]
    timed(world, fleet, entries, [3000])
    results = calculate_results(fleet.regatta)
    for rows in (results["fleets"][0]["standings"], results["fleets"][0]["races"][0]["rows"]):
        rows *= count
    facts = {"version": 1, "is_final": True, "published_by": world.committee, "published_at": timezone.now()}
    Publication.objects.create(regatta=fleet.regatta, results=results, **facts)
    for path in (f"{fleet.pk}.pdf", f"{fleet.pk}/1.pdf"):
        content = browse().get(f"/regattas/{fleet.regatta_id}/results/1/fleets/{path}").content
        (page,) = PdfReader(io.BytesIO(content)).pages
        assert page.extract_text().count("Een lange") == 5 * count


def test_a_corrected_boat_is_named_before_those_that_only_move_up(world):
    fleet = world.fleet(rule="scratch")
    first, second, third = (world.guest(fleet, number) for number in (1, 2, 3))
    world.race(fleet, {first: "11:00", second: "11:01", third: "11:02"})
    before = calculate_results(fleet.regatta)
    world.race(fleet, {first: "11:03"})
    changes = changes_between(before, calculate_results(fleet.regatta))
    assert ["Elapsed" in line for line in changes[:3]] == [True, False, False]
