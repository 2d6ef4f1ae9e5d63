"""What a committee is shown before it publishes: what needs attention, and what is new."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from regattas.models import Entry, Finish, Fleet, Regatta, Start, WholeRegatta
from regattas.results.calculating import Calculation
from regattas.results.changes import changes_between
from regattas.results.document import Document, is_same, readable
from regattas.results.doubts import Doubt, doubts_in, obstacles_in
from regattas.results.explaining import races_left_out
from regattas.scoring.codes import DNC

RACES_IN_FULL = 3  # Of each fleet, unless all are asked for: a season can be imported in one go.
_FEW_COLUMNS = 8
_AS_SAILED = ("id", "place", "code", "more_penalties", "finish", "elapsed", "laps", "rating", "corrected")


@dataclass(frozen=True)
class Absent:
    """The boats of a start that have no time, place or code."""

    start: Start
    entries: list[Entry]


@dataclass(frozen=True)
class FleetPreview:
    fleet: Document
    standings: list[tuple[Document, list[Document]]]  # Each row with her scores in `columns`.
    races: list[Document]  # New or changed, without the boats that did not come.
    left_out: list[int]  # The numbers of further new or changed races.
    columns: list[Document]  # The races of the standings: all, or in a long series those that are shown in full.
    unscored: list[Entry]  # While there are any, its results would be wrong and are not shown.


def _as_sailed(race: Document) -> list[list[object]]:
    """Without the points for DNF or an average, which a late entry or a new race changes in every race."""
    return sorted(
        ([*map(row.get, _AS_SAILED), row["place"] and row["points"]] for row in race["rows"] if row["code"] != DNC),
        key=lambda facts: str(facts[0]),
    )


def _has_changed(before: Document, now: Document) -> bool:
    return before["rows"] != now["rows"] and _as_sailed(before) != _as_sailed(now)


def _races(results: Document) -> dict[tuple[int, int], Document]:
    return {(fleet["id"], race["number"]): race for fleet in results["fleets"] for race in fleet["races"]}


def _share_equal_rows(published: Document, results: Document) -> None:
    """The two are compared several times over, and a row is equal to itself at a glance."""
    now = _races(results)
    for key, race in _races(published).items():
        if key in now and race["rows"] == now[key]["rows"]:
            race["rows"] = now[key]["rows"]


class Preview:
    def __init__(self, regatta: Regatta, *, in_full: bool = False) -> None:
        self.calculation = Calculation(WholeRegatta.load(regatta))
        self.results, self.in_full = self.calculation.results, in_full
        self.last = regatta.publications.defer("overview").first()
        self._published = readable(self.last.results) if self.last else None
        if self._published:
            _share_equal_rows(self._published, self.results)

    @cached_property
    def is_as_published(self) -> bool:
        return self._published is not None and is_same(self._published, self.results)

    @cached_property
    def changes(self) -> list[str]:
        if any(problem.is_unscored for problem in self.calculation.problems):
            return []
        return changes_between(self._published, self.results) if self._published and not self.is_as_published else []

    @cached_property
    def _is_fresh(self) -> dict[tuple[int, int], bool]:
        """For each fleet's id and race number in the results: whether that race is new or changed."""
        before = _races(self._published) if self._published and not self._published.get("source") else {}
        return {key: key not in before or _has_changed(before[key], race) for key, race in _races(self.results).items()}

    @cached_property
    def obstacles(self) -> list[Doubt]:
        return list(dict.fromkeys(obstacles_in(self.calculation, is_final=False)))

    @cached_property
    def _doubts(self) -> list[Doubt]:
        return [doubt for doubt in dict.fromkeys(doubts_in(self.calculation)) if doubt not in self.obstacles]

    def _was_published(self, doubt: Doubt) -> bool:
        start = doubt.times_of
        return start is not None and self._is_fresh.get((start.fleet_id, start.race.number)) is False

    @property
    def doubts(self) -> list[Doubt]:
        return [doubt for doubt in self._doubts if not self._was_published(doubt)]

    @property
    def old_doubts(self) -> list[Doubt]:
        """About times that are published as they stand."""
        return list(filter(self._was_published, self._doubts))

    def _absent(self, is_wanted: Callable[[Start], bool]) -> list[Absent]:
        whole, absent = self.calculation.whole, []
        starts = [start for start in reversed(whole.starts) if not start.is_abandoned and is_wanted(start)]
        finishes = whole.finishes_by_start() if starts else {}
        for start in starts:
            have_one = {finish.entry_id for finish in finishes[start.pk]}
            entries = [each for each in whole.entries if each.fleet_id == start.fleet_id and each.pk not in have_one]
            absent.append(Absent(start, entries))
        return absent

    @property
    def under_way(self) -> list[Absent]:
        return self._absent(lambda start: start.is_under_way)

    @cached_property
    def without_result(self) -> list[Absent]:
        """In the races that are shown in full, whichever scoring they count in."""
        home = {entry.pk: entry.fleet_id for entry in self.calculation.whole.entries}
        shown = {
            (home[row["id"]], race["number"])
            for each in self.fleets
            for race in each.races
            for row in each.fleet["standings"]
        }
        absent = self._absent(lambda start: (start.fleet_id, start.race.number) in shown)
        return [each for each in absent if each.entries]

    @property
    def races_left_out(self) -> list[tuple[Fleet, str]]:
        """Also of a scoring that has no race left, and so is not in the results."""
        scorings = self.calculation.scorings
        return [(each.fleet, text) for each in scorings for text in races_left_out(each.races_left_out())]

    @cached_property
    def fleets(self) -> list[FleetPreview]:
        return [self._of_fleet(fleet) for fleet in self.results["fleets"]]

    def _of_fleet(self, fleet: Document) -> FleetPreview:
        races = fleet["races"]
        fresh = [index for index, race in enumerate(races) if self._is_fresh[fleet["id"], race["number"]]]
        shown = fresh if self.in_full else fresh[-RACES_IN_FULL:]
        columns = range(len(races)) if self.in_full or len(races) <= _FEW_COLUMNS else shown
        unscored = [
            problem.about.entry
            for problem in self.calculation.problems
            if problem.is_unscored and problem.fleet.pk == fleet["id"] and isinstance(problem.about, Finish)
        ]
        return FleetPreview(
            fleet,
            [(row, [row["scores"][index] for index in columns]) for row in fleet["standings"]],
            [races[index] | {"rows": [row for row in races[index]["rows"] if row["code"] != DNC]} for index in shown],
            [races[index]["number"] for index in fresh[: len(fresh) - len(shown)]],
            [races[index] for index in columns],
            list(dict.fromkeys(unscored)),
        )
