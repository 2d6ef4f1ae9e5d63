"""The ranks after each race, from running sums. They are those of `score_series` over the races so far."""

from bisect import bisect_right, insort
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import groupby
from math import lcm
from typing import NamedTuple

from regattas.scoring.codes import AVERAGES, Method, resolve
from regattas.scoring.race import RaceScore
from regattas.scoring.series import Weighting
from regattas.scoring.system import System


class _Score(NamedTuple):
    """In whole units, so small that every weighted score and average is a whole number of them."""

    plain: int
    weight: tuple[int, int]
    can_go: bool
    came: bool
    average: Method | None

    def weighted(self, points: int) -> int:
        return points * self.weight[0] // self.weight[1]


def _worst(ascending: Sequence[int], count: int) -> Sequence[int]:
    return ascending[-count:] if count else ()


class _Tally:
    """One boat's series so far. A race costs the same however many came before it, but for copying a list in a tie."""

    def __init__(self, added: int, rounding_step: int) -> None:
        self._step, self._total = rounding_step, added
        self._points: list[int] = []  # By race. An average that still moves is filled in when a tie asks for it.
        self._ascending: list[int] = []
        self._droppable: list[int] = []
        self._plain_droppable: list[int] = []
        self._plain = self._races = self._plain_sailed = self._races_sailed = 0
        # Every race can move these averages. Those of one kind are the same, so each kind is worked out once.
        self._races_of: dict[_Score, list[int]] = {}
        self._averages: dict[_Score, int] = {}
        self._discarded: Sequence[int] = ()

    def add(self, score: _Score) -> None:
        plain, (times, per), can_go, came, average = score
        if average is None:
            self._plain += plain
            self._races += 1
            if came:
                self._plain_sailed += plain
                self._races_sailed += 1
            if can_go:
                insort(self._plain_droppable, plain)
        elif average is Method.AVERAGE_BEFORE:
            plain = self._average(score, 0)
        else:
            self._races_of.setdefault(score, []).append(len(self._points))
            self._points.append(0)
            return
        points = plain * times // per
        self._total += points
        self._points.append(points)
        insort(self._ascending, points)
        if can_go:
            insort(self._droppable, points)

    def net(self, discards: int) -> int:
        total, worst = self._total, _worst(self._droppable, discards)
        for score, races in self._races_of.items():
            points = self._averages[score] = score.weighted(self._average(score, discards))
            total += points * len(races)
            if score.can_go:
                worst = _worst(sorted([*worst, *[points] * min(len(races), discards)]), discards)
        self._discarded = worst
        return total - sum(worst)

    def _average(self, score: _Score, discards: int) -> int:
        total, races = self._plain, self._races
        if score.average is Method.AVERAGE_SAILED:
            total, races = self._plain_sailed, self._races_sailed
        elif score.average is Method.AVERAGE_KEPT:
            dropped = _worst(self._plain_droppable, discards)
            total, races = total - sum(dropped), races - len(dropped)
        if not races:
            return score.plain
        return (2 * total + races * self._step) // (2 * races * self._step) * self._step

    def tie_break(self, *, with_discards: bool) -> tuple[list[int], list[int]]:
        """A8.1 and A8.2, after `net`."""
        best_to_worst = self._ascending.copy()
        for score, races in self._races_of.items():
            for index in races:
                self._points[index] = self._averages[score]
                insort(best_to_worst, self._averages[score])
        discarded = () if with_discards else self._discarded
        if discarded and best_to_worst[-len(discarded) :] == discarded:  # As usual, they are her very worst.
            del best_to_worst[-len(discarded) :]
        else:
            for points in discarded:
                del best_to_worst[bisect_right(best_to_worst, points) - 1]
        return best_to_worst, self._points[::-1]


def running_ranks(
    entries: Collection[int],
    races: Sequence[Mapping[int, RaceScore]],
    discards_after: Callable[[int], int],
    system: System,
    weighting: Weighting,
) -> dict[int, list[int]]:
    distinct = [{id(score): score for score in race.values()} for race in races]
    scale = lcm(
        10**system.average_decimals,
        *{score.points.denominator for scores in distinct for score in scores.values()},
        *(points.denominator for points in weighting.points_added.values()),
    ) * lcm(*(weight.denominator for weight in weighting.weights.values()))
    step = scale // 10**system.average_decimals
    tallies = {entry: _Tally(int(weighting.points_added.get(entry, 0) * scale), step) for entry in entries}
    ranks: dict[int, list[int]] = {entry: [] for entry in entries}
    for index, (race, scores) in enumerate(zip(races, distinct, strict=True)):
        weight = weighting.weights.get(index, 1).as_integer_ratio()
        can_go, discards = index not in weighting.never_discarded, discards_after(index + 1)
        in_units = {key: _in_units(score, scale, weight, can_go, system) for key, score in scores.items()}
        for entry, tally in tallies.items():
            tally.add(in_units[id(race[entry])])
        for entry, rank in _ranks(tallies, discards, system).items():
            ranks[entry].append(rank)
    return ranks


def _in_units(score: RaceScore, scale: int, weight: tuple[int, int], can_go: bool, system: System) -> _Score:
    numerator, denominator = score.points.as_integer_ratio()
    plain = numerator * (scale // denominator)
    if score.code is None:
        return _Score(plain, weight, can_go, True, None)
    code = resolve(system.codes, score.code)
    average = code.method if code.method in AVERAGES else None
    return _Score(plain, weight, can_go and code.discardable, code.came, average)


def _ranks(tallies: Mapping[int, _Tally], discards: int, system: System) -> dict[int, int]:
    nets = {entry: tally.net(discards) for entry, tally in tallies.items()}
    ranks: dict[int, int] = {}
    for _net, group in groupby(sorted(nets, key=nets.__getitem__), nets.__getitem__):
        level, first = list(group), len(ranks) + 1
        if len(level) == 1:
            ranks[level[0]] = first
            continue
        orders = {entry: tallies[entry].tie_break(with_discards=system.breaks_ties_with_discards) for entry in level}
        in_order = sorted(orders.values())
        ranks.update((entry, first + in_order.index(order)) for entry, order in orders.items())
    return ranks
