"""A series: averages, weights, discards, totals and ties (A2, A8, A9)."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from itertools import chain, groupby
from math import lcm
from operator import attrgetter
from typing import NamedTuple

from ratings.rules.core.text import Text, _
from regattas.scoring.codes import AVERAGES, OOD, Method, resolve
from regattas.scoring.race import RaceScore
from regattas.scoring.system import APPENDIX_A, System, half_up

_REDRESS_AVERAGE = _("An average: %(total)s points over %(races)s races (A9).")
_DUTY_AVERAGE = _("For her duty she gets an average: %(total)s points over %(races)s races.")


@dataclass(frozen=True)
class Standing:
    entry: int
    scores: tuple[RaceScore, ...]
    discarded: frozenset[int]  # Indexes into `scores`.
    rank: int = 0
    tie_rule: str | None = None  # The last rule needed to part her from a boat on the same points.
    sums: tuple[Fraction, Fraction] | None = field(default=None, compare=False)  # Total and net, if worked out.

    @property
    def counted(self) -> list[Fraction]:
        return [score.points for index, score in enumerate(self.scores) if index not in self.discarded]

    @property
    def total(self) -> Fraction:
        return self.sums[0] if self.sums else _sum(self.scores)

    @property
    def net(self) -> Fraction:
        return self.sums[1] if self.sums else sum(self.counted, Fraction(0))


class _Order(NamedTuple):
    """What ranks a boat, in whole multiples of the series' smallest fraction of a point."""

    net: int
    best_to_worst: list[int]  # A8.1
    last_race_first: list[int]  # A8.2


@dataclass(frozen=True)
class Weighting:
    """What an event changes in the plain sum of a boat's races."""

    weights: Mapping[int, Fraction] = field(default_factory=dict)  # By the index of a race that does not count once.
    never_discarded: frozenset[int] = frozenset()  # Indexes of races.
    points_added: Mapping[int, Fraction] = field(default_factory=dict)  # By boat, and never discarded.


PLAIN_SUM = Weighting()


def discard_count(scheme: Sequence[int], races: int) -> int:
    """The scheme (4, 8) gives one discard from four races and two from eight."""
    return sum(races >= threshold for threshold in scheme)


def score_series(
    entries: Collection[int],
    races: Sequence[Mapping[int, RaceScore]],
    discards: int,
    system: System = APPENDIX_A,
    weighting: Weighting = PLAIN_SUM,
) -> list[Standing]:
    """The standings, best first. Boats that no rule can part share a rank."""
    boats = sorted(entries)
    columns = [map(race.__getitem__, boats) for race in races]
    rows: list[tuple[RaceScore, ...]] = list(zip(*columns, strict=True)) if races else [()] * len(boats)
    distinct = _distinct(rows)
    used = {name: resolve(system.codes, name) for name in set(map(attrgetter("code"), distinct.values())) - {None}}
    methods = {name: code.method for name, code in used.items() if code.method in AVERAGES}
    kept = {name for name, code in used.items() if not code.discardable}
    added, fixed = weighting.points_added, weighting.never_discarded
    if methods:
        rows = [_with_averages(row, methods, kept, fixed, discards, system) for row in rows]
    if weighting.weights:
        rows = [_weighted(row, weighting.weights) for row in rows]
    if methods or weighting.weights:
        distinct = _distinct(rows)

    # Sums and comparisons of whole numbers are as exact as those of fractions, and many times faster.
    ratios = {key: score.points.as_integer_ratio() for key, score in distinct.items()}
    scale = lcm(
        *{denominator for _numerator, denominator in ratios.values()}, *(each.denominator for each in added.values())
    )
    units = {key: numerator * (scale // denominator) for key, (numerator, denominator) in ratios.items()}
    scored = []
    for entry, row in zip(boats, rows, strict=True):
        points = list(map(units.__getitem__, map(id, row)))
        worst, more = _worst(row, points, discards, kept, fixed), int(added.get(entry, 0) * scale)
        counted = points.copy()
        for index in sorted(worst, reverse=True):
            del counted[index]
        best_to_worst = sorted(points if system.breaks_ties_with_discards else counted)
        order = _Order(sum(counted) + more, best_to_worst, points[::-1])
        scored.append((order, entry, row, frozenset(worst), sum(points) + more))
    scored.sort(key=lambda item: item[0])

    standings: list[Standing] = []
    for net, group in groupby(scored, lambda item: item[0].net):
        level, ahead = list(group), len(standings)
        orders = [item[0] for item in level]
        for order, entry, row, discarded, total in level:
            rank, sums = 1 + ahead + orders.index(order), (Fraction(total, scale), Fraction(net, scale))
            standings.append(Standing(entry, row, discarded, rank, _tie_rule(order, orders), sums))
    return standings


def _distinct(rows: Sequence[Sequence[RaceScore]]) -> dict[int, RaceScore]:
    """By identity: in a long series most scores are the one DNC of their race."""
    scores = list(chain.from_iterable(rows))
    return dict(zip(map(id, scores), scores, strict=True))


def _worst(
    scores: Sequence[RaceScore],
    points: Sequence[int | Fraction],
    count: int,
    kept: Collection[str],
    fixed: Collection[int],
) -> list[int]:
    """Of equal worst scores the earliest goes (A2.1), which the stable sort sees to."""
    indexes = [index for index, score in enumerate(scores) if score.code not in kept] if kept else range(len(scores))
    indexes = [index for index in indexes if index not in fixed] if fixed else indexes
    return sorted(indexes, key=points.__getitem__, reverse=True)[:count] if count else []


def _tie_rule(own: _Order, level: Sequence[_Order]) -> str | None:
    if len(level) == 1 or level.count(own) > 1:
        return None
    return "A8.2" if sum(order.best_to_worst == own.best_to_worst for order in level) > 1 else "A8.1"


def _weighted(row: tuple[RaceScore, ...], weights: Mapping[int, Fraction]) -> tuple[RaceScore, ...]:
    scores = list(row)
    for index, weight in weights.items():
        if index < len(row):
            why = _("This race counts %(weight)s times.", weight=float(weight))
            scores[index] = replace(row[index], points=row[index].points * weight, why=(*row[index].why, why))
    return tuple(scores)


def _with_averages(
    row: tuple[RaceScore, ...],
    methods: Mapping[str, Method],
    kept: Collection[str],
    fixed: Collection[int],
    discards: int,
    system: System,
) -> tuple[RaceScore, ...]:
    """One average never takes in another, and it is of the points before any weight."""
    scores, averaged = list(row), {index for index, score in enumerate(row) if score.code in methods}

    @cache
    def over_the_series(method: Method) -> tuple[Fraction, int]:
        others = [at for at in range(len(row)) if at not in averaged]
        if method is Method.AVERAGE_SAILED:
            others = [at for at in others if (code := row[at].code) is None or system.codes[code].came]
        if method is Method.AVERAGE_KEPT:
            dropped = set(_worst(row, [other.points for other in row], discards, kept, averaged.union(fixed)))
            others = [at for at in others if at not in dropped]
        return _sum(row[at] for at in others), len(others)

    before, after_last = Fraction(0), 0
    for earlier_averages, index in enumerate(sorted(averaged)):
        score, method = row[index], methods[str(row[index].code)]
        if method is Method.AVERAGE_BEFORE:
            before += _sum(row[at] for at in range(after_last, index) if at not in averaged)
            total, races, after_last = before, index - earlier_averages, index
        else:
            total, races = over_the_series(method)
        if races:
            text = _DUTY_AVERAGE if score.code == OOD else _REDRESS_AVERAGE
            why = Text(text.template, {"total": float(total), "races": races})
            scores[index] = replace(score, points=half_up(total / races, system.average_decimals), why=(why,))
    return tuple(scores)


def _sum(scores: Iterable[RaceScore]) -> Fraction:
    return sum((score.points for score in scores), Fraction(0))
