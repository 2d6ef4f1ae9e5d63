"""Importing a regatta's starts and finishes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ratings.foundation import cells
from ratings.foundation.importing import Field, Importer, Outcome, Question, Step, UnansweredError, required
from ratings.foundation.tables import Choices, Row, Table
from ratings.rules.core.inputs import fold
from regattas.actions import Aboard, Details, Recorded
from regattas.actions.events import take
from regattas.actions.finishes import details_of
from regattas.actions.sheets import Sheet, SheetRecorder
from regattas.formats.clock import format_moment
from regattas.importing import result_cells
from regattas.importing.columns import ANY_NUMBER, BOAT_NAME, CLASS, CREW, FLEET, HELM, SAILED_AS, words
from regattas.importing.heats import Given, Heat, Line
from regattas.importing.result_cells import CodeReader, Scored, moment, one_code, place, race_number, unless_nothing
from regattas.importing.roster import Roster
from regattas.models import Entry, Finish, Regatta, Start
from regattas.models.racing import band_choices
from regattas.results.doubts import as_recorded, implausible_times
from regattas.scoring.handicaps import SCRATCH
from registry.accounts.models import User

_RACE = words("wedstrijd, race no, wedstrijdnummer, manche, heat")
_DAY = words("dag, wedstrijddatum, wedstrijddag, race date, start date")
_START = words("starttijd, start time, startschot, gestart, started, gun time, gun")
_FINISH = words("finishtijd, gefinisht, finished, eindtijd, aankomst, aankomsttijd, time of day")
_ELAPSED = words("elapsed time, et, time elapsed, lapse time, gezeilde tijd, verzeilde tijd, zeiltijd, verstreken tijd")
_SECONDS = words("elapsed s, elapsed sec, elapsed secs, elapsed time s, seconden")
_PLACE = words("position, pos, finish position, finish order, finish place, plaats, positie, volgorde, finishvolgorde")
_CODE = words("scorecode, scoring code, result code, finish code, uitslagcode, strafcode")
_STATUS = words("result status, finish status, race status")
_DISTANCE = words("distance, afstand, course length, baanlengte, miles, mijlen")
_RESULT = ("finish", "elapsed", "seconds", "place", "code", "status", "number")
_OF_THE_DAY = {"helm": HELM, "crew": CREW, "sailed_as": SAILED_AS}


class FinishImporter(Importer[User]):
    title = _("Import finishes")
    advice = _(
        "One row for each boat in each race, with her finish time, elapsed time, place or code. "
        "If a sheet does not say which race it is, or when that started, the preview asks."
    )

    def __init__(self, by: User, regatta: Regatta) -> None:
        super().__init__(by)
        self.regatta, self._given, self._is_in_seconds = regatta, Given(), False
        codes = CodeReader([*regatta.scoring_system().codes, *regatta.own_codes.values_list("name", flat=True)])
        self.fields = [
            Field("race", _("race"), race_number, _RACE),
            ANY_NUMBER,
            BOAT_NAME,
            Field("day", _("date"), cells.day, _DAY),
            Field("start", _("starting signal"), aliases=_START),
            Field("finish", _("finish time"), codes.or_else(str), _FINISH, fallbacks=words("time, tijd")),
            Field("code", _("code"), codes, _CODE),
            Field("number", _("points by hand"), cells.decimal),
            Field("band", _("wind band"), cells.OneOf(dict(band_choices())), words("windklasse, wind range")),
            Field("elapsed", _("elapsed time"), codes.or_else(self._elapsed), _ELAPSED),
            Field("seconds", _("elapsed seconds"), codes.or_else(result_cells.seconds), _SECONDS),
            Field("place", _("place"), codes.or_else(place), _PLACE, fallbacks=words("rank, result, uitslag")),
            Field("laps", _("laps"), unless_nothing(cells.whole), words("lap count, no of laps, ronden, rondes")),
            Field("status", _("status"), codes, _STATUS, fallbacks=words("penalty, straf")),
            FLEET,
            CLASS,
            *_OF_THE_DAY.values(),
            Field("distance", _("distance (nm)"), unless_nothing(cells.decimal), _DISTANCE, "nm"),
            Field("typed_rating", _("rating for this race"), unless_nothing(cells.decimal), ("race rating",)),
        ]

    def essentials(self) -> Sequence[Sequence[str]]:
        return [["finish", "code", "elapsed", "place", "status", "number", "seconds"], ["sail_number", "name", "helm"]]

    def _elapsed(self, typed: str) -> int:
        return result_cells.seconds(typed) if self._is_in_seconds else result_cells.elapsed(typed)

    def values(self, row: Row) -> dict[str, Any]:
        """Her code comes under "code", from whichever column held it."""
        values = {name: value for name, value in super().values(row).items() if value is not None}
        if scored := one_code([values.pop(name) for name in _RESULT if isinstance(values.get(name), Scored)]):
            values["code"] = scored.code
            if scored.number is not None:
                values.setdefault("number", scored.number)
        if "seconds" in values and values.setdefault("elapsed", values["seconds"]) != values.pop("seconds"):
            raise ValidationError({"seconds": gettext("This row has two different elapsed times.")})
        return values

    def read(self, content: bytes, encoding: str | None = None, choices: Choices | None = None) -> Table:
        self.questions, self._given = [], Given()
        table, typed = super().read(content, encoding, choices), choices.given if choices else {}
        self._is_in_seconds = result_cells.are_seconds(row.cells.get("elapsed", "") for row in table.rows)
        roster, faults = Roster(self.regatta), []
        try:
            self._given = Given.read(typed, self.regatta, [it for it in roster.fleets.values() if not it.is_combined])
        except ValidationError as refusal:
            faults = refusal.messages
        races = _races_in(table.rows)
        if len(races) <= 1:
            lacking = self._ask(table, roster, typed, has_race=bool(races))
            faults = faults or lacking
        elif self._given.race:
            faults = [gettext("This sheet holds several races, so it cannot be given one number.")]
        if faults:
            raise UnansweredError(" ".join(faults), table)
        return table

    def _ask(self, table: Table, roster: Roster, typed: Mapping[str, str], *, has_race: bool) -> list[str]:
        """Sets the questions for a sheet of one race, and says which of them must still be answered."""
        is_numbered = has_race or bool(self._given.race)
        heats, _others = self._heats(table.rows, roster, needs_race=is_numbered)
        if is_numbered:
            self._find_starts(heats)
        questions, lacking = [], []
        if not has_race or "race" in typed:
            questions.append(Question("race", gettext("race"), gettext("Its number in this regatta.")))
        advice = gettext("Not needed if recorded already.")
        if "day" in typed or any(not heat.day for heat in heats):
            questions.append(Question("day", gettext("date"), advice, is_day=True))
        if any(heat.lacks_day for heat in heats):
            lacking.append(gettext("This regatta has several days, so give the date."))
        for heat in heats:
            name = f"start:{heat.fleet}"
            if name in typed or (heat.has_only_times_of_day and not heat.has_signal):
                questions.append(Question(name, f"{gettext('starting signal')}, {heat.fleet}", advice))
            if heat.lacks_signal:
                message = gettext("The times of day need the starting signal of %(fleet)s.")
                lacking.append(message % {"fleet": heat.fleet})
        self.questions = [replace(each, answer=typed.get(each.name, "")) for each in questions]
        return lacking if is_numbered else [gettext("The sheet does not say which race this is.")]

    def _heats(self, rows: Iterable[Row], roster: Roster, *, needs_race: bool = True) -> tuple[list[Heat], list[Step]]:
        """The rows by race and fleet, and what becomes of those that belong to none."""
        heats: dict[tuple[int, int], Heat] = {}
        seen: dict[tuple[int, int], int] = {}
        others = []
        for row in rows:
            values: dict[str, Any] | None = None
            try:
                values = self.values(row)
                if not self._given.race and needs_race:
                    required(values, "race")
                number: int = self._given.race or values.get("race", 0)
                entry, borrowed = roster.find(values)
            except ValidationError as refusal:
                is_blank = values is not None and values.keys().isdisjoint(_RESULT)
                others.append(Step(row.line, Outcome.UNCHANGED, "") if is_blank else self.refused(row, refusal))
                continue
            line = Line(row, {"sailed_as": borrowed} | values if borrowed else values, entry)
            if line.has_result and (first := seen.setdefault((number, entry.pk), row.line)) != row.line:
                twice = ValidationError(gettext("Row %(line)s is about the same boat.") % {"line": first})
                others.append(self.refused(row, twice))
                continue
            if (key := (number, entry.fleet_id)) not in heats:
                heats[key] = Heat(entry.fleet, number, roster, self._given)
            heats[key].lines.append(line)
        return [heats[key] for key in sorted(heats)], others

    def _find_starts(self, heats: Sequence[Heat]) -> None:
        for heat in heats:
            heat.stored = heat.fleet.starts.filter(race__number=heat.number).first()
            if heat.stored:
                heat.placed_before = [each.entry_id for each in heat.stored.finishes.all() if each.has_finish]

    def steps(self, rows: Iterable[Row]) -> Iterator[Step]:
        """Start by start. The rows are checked in memory, and stored together."""
        rows, roster = list(rows), Roster(take(self.regatta, self.by))
        heats, others = self._heats(rows, roster)
        self._recorder = SheetRecorder(self.regatta, {heat.number for heat in heats}, by=self.by)
        self._notes = defaultdict[str, list[int]](list)
        blank = [step.line for step in others if step.outcome is Outcome.UNCHANGED]
        blank += [line.row.line for heat in heats for line in heat.lines if not line.has_result]
        yield from others
        for heat in heats:
            heat.stored = self._recorder.starts.get((heat.number, heat.fleet.pk))
            heat.placed_before = [pk for pk, it in self._recorder.finishes_in(heat.stored).items() if it.has_finish]
            yield from self._record(heat)
        self._recorder.store()
        if len(blank) == len(rows):
            self.warn(gettext("This sheet stores no result: no row has a time, a place or a code."))
        else:
            self.warn_of_rows(gettext("A row without a time, a place or a code stores no result."), blank)
        if self._is_in_seconds:
            self.warn(gettext("An elapsed time of digits only is read as a number of seconds."))
        if self._given.race and _races_in(rows) - {self._given.race}:
            message = gettext("The sheet has another number for this race. It is taken as race %(number)s.")
            self.warn(message % {"number": self._given.race})
        for text, lines in self._notes.items():
            self.warn_of_rows(text, lines)
        for text in _races_on_two_days(self._recorder.starts.values(), {heat.number for heat in heats}, roster):
            self.warn(text)

    def _record(self, heat: Heat) -> list[Step]:
        if not (heat.own_signal or any(line.has_result for line in heat.lines)):
            return [Step(line.row.line, Outcome.UNCHANGED, str(line.entry)) for line in heat.lines]
        if heat.stored and heat.stored.pursuit_minutes and heat.first_with("elapsed") and heat.first_with("place"):
            self.warn(gettext("A pursuit race goes by its places, so the elapsed times are not read."))
            for line in heat.lines:
                line.values.pop("elapsed", None)
        steps: dict[int, Step] = {}
        try:
            course = {"band": heat.said("band"), "distance": heat.said("distance")}
            sheet = self._recorder.open(heat.fleet, heat.number, start_at=heat.start_at(), **course)
            self._open = heat, sheet, str(sheet.start.race)
            for line in heat.lines:
                try:
                    steps[line.row.line] = self.apply(line.row, line.values | {"entry": line.entry})
                except ValidationError as refusal:
                    steps[line.row.line] = self.refused(line.row, refusal)
            if taken := [line for line in heat.lines if steps[line.row.line].outcome is not Outcome.REFUSED]:
                self._recorder.close(sheet)
        except ValidationError as refusal:
            refused = {at: step for at, step in steps.items() if step.outcome is Outcome.REFUSED}
            return [refused.get(line.row.line) or self.refused(line.row, refusal) for line in heat.lines]
        if taken:
            self._remark(heat, sheet, taken, steps)
        return list(steps.values())

    def _remark(self, heat: Heat, sheet: Sheet, taken: Sequence[Line], steps: dict[int, Step]) -> None:
        """Adds to the rows' steps, and to the warnings, what shows only when the whole start is read."""
        start = sheet.start
        if sheet.is_start_changed:
            first = steps[taken[0].row.line]
            outcome = Outcome.CHANGED if first.outcome is Outcome.UNCHANGED and heat.stored else first.outcome
            outcome = Outcome.CREATED if outcome is Outcome.UNCHANGED else outcome
            steps[first.line] = replace(first, outcome=outcome, details=[_described(start), *first.details])
        doubts = implausible_times(list(sheet.finishes.values()), sheet.codes) if sheet.lines else {}
        for line in taken if doubts else ():
            if line.entry.pk in sheet.lines and (doubt := doubts.get(line.entry)):
                self.warn(f"{steps[line.row.line].subject}: {doubt}")
        if heat.has_only_times_of_day and not start.has_signal:
            message = gettext("%(start)s has no starting signal, so the finishing order is stored without the times.")
            self.warn(message % {"start": start})
        held = {sheet.finishes[pk].place for pk in sheet.finishes.keys() - {line.entry.pk for line in taken}}
        if shared := [line.row.line for line in taken if line.values.get("place", 0) in held]:
            self._notes[gettext("A boat that is not on this sheet has the same place, so they are tied.")] += shared
        if start.is_abandoned or start.is_under_way:
            message = gettext("%(start)s is marked as abandoned or as still being sailed, so it is not scored.")
            self.warn(message % {"start": start})
        given = heat.given.signals.get(heat.fleet.pk)
        is_other_signal = given and heat.own_signal and moment(given, start.day, "start") != start.at
        if is_other_signal or (heat.given.day and heat.given.day != start.day):
            message = gettext("%(start)s has its own date or starting signal on the sheet, and that one is used.")
            self.warn(message % {"start": start})

    def apply(self, row: Row, values: dict[str, Any]) -> Step:
        """Puts the row on the sheet that is open."""
        (heat, sheet, race), entry = self._open, values["entry"]
        heat.check(values, sheet.start)
        subject, stored = f"{race}, {entry}", sheet.finishes.get(entry.pk)
        if values.keys().isdisjoint(_RESULT):
            return Step(row.line, Outcome.UNCHANGED, subject)
        line = self._line(row, values, stored)
        try:
            if not sheet.put(entry, line):
                return Step(row.line, Outcome.UNCHANGED, subject)
        except ValidationError as refusal:
            if hasattr(refusal, "error_dict"):
                by_field = refusal.message_dict.items()
                raise ValidationError({"elapsed" if name == "seconds" else name: it for name, it in by_field}) from None
            raise ValidationError({next(name for name in _RESULT if name in values): refusal.messages}) from refusal
        if "rating_class" in values and heat.roster.is_of_another_class(entry, values["rating_class"]):
            self._notes[gettext("The class on the sheet is not the one that she is entered in.")].append(row.line)
        finish, outcome = sheet.finishes[entry.pk], Outcome.CHANGED if stored else Outcome.CREATED
        if self.is_only_counted(outcome):
            return Step(row.line, outcome, subject)
        changes = [f"{_result(stored) if stored else '–'} → {_result(finish)}"]
        if finish.typed_rating != getattr(stored, "typed_rating", None) and finish.rating is not None:
            changes.append(f"{capfirst(gettext('rating for this race'))}: {finish.rating.normalize():f}")
        for name, column in _OF_THE_DAY.items() if line.aboard else ():
            if getattr(finish, name) != getattr(stored, name, ""):
                changes.append(f"{column.heading}: {getattr(finish, name) or getattr(entry, name)}")
        return Step(row.line, outcome, subject, changes)

    def _line(self, row: Row, values: dict[str, Any], stored: Finish | None) -> Recorded:
        """An empty cell leaves what is stored."""
        heat, sheet, _race = self._open
        at, elapsed, placed = self._finish(values)
        code, given_code = (
            values.get("code") or (stored.code if stored else ""),
            sheet.codes.get(values.get("code", "")),
        )
        if "place" in values and heat.is_timed:
            if not (at or elapsed or placed or given_code):
                message = gettext("The other boats in this race have times, so a place alone will not do.")
                raise ValidationError({"place": message})
            self.warn(gettext("Where a race has times, its places are worked out from those, and not read."))
        elif not heat.is_timed:
            placed = values.get("place")
        if given_code and not given_code.may_have_finished:
            if "finish" in values or "elapsed" in values:
                self._notes[gettext("Her code says that she did not finish, so her time is not read.")].append(row.line)
            at = elapsed = placed = None
        elif stored and not (at or elapsed or placed):
            at, elapsed, placed = stored.at, stored.seconds, stored.place
        if "typed_rating" in values and heat.fleet.rule == SCRATCH:
            del values["typed_rating"]
            self._notes[gettext("Her fleet races without a rating, so the sheet's is not used.")].append(row.line)
        details = _details(values, stored, code)
        return Recorded(at, code, details, elapsed, placed, values.get("laps"), _aboard(values, stored))

    def _finish(self, values: dict[str, Any]) -> tuple[datetime | None, int | None, int | None]:
        """At most one of a time of day, an elapsed time, and the place that follows from a time of day."""
        (heat, sheet, _race), elapsed = self._open, values.get("elapsed")
        if "finish" not in values:
            return None, elapsed, None
        at = moment(values["finish"], heat.day_of_times, "finish")
        if not sheet.start.has_signal:
            return (None, None, heat.place_at(at)) if heat.has_only_times_of_day else (None, elapsed, None)
        if elapsed and abs((at - sheet.start.at).total_seconds() - elapsed) > 1:
            if (at - sheet.start.at).total_seconds() % 86400 == elapsed % 86400:  # She finished on a later day.
                return None, elapsed, None
            message = gettext("This is not the time between the starting signal and her finish. Clear one of the two.")
            raise ValidationError({"elapsed": message})
        return at, None, None


def _races_in(rows: Iterable[Row]) -> set[int | str]:
    found: set[int | str] = set()
    for typed in {cells.text(row.cells.get("race", "")) for row in rows if not row.fault} - {""}:
        number: int | str = typed  # A wrong one is refused with its row.
        with suppress(ValidationError):
            number = race_number(typed)
        found.add(number)
    return found


def _details(values: dict[str, Any], stored: Finish | None, code: str) -> Details | None:
    if "number" not in values and "typed_rating" not in values:
        return None
    kept = details_of(stored) if stored else Details()
    if stored and stored.code != code:
        kept = replace(kept, number=None, more_penalties=())
    usual = stored.rating if stored and stored.typed_rating is None else values["entry"].rating
    if "typed_rating" in values:
        kept = replace(kept, typed_rating=None if values["typed_rating"] == usual else values["typed_rating"])
    return replace(kept, number=values.get("number", kept.number))


def _aboard(values: dict[str, Any], stored: Finish | None) -> Aboard | None:
    """Only what differs from her entry is kept with the race."""
    if values.keys().isdisjoint(_OF_THE_DAY):
        return None
    entry: Entry = values["entry"]
    usual = {"helm": entry.helm, "crew": entry.crew, "sailed_as": entry.number_in_sail}
    said = {name: "" if fold(values[name]) == fold(usual[name]) else values[name] for name in usual if name in values}
    return Aboard(**{name: getattr(stored, name, "") for name in usual} | said)


def _result(finish: Finish) -> str:
    return as_recorded(finish) + ("" if finish.number is None else f" {finish.number.normalize():f}")


def _described(start: Start) -> str:
    facts = [str(start.day) if start.has_day else gettext("no date")]
    facts += [format_moment(start.at, start.day)] if start.has_signal else []
    facts += [f"({start.distance.normalize():f} nm)"] if start.distance else []
    return f"{start.fleet}, {gettext('starting signal') if start.has_signal else gettext('date')}: {' '.join(facts)}"


def _races_on_two_days(starts: Iterable[Start], numbers: set[int], roster: Roster) -> Iterator[str]:
    """A fleet that missed a race and numbered on would be ranked against another day's times."""
    by_race = defaultdict[int, list[Start]](list)
    for start in starts:
        if start.race.number in numbers and start.has_day and not start.is_abandoned:
            by_race[start.race.number].append(start)
    message = gettext(
        "Race %(number)s is on different days (%(days)s), but %(scoring)s takes it as one race. "
        "If a fleet missed a race, skip that number for it."
    )
    for number, own in sorted(by_race.items()):
        for scoring, homes in roster.homes.items() if len(own) > 1 else ():
            joined = [start for start in own if start.fleet_id in homes]
            if len({start.day for start in joined}) > 1:
                days = ", ".join(f"{start.fleet}: {date_format(start.day)}" for start in joined)
                yield message % {"number": number, "days": days, "scoring": scoring}
                break
