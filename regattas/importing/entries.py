"""Importing a regatta's entries."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ratings.display import lazy_choices
from ratings.foundation import cells
from ratings.foundation.importing import Field, Importer, Outcome, Step
from ratings.foundation.tables import Row
from ratings.rules.core.inputs import fold
from regattas import actions
from regattas.actions.events import take
from regattas.entering.rating_used import choices_of_rating
from regattas.formats.sail_numbers import sail_key, with_number
from regattas.importing.columns import ANY_NUMBER, BOAT_NAME, CLASS, CREW, DESIGN, FLEET, HELM, SAILED_AS, sail_number
from regattas.importing.rating_columns import BASE, columns_for, is_rating, rated_in, rating_fields
from regattas.importing.roster import Roster
from regattas.models import Admission, Entry, Fleet, Regatta, ScoredEntry
from regattas.scoring.handicaps import NHC1
from registry.accounts.models import User
from registry.stamboek.importing import carrier_of, read_number
from registry.stamboek.models import Boat

__all__ = ["ANY_NUMBER", "BOAT_NAME", "HOME", "EntryImporter"]

HOME = "home"  # On a row that scores her in a second fleet: the fleet that she is entered in.
_ON_HER_ENTRY = ("helm", "crew", "sailed_as", "rating_class", "length", "rating_symbol", "admission")
_TOTALS = {"total", "totals", "totaal"}  # As an entry, such a row would add a point to every DNC.
_Numbers = dict[str, Decimal]  # Her rating and base number in one scoring.


class EntryImporter(Importer[User]):
    title = _("Import entries")
    advice = _(
        "A sail number or a name is enough. A boat of the register is known by her sail number. "
        "To score a boat in two fleets, give her a row in each."
    )

    def __init__(self, by: User, regatta: Regatta) -> None:
        super().__init__(by)
        self.regatta = regatta
        fleets = list(Fleet.objects.filter(regatta=regatta))
        self.fields = [
            replace(FLEET, read=self._fleet_names),
            ANY_NUMBER,
            BOAT_NAME,
            replace(HELM, fallbacks=(*HELM.fallbacks, "owner", "eigenaar")),
            CREW,
            SAILED_AS,
            CLASS if any(fleet.is_on_certificates for fleet in fleets) else DESIGN,
            Field("length", _("length (m)"), cells.decimal, ("LOA", "lengte over alles", "lengte stevens"), "m"),
            Field("rating_symbol", _("She races"), aliases=("halfwinder", "spinnaker", "met halfwinder", "spi")),
            Field("admission", _("admitted"), cells.OneOf(dict(Admission.choices))),
            *rating_fields(fleets),
            *([Field(HOME, _("starts in"), self._fleet_names)] if len(fleets) > 1 else []),
        ]

    def essentials(self) -> Sequence[Sequence[str]]:
        return [["sail_number", "name", "helm"]]

    def _fleet_names(self, typed: str) -> list[str]:
        """One fleet or scoring, or several with bars between them."""
        names = list(self.regatta.fleets.values_list("name", flat=True))
        if typed in names:
            return [typed]
        known = cells.OneOf({name: name for name in names})
        return list(dict.fromkeys(known(part.strip()) for part in typed.split("|")))

    def steps(self, rows: Iterable[Row]) -> Iterator[Step]:
        rows, self._roster = list(rows), Roster(take(self.regatta, self.by))
        self._present = {name for row in rows for name, cell in row.cells.items() if cell}
        self._listed = {
            (sail_key(sail_number(it.cells.get("sail_number", ""))), fold(it.cells.get("rating_class", "")))
            for it in rows
        }
        self._unused = defaultdict[str, list[int]](list)
        self._not_linked: list[int] = []
        yield from super().steps(rows)
        message = gettext(
            "A boat of the register has this sail number, but the row may be about another boat, so the two are not "
            "linked. If they are one, give her name in the table before you import."
        )
        self.warn_of_rows(message, self._not_linked)
        for name, lines in self._unused.items():
            message = gettext("%(column)s is not used for a boat that is in no fleet or scoring that it fits.")
            self.warn_of_rows(message % {"column": self.labels()[name]}, lines)

    def apply(self, row: Row, values: dict[str, Any]) -> Step:
        values = {name: value for name, value in values.items() if value is not None}
        called = {fold(values[name]) for name in ("sail_number", "name", "helm") if name in values} - {""}
        if not called:
            raise ValidationError({"sail_number": gettext("Give her sail number or her name.")})
        if called <= _TOTALS:
            raise ValidationError(gettext("This row is a total, and not a boat. Leave it out."))
        named = self._fleets_named(values)
        homes = [fleet for fleet in self._roster.fleets.values() if fleet.name in values.get(HOME, ())]
        stored = self._entered(values, homes or named)
        named = named or ([stored.fleet] if stored else self._fleets_implied(values))
        entry, remarks = (copy(stored), []) if stored else self._new(values, homes or named)
        if entry.boat and not _is_called(values, entry.boat.name, entry.boat_name):
            message = gettext("The register has %(name)s, %(number)s, under this number.")
            raise ValidationError({"sail_number": message % {"name": entry.boat.name, "number": values["sail_number"]}})
        if "rating_symbol" in values and not choices_of_rating(entry.fleet):
            del values["rating_symbol"]
            self._unused["rating_symbol"].append(row.line)
        changes = self.assign(entry, _particulars(entry, values))
        numbers, unused = self._numbers(entry, named, values)
        changes += self.assign(entry, numbers.pop(entry.fleet, {}))
        if stored is None:
            actions.admit(entry, by=self.by, among=self._roster.index)
            changes = remarks
        self._check_other_rows(entry, named, row, values)
        if stored and changes:
            actions.readmit(entry, by=self.by, among=self._roster.index)
        scored = [it for fleet in dict.fromkeys([*named, *numbers]) if (it := self._score(entry, fleet, numbers))]
        # Only now, since a refused row is rolled back.
        self._roster.index.put(entry)
        self._roster.scored |= {(each.fleet_id, entry.pk): each for each in scored}
        if stored is None and "name" not in values and not entry.boat and _registered(entry.sail_number):
            self._not_linked.append(row.line)
        for name in unused:
            self._unused[name].append(row.line)
        changes += map(_described, scored)
        outcome = Outcome.CREATED if stored is None else Outcome.CHANGED if changes else Outcome.UNCHANGED
        return Step(row.line, outcome, str(entry), changes)

    def _check_other_rows(self, entry: Entry, named: Sequence[Fleet], row: Row, values: dict[str, Any]) -> None:
        """She has one row in a fleet. Her rows in two fleets are about one entry, so they must agree on it."""
        for fleet in named:
            if line := self.contradicted_by((entry.pk, fleet.pk), row.line, row):
                message = gettext("Row %(line)s is about the same boat.") % {"line": line}
                raise ValidationError([message, gettext("If they are two boats, give each her class.")])
        for name in values.keys() & _ON_HER_ENTRY:
            if line := self.contradicted_by((entry.pk, name), values[name], row):
                raise ValidationError({name: gettext("Row %(line)s says otherwise.") % {"line": line}})

    def _fleets_named(self, values: dict[str, Any]) -> list[Fleet]:
        by_name = {fleet.name: fleet for fleet in self._roster.fleets.values()}
        if "fleet" in values:
            return [by_name[name] for name in values["fleet"]]
        # Many lists call a fleet a class.
        rating_class = fold(values.get("rating_class", ""))
        return [it for it in by_name.values() if rating_class and fold(it.name) == rating_class and not it.is_combined]

    def _fleets_implied(self, values: dict[str, Any]) -> list[Fleet]:
        plain = [fleet for fleet in self._roster.fleets.values() if not fleet.is_combined]
        open_to_her = [fleet for fleet in plain if fleet.takes_class(values.get("rating_class", ""))]
        by_class = open_to_her if "rating_class" in values and len(open_to_her) == 1 else []
        return plain if len(plain) == 1 else by_class or rated_in(open_to_her, values)

    def _entered(self, values: dict[str, Any], named: Sequence[Fleet]) -> Entry | None:
        """Her entry, if she has one: two boats of one number differ in class, or else in both fleet and name."""
        typed, index = values.get("sail_number", ""), self._roster.index
        found = [entry for entry in index.numbered(typed) if sail_key(entry.sail_number) == sail_key(typed)]
        if not (found or values.keys().isdisjoint(("name", "helm"))):
            called = index.named(values.get("name") or values["helm"], or_helm="name" not in values)
            found = [entry for entry in called if _is_alike(entry, values)]
            found = [it for it in found if not it.sail_number and not it.boat] if any(sail_key(typed)) else found
        found = [entry for entry in found if self._may_be(entry, values, named)]
        rating_class = fold(values.get("rating_class", ""))
        for is_likelier in (
            lambda entry: rating_class and fold(entry.rating_class) == rating_class,
            lambda entry: _is_alike(entry, values),
            lambda entry: entry.fleet in named,
        ):
            found = list(filter(is_likelier, found)) or found
        if len(found) > 1:
            boats = ", ".join(f"{entry} ({entry.rating_class or entry.fleet})" for entry in found)
            message = gettext("More than one boat answers to that: %(boats)s. Give her class, her fleet or her name.")
            raise ValidationError({"sail_number": message % {"boats": boats}})
        return found[0] if found else None

    def _may_be(self, entry: Entry, values: dict[str, Any], named: Sequence[Fleet]) -> bool:
        is_here = not named or any(self._roster.picks(fleet, entry) for fleet in named)
        if entry.boat:
            is_meant = any(fleet.is_on_certificates for fleet in named) or _fits_register(entry.boat, values, entry)
            return is_meant or (is_here and ("rating_class" not in values or entry.fleet.is_on_certificates))
        own, typed = fold(entry.rating_class), fold(values.get("rating_class", ""))
        if own and typed and own != typed:  # It is corrected only if no other row has her as she is.
            return is_here and _is_alike(entry, values) and (sail_key(entry.sail_number), own) not in self._listed
        is_only_scored = bool(named) and all(fleet.is_combined for fleet in named)
        return is_here or _is_alike(entry, values) or (is_only_scored and values.keys().isdisjoint(("name", "helm")))

    def _new(self, values: dict[str, Any], named: Sequence[Fleet]) -> tuple[Entry, list[str]]:
        """Without her particulars yet, and what the preview says of her."""
        fleet, number = self._home(named), values.get("sail_number", "")
        carrier = _registered(number)
        boat = carrier if carrier and (fleet.is_on_certificates or _fits_register(carrier, values)) else None
        is_guest = fleet.is_on_certificates and not boat
        remarks = [f"{fleet}, {gettext('guest')}" if is_guest else fleet.name]
        if carrier and not boat:
            remarks.append(gettext("She is not taken for %(name)s of the register.") % {"name": carrier.name})
        for other in with_number(number, self._roster.index.numbered(number)):
            is_named = other.boat_name and not values.keys().isdisjoint(("name", "helm"))
            is_classed = other.rating_class and "rating_class" in values
            if other.fleet.rule != fleet.rule and other.sail_number == number and not (is_named or is_classed):
                message = gettext(
                    "%(number)s in %(one)s and in %(other)s are taken for two boats. "
                    "If she is one, give her name in both."
                )
                self.warn(message % {"number": number, "one": other.fleet, "other": fleet})
        return Entry(fleet=fleet, boat=boat, sail_number=number), remarks

    def _home(self, named: Sequence[Fleet]) -> Fleet:
        plain = [fleet for fleet in self._roster.fleets.values() if not fleet.is_combined]
        sources = list(named[0].sources.all()) if named else []
        if home := next((fleet for fleet in named if fleet in plain), sources[0] if len(sources) == 1 else None):
            return home
        message = gettext("Say in which fleet she starts: %(options)s.")
        raise ValidationError({"fleet": message % {"options": ", ".join(map(str, plain))}})

    def _numbers(
        self, entry: Entry, named: Sequence[Fleet], values: dict[str, Any]
    ) -> tuple[dict[Fleet, _Numbers], set[str]]:
        """By fleet or scoring, and the columns whose number fits none."""
        picking = [fleet for fleet in self._roster.scorings_of(entry) if fleet not in named]
        is_own_row = entry.fleet in named or entry.pk is None
        following = [fleet for fleet in picking if fleet.has_own_scale or not fleet.is_combined]
        if not entry.pk and entry.fleet in following and all(not fleet.has_own_scale for fleet in named):
            named = [entry.fleet, *named]
        columns = columns_for(named, [it for it in following if it not in named] if is_own_row else [], self._present)
        numbers, unused = (
            defaultdict[Fleet, _Numbers](dict),
            {name for name in values if is_rating(name) or name == BASE},
        )
        for fleet, names in columns.items():
            sources = {"rating": next((name for name in names if name in values), None)}
            sources["base_rating"] = BASE if fleet.rule == NHC1 and BASE in values else None
            for attribute, name in sources.items():
                if name:
                    numbers[fleet][attribute] = values[name]
                    unused.discard(name)
        # A scoring on her own fleet's scale follows her entry, and a copy there would outlast a later change.
        at_home = numbers.get(entry.fleet)
        return {
            fleet: own
            for fleet, own in numbers.items()
            if fleet == entry.fleet or own != at_home or fleet.rule != entry.fleet.rule or self._has_own(entry, fleet)
        }, unused

    def _has_own(self, entry: Entry, fleet: Fleet) -> bool:
        scored = self._roster.scored.get((fleet.pk, entry.pk))
        return scored is not None and scored.rating is not None

    def _score(self, entry: Entry, fleet: Fleet, numbers: dict[Fleet, _Numbers]) -> ScoredEntry | None:
        """In a fleet or scoring other than her own, if that changes anything."""
        if fleet == entry.fleet:
            return None
        wanted: dict[str, Any] = numbers.get(fleet, {}) | (
            {} if self._roster.picks(fleet, entry) else {"is_picked": True}
        )
        if not wanted:
            return None
        scored = ScoredEntry.objects.filter(fleet=fleet, entry=entry).first() or ScoredEntry()
        scored.fleet, scored.entry = fleet, entry
        if not self.assign(scored, wanted):
            return None
        try:
            return actions.score_entry(scored, by=self.by)
        except ValidationError as refusal:
            raise ValidationError([f"{fleet}: {text}" for text in refusal.messages]) from refusal


def _described(scored: ScoredEntry) -> str:
    text = gettext("She starts in %(home)s, and is scored in %(scoring)s too.")
    numbers = " / ".join(f"{each.normalize():f}" for each in (scored.rating, scored.base_rating) if each is not None)
    return text % {"home": scored.entry.fleet, "scoring": f"{scored.fleet} ({numbers})" if numbers else scored.fleet}


def _particulars(entry: Entry, values: dict[str, Any]) -> dict[str, Any]:
    own = {name: values[name] for name in _ON_HER_ENTRY if name in values}
    if "rating_symbol" in own:
        own["rating_symbol"] = _choice(entry.fleet, own["rating_symbol"])
    if "rating_class" in own and entry.fleet.is_on_certificates:
        own["rating_class"] = own["rating_class"].upper()
    if "name" in values and not entry.boat:
        own["boat_name"] = values["name"]
    if "sail_number" in values and not entry.sail_number:
        own["sail_number"] = values["sail_number"]
    return own


def _is_called(values: dict[str, Any], *names: str) -> bool:
    return "name" not in values or fold(values["name"]) in map(fold, names)


def _is_alike(entry: Entry, values: dict[str, Any]) -> bool:
    """By her name, or without one by her helm's."""
    if "name" in values:
        return _is_called(values, entry.boat_name)
    return "helm" in values and fold(values["helm"]) in (fold(entry.helm), fold(entry.boat_name))


def _fits_register(boat: Boat, values: dict[str, Any], entry: Entry | None = None) -> bool:
    """Outside a fleet on certificates, the number alone can as well be a dinghy's. Nothing may say otherwise."""
    if "name" in values:
        return _is_called(values, boat.name, entry.boat_name if entry else "")
    if "rating_class" in values:
        return fold(values["rating_class"]) in (sail_key(values.get("sail_number", ""))[0], fold(str(boat.type_name)))
    return "helm" not in values or bool(entry and _is_alike(entry, values))


def _registered(number: str) -> Boat | None:
    try:
        return carrier_of(read_number(number))
    except ValidationError:
        return None


def _choice(fleet: Fleet, typed: str) -> str:
    """By symbol or label, or yes or no to the light-weather sail."""
    choices = choices_of_rating(fleet)
    by_answer = {"TVF_ZH": {True: "TVF", False: "TVF_ZH"}, "TR_SPI": {True: "TR_SPI", False: "TR"}}
    for symbol in by_answer.keys() & choices.keys():
        with suppress(ValidationError):
            return by_answer[symbol][cells.yes_or_no(typed)]
    try:
        return cells.OneOf(dict(lazy_choices(choices)))(typed)
    except ValidationError as refusal:
        raise ValidationError({"rating_symbol": refusal.messages}) from refusal
