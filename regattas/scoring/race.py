"""One race: corrected times, places and points (A3 to A7)."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from math import floor

from regattas.scoring.codes import CODES, DNC


@dataclass(frozen=True)
class Outcome:
    """What happened to a boat: a time, a code, or both. With both, the code decides her score."""

    elapsed: int | None = None  # Seconds from her starting signal.
    factor: Fraction | None = None
    code: str | None = None

    def __post_init__(self) -> None:
        if self.code is None and (self.elapsed is None or self.factor is None):
            raise ValueError("An outcome needs a code, or an elapsed time and a factor.")
        if self.code is not None and self.code not in CODES:
            raise ValueError(f"There is no scoring code {self.code}.")


@dataclass(frozen=True)
class RaceScore:
    points: Fraction
    place: int | None = None
    corrected: Fraction | None = None
    code: str | None = None


def corrected_time(elapsed: int, factor: Fraction, *, to_the_second: bool = True) -> Fraction:
    """A3 itself does not round. Where an event does, half a second goes up."""
    exact = elapsed * factor
    return Fraction(floor(exact + Fraction(1, 2))) if to_the_second else exact


def score_race(
    entries: Collection[int], outcomes: Mapping[int, Outcome], *, to_the_second: bool = True
) -> dict[int, RaceScore]:
    """A score for every boat entered in the series; one without an outcome did not come (A2.2)."""
    if strangers := outcomes.keys() - set(entries):
        raise ValueError(f"These boats have an outcome but are not entered: {sorted(strangers)}")
    scores, corrected = {}, {}
    for entry in entries:
        outcome = outcomes.get(entry) or Outcome(code=DNC)
        if outcome.code is None and outcome.elapsed is not None and outcome.factor is not None:
            corrected[entry] = corrected_time(outcome.elapsed, outcome.factor, to_the_second=to_the_second)
        else:
            scores[entry] = RaceScore(Fraction(len(entries) + 1), code=outcome.code)  # A5.2

    place = 1  # A boat with a code takes no place, so those behind her move up (A6.1).
    for time, group in groupby(sorted(corrected, key=corrected.__getitem__), corrected.__getitem__):
        tied = list(group)
        points = place + Fraction(len(tied) - 1, 2)  # A7
        scores |= dict.fromkeys(tied, RaceScore(points, place, time))
        place += len(tied)
    return scores
