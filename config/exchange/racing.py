"""Importing a regatta's entries and finishes."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from config.exchange.boats import NAME, SAIL_NUMBER, carrier_of, read_number
from config.exchange.importing import Field, Importer, Outcome, Step, required
from ratings.display import lazy_choices
from ratings.foundation import cells
from ratings.foundation.tables import Row
from ratings.rules.inputs import fold
from regattas import actions
from regattas.actions.events import take
from regattas.formats.clock import format_moment, parse_moment
from regattas.formats.sail_numbers import find_entry, sail_key
from regattas.models import Admission, Entry, Finish, Fleet, Regatta, Start
from regattas.models.racing import band_choices
from regattas.queries import as_recorded, implausible_times
from regattas.rating_used import choices_of_rating
from registry.accounts.models import User
from registry.stamboek.models import Boat

_ANY_NUMBER = replace(SAIL_NUMBER, read=cells.text)
_FLEET = Field("fleet", _("fleet"), aliases=("vloot", "groep"))


class EntryImporter(Importer):
    title = _("Import entries")
    advice = _(
        "A sail number that the register knows is that boat. Any other is a guest, who needs a name and a rating."
    )

    def __init__(self, by: User, regatta: Regatta) -> None:
        super().__init__(by)
        self.regatta = regatta
        self.fields = [
            _FLEET,
            _ANY_NUMBER,
            NAME,
            Field("helm", _("helm"), aliases=("helmname", "stuurman", "skipper")),
            Field("sailed_as", _("Sailed as")),
            Field("rating_class", _("class"), str.upper),
            Field("length", _("length (m)"), cells.decimal, ("LOA",), "m"),
            Field("rating_symbol", _("She races"), aliases=("halfwinder", "spinnaker")),
            Field("admission", _("admitted"), cells.OneOf(dict(Admission.choices))),
            Field("rating", _("typed rating"), cells.decimal, ("rating", "factor", "tcf", "py", "phrf", "sw")),
        ]

    def _fleet(self, name: str | None, stored: Entry | None) -> Fleet:
        fleets = {str(fleet.pk): fleet for fleet in self.regatta.fleets.filter(is_combined=False)}
        if name is None and (stored or len(fleets) == 1):
            return stored.fleet if stored else next(iter(fleets.values()))
        for fleet in fleets.values():
            if name and fold(fleet.name) == fold(name):
                return fleet
        message = gettext("“%(typed)s” is not one of: %(options)s.")
        raise ValidationError(
            {"fleet": message % {"typed": name or "", "options": ", ".join(map(str, fleets.values()))}}
        )

    def apply(self, row: Row, values: dict[str, Any]) -> Step:
        required(values, "sail_number")
        number, name = values.pop("sail_number"), values.pop("name", None)
        self.once(sail_key(number), row)
        stored = next(
            (each for each in self.regatta.entries.all() if sail_key(each.sail_number) == sail_key(number)), None
        )
        fleet = self._fleet(values.pop("fleet", None), stored)
        boat = stored.boat if stored else _registered(number)
        if boat and name and fold(name) not in (fold(boat.name), fold(stored.boat_name) if stored else None):
            message = gettext("The register has %(name)s, %(number)s, under this number.")
            raise ValidationError({"sail_number": message % {"name": boat.name, "number": number}})
        if "rating_symbol" in values:
            values["rating_symbol"] = _choice(fleet, values["rating_symbol"])
        if stored is None:
            if not (boat or name):
                required(values, "name")
            entry = Entry(fleet=fleet, boat=boat, boat_name=name or "", sail_number=number, **values)
            actions.admit(entry, by=self.by)
            return Step(row.line, Outcome.CREATED, str(entry), [fleet.name if boat else f"{fleet}, {gettext('guest')}"])
        if fleet != stored.fleet:
            raise ValidationError({"fleet": gettext("An entry keeps its fleet and its boat.")})
        if changes := self.assign(stored, values | ({"boat_name": name} if name and not boat else {})):
            actions.readmit(stored, by=self.by)
        return Step(row.line, Outcome.CHANGED if changes else Outcome.UNCHANGED, str(stored), changes)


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


class FinishImporter(Importer):
    title = _("Import finishes")
    advice = _(
        "One row for each boat in each race. The date and starting signal are needed once for each fleet and race."
    )

    def __init__(self, by: User, regatta: Regatta) -> None:
        super().__init__(by)
        self.regatta, self.codes = regatta, regatta.scoring_system().codes
        self.read_code = cells.OneOf({name: name for name in self.codes})
        self.fields = [
            Field(
                "race", _("race"), lambda typed: cells.whole(typed.upper().removeprefix("R")), ("wedstrijd", "raceno")
            ),
            _ANY_NUMBER,
            NAME,
            Field("day", _("date"), cells.day),
            Field("start", _("starting signal"), aliases=("starttijd", "start time")),
            Field("finish", _("finish time"), aliases=("tijd", "time")),
            Field("code", _("code"), self.read_code),
            Field("number", _("points by hand"), cells.decimal),
            Field("band", _("wind band"), cells.OneOf(dict(band_choices()))),
        ]

    def steps(self, rows: Iterable[Row]) -> Iterator[Step]:
        """Race by race, and within a race the rows that give a start first."""
        take(self.regatta, self.by)
        self._entries = list(self.regatta.entries.select_related("fleet"))

        def order(row: Row) -> tuple[int, bool]:
            return int(
                "".join(filter(str.isdecimal, row.cells.get("race", "").partition(".")[0]))[:9] or 0
            ), not row.cells.get("start")

        return super().steps(sorted(rows, key=order))

    def apply(self, row: Row, values: dict[str, Any]) -> Step:
        required(values, "race", "sail_number")
        try:
            entry = find_entry(values["sail_number"], self._entries)
        except ValidationError as refusal:
            raise ValidationError({"sail_number": refusal.messages}) from refusal
        if fold(values.get("name", entry.boat_name)) != fold(entry.boat_name):
            raise ValidationError({"name": gettext("%(boat)s is entered under this number.") % {"boat": entry}})
        self.once((values["race"], entry.pk), row)
        start, changes = self._start(entry.fleet, row, values)
        finish = start.finishes.filter(entry=entry).first() or Finish(start=start, entry=entry)
        line, before = self._line(finish, values), as_recorded(finish)
        if (line.at, line.code, values.get("number", finish.number)) != (finish.at, finish.code, finish.number):
            try:
                actions.record_finish(entry, values["race"], line, by=self.by, is_sure=True)
            except ValidationError as refusal:
                raise ValidationError({"finish": refusal.messages}) from refusal
            saved = list(start.finishes.all())
            own = next(each for each in saved if each.entry_id == entry.pk)
            changes += filter(None, [f"{before or '–'} → {as_recorded(own)}", implausible_times(saved).get(entry)])
        outcome = Outcome.UNCHANGED if not changes else Outcome.CHANGED if before else Outcome.CREATED
        return Step(row.line, outcome, f"{start.race}, {entry}", changes)

    def _start(self, fleet: Fleet, row: Row, values: dict[str, Any]) -> tuple[Start, list[str]]:
        number = values["race"]
        start = fleet.starts.filter(race__number=number).first()
        if start is None:
            required(values, "start")
        is_one_day = self.regatta.starts_on == self.regatta.ends_on
        day = values.get("day") or (start.day if start else self.regatta.starts_on if is_one_day else None)
        at = _moment(values["start"], day, "start") if "start" in values else start.at if start else None
        if at is None or (start and "start" not in values and day != start.day):
            raise ValidationError(
                {"day": gettext("This is not the day of her start. For a finish on a later day, add +1.")}
            )
        band = values.get("band", start.band if start else "")
        if line := self.contradicted_by((fleet.pk, number), (at, band), row):
            raise ValidationError({"start": gettext("Row %(line)s gives her fleet another start.") % {"line": line}})
        if start and (start.at, start.band) == (at, band):
            return start, []
        is_abandoned = bool(start and start.is_abandoned)
        start = actions.record_race(
            fleet, number, start_at=at, finishes={}, band=band, is_abandoned=is_abandoned, by=self.by
        )
        return start, [f"{fleet}, {gettext('starting signal')}: {start.day} {format_moment(at, start.day)}"]

    def _line(self, finish: Finish, values: dict[str, Any]) -> actions.Recorded:
        typed, code = values.get("finish", ""), values.get("code", "")
        if typed[:1].isalpha() and not code:
            try:
                typed, code = "", self.read_code(typed)
            except ValidationError as refusal:
                raise ValidationError({"finish": refusal.messages}) from refusal
        at = _moment(typed, finish.start.day, "finish") if typed else finish.at
        if not typed and code and not self.codes[code].may_have_finished:
            at = None
        details = None
        if "number" in values:
            details = actions.Details(
                values["number"], tuple(finish.more_penalties.split()), finish.chosen_symbol, finish.typed_rating
            )
        return actions.Recorded(at, code or finish.code, details)


def _moment(typed: str, day: date | None, column: str) -> datetime:
    """A cell can hold its own date, as Excel's do."""
    try:
        own_day, clock = cells.split_clock(typed)
        day = cells.day(own_day) if own_day else day
        if day is None:
            raise ValidationError(gettext("This regatta has several days, so give the date."))
        return parse_moment(clock, day)
    except ValidationError as refusal:
        raise ValidationError({column: refusal.messages}) from refusal
