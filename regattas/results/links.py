from dataclasses import dataclass

from ratings.foundation.addresses import address_of


@dataclass(frozen=True)
class Links:
    """Where a page of results leads: within one version, or without one to whatever is the latest."""

    regatta_id: int
    version: int | None = None

    def _to(self, latest: str, pinned: str, *keys: int) -> str:
        if self.version is None:
            return address_of(f"regattas:{latest}", self.regatta_id, *keys)
        return address_of(f"regattas:{pinned}", self.regatta_id, self.version, *keys)

    def home(self) -> str:
        return self._to("regatta", "results")

    def fleet(self, fleet_id: int) -> str:
        return self._to("fleet_results", "version_fleet", fleet_id)

    def race(self, fleet_id: int, number: int) -> str:
        return self._to("race_results", "version_race", fleet_id, number)

    def boat(self, entry_id: int) -> str:
        return self._to("boat_results", "version_boat", entry_id)
