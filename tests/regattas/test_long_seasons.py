"""What keeps a long season quick, and that the short cuts give the answers of the long way round."""

import json
import sys
from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from functools import partial

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from regattas import actions
from regattas.actions import Recorded
from regattas.models import Entry, Finish, Publication, Regatta, WholeRegatta
from regattas.models.quick_json import QuickDecoder, QuickEncoder
from regattas.results.document import fleet_document, is_same
from regattas.results.scoring import Scoring
from regattas.results.tables import short_standings
from regattas.scoring.codes import CODES, club_codes
from regattas.scoring.fleet import FleetSeries, SailedRace
from regattas.scoring.race import Outcome
from regattas.scoring.series import discard_count
from regattas.scoring.system import System
from tests.regattas.club import boats, doubts, timed
from tests.regattas.reading import column
from tests.world import at


def series(races, discards=(), duty="kept"):
    """Each race gives the boats, from 0, an elapsed time or a code. Two more boats never come."""
    codes = CODES | club_codes(duty)

    def outcome(result):
        return Outcome(code=result, codes=codes) if isinstance(result, str) else Outcome(result, Fraction(1))

    sailed = [SailedRace({}, dict(enumerate(map(outcome, race)))) for race in races]
    entered = {boat: {"id": boat} for boat in range(len(races[0]) + 2)}
    return FleetSeries({}, entered, sailed, partial(discard_count, discards), System(codes))


def calls_in(work):
    events = []
    sys.setprofile(lambda _frame, event, _argument: events.append(event))
    try:
        work()
    finally:
        sys.setprofile(None)
    return events.count("call") + events.count("c_call")


@pytest.mark.parametrize(("code", "duty"), [("OOD", "kept"), ("OOD", "sailed"), ("RDGa", "all"), ("RDGb", "all")])
def test_ten_times_the_races_take_at_most_eleven_times_the_calls(code, duty):
    def calls(count):
        races = [[code if boat == race % 4 else 60 + (boat + race) % 5 for boat in range(4)] for race in range(count)]
        return calls_in(partial(fleet_document, series(races, range(5, count, 5), duty)))

    assert calls(200) <= 11 * calls(20)


def test_each_average_of_one_boat_is_of_its_own_races():
    # She is first, third and, with five entered, 6 for DNF. Before: 1, and (1 + 3) / 2. All: (1 + 3 + 6) / 3.
    hers = [10, "RDGb", 40, "RDGa", "RDGb", "DNF", "RDGa"]
    standings = fleet_document(series([[result, 20, 30] for result in hers]))["standings"]
    [scores] = [row["scores"] for row in standings if row["id"] == 0]
    assert [score["points"] for score in scores] == ["1", "1", "3", "3.3", "2", "6", "3.3"]


def test_scores_that_read_the_same_are_one_object_but_a_discard_is_her_own():
    first, second, *_absent = fleet_document(series([[10, 20], [10, 20], [20, 10]], [3]))["standings"]
    assert first["scores"][0] is first["scores"][1] is second["scores"][2]
    assert [score["discarded"] for score in first["scores"]] == [False, False, True]
    assert [score["discarded"] for score in second["scores"]] == [True, False, False]


@pytest.mark.parametrize(
    ("day", "hours", "shown"),
    [
        (date(2024, 6, 15), [1, 23, 24], ["01:30:07", "23:30:07", "00:30:07 +1"]),
        (date(2024, 3, 31), [1, 2, 23], ["01:30:07", "03:30:07", "00:30:07 +1"]),
        (date(2024, 10, 27), [2, 3, 24], ["02:30:07 CEST", "02:30:07 CET", "23:30:07"]),
    ],
)
def test_times_of_day_also_when_the_clocks_change(world, day, hours, shown):
    fleet, signal = world.fleet(day, day + timedelta(1), rule="py"), at("00:30:00", day)
    finishes = {
        entry.pk: Recorded(signal.astimezone(UTC) + timedelta(hours=later, seconds=7))
        for entry, later in zip(boats(world, fleet, 1000, 1000, 1000), hours, strict=True)
    }
    actions.record_race(fleet, 1, start_at=signal, finishes=finishes, by=world.committee)
    assert list(column(fleet, "finish").values()) == shown


@pytest.mark.parametrize(
    ("times", "doubted"),
    [
        ([2000, 3000, 4350], []),  # Two thirds of the middle time, and 1.45 times it.
        ([1999, 3000, 4350], ["Guest 1"]),
        ([2000, 3000, 4351], ["Guest 3"]),
        ([179, 180, 181], ["Guest 1"]),
    ],
)
def test_a_time_is_in_doubt_from_one_second_past_the_limit(world, times, doubted):
    fleet = world.fleet(rule="py")
    entries = boats(world, fleet, 1049, 1049, 1049)
    timed(world, fleet, entries, times)
    about_times = " ".join(text for text in doubts(fleet) if "She took" in text)
    assert [entry.boat_name for entry in entries if entry.boat_name in about_times] == doubted


def test_a_scoring_finds_its_races_once(world):
    fleet = world.fleet(rule="py")
    timed(world, fleet, boats(world, fleet, 1000), [3600])
    scoring = Scoring(WholeRegatta.load(fleet.regatta), fleet)
    assert len(scoring.heats()) == 1
    assert scoring.heats() is scoring.heats()


def test_the_database_and_a_finish_agree_on_whether_she_has_one(world):
    fleet = world.fleet(rule="py")
    entries = boats(world, fleet, 1000, 1000, 1000, 1000)
    timed(world, fleet, entries, [3600, 3700, 3800, "DNF"])
    Finish.objects.filter(entry=entries[0]).update(seconds=None, place=1)
    Finish.objects.filter(entry=entries[1]).update(seconds=None, at=datetime(2024, 6, 15, tzinfo=UTC))
    assert [finish.has_finish for finish in Finish.objects.with_finish()] == [True] * 3
    assert [finish.has_finish for finish in Finish.objects.without_finish()] == [False]


@pytest.mark.parametrize("value", [{"a": ['é "<\\😀', 0.1, 3.0, None, True]}, {1: "\ud800"}])
def test_a_stored_document_is_the_json_that_the_standard_library_reads_and_writes(value):
    plain = json.dumps(value)
    assert json.loads(json.dumps(value, cls=QuickEncoder)) == json.loads(plain) == json.loads(plain, cls=QuickDecoder)


def test_a_key_that_was_added_is_no_change_at_any_depth():
    def results(**row):
        return {"fleets": [{"races": [{"rows": [row]}]}]}

    assert is_same(results(place=1), results(place=1))
    assert is_same(results(place=1), results(place=1, laps=2))
    assert not is_same(results(place=1), results(place=2))


def test_the_standings_of_the_preview_show_every_text_as_text():
    text, shown = "<script>\"'{0}", "&lt;script&gt;&quot;&#x27;{0}"
    row = {"rank": 1000, "name": text, "sail_number": f"{text}1", "net": text}
    assert short_standings([(row, [{"points": text, "code": text, "discarded": True}])]) == [
        f'<tr><td class="number place">1000</td><th scope="row">{shown} <span class="aside">{shown}1</span></th>'
        f'<td class="number"><b>{shown}</b></td><td class="number">({shown})<small>{shown}</small></td></tr>'
    ]


def queries_of(client, address):
    client.get(address)
    with CaptureQueriesContext(connection) as captured:
        assert client.get(address).status_code == 200
    return [query["sql"] for query in captured]


def test_pages_do_not_look_closely_for_what_a_regatta_does_not_have(world, browse):
    today = timezone.localdate()
    fleet, committee = world.fleet(today - timedelta(9), today + timedelta(9), rule="py"), browse(world.committee)
    timed(world, fleet, boats(world, fleet, 1000, 1100), [3600, 3700], day=today - timedelta(9))
    Entry.objects.update(admission="typed")
    asked = queries_of(committee, fleet.get_absolute_url())
    assert sum('FROM "regattas_start"' in query for query in asked) == 1
    assert not any(f'FROM "regattas_{table}"' in query for query in asked for table in ("case", "call", "eventcode"))
    actions.publish_results(fleet.regatta, by=world.committee)
    Regatta.objects.update(entries_close_on=today)
    asked = queries_of(committee, fleet.regatta.get_absolute_url())
    assert not any("regattas_entryapplication" in query for query in asked)


def test_making_results_final_does_not_read_the_provisional_document(world):
    fleet = world.fleet(rule="py")
    timed(world, fleet, boats(world, fleet, 1000), [3600])
    Entry.objects.update(admission="typed")
    actions.publish_results(fleet.regatta, by=world.committee)
    with CaptureQueriesContext(connection) as captured:
        actions.publish_results(fleet.regatta, by=world.committee, is_final=True)
    assert not any('"regattas_publication"."results"' in query["sql"] for query in captured)
    assert Publication.objects.first().results == Publication.objects.last().results
