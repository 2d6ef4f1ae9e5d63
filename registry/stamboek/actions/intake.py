"""Entering many new boats at once, in a number of queries that does not grow with them.

The checks and the records are those of `enter_boat` and `give_sail_number`. Only what those ask the database, whether a
plaquette or a number is free, is looked up here for all boats together.
"""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from django.db import models

from ratings.rules.core.inputs import fold
from registry.accounts.access import require_authority
from registry.accounts.models import Role, User
from registry.stamboek.actions.register import day_of_entry, records_of_entry
from registry.stamboek.actions.sail_numbers import records_of_number, series_of, wanted_number
from registry.stamboek.log import check_alone
from registry.stamboek.models import Boat, NumberSeries, Owner, SailNumber

_Number = tuple[str, str, int]  # Class letters, port letters, number.


class Marks(NamedTuple):
    """What a boat can be known by."""

    plaquette: int | None
    name: str
    number: _Number | None


class Intake:
    """For one transaction that has taken the register: `put` each boat that `is_new`, and `store` them."""

    def __init__(self, by: User, expected: Collection[Marks]) -> None:
        """Only the boats that are `expected` may be asked about."""
        self._by = by
        boats = Boat._base_manager.order_by()
        plaquettes = [each.plaquette for each in expected if each.plaquette is not None]
        self._plaquettes = set(boats.filter(plaquette__in=plaquettes).values_list("plaquette", flat=True))
        names = [each.name for each in expected if each.plaquette is None]
        self._names = set(boats.filter(name__in=names).values_list("name", flat=True))
        periods = SailNumber.objects.filter(number__in=[each.number[2] for each in expected if each.number]).order_by()
        self._numbers = {_in_series(number) for number in periods.values_list("insignia", "port", "number")}
        self._boats: list[Boat] = []
        self._owners: dict[int, Owner] = {}  # By `id`, since a row that is not stored has no hash.
        self._records = defaultdict[type[models.Model], list[models.Model]](list)
        self._series: set[str] = set()

    def is_new(self, marks: Marks) -> bool:
        """No boat has her plaquette, or for want of one her name, and none has ever had her number."""
        is_known = marks.name in self._names if marks.plaquette is None else marks.plaquette in self._plaquettes
        return not (is_known or (marks.number and _in_series(marks.number) in self._numbers))

    def note(self, marks: Marks) -> None:
        """A boat may have these from now on, because they were given to an action."""
        self._plaquettes.add(marks.plaquette)
        self._names.add(marks.name)
        if marks.number:
            self._numbers.add(_in_series(marks.number))

    def put(self, boat: Boat, owner: Owner, number: _Number | None, on: date) -> SailNumber | None:
        """The owner may be new too, and may be given again for another boat. A refused boat leaves no trace."""
        day, given = day_of_entry(boat, self._by, on), None
        check_alone(boat)
        if not owner.pk:
            check_alone(owner)
        records = records_of_entry(boat, owner, day, self._by)
        if number:
            require_authority(self._by, boat.rules_on_paper, Role.FEDERATION)
            given = wanted_number(boat, *number, day)
            records += [given, *records_of_number(given, None, self._by)]
            self._series.add(series_of(given.insignia, given.port))
        self.note(Marks(boat.plaquette, boat.name, number))
        boat.search_names = fold(boat.name)  # As `Boat.save` has it for a boat without a former name.
        self._boats.append(boat)
        if not owner.pk:
            self._owners[id(owner)] = owner
        for record in records:
            self._records[type(record)].append(record)
        return given

    def store(self) -> None:
        """In the order in which they were put. More can be put afterwards."""
        if not self._boats:
            return
        Boat.objects.bulk_create(self._boats)
        Owner.objects.bulk_create(self._owners.values())
        NumberSeries.objects.bulk_create(map(NumberSeries, sorted(self._series)), ignore_conflicts=True)
        for model, records in self._records.items():
            model._base_manager.bulk_create(records)
        self._boats, self._owners, self._series = [], {}, set()
        self._records.clear()


def _in_series(number: _Number) -> tuple[str, int]:
    return series_of(*number[:2]), number[2]
