"""A fleet's whole series, as the site and a Sailwave file both hand it over."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from regattas.scoring.race import Outcome, RaceScore, score_race
from regattas.scoring.series import Standing, score_series
from regattas.scoring.system import System

Facts = dict[str, Any]  # Passed on to the results as they are.


@dataclass(frozen=True)
class SailedRace:
    facts: Facts
    outcomes: Mapping[int, Outcome]
    as_sailed: Mapping[int, Facts] = field(default_factory=dict)


@dataclass(frozen=True)
class FleetSeries:
    facts: Facts
    boats: Mapping[int, Facts]
    races: Sequence[SailedRace]
    discards_after: Callable[[int], int]  # So many races.
    system: System
    to_the_second: bool = True

    def _race_scores(self) -> list[dict[int, RaceScore]]:
        return [
            score_race(self.boats, race.outcomes, to_the_second=self.to_the_second, system=self.system)
            for race in self.races
        ]

    def standings(self) -> list[Standing]:
        return score_series(self.boats, self._race_scores(), self.discards_after(len(self.races)), self.system)

    def ranks_after_each_race(self) -> dict[int, list[int]]:
        races = self._race_scores()
        ranks: dict[int, list[int]] = {entry: [] for entry in self.boats}
        for count in range(1, len(races) + 1):
            for standing in score_series(self.boats, races[:count], self.discards_after(count), self.system):
                ranks[standing.entry].append(standing.rank)
        return ranks
