"""What one scoring takes from a regatta: its boats, their ratings, its races and its codes."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from typing import Any

from ratings.rules.core.text import Text, _
from regattas.models import Entry, Finish, Fleet, Race, Start, WholeRegatta
from regattas.models.fleet import parse_races
from regattas.scoring.codes import Code
from regattas.scoring.handicaps import ON_DISTANCE, SCRATCH

_OWN_PLACES = _("Each fleet has its own places.")


class MendedOn(Enum):
    ITSELF = auto()  # The finish, the entry or the start that it is about.
    HER_ENTRY = auto()
    BOATS_OF_THE_SCORING = auto()
    CODES = auto()


@dataclass(frozen=True)
class Problem:
    """Something that a scoring cannot settle by itself."""

    text: Text
    about: Finish | Entry | Start
    fleet: Fleet
    is_obstacle: bool = True  # Publishing would give a wrong place.
    mended_on: MendedOn = MendedOn.ITSELF
    is_unscored: bool = False  # She cannot be scored, and what the results give her only stands in for that.


@dataclass(frozen=True)
class Heat:
    """A race as one scoring sees it."""

    race: Race
    starts: list[Start]
    finishes: list[Finish]

    @cached_property
    def is_by_order(self) -> bool:
        return any(start.pursuit_minutes for start in self.starts) or any(finish.place for finish in self.finishes)


def sailed_the_course(finish: Finish, codes: Mapping[str, Code]) -> bool:
    """Even if she retired afterwards or was disqualified (RRS 90.3 a)."""
    return finish.has_finish and (not finish.code or codes[finish.code].counts_as_finisher(has_finish=True))


def window_closes(start: Start, finishes: Iterable[Finish], codes: Mapping[str, Code]) -> int | None:
    """In elapsed time. It opens with the first boat of that start, whichever boats a scoring picks."""
    window = start.finishing_window or start.fleet.regatta.finishing_window
    if window is None:
        return None
    times = [time for each in finishes if (time := each.elapsed) and sailed_the_course(each, codes)]
    return min(times) + 60 * window if times else None


class Scoring:
    def __init__(self, whole: WholeRegatta, fleet: Fleet) -> None:
        self.fleet, self.regatta = fleet, whole.regatta
        self.problems: list[Problem] = []
        self._left_out: dict[int, Text] = {}
        self._heats: list[Heat] | None = None
        self.scored_entries = {row.entry_id: row for row in whole.scored_entries if row.fleet_id == fleet.pk}
        self.scored_finishes = {row.finish_id: row for row in whole.scored_finishes if row.fleet_id == fleet.pk}
        sources = whole.sources.get(fleet.pk, [])
        system = fleet.system_with(whole.codes, sources)
        # A code that only her own fleet defines means the same here.
        elsewhere = {own.name: own.code for own in whole.codes if own.name not in system.codes}
        self.borrowed_codes = elsewhere.keys()
        self.system = replace(system, codes={**system.codes, **elsewhere})
        self.entries = {entry.pk: entry for entry in self._rated(whole, [source.pk for source in sources])}
        self._as_at_home = {pk for pk, entry in self.entries.items() if fleet.shares_ratings_with(entry.fleet)}
        self._entered = {
            home: {entry.pk for entry in whole.entries if entry.fleet_id == home}
            for home in {entry.fleet_id for entry in self.entries.values()}
        }
        self.numbers = parse_races(fleet.races)
        self._whole, self.finishes_of = whole, whole.finishes_by_start()

    def say(
        self,
        text: Text,
        about: Finish | Entry | Start,
        *,
        is_obstacle: bool = True,
        mended_on: MendedOn = MendedOn.ITSELF,
        is_unscored: bool = False,
    ) -> None:
        self.problems.append(Problem(text, about, self.fleet, is_obstacle, mended_on, is_unscored))

    def races_left_out(self) -> list[dict[str, Any]]:
        """After `heats`: its races that were sailed and do not count here, by reason, for the results."""
        by_reason: dict[str, dict[str, Any]] = {}
        for number, why in sorted(self._left_out.items()):
            if number in self.numbers:
                by_reason.setdefault(str(why), {"numbers": [], "why": why.to_json()})["numbers"].append(number)
        return list(by_reason.values())

    def _rated(self, whole: WholeRegatta, source_ids: Sequence[int]) -> Iterator[Entry]:
        rated_once = {row.finish.entry_id for row in self.scored_finishes.values() if row.rating is not None}
        for entry in whole.entries:
            scored = self.scored_entries.get(entry.pk)
            if not self.fleet.picks(entry, source_ids, scored):
                continue
            has_own = entry.pk in rated_once or (scored and (scored.is_rated or scored.rating is not None))
            if has_own or self.fleet.shares_ratings_with(entry.fleet):
                yield entry
            else:
                text = _("%(boat)s is left out, because she has no rating on this scale.", boat=str(entry))
                self.say(text, entry, is_obstacle=False, mended_on=MendedOn.BOATS_OF_THE_SCORING)

    def entered_rating(self, entry: Entry) -> Decimal | None:
        """What is typed for her on this scale."""
        scored = self.scored_entries.get(entry.pk)
        if scored and scored.rating is not None:
            return scored.rating
        return entry.rating if self.fleet.shares_ratings_with(entry.fleet) else None

    def base_numbers(self) -> dict[int, Decimal]:
        """NHC's, by entry: as typed here, or else on her entry, or else in another scoring on this scale."""
        elsewhere = [row for row in self._whole.scored_entries if row.fleet.rule == self.fleet.rule]
        typed = [
            *((row.entry_id, row.base_rating) for row in elsewhere),
            *((entry.pk, entry.base_rating) for entry in self.entries.values()),
            *((row.entry_id, row.base_rating) for row in self.scored_entries.values()),
        ]
        return {pk: number for pk, number in typed if number is not None}

    def has_home_rating(self, finish: Finish) -> bool:
        """Whether she is scored here on the rating, and so on the certificate, of her own fleet."""
        if not (self.scored_finishes or self.scored_entries):
            return finish.entry_id in self._as_at_home
        scored, entered = self.scored_finishes.get(finish.pk), self.scored_entries.get(finish.entry_id)
        is_own = (scored and scored.rating is not None) or (entered and entered.rating is not None)
        return not is_own and finish.entry_id in self._as_at_home

    def rating(self, finish: Finish) -> Decimal | None:
        if self.fleet.rule == SCRATCH:
            return Decimal(1)
        if self.has_home_rating(finish):
            return finish.rating
        scored = self.scored_finishes.get(finish.pk)
        return self.entered_rating(finish.entry) if scored is None or scored.rating is None else scored.rating

    def is_like_her_fleet(self, entry: Entry) -> bool:
        """The same boats on the same scale, so that points by hand mean the same."""
        return entry.fleet_id == self.fleet.pk or (
            entry.fleet.scale == self.fleet.scale and self._entered[entry.fleet_id] == self.entries.keys()
        )

    def code_at_home(self, entry: Entry, name: str) -> Code:
        """What it means in her own fleet, where it was given."""
        here = self.system.codes[name]
        if entry.fleet_id == self.fleet.pk or not self._whole.codes:
            return here
        return replace(entry.fleet.system_with(self._whole.codes, []).codes.get(name, here), meaning=here.meaning)

    def heats(self) -> list[Heat]:
        """Every race that can be scored, also outside `numbers`: those that all its boats' fleets have sailed.

        With `counts_missed_races`, a fleet that has no start at all in a race does not keep it out.
        """
        if self._heats is None:
            self._heats = self._find_heats()
        return self._heats

    def _find_heats(self) -> list[Heat]:
        homes = {self.fleet.pk} if self.fleet.pk in self._entered else self._entered.keys()
        by_race: dict[int, list[Start]] = defaultdict(list)
        for start in self._whole.starts:
            if start.fleet_id in self._entered:
                by_race[start.race.number].append(start)
        heats = []
        for number, given in sorted(by_race.items()):
            starts = [start for start in given if not start.is_abandoned]
            is_excused = self.fleet.is_combined and self.fleet.counts_missed_races
            needed = {start.fleet_id for start in given} if is_excused else set(homes)
            sailed = [start for start in starts if self._is_sailed(start)]
            finishes = [
                each for start in starts for each in self.finishes_of[start.pk] if each.entry_id in self.entries
            ]
            done = {start.fleet_id for start in sailed if not start.is_under_way}
            if done and finishes and len(homes) > 1 and needed - done:
                self._left_out[number] = self._why_missed(needed - done, given)
            if any(start.is_under_way for start in starts) or not finishes:
                continue
            if not needed <= done:
                unfinished = [start for start in starts if start not in sailed]
                if sailed and unfinished and number in self.numbers and len(homes) > 1:
                    text = _(
                        "Race %(race)s is left out, because no boat of %(fleet)s has finished it.",
                        race=number,
                        fleet=unfinished[0].fleet.name,
                    )
                    self.say(text, unfinished[0], is_obstacle=False)
                continue
            heat = Heat(starts[0].race, starts, finishes)
            is_counted = any(start.counts_without_finisher for start in starts) or any(
                sailed_the_course(finish, self.system.codes) for finish in finishes
            )
            if is_counted and self._compares(heat):
                heats.append(heat)
        return heats

    def _why_missed(self, fleet_ids: Collection[int], starts: Sequence[Start]) -> Text:
        """Of several reasons, one that the scoring's setting would not take away."""
        if start := next((start for start in starts if start.fleet_id in fleet_ids), None):
            if start.is_abandoned:
                return _("Abandoned for %(fleet)s.", fleet=start.fleet.name)
            if start.is_under_way:
                return _("%(fleet)s is still sailing.", fleet=start.fleet.name)
            return _("No boat of %(fleet)s has finished.", fleet=start.fleet.name)
        names = [fleet.name for fleet in self._whole.fleets if fleet.pk in fleet_ids]
        return _("There was no start for %(fleets)s.", fleets=", ".join(names))

    def _is_sailed(self, start: Start) -> bool:
        return start.counts_without_finisher or any(
            sailed_the_course(finish, self.system.codes) for finish in self.finishes_of[start.pk]
        )

    def _compares(self, heat: Heat) -> bool:
        is_wanted, first = heat.race.number in self.numbers, heat.starts[0]
        if fault := self._why_not_compared(heat):
            self._left_out[heat.race.number] = fault
            if fault is _OWN_PLACES:
                fault = _("Each fleet has its own places. Number them in one order across the fleets to compare them.")
            if is_wanted:
                self.say(
                    _("Race %(race)s is left out. %(why)s", race=heat.race.number, why=fault), first, is_obstacle=False
                )
            return False
        if self.fleet.rule in ON_DISTANCE and not heat.is_by_order:
            for start in heat.starts:
                if start.distance is None:
                    if is_wanted:
                        self.say(_("Race %(race)s needs its distance.", race=heat.race.number), start)
                    return False
            if is_wanted and len({start.distance for start in heat.starts}) > 1:
                text = _(
                    "Race %(race)s was sailed over different distances, so its times do not compare. Correct a "
                    "distance, or leave this race out of this scoring.",
                    race=heat.race.number,
                )
                self.say(text, heat.starts[-1])
        if is_wanted and len({start.day for start in heat.starts if start.has_day}) > 1:
            text = _(
                "Race %(race)s was sailed on different days: %(days)s. Give each day's race its own number, or leave "
                "this race out of this scoring.",
                race=heat.race.number,
                days=", ".join(f"{start.fleet.name} {start.day}" for start in heat.starts),
            )
            self.say(text, max(heat.starts, key=lambda start: start.at))
        return True

    def _why_not_compared(self, heat: Heat) -> Text | None:
        """A time can be corrected in any way, but an order only holds where it was taken."""
        if not heat.is_by_order:
            return None
        finishers = [finish for finish in heat.finishes if finish.has_finish]
        if any(finish.entry.fleet.scale != self.fleet.scale for finish in finishers):
            return _("It has only a finishing order, which cannot be scored again on another scale.")
        kinds = {(bool(each.place), each.start.pursuit_minutes and each.start.at) for each in finishers}
        if len(kinds) > 1:
            return _("Its fleets were not all timed, or not all placed, in the same way.")
        places = {(finish.place, finish.start_id) for finish in finishers if finish.place}
        if len({place for place, _start in places}) < len(places):
            return _OWN_PLACES
        return None
