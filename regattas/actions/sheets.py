"""Recording many finish sheets at once, in a number of queries that does not grow with their lines."""

from collections import defaultdict
from collections.abc import Collection
from copy import copy
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from regattas.actions.events import take
from regattas.actions.finishes import (
    Recorded,
    apply_line,
    as_stored,
    check_one_kind,
    next_rated_finishes,
    rate_as_at_the_time,
)
from regattas.actions.other_ratings import find_other_ratings_on, rate_in_other_scorings
from regattas.actions.races import Course, finish_field, record_race, stand_in_for_signal
from regattas.actions.sightings import settle
from regattas.models import Entry, Finish, Fleet, Race, Regatta, Start
from regattas.models.fleet import LAST_RACE
from regattas.scoring.codes import Code
from registry.accounts.models import User

_OF_A_START = ("at", "has_signal", "has_day", "band", "distance")
_OF_A_LINE = ("at", "seconds", "place", "laps", "code", "number", "more_penalties", "typed_rating")
_ABOARD = ("helm", "crew", "sailed_as")
# Checking that these exist would take a query each.
_RELATIONS = {each.name for model in (Start, Finish) for each in model._meta.fields if each.is_relation}


def _differ(one: object, other: object, names: Collection[str]) -> bool:
    return any(getattr(one, name) != getattr(other, name) for name in names)


@dataclass
class Sheet:
    """One fleet's part in a race, as it will be stored."""

    start: Start
    is_start_changed: bool
    codes: dict[str, Code]
    finishes: dict[int, Finish]  # By entry, with those that are stored.
    lines: dict[int, Recorded] = field(default_factory=dict)  # Those that change something.
    following: dict[int, Finish] = field(default_factory=dict)  # By entry, in her next race that is stored.

    def put(self, entry: Entry, line: Recorded) -> bool:
        """Says whether the line, which has a finish or a code, changes anything. A refused one leaves no trace."""
        if entry.fleet_id != self.start.fleet_id:
            raise ValidationError(_("A boat on this sheet is not entered in this fleet."))
        stored = self.finishes.get(entry.pk)
        if stored:
            finish = copy(stored)
            finish.start, finish.entry = self.start, entry
        else:
            finish = Finish(start=self.start, entry=entry)
        rate_as_at_the_time(finish, line, self.following.get(entry.pk))
        apply_line(finish, line, self.codes)
        finish.clean_fields(exclude=_RELATIONS)
        if stored and not _differ(stored, finish, _OF_A_LINE + _ABOARD):
            return False
        self.finishes[entry.pk], self.lines[entry.pk] = finish, line
        return True


class SheetRecorder:
    """For use within one transaction: `open` a sheet, `put` its lines and `close` it, and at the end `store`."""

    def __init__(self, regatta: Regatta, numbers: Collection[int], *, by: User) -> None:
        """`numbers` are the races that will be opened."""
        self.regatta, self._by = take(regatta, by), by
        self._races = {race.number: race for race in self.regatta.races.all()}
        self._own_codes = list(self.regatta.own_codes.all())
        starts = Start.objects.filter(race__regatta=self.regatta).select_related("race", "fleet")
        self.starts = {(start.race.number, start.fleet_id): start for start in starts}
        self._finishes = defaultdict[int, dict[int, Finish]](dict)
        stored = Finish.objects.filter(entry__regatta=self.regatta, start__race__number__in=numbers)
        for finish in stored.select_related("entry"):
            self._finishes[finish.start_id][finish.entry_id] = finish
        self._new: list[Sheet] = []

    def finishes_in(self, start: Start | None) -> dict[int, Finish]:
        return self._finishes[start.pk] if start and start.pk else {}

    def open(
        self,
        fleet: Fleet,
        number: int,
        *,
        start_at: datetime | date | None,
        band: str | None = None,
        distance: Decimal | None = None,
    ) -> Sheet:
        """`start_at` is the signal or only the day. What is None stays as it is stored, or else is not known."""
        if fleet.is_combined or fleet.regatta_id != self.regatta.pk:
            raise ValidationError(_("This fleet takes its times from other fleets."))
        if not 1 <= number <= LAST_RACE:
            raise ValidationError({"race": _("Races are numbered from 1 to %(last)s.") % {"last": LAST_RACE}})
        if band and fleet.rule != "hvz2022":
            raise ValidationError({"band": _("This fleet's rule has no such correction.")})
        stored = self.starts.get((number, fleet.pk))
        unknown = stand_in_for_signal(self.regatta.starts_on)
        start = copy(stored) if stored else Start(at=unknown, has_signal=False, has_day=False, revision=1)
        start.race = self._races.setdefault(number, Race(regatta=self.regatta, number=number))
        start.fleet, start.band = fleet, band or start.band
        start.distance = start.distance if distance is None else distance
        if start_at:
            start.has_signal, start.has_day = isinstance(start_at, datetime), True
            start.at = as_stored(start_at) if isinstance(start_at, datetime) else stand_in_for_signal(start_at)
        if not self.regatta.covers(timezone.localdate(start.at)):
            raise ValidationError({"day": self.regatta.not_its_day()})
        start.clean_fields(exclude=_RELATIONS)
        finishes = dict(self.finishes_in(stored))
        for finish in finishes.values():
            finish.start = start
        is_changed = stored is None or _differ(stored, start, _OF_A_START)
        is_followed = any(each.pk and later > number and of == fleet.pk for (later, of), each in self.starts.items())
        codes = dict(fleet.system_with(self._own_codes, []).codes)
        return Sheet(start, is_changed, codes, finishes, following=next_rated_finishes(start) if is_followed else {})

    def close(self, sheet: Sheet) -> None:
        """Refuses what is wrong with the sheet as a whole, which then stores nothing."""
        check_one_kind(sheet.finishes.values())
        start = sheet.start
        if start.pk is None:
            self._new.append(sheet)
        elif sheet.lines or sheet.is_start_changed:
            self._amend(sheet)
        self.starts[start.race.number, start.fleet_id] = start

    @transaction.atomic
    def _amend(self, sheet: Sheet) -> None:
        """What is stored is corrected as on the race's own page, which minds the phones' times and other scorings."""
        start = sheet.start
        corrections = {pk: line for pk, line in sheet.lines.items() if sheet.finishes[pk].pk}
        Finish.objects.bulk_create(finish for finish in sheet.finishes.values() if finish.pk is None)
        Start.objects.filter(pk=start.pk).update(has_day=start.has_day)
        try:
            record_race(
                start.fleet,
                start.race.number,
                start_at=start.signal_or_day,
                finishes=corrections,
                by=self._by,
                is_abandoned=start.is_abandoned,
                band=start.band,
                course=Course.of(start),
            )
        except ValidationError as refusal:
            boats = {finish_field(pk): f"{finish.entry}: " for pk, finish in sheet.finishes.items()}
            by_key = refusal.message_dict if hasattr(refusal, "error_dict") else {"": refusal.messages}
            named = [boats.get(key, "") + text for key, texts in by_key.items() for text in texts]
            raise ValidationError(named) from refusal

    @transaction.atomic
    def store(self) -> None:
        """The starts that are new, with their finishes."""
        sheets, self._new = self._new, []
        starts = [sheet.start for sheet in sheets]
        races = {start.race.number: start.race for start in starts}
        Race.objects.bulk_create(race for race in races.values() if race.pk is None)
        Start.objects.bulk_create(starts)
        Finish.objects.bulk_create((each for sheet in sheets for each in sheet.finishes.values()), batch_size=500)
        if starts:
            find_other_ratings_on(self.regatta, sorted({start.day for start in starts}))
        tapped = set(self.regatta.sightings.filter(is_undone=False).values_list("race_number", flat=True))
        for start in starts:
            if start.race.number in tapped:
                settle(self.regatta, start.race.number, list(start.fleet.entries.values_list("pk", flat=True)))
        if starts:
            rate_in_other_scorings(self.regatta, Finish.objects.filter(start__in=starts))
