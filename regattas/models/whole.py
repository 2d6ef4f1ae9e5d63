"""Everything that a regatta's results depend on, in memory."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.db.models import QuerySet
from django.db.models.base import ModelState

from regattas.models.event import EventCode, Regatta
from regattas.models.fleet import Entry, Fleet
from regattas.models.racing import Finish, Race, Start
from regattas.models.scored import ScoredEntry, ScoredFinish
from registry.certificates.models import Certificate


def _quickly_made(finishes: QuerySet[Finish]) -> Iterator[Finish]:
    """As unpickling makes them. `Model.__init__` would take half the time of loading a season."""
    names, database = [column.attname for column in Finish._meta.concrete_fields], finishes.db
    for values in finishes.values_list(*names):
        finish, state = Finish.__new__(Finish), ModelState()
        state.adding, state.db = False, database
        vars(finish).update(zip(names, values, strict=True), _state=state)
        yield finish


@dataclass
class WholeRegatta:
    """Its rows point at each other, so reading it asks the database nothing.

    A file's reader makes one of unsaved rows, each with a provisional `pk`. That is scored by the same code as a stored
    regatta, and `actions.store_whole` saves it.
    """

    regatta: Regatta
    codes: list[EventCode] = field(default_factory=list)
    fleets: list[Fleet] = field(default_factory=list)
    sources: dict[int, list[Fleet]] = field(default_factory=dict)  # By the pk of a combined fleet.
    entries: list[Entry] = field(default_factory=list)
    scored_entries: list[ScoredEntry] = field(default_factory=list)
    races: list[Race] = field(default_factory=list)
    starts: list[Start] = field(default_factory=list)
    finishes: list[Finish] = field(default_factory=list)
    scored_finishes: list[ScoredFinish] = field(default_factory=list)

    @classmethod
    def load(cls, regatta: Regatta, only_race: int | None = None) -> "WholeRegatta":
        """A row that was added between two of its queries is left out with all that points at it."""
        own = {"regatta": regatta.pk}
        fleets = {fleet.pk: fleet for fleet in Fleet.objects.filter(**own)}
        races = {race.pk: race for race in Race.objects.filter(**own) if only_race in (None, race.number)}
        entries = {entry.pk: entry for entry in Entry.objects.filter(**own) if entry.fleet_id in fleets}
        whole = cls(regatta, list(EventCode.objects.filter(**own)), list(fleets.values()))
        whole.races, whole.entries = list(races.values()), list(entries.values())
        for row in (*whole.fleets, *whole.races, *whole.entries):
            row.regatta = regatta  # type: ignore[attr-defined]
        for entry in whole.entries:
            entry.fleet = fleets[entry.fleet_id]
        links = Fleet.sources.through.objects.filter(from_fleet__in=fleets, to_fleet__in=fleets).order_by("to_fleet")
        for combined, source in links.values_list("from_fleet", "to_fleet"):
            whole.sources.setdefault(combined, []).append(fleets[source])
        for scored in ScoredEntry.objects.filter(fleet__in=fleets):
            if scored.entry_id in entries:
                scored.fleet, scored.entry = fleets[scored.fleet_id], entries[scored.entry_id]
                whole.scored_entries.append(scored)
        for start in Start.objects.filter(race__in=races, fleet__in=fleets):
            if start.race_id in races:
                start.race, start.fleet = races[start.race_id], fleets[start.fleet_id]
                whole.starts.append(start)
        whole._load_finishes(fleets, entries)
        return whole

    def _load_finishes(self, fleets: dict[int, Fleet], entries: dict[int, Entry]) -> None:
        starts, finishes = {start.pk: start for start in self.starts}, {}
        races = [race.pk for race in self.races]
        for finish in _quickly_made(Finish.objects.filter(start__race__in=races).order_by("pk")):
            start, entry = starts.get(finish.start_id), entries.get(finish.entry_id)
            if start and entry:
                finish._state.fields_cache = {"start": start, "entry": entry}
                finishes[finish.id] = finish
        self.finishes = list(finishes.values())
        certified = [(finish, used) for finish in self.finishes if (used := finish.certificate_id)]
        certificates = Certificate.objects.defer("working", "appendix").in_bulk({used for _finish, used in certified})
        for finish, used in certified:
            finish._state.fields_cache["certificate"] = certificates[used]
        for scored in ScoredFinish.objects.filter(fleet__in=fleets, finish__start__race__in=races):
            if scored.finish_id in finishes:
                scored.fleet, scored.finish = fleets[scored.fleet_id], finishes[scored.finish_id]
                self.scored_finishes.append(scored)

    def finishes_by_start(self) -> dict[int, list[Finish]]:
        by_start = defaultdict(list)
        for finish in self.finishes:
            by_start[finish.start_id].append(finish)
        return by_start
