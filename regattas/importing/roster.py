"""A regatta's boats and where they are scored, in memory, to find the one that a row means."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cached_property

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from ratings.rules.core.inputs import fold
from regattas.entering.entry_index import EntryIndex
from regattas.formats.sail_numbers import entries_called, with_name, with_number
from regattas.models import Entry, Fleet, Regatta, ScoredEntry

_NAMING = ("sail_number", "name", "helm", "fleet", "rating_class")


class Roster:
    def __init__(self, regatta: Regatta) -> None:
        self.fleets = {fleet.pk: fleet for fleet in Fleet.objects.filter(regatta=regatta).prefetch_related("sources")}
        self._sources = {pk: [source.pk for source in fleet.sources.all()] for pk, fleet in self.fleets.items()}
        self.index = EntryIndex(Entry.objects.filter(fleet__in=self.fleets).select_related("boat"))
        self.entries = self.index.entries
        self.scored = {(row.fleet_id, row.entry_id): row for row in ScoredEntry.objects.filter(fleet__in=self.fleets)}
        for fleet in self.fleets.values():
            fleet.regatta = regatta
        for entry in self.entries.values():
            entry.regatta, entry.fleet = regatta, self.fleets[entry.fleet_id]
        self._found: dict[tuple[str, ...], tuple[Entry, str]] = {}

    def picks(self, fleet: Fleet, entry: Entry) -> bool:
        return fleet.picks(entry, self._sources[fleet.pk], self.scored.get((fleet.pk, entry.pk)))

    def scorings_of(self, entry: Entry) -> list[Fleet]:
        return [fleet for fleet in self.fleets.values() if self.picks(fleet, entry)]

    @cached_property
    def homes(self) -> dict[Fleet, set[int]]:
        """For each scoring, the fleets in which its boats start."""
        return {
            fleet: {entry.fleet_id for entry in self.entries.values() if self.picks(fleet, entry)}
            for fleet in self.fleets.values()
        }

    @cached_property
    def _groups(self) -> Mapping[str, set[int]]:
        """Programs do not agree on what is a class and what is a fleet, so either word names its boats."""
        groups = defaultdict[str, set[int]](set, {fold(fleet.name): set() for fleet in self.fleets.values()})
        for entry in self.entries.values():
            for label in (entry.rating_class, *(fleet.name for fleet in self.scorings_of(entry))):
                groups[fold(label)].add(entry.pk)
        return {word: boats for word, boats in groups.items() if word}

    def find(self, said: Mapping[str, str]) -> tuple[Entry, str]:
        """The boat of a finish sheet's row, and the row's sail number if she is not entered under it."""
        key = tuple(said.get(name, "") for name in _NAMING)
        if key not in self._found:
            self._found[key] = self._find(*key)
        return self._found[key]

    def is_of_another_class(self, entry: Entry, typed: str) -> bool:
        """Under a name that no boat here has, so that it may as well be another spelling of hers."""
        is_comparable = fold(typed) and entry.rating_class and not entry.fleet.is_on_certificates
        return bool(is_comparable) and fold(typed) not in self._groups

    def _find(self, number: str, name: str, helm: str, fleet: str, rating_class: str) -> tuple[Entry, str]:
        column, typed = ("sail_number", number) if number else ("name", name) if name else ("helm", helm)
        if not typed:
            raise ValidationError({"sail_number": _("Give her sail number or her name.")})
        labels, borrowed = [fleet.partition("|")[0], rating_class], ""
        if not number:
            found = with_name(typed, self._within(labels, self.index.named(typed, or_helm=True)))
        elif not (found := with_number(number, self._within(labels, self.index.numbered(number)))):
            pool = self._within(labels, self.entries.values())
            found = entries_called(number, pool)
            if not entries_called(number, list(self.entries.values())):
                # A helm can own two boats with different ratings, so that name alone is not enough.
                found = with_name(name, pool) or (with_name(helm, pool) if fold(rating_class) in self._groups else [])
                borrowed = number
        if len(found) > 1:
            found = [entry for entry in found if fold(entry.rating_class) in map(fold, filter(None, labels))] or found
            found = with_name(name, found) or with_name(helm, found) or found
        if not found:
            called = " ".join(dict.fromkeys(filter(None, [*labels, typed])))
            raise ValidationError({column: _("No boat is entered as “%(typed)s”.") % {"typed": called[:80]}})
        if len(found) > 1:
            boats = ", ".join(f"{entry} ({entry.rating_class or entry.fleet})" for entry in found)
            message = _("More than one boat answers to that: %(boats)s. Give her class, her fleet or her name.")
            raise ValidationError({column: message % {"boats": boats}, "rating_class": []})
        if name and found[0].boat_name and not with_name(name, found):
            raise ValidationError({"name": _("%(boat)s is entered under this number.") % {"boat": found[0]}})
        return found[0], borrowed

    def _within(self, labels: Iterable[str], entries: Iterable[Entry]) -> list[Entry]:
        """A word that is not known here rules nobody out, and a class does not rule out a boat without one."""
        pool = list(entries)
        for label in labels:
            if (boats := self._groups.get(fold(label))) is not None:
                is_class = all(fold(fleet.name) != fold(label) for fleet in self.fleets.values())
                pool = [entry for entry in pool if entry.pk in boats or (is_class and not entry.rating_class)]
        return pool
