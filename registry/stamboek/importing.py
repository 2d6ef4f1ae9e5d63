"""Importing boats with their owners and sail numbers."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ratings.foundation import cells, this_site
from ratings.foundation.importing import Importer, Outcome, Step, required
from ratings.foundation.locks import take_register
from ratings.foundation.planner import analysing
from ratings.foundation.tables import Row
from ratings.rules.core.inputs import fold
from registry.accounts.models import User
from registry.stamboek import actions
from registry.stamboek.actions.intake import Intake, Marks
from registry.stamboek.actions.register import fill_in_owner
from registry.stamboek.actions.sail_numbers import add_old_sail_number, free_sail_number, periods_of
from registry.stamboek.boat_columns import (
    NAME,
    PARTS,
    PLAQUETTE,
    SAIL_NUMBER,
    Number,
    boat_fields,
    is_approximate,
    join_parts,
    read_number,
    without_unknowns,
)
from registry.stamboek.models import Boat, Owner, SailNumber
from registry.stamboek.models.boat import LAPSED
from registry.stamboek.models.kinds import UNKNOWN_TYPE, is_dutch
from registry.stamboek.models.unknown_day import UNKNOWN_DAY

__all__ = ["NAME", "PLAQUETTE", "SAIL_NUMBER", "Number", "RegisterImporter", "boat_fields", "carrier_of", "read_number"]

_OWNER = "owner_"
_BATCH = 250  # Rows that are looked up in the register together.


def carrier_of(number: Number) -> Boat | None:
    held = SailNumber.objects.filter(insignia=number[0], port=number[1], number=number[2], until=None).first()
    return held.boat if held else None


class RegisterImporter(Importer[User]):
    title = _("Import boats and owners")
    advice = _(
        "A boat is known by her plaquette, or else by her sail number. "
        "The registrar enters and changes boats; giving sail numbers needs the federation's role."
    )

    def __init__(self, by: User) -> None:
        super().__init__(by)
        self.fields = [*boat_fields(), *PARTS]
        if not this_site.current().has_stamboek:
            self.advice = _(
                "A boat is known by her sail number. The registrar enters and changes boats; "
                "sail numbers and certificates need the federation's role."
            )

    def steps(self, rows: Iterable[Row]) -> Iterator[Step]:
        take_register()
        owners = Owner.objects.values_list("pk", "name", "email", "address")
        self._owners = {key: pk for pk, *facts in owners if (key := _identity_from(*facts))}
        return analysing(self._in_batches(iter(rows)))

    def _in_batches(self, rows: Iterator[Row]) -> Iterator[Step]:
        while batch := [(row, self._values_or_fault(row)) for row in islice(rows, _BATCH)]:
            readable = [values for _row, values in batch if isinstance(values, dict)]
            self._intake = Intake(self.by, [_marks(values) for values in readable])
            self._waiting: list[tuple[Row, Boat, Owner, dict[str, Any]]] = []
            self._waiting_owners: dict[tuple[str, str], Owner] = {}
            for row, values in batch:
                try:
                    step = self.apply(row, values) if isinstance(values, dict) else self.refused(row, values)
                except (ValidationError, PermissionDenied) as refusal:
                    step = self.taken_back(row, refusal)
                yield step
            self._store_waiting()

    def _values_or_fault(self, row: Row) -> dict[str, Any] | ValidationError:
        try:
            return self.values(row)
        except ValidationError as fault:
            return fault

    def values(self, row: Row) -> dict[str, Any]:
        # A boat may well be called Onbekend.
        values = join_parts(super().values(without_unknowns(row, self.fields, as_typed=["name"])))
        if "year_built" in values:
            is_about = is_approximate(cells.text(row.cells["year_built"]))
            values["year_is_approximate"] = is_about or values.get("year_is_approximate", False)
        return values

    def apply(self, row: Row, values: dict[str, Any]) -> Step:
        if entered := self._take_in(row, values):
            return entered[1]
        with self.alone():
            return self._by_the_actions(row, values)[1]

    @contextmanager
    def alone(self) -> Iterator[None]:
        """For a row that needs the register as the rows above it leave it. If it is refused, it leaves no trace."""
        self._store_waiting()
        with transaction.atomic():
            yield

    def register(self, row: Row, values: dict[str, Any]) -> tuple[Boat, Step]:
        """Enter the boat of this row, or bring her up to date, within `alone`. She is stored when this returns."""
        entered = self._take_in(row, values)
        self._store_waiting()
        return entered or self._by_the_actions(row, values)

    def _take_in(self, row: Row, values: dict[str, Any]) -> tuple[Boat, Step] | None:
        """A new boat that meets nothing in the register waits to be stored with others.

        Any other row is left to the actions one by one, which also find the words for a refusal.
        """
        if not self._intake.is_new(_marks(values)):
            return None
        particulars, person, number, day = _parts(values)
        try:
            boat, owner = _new_boat(row, particulars), self._owner_of(person)
            if any(getattr(owner, name) != value for name, value in person.items()) and not owner.is_unknown:
                return None
            given = self._intake.put(boat, owner, number, day or UNKNOWN_DAY)
        except (ValidationError, PermissionDenied):
            return None
        self._waiting.append((row, boat, owner, person))
        if key := _identity(owner):
            self._waiting_owners[key] = owner
        return boat, _created(row, boat, owner, [_renumbered(None, given)] if given else [])

    def _store_waiting(self) -> None:
        """What later rows are held against goes by ids, so it is noted only now."""
        self._intake.store()
        for row, boat, owner, person in self._waiting:
            self.once(boat.pk, row)
            self._update_owner(owner, person, row)
            self._remember(owner)
        self._waiting, self._waiting_owners = [], {}

    def _by_the_actions(self, row: Row, values: dict[str, Any]) -> tuple[Boat, Step]:
        self._intake.note(_marks(values))
        values, person, number, day = _parts(values)
        boat = _find(values, number)
        if boat is None:
            boat, owner, day = _new_boat(row, values), self._owner_of(person), day or UNKNOWN_DAY
            actions.enter_boat(boat, owner=owner, by=self.by, on=day)
            self.once(boat.pk, row)
            changes = self._update_owner(owner, person, row) + self._give_number(boat, number, day)
            self._remember(owner)
            return boat, _created(row, boat, owner, changes)
        self.once(boat.pk, row)
        changes = self.change(boat, values | ({"date_of_entry": day} if day else {}), person, number, row)
        return boat, Step(row.line, Outcome.CHANGED if changes else Outcome.UNCHANGED, boat.name, changes)

    def change(
        self, boat: Boat, values: dict[str, Any], person: dict[str, Any], number: Number | None, row: Row
    ) -> list[str]:
        """Bring a boat that is in the register in line with her row, and say what changed."""
        changes = self.assign(boat, {name: value for name, value in values.items() if name != "date_of_entry"})
        if (day := values.get("date_of_entry")) and day != boat.date_of_entry:
            changes.append(f"{self._heading('entered_on')}: {boat.date_of_entry or '–'} → {day}")
            boat.date_of_entry = day
        if changes:
            actions.update_boat(boat, by=self.by)
        owner = boat.ownership.owner
        if owner.is_unknown and not (named := self._owner_of(person)).is_unknown:
            owner = fill_in_owner(boat, owner=named, by=self.by)
            changes.append(f"{self._heading('owner_name')}: – → {owner}")
        changes += self._update_owner(owner, person, row) + self._give_number(boat, number, None)
        self._remember(owner)
        return changes

    def _heading(self, name: str) -> str:
        return next(each.heading for each in self.fields if each.name == name)

    def _owner_of(self, person: dict[str, Any]) -> Owner:
        """One who is in the register already, or else one to be stored."""
        if "name" not in person:
            if person.keys() - {"name_is_public"}:
                message = gettext("The row has an owner's address or phone number, so give a name with it.")
                raise ValidationError({"owner_name": message})
            return Owner.unknown()
        owner = Owner(**person)
        _check(owner)
        if (key := _identity(owner)) in self._waiting_owners:
            return self._waiting_owners[key]
        # The row that brought them may have been refused, and SQLite then gives their id to someone else.
        known = Owner.objects.filter(pk=self._owners[key]).first() if key and key in self._owners else None
        return known if known and _identity(known) == key else owner

    def _remember(self, owner: Owner) -> None:
        if key := _identity(owner):
            self._owners[key] = owner.pk

    def _update_owner(self, owner: Owner, person: dict[str, Any], row: Row) -> list[str]:
        if owner.is_unknown:
            return []
        if fold(person.pop("name", owner.name)) != fold(owner.name):
            message = gettext("Her owner is %(name)s. A sale or a corrected name is recorded on her own page.")
            raise ValidationError({"owner_name": message % {"name": owner.name}})
        if person.get("email", "").lower() == owner.email.lower():
            person.pop("email", None)
        has_street = any(row.cells.get(name) for name in ("owner_address", "street"))
        if not has_street and person.get("address", "") in owner.address:
            person.pop("address", None)  # A list with only the town does not erase the street.
        for name, value in person.items():
            if line := self.contradicted_by((owner.pk, name), value, row):
                raise ValidationError(
                    {_OWNER + name: gettext("Row %(line)s says otherwise of this owner.") % {"line": line}}
                )
        if changes := self.assign(owner, person, _OWNER):
            _check(owner)
            actions.update_owner(owner, by=self.by)
        return changes

    def _give_number(self, boat: Boat, number: Number | None, day: date | None) -> list[str]:
        if number is None:
            return []
        held, (insignia, port, digits) = boat.sail_number, number
        hers = boat.sail_numbers.all() if boat.has_lapsed else [held] if held else []
        if any((each.insignia, each.port, each.number) == number for each in hers):
            return []
        try:
            if boat.has_lapsed:
                old = add_old_sail_number(boat, insignia=insignia, port=port, number=digits, by=self.by)
                return [f"{gettext('Old sail number')}: {old}"]
            changes = []
            for period in periods_of(*number).exclude(boat=boat):
                if period.until is None and period.boat.has_lapsed:
                    free_sail_number(period.boat, by=self.by)
                    changes.append(gettext("%(boat)s has lapsed, and gives up this number.") % {"boat": period.boat})
                if day and (period.until is None or period.until > day):
                    day = None  # It was another boat's when she was entered, so it is hers from today.
            given = actions.give_sail_number(boat, insignia=insignia, port=port, number=digits, by=self.by, on=day)
        except ValidationError as refusal:
            raise ValidationError({"sail_number": refusal.messages}) from refusal
        return [_renumbered(held, given), *changes]


def _marks(values: dict[str, Any]) -> Marks:
    return Marks(values.get("plaquette"), values.get("name", ""), values.get("sail_number"))


def _parts(values: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any], Number | None, date | None]:
    """Her own particulars, those of her owner, her sail number, and her day of entry."""
    own = {name: value for name, value in values.items() if not name.startswith(_OWNER)}
    person = {name.removeprefix(_OWNER): value for name, value in values.items() if name not in own}
    return own, person, own.pop("sail_number", None), own.pop("entered_on", None)


def _new_boat(row: Row, particulars: dict[str, Any]) -> Boat:
    if "plaquette" in particulars and row.cells.get("ship_type"):
        particulars.setdefault("ship_type", UNKNOWN_TYPE)
    required(particulars, "name", "ship_type")
    return Boat(**particulars)


def _created(row: Row, boat: Boat, owner: Owner, changes: list[str]) -> Step:
    named = gettext("owner unknown") if owner.is_unknown else owner.name
    return Step(row.line, Outcome.CREATED, boat.name, [f"{boat.type_name}, {named}", *changes])


def _renumbered(held: SailNumber | None, given: SailNumber) -> str:
    return f"{SAIL_NUMBER.heading}: {held or '–'} → {given}"


def _check(owner: Owner) -> None:
    try:
        owner.clean_fields()
    except ValidationError as refusal:
        raise ValidationError({_OWNER + name: texts for name, texts in refusal.message_dict.items()}) from refusal


def _identity(owner: Owner) -> tuple[str, str] | None:
    return _identity_from(owner.name, owner.email, owner.address)


def _identity_from(name: str, email: str, address: str) -> tuple[str, str] | None:
    """A name alone does not make two owners one person, and nor does a name with a town."""
    contact = email.lower() or (fold(address) if any(map(str.isdigit, address)) else "")
    return (fold(name), contact) if contact else None


def _find(values: dict[str, Any], number: Number | None) -> Boat | None:
    if "plaquette" in values:
        return Boat.objects.filter(plaquette=values["plaquette"]).first()
    if number and (boat := carrier_of(number)):
        # A lapsed boat's old number may be another's by now.
        is_another = values.get("category") in LAPSED and fold(values.get("name", boat.name)) != fold(boat.name)
        if not is_another:
            return boat
    if is_dutch(values.get("ship_type", "")):
        required(values, "plaquette")
    alike = list(Boat.objects.filter(name=values.get("name"), ship_type=values.get("ship_type"), plaquette=None))
    unnumbered = [boat for boat in alike if number is None or boat.sail_number is None]
    if len(unnumbered) > 1:
        raise ValidationError({"sail_number": gettext("Several boats have this name. Give her sail number.")})
    return unnumbered[0] if unnumbered else None
