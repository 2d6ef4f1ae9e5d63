"""A regatta's entries by what they are known by, so that a long list need not hold each row against every boat."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import islice

from ratings.rules.core.inputs import fold
from regattas.entering.eligibility import is_tjalk
from regattas.formats.sail_numbers import sail_key
from regattas.models import Entry


def _number(typed: str) -> Hashable:
    """Its digits, since those alone can name a boat."""
    letters, digits = sail_key(typed)
    return "number", digits or letters


class EntryIndex:
    """It only narrows down: an answer may hold boats that do not fit, and leaves out none that does."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self.entries: dict[int, Entry] = {}
        self._places: dict[int, int] = {}
        self._known_by = defaultdict[Hashable, set[int]](set)
        for entry in entries:
            self.put(entry)

    def put(self, entry: Entry) -> None:
        """A stored entry that is new or has changed."""
        self.entries[entry.pk] = entry
        self._places.setdefault(entry.pk, len(self._places))
        self._known_by[entry.fleet_id, not is_tjalk(entry)].discard(entry.pk)
        names = [("name", fold(entry.boat_name)), ("helm", fold(entry.helm))]
        for key in (_number(entry.sail_number), _number(entry.sailed_as), *names, (entry.fleet_id, is_tjalk(entry))):
            self._known_by[key].add(entry.pk)

    def _under(self, *keys: Hashable) -> list[Entry]:
        found = {pk for key in keys for pk in self._known_by.get(key, ())}
        return [self.entries[pk] for pk in sorted(found, key=self._places.__getitem__)]

    def numbered(self, typed: str) -> list[Entry]:
        """On her entry or in her sail."""
        return self._under(_number(typed)) if any(sail_key(typed)) else []

    def named(self, typed: str, *, or_helm: bool) -> list[Entry]:
        return self._under(("name", fold(typed)), *([("helm", fold(typed))] if or_helm else []))

    def rivals(self, entry: Entry) -> list[int]:
        """The ids of those that `check_told_apart` and `check_mix` need, to judge her as they would among all."""
        number = entry.number_in_sail
        found = set(self._known_by.get(_number(number) if number else ("name", fold(entry.boat_name)), ()))
        tjalken, others = (self._known_by[entry.fleet_id, kind] for kind in (True, False))
        if (tjalken or is_tjalk(entry)) and (others or not is_tjalk(entry)):
            found |= {*tjalken, *islice(others, 2)}  # One of the two may be she herself.
        return sorted(found - {entry.pk})
