"""A series: discards, totals and ties (A2, A8)."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from regattas.scoring.codes import CODES
from regattas.scoring.race import RaceScore


@dataclass(frozen=True)
class Standing:
    entry: int
    scores: tuple[RaceScore, ...]
    discarded: frozenset[int]  # Indexes into `scores`.
    rank: int = 0
    tie_rule: str | None = None  # The last rule needed to part her from a boat on the same points.

    @property
    def counted(self) -> list[Fraction]:
        return [score.points for index, score in enumerate(self.scores) if index not in self.discarded]

    @property
    def total(self) -> Fraction:
        return sum((score.points for score in self.scores), Fraction(0))

    @property
    def net(self) -> Fraction:
        return sum(self.counted, Fraction(0))


def discard_count(scheme: Sequence[int], races: int) -> int:
    """The scheme (4, 8) gives one discard from four races and two from eight."""
    return sum(races >= threshold for threshold in scheme)


def _worst(scores: Sequence[RaceScore], count: int) -> frozenset[int]:
    """Of equal worst scores the earliest goes (A2.1)."""
    discardable = [index for index, score in enumerate(scores) if not score.code or CODES[score.code].discardable]
    return frozenset(sorted(discardable, key=lambda index: (-scores[index].points, index))[:count])


def _order(standing: Standing) -> tuple[Fraction, list[Fraction], list[Fraction]]:
    best_to_worst = sorted(standing.counted)  # A8.1, without discards.
    last_race_first = [score.points for score in reversed(standing.scores)]  # A8.2, with them.
    return standing.net, best_to_worst, last_race_first


def score_series(entries: Collection[int], races: Sequence[Mapping[int, RaceScore]], discards: int) -> list[Standing]:
    """The standings, best first. Boats that no rule can part share a rank."""
    standings = {}
    for entry in sorted(entries):
        scores = tuple(race[entry] for race in races)
        standings[entry] = Standing(entry, scores, _worst(scores, discards))
    orders = {entry: _order(standing) for entry, standing in standings.items()}

    ranked = []
    for entry in sorted(orders, key=orders.__getitem__):
        own = orders[entry]
        level = [order for other, order in orders.items() if other != entry and order[0] == own[0]]
        if not level or own in level:
            tie_rule = None
        else:
            tie_rule = "A8.2" if any(order[1] == own[1] for order in level) else "A8.1"
        rank = 1 + sum(order < own for order in orders.values())
        ranked.append(replace(standings[entry], rank=rank, tie_rule=tie_rule))
    return ranked
