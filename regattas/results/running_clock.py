"""By what time a boat that is still racing must finish, given the rivals that have. Nothing here is official."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from functools import cached_property

from ratings.rules.core.text import Text, _
from regattas.models import Finish, Start, WholeRegatta
from regattas.results.calculating import series_of
from regattas.results.scoring import Scoring, sailed_the_course
from regattas.scoring.codes import DNF
from regattas.scoring.fleet import FleetSeries, SailedRace
from regattas.scoring.handicaps import ORC_TOD
from regattas.scoring.race import Outcome, RaceScore, elapsed_to_beat, score_race
from regattas.scoring.series import Weighting, score_series

_FAR_BEHIND = 10**9  # Seconds.


@dataclass(frozen=True)
class Deadline:
    place: int
    at: datetime  # The last second that will do.


@dataclass(frozen=True)
class Clock:
    """One boat in one scoring."""

    scoring: str
    race: int
    no_time: Text | None = None  # Why none can be given.
    places: Sequence[Deadline] = ()  # To win, to be second, and so on, among the boats that have finished.
    rank: int | None = None  # In the standings before this race.
    holds_rank_until: datetime | None = None
    holds_rank_anyway: bool = False

    def still_open(self, now: datetime) -> list[Deadline]:
        return [deadline for deadline in self.places if deadline.at >= now.replace(microsecond=0)]


@dataclass(frozen=True)
class Racing:
    """A boat without a result in a race that is under way."""

    signal: datetime | None
    window_closes: int | None  # In elapsed time.
    is_sailing: bool
    if_she_finishes: Outcome | None  # With her factor and allowance.


@dataclass
class LiveRace:
    """A race that is under way, as one scoring sees it. It holds no rows of the database, so that it can be kept."""

    number: int
    series: FleetSeries  # Of the races that are over.
    racing: dict[int, Racing]
    race: SailedRace | None = None  # With the results so far.
    no_time: Text | None = None
    _clocks: dict[tuple[int, bool], Clock] = field(default_factory=dict, init=False, repr=False, compare=False)

    def clock(self, boat: int, *, with_standings: bool = True) -> Clock:
        if (boat, with_standings) not in self._clocks:
            self._clocks[boat, with_standings] = self._clock(boat, with_standings)
        return self._clocks[boat, with_standings]

    def _clock(self, boat: int, with_standings: bool) -> Clock:
        clock, her = Clock(self.series.facts["name"], self.number), self.racing[boat]
        if self.race is None or self.no_time:
            return replace(clock, no_time=self.no_time)
        signal, hers = her.signal, her.if_she_finishes
        if signal is None:
            return replace(clock, no_time=_("Her start has no time of day, so her finish can have none."))
        if hers is None or hers.factor is None:
            return replace(clock, no_time=_("She has no rating for this race yet."))
        if hers.code != DNF:
            return replace(clock, no_time=_("She is disqualified from this race."))
        outcomes = self._as_she_finishes(self.race, boat, hers)
        scores = self._scores({entry: each for entry, each in outcomes.items() if entry != boat}).values()
        rounds, allowance = self.series.to_the_second, outcomes[boat].allowance
        limits = [
            elapsed_to_beat(corrected, hers.factor, to_the_second=rounds, allowance=allowance)
            for corrected in sorted(score.corrected for score in scores if score.corrected is not None)
        ]
        if not limits:
            return replace(clock, no_time=_("No rival has finished yet, so there is no time to beat."))

        def moment(elapsed: int) -> datetime:  # In UTC, since the clocks may change during a race.
            return signal.astimezone(UTC) + timedelta(seconds=min(elapsed, her.window_closes or elapsed))

        deadlines: dict[datetime, Deadline] = {}
        for place, limit in enumerate(limits, 1):
            deadlines.setdefault(moment(limit), Deadline(place, moment(limit)))
        clock = replace(clock, places=list(deadlines.values()))
        if not (with_standings and self.series.races):
            return clock
        # A minute after the last limit she is behind them all, whatever her factor.
        last = max(limits[-1], 0) + 60
        rank, held = self._holding(self.race, boat, outcomes, limits, last)
        if held == last and her.window_closes is None:
            return replace(clock, rank=rank, holds_rank_anyway=True)
        until = her.window_closes if held == last else held
        return replace(clock, rank=rank, holds_rank_until=moment(until) if until else None)

    def _as_she_finishes(self, race: SailedRace, boat: int, hers: Outcome) -> dict[int, Outcome]:
        """ORC's allowances count from the fastest finisher, and that may be her."""
        outcomes = {**race.outcomes, boat: replace(hers, code=None, elapsed=1)}
        if self.series.facts["rule"] == ORC_TOD and (ahead := hers.allowance or 0) < 0:
            return {
                entry: replace(each, allowance=(each.allowance or Fraction(0)) - ahead)
                for entry, each in outcomes.items()
            }
        return outcomes

    def _scores(self, outcomes: Mapping[int, Outcome]) -> dict[int, RaceScore]:
        series = self.series
        return score_race(series.boats, outcomes, to_the_second=series.to_the_second, system=series.system)

    def _ranks(self, races: Sequence[tuple[SailedRace, dict[int, RaceScore]]]) -> dict[int, int]:
        series = self.series
        weighting = Weighting(
            {at: race.weight for at, (race, _scores) in enumerate(races) if race.weight != 1},
            frozenset(at for at, (race, _scores) in enumerate(races) if not race.is_discardable),
            series.points_added,
        )
        scores, discards = [scores for _race, scores in races], series.discards_after(len(races))
        return {row.entry: row.rank for row in score_series(series.boats, scores, discards, series.system, weighting)}

    @cached_property
    def _so_far(self) -> tuple[list[tuple[SailedRace, dict[int, RaceScore]]], dict[int, int]]:
        """The races that are over with their scores, and the ranks after them."""
        earlier = [(each, self._scores(each.outcomes)) for each in self.series.races]
        return earlier, self._ranks(earlier)

    def _holding(
        self, race: SailedRace, boat: int, outcomes: dict[int, Outcome], limits: Sequence[int], last: int
    ) -> tuple[int, int]:
        """Her rank so far, and the longest elapsed time up to `last` that keeps it, or 0 if none does.

        The others that are still sailing are taken to come in behind, in the order of the standings.
        """
        earlier, before = self._so_far
        behind = {
            entry: Outcome(_FAR_BEHIND + before[entry], Fraction(1), codes=self.series.system.codes)
            for entry, other in self.racing.items()
            if other.is_sailing
        }

        def drops(elapsed: int) -> bool:
            scores = self._scores(behind | outcomes | {boat: replace(outcomes[boat], elapsed=elapsed)})
            races = sorted([*earlier, (race, scores)], key=lambda each: each[0].facts["number"])
            return self._ranks(races)[boat] > before[boat]

        return before[boat], _last_before(drops, [*(limit for limit in limits if limit > 0), last])


def _last_before(drops: Callable[[int], bool], limits: Sequence[int]) -> int:
    """The last second at which she does not drop, up to the last of these rising limits, or 0.

    Each try scores the whole series, so the limits are tried first. Between two of them only a tie changes her score.
    """
    index = bisect_left(limits, True, key=drops)
    held = limits[index - 1] if index else 0
    if index == len(limits) or drops(held + 1):
        return held
    return held + 1 + bisect_left(range(held + 2, limits[index]), True, key=drops)


def _why_no_time(series: FleetSeries, race: SailedRace | None) -> Text | None:
    if race is None:
        return _("This race cannot be scored here yet. A fleet may not have started, or the distance is missing.")
    if race.facts["pursuit"]:
        return _("This is a pursuit race: the order at the finish decides, and there is no time to beat.")
    if race.facts["by_order"]:
        return _("Only places are recorded in this race, so there is no time to beat.")
    if race.facts["laps"]:
        return _("This race is scored on average laps, and her number of laps is not known until she finishes.")
    if series.facts["rule"] == "pzz2009" and not series.facts["level"]:
        return _("Under Formuła PZŻ every corrected time depends on Vs, which is known only when all have finished.")
    return None


def _window_closes(scoring: Scoring, start: Start) -> int | None:
    window, codes = start.finishing_window or scoring.regatta.finishing_window, scoring.system.codes
    times = [each.elapsed for each in scoring.finishes_of[start.pk] if each.elapsed and sailed_the_course(each, codes)]
    return min(times) + 60 * window if window and times else None


def live_races(whole: WholeRegatta, expected: Sequence[Finish], sailing: Collection[int]) -> list[LiveRace]:
    """Changes `whole`. `expected` has an unsaved DNF, with her rating, for each boat that lacks a result in a start
    under way, so that the scorings work out her factor as they will when she finishes. `sailing` has the pks of those
    whose boats may be out.
    """
    under_way = [start for start in whole.starts if start.is_under_way and not start.is_abandoned]
    numbers = {start.race.number for start in under_way}
    for start in under_way:
        start.is_under_way, start.counts_without_finisher = False, True
    whole.finishes += expected
    found = []
    for fleet in whole.fleets:
        scoring = Scoring(whole, fleet)
        ours = [
            start for start in under_way if any(entry.fleet_id == start.fleet_id for entry in scoring.entries.values())
        ]
        open_here = numbers & scoring.numbers & {start.race.number for start in ours}
        if not open_here:
            continue
        series = series_of(scoring)
        races = {race.facts["number"]: race for race in series.races}
        over = [replace(race, as_sailed={}) for number, race in races.items() if number not in open_here]
        closes = {start.pk: _window_closes(scoring, start) for start in ours}
        for number in sorted(open_here):
            race = races.get(number)
            outcomes = dict(race.outcomes) if race else {}
            racing = {
                finish.entry_id: Racing(
                    finish.start.at if finish.start.has_signal else None,
                    closes[finish.start_id],
                    finish.pk in sailing,
                    outcomes.pop(finish.entry_id, None),
                )
                for finish in expected
                if finish.start.race.number == number and finish.entry_id in scoring.entries
            }
            so_far = replace(race, outcomes=outcomes, as_sailed={}) if race else None
            found.append(LiveRace(number, replace(series, races=over), racing, so_far, _why_no_time(series, race)))
    return found
