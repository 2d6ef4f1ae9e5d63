"""One race: corrected times, places and points (A3 to A7, 44.3)."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache

from ratings.rules.core.text import Text, _
from regattas.scoring.codes import AVERAGES, CODES, COUNTS, DNC, DNF, IN_TIME, PENALTIES, Code, Method, resolve
from regattas.scoring.system import APPENDIX_A, System, half_up


@dataclass(frozen=True, slots=True)
class Outcome:
    """What happened to a boat: a time or a place in the finishing order, a code, or both."""

    elapsed: int | None = None  # Seconds from her starting signal.
    factor: Fraction | None = None
    code: str | None = None
    order: int | None = None  # In a race without times. Equal numbers are a tie, and gaps do not matter.
    number: Fraction | None = None  # The points, place or percentage that her code leaves to the committee.
    more_penalties: tuple[str, ...] = ()  # Added to the penalty in `code` (30.2).
    codes: Mapping[str, Code] = field(default_factory=lambda: CODES, compare=False, repr=False)
    allowance: Fraction | None = None  # Time on distance: the seconds that come off after the factor.

    @property
    def has_finish(self) -> bool:
        return self.elapsed is not None or self.order is not None

    def penalised_time(self, codes: Mapping[str, Code]) -> Fraction:
        """Her elapsed time with her penalties in time, each percentage being of the time that she took."""
        elapsed = total = Fraction(self.elapsed or 0)
        for name in (self.code, *self.more_penalties) if self.code else ():
            code = resolve(codes, name)
            if code.method in IN_TIME:
                total += _number(code, self) * (1 if code.method is Method.SECONDS else elapsed / 100)
        return total

    def __post_init__(self) -> None:
        if self.code is None and self.order is None and (self.elapsed is None or self.factor is None):
            raise ValueError("An outcome needs a code, or an elapsed time and a factor.")
        for name in (self.code, *self.more_penalties) if self.code is not None else ():
            if name not in self.codes:
                raise ValueError(f"There is no scoring code {name}.")
            if self.number is None and resolve(self.codes, name).needs_number:
                raise ValueError(f"Code {name} needs a number.")


@dataclass(frozen=True, slots=True)
class RaceScore:
    points: Fraction
    place: int | None = None
    corrected: Fraction | None = None
    code: str | None = None
    why: tuple[Text, ...] = field(default=(), compare=False)


def _to_the_second(elapsed: int, factor: Fraction) -> int:
    numerator, denominator = factor.as_integer_ratio()
    return (2 * elapsed * numerator + denominator) // (2 * denominator)


def corrected_time(elapsed: int, factor: Fraction, *, to_the_second: bool = True) -> Fraction:
    """A3 itself does not round. Where an event does, half a second goes up."""
    return Fraction(_to_the_second(elapsed, factor)) if to_the_second else elapsed * factor


def elapsed_to_beat(
    corrected: Fraction, factor: Fraction, *, to_the_second: bool = True, allowance: Fraction | None = None
) -> int:
    """The longest elapsed time, in whole seconds, that is better than this corrected time and not just level."""
    numerator, denominator = (corrected + allowance if allowance else corrected).as_integer_ratio()
    if to_the_second:
        numerator, denominator = 2 * numerator - denominator, 2 * denominator
    times, per = factor.as_integer_ratio()
    return -(-numerator * per // (denominator * times)) - 1


def elapsed_to_win(
    outcome: Outcome, best: Fraction, codes: Mapping[str, Code], *, to_the_second: bool = True
) -> int | None:
    """What she should have sailed, before her penalties in time, to beat the `best` corrected time.

    None if no time would have done, or if points that are added or given by hand decide her score.
    """
    factor, allowance = outcome.factor, outcome.allowance
    if factor is None:
        return None
    if outcome.code:
        if any(resolve(codes, name).method not in IN_TIME for name in (outcome.code, *outcome.more_penalties)):
            return None
        seconds = replace(outcome, elapsed=0).penalised_time(codes)
        growth = replace(outcome, elapsed=1).penalised_time(codes) - seconds
        factor, allowance = factor * growth, (allowance or 0) - seconds * factor
    if factor.numerator <= 0:
        return None
    needed = elapsed_to_beat(best, factor, to_the_second=to_the_second, allowance=allowance)
    return needed if needed > 0 else None


def score_race(
    entries: Collection[int],
    outcomes: Mapping[int, Outcome],
    *,
    to_the_second: bool = True,
    system: System = APPENDIX_A,
) -> dict[int, RaceScore]:
    """A score for every boat entered in the series; one without an outcome did not come (A2.2).

    Redress by average scores as DNF here, until `score_series` has her other races.
    """
    coded = {entry: outcome for entry, outcome in outcomes.items() if outcome.code is not None}
    field_of_boats = _Field(len(entries), len(outcomes) - len(coded), coded, system)
    scores = dict.fromkeys(entries, field_of_boats.score(Outcome(code=DNC, codes=system.codes), None))
    if strangers := [entry for entry in outcomes if entry not in scores]:
        raise ValueError(f"These boats have an outcome but are not entered: {sorted(strangers)}")
    placed = _place(outcomes, to_the_second, system)
    scores.update(placed)
    for entry, outcome in coded.items():
        scores[entry] = field_of_boats.score(outcome, placed.get(entry))
    return scores


def _place(outcomes: Mapping[int, Outcome], to_the_second: bool, system: System) -> dict[int, RaceScore]:
    timed: dict[int | Fraction, list[int]] = {}
    ordered: dict[int | Fraction, list[int]] = {}
    for entry, outcome in outcomes.items():
        if outcome.code is not None and not system.codes[outcome.code].keeps_place:
            continue  # The boats behind her move up (A6.1).
        elapsed, factor = outcome.elapsed, outcome.factor
        if elapsed is not None and factor is not None:
            corrected: int | Fraction
            if outcome.code is None and outcome.allowance is None:
                corrected = _to_the_second(elapsed, factor) if to_the_second else elapsed * factor
            else:
                exact = outcome.penalised_time(system.codes) * factor - (outcome.allowance or 0)
                corrected = half_up(exact, 0) if to_the_second else exact
            timed.setdefault(corrected, []).append(entry)
        elif outcome.order is not None:
            ordered.setdefault(outcome.order, []).append(entry)
    if timed and ordered:
        raise ValueError("A race is decided by times or by a finishing order, not by both.")
    groups, place, scores = timed or ordered, 1, {}
    first_place = system.first_place.as_integer_ratio()  # A Fraction is slow to hash.
    for key in sorted(groups):
        tied = groups[key]
        points, why = _points_of(place, len(tied) if system.shares_tied_points else 1, first_place)
        score = RaceScore(points, place, Fraction(key) if timed else None, None, why)
        for entry in tied:
            scores[entry] = score
        place += len(tied)
    return scores


@lru_cache(maxsize=4096)
def _points_of(place: int, boats: int, first_place: tuple[int, int]) -> tuple[Fraction, tuple[Text, ...]]:
    places = range(place, place + boats)
    points = sum((Fraction(*first_place) if each == 1 else Fraction(each) for each in places), Fraction(0)) / boats
    if boats == 1:
        return points, (_("Place %(place)s scores %(points)s (A4).", place=place, points=float(points)),)
    return points, (
        _("Tied: she shares the points of places %(first)s to %(last)s (A7).", first=place, last=places[-1]),
    )


def _cited(text: Text, code: Code) -> Text:
    return _("%(text)s (%(article)s).", text=text, article=code.article) if code.article else _("%(text)s.", text=text)


class _Field:
    """The head counts of one race, and the scores that codes get from them."""

    def __init__(self, entries: int, finishers: int, coded: Mapping[int, Outcome], system: System) -> None:
        self.system = system
        codes = [system.codes[str(outcome.code)] for outcome in coded.values()]
        finished = sum(
            code.counts_as_finisher(has_finish=outcome.has_finish)
            for code, outcome in zip(codes, coded.values(), strict=True)
        )
        self.counts = {
            Method.ENTRIES: entries,
            Method.AREA: finishers + sum(code.came for code in codes),
            Method.STARTERS: finishers + sum(code.started for code in codes),
            Method.FINISHERS: finishers + finished,
        }

    @property
    def dnf(self) -> Fraction:
        code = resolve(self.system.codes, DNF)
        return self.counts.get(code.method, 0) + (code.value or Fraction(0))

    def score(self, outcome: Outcome, sailed: RaceScore | None) -> RaceScore:
        code = resolve(self.system.codes, str(outcome.code))
        if code.method in PENALTIES and sailed:
            points, why = self._penalised(outcome, sailed)
        else:
            points, text = self._points(code, _number(code, outcome))
            why = (_cited(text, code),)
            if code.stops_at_dnf and points > self.dnf:
                points, why = self.dnf, (*why, _("It stops at the score for DNF, %(points)s.", points=float(self.dnf)))
        place, corrected = (sailed.place, sailed.corrected) if sailed else (None, None)
        return RaceScore(points, place, corrected, outcome.code, why)

    def _points(self, code: Code, number: Fraction) -> tuple[Fraction, Text]:
        if code.method in COUNTS:
            facts = {"boats": self.counts[code.method], "more": float(number)}
            return self.counts[code.method] + number, Text(_COUNTED[code.method].template, facts)
        if code.method is Method.FIXED:
            return number, _("%(points)s points, as set by the committee", points=float(number))
        if code.method is Method.POSITION:
            points = self.system.first_place if number == 1 else number
            return points, _("The points of place %(place)s", place=float(number))
        if code.method in AVERAGES:
            return self.dnf, _("Scored as DNF while there is no race to take the average of")
        return self.dnf, _("A penalty without a finish is scored as DNF")

    def _penalised(self, outcome: Outcome, sailed: RaceScore) -> tuple[Fraction, tuple[Text, ...]]:
        own, why = sailed.points, list(sailed.why)
        if not self.system.penalises_shared_points:
            own, place_why = _points_of(sailed.place or 1, 1, self.system.first_place.as_integer_ratio())
            why = list(place_why)
        points = own
        for name in (str(outcome.code), *outcome.more_penalties):
            code = resolve(self.system.codes, name)
            added = number = _number(code, outcome)
            if code.method in IN_TIME:
                why.append(_cited(Text(_ADDED_TIME[code.method].template, {"code": name, "more": float(number)}), code))
                continue
            text = _("%(code)s adds %(points)s", code=name, points=float(added))
            if code.method is not Method.PENALTY:
                base = self.counts[_PERCENT_OF[code.method]] if code.method in _PERCENT_OF else self.dnf
                added = half_up(number * base / 100, self.system.penalty_decimals)
                facts = {"points": float(added), "percent": float(number), "base": float(base)}
                text = _("%(code)s adds %(points)s, which is %(percent)s per cent of %(base)s", code=name, **facts)
            points += added
            why.append(_cited(text, code))
        if points > self.dnf and (self.system.caps_fixed_penalties or code.method is not Method.PENALTY):
            points = max(own, self.dnf)
            why.append(_("No penalty makes her score worse than DNF, which is %(points)s.", points=float(self.dnf)))
        return points, tuple(why)


def _number(code: Code, outcome: Outcome) -> Fraction:
    return (outcome.number or Fraction(0)) if code.value is None else code.value


_PERCENT_OF = {Method.PERCENT_OF_ENTRIES: Method.ENTRIES, Method.PERCENT_OF_AREA: Method.AREA}
_ADDED_TIME = {
    Method.SECONDS: _("%(code)s adds %(more)s seconds to her elapsed time"),
    Method.PERCENT_OF_TIME: _("%(code)s adds %(more)s per cent to her elapsed time"),
}
_COUNTED = {
    Method.ENTRIES: _("Boats entered: %(boats)s, plus %(more)s"),
    Method.AREA: _("Boats that came to the starting area: %(boats)s, plus %(more)s"),
    Method.STARTERS: _("Boats that started: %(boats)s, plus %(more)s"),
    Method.FINISHERS: _("Boats that finished: %(boats)s, plus %(more)s"),
}
