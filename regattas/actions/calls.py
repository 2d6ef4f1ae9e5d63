"""Turns the calls of the committee's phones into starts, codes, places and laps.

What the applied calls add up to is held against what the standing ones do, and only the difference is stored. So a
correction at the desk stays until a phone says something new about the same thing. A call that cannot be stored keeps
the reason, and is tried again.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import UTC, datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from regattas.actions.events import take
from regattas.actions.finishes import Recorded, line_of
from regattas.actions.races import record_race
from regattas.formats.taps import Said
from regattas.models import Entry, Fleet, Regatta, Start
from regattas.models.race_day import OF_A_BOAT, SIGNS, Call, Kind, new_token
from regattas.results.signals import ABANDONED, UNDER_WAY, Signals, signals_of
from regattas.scoring.handicaps import SCRATCH
from registry.accounts.models import User

_BEFORE_ALL = datetime(1969, 1, 1, tzinfo=UTC)


@transaction.atomic
def receive_calls(regatta: Regatta, number: int, calls: Iterable[Said], *, by: User) -> None:
    """Safe to repeat, and in any order. One about a boat or a fleet that is gone is not kept."""
    regatta = take(regatta, by)
    entries = set(regatta.entries.values_list("pk", flat=True))
    fleets = set(regatta.fleets.filter(is_combined=False).values_list("pk", flat=True))
    for said in calls:
        is_of_a_boat = said.kind in OF_A_BOAT
        if said.about not in (entries if is_of_a_boat else fleets):
            continue
        first = {name: getattr(said, name) for name in ("at", "kind", "value", "signal", "device")}
        first |= {"entry_id" if is_of_a_boat else "fleet_id": said.about, "race_number": number, "recorded_by": by}
        first |= {"revision": said.revision, "is_undone": said.is_undone}
        call, _created = regatta.calls.get_or_create(token=said.token, defaults=first)
        if (call.race_number == number or call.kind in SIGNS) and said.revision > call.revision:
            call.revision, call.is_undone = said.revision, said.is_undone
            call.save()
    settle_calls(regatta, number, by)


def settle_calls(regatta: Regatta, number: int, by: User) -> None:
    """For an action that has locked the regatta."""
    by_fleet: dict[int | None, list[Call]] = {}
    for call in regatta.calls.filter(race_number=number).exclude(kind__in=SIGNS).select_related("entry"):
        by_fleet.setdefault(call.entry.fleet_id if call.entry else call.fleet_id, []).append(call)
    for fleet in regatta.fleets.filter(pk__in=by_fleet):
        _FleetCalls(fleet, number, by_fleet[fleet.pk], by).settle()


def is_decided_by_order(fleet: Fleet, start: Start | None) -> bool:
    """On a handicap, the order at the line is not the result."""
    return fleet.rule == SCRATCH or fleet.is_level or bool(start and start.pursuit_minutes)


class _FleetCalls:
    def __init__(self, fleet: Fleet, number: int, calls: list[Call], by: User) -> None:
        self.fleet, self.number, self.calls, self.by = fleet, number, calls, by
        self.start = fleet.starts.filter(race__number=number).first()
        self.signals = Signals()

    def settle(self) -> None:
        stored = {call.pk: (call.is_applied, call.problem) for call in self.calls}
        for call in self.calls:
            call.problem = ""
        self._settle_signals()
        for entry_id in {call.entry_id for call in self._of(Kind.CODE)}:
            self._settle_code([call for call in self._of(Kind.CODE) if call.entry_id == entry_id])
        self._settle_places()
        self._settle_laps()
        changed = [call for call in self.calls if stored.get(call.pk) != (call.is_applied, call.problem)]
        Call.objects.bulk_update(changed, ["is_applied", "problem"])

    def _of(self, kind: Kind) -> list[Call]:
        return [call for call in self.calls if call.kind == kind]

    def _stands(self, call: Call) -> bool:
        return self.signals.counts(call) if call.entry_id else not call.is_undone

    def _waiting(self, calls: Sequence[Call]) -> list[Call]:
        return [call for call in calls if call.is_applied != self._stands(call)]

    @contextmanager
    def _applying(self, waiting: Sequence[Call]) -> Iterator[None]:
        try:
            with transaction.atomic():
                yield
        except ValidationError as refusal:
            waiting[-1].problem = " ".join(dict.fromkeys(refusal.messages))
        else:
            for call in waiting:
                call.is_applied = self._stands(call)

    def _record(self, start: Start, lines: dict[int, Recorded]) -> None:
        at, is_abandoned = start.signal_or_day, start.is_abandoned
        self.start = record_race(
            self.fleet, self.number, start_at=at, finishes=lines, is_abandoned=is_abandoned, by=self.by
        )

    def _settle_signals(self) -> None:
        calls = [call for call in self.calls if call.fleet_id]
        waiting = self._waiting(calls)
        if waiting and self.start and not any(call.is_applied and call.kind != Kind.DESK for call in calls):
            calls = [self._as_the_desk_left_it(self.start), *(call for call in calls if call.kind != Kind.DESK)]
        if waiting:
            had = signals_of(call for call in calls if call.is_applied)
            with self._applying(waiting):
                self._store_start(had, signals_of(filter(self._stands, calls)), waiting[-1].at)
        self.signals = signals_of(call for call in calls if call.is_applied)
        for call in self.signals.overruled:
            facts = {"time": f"{timezone.localtime(self.signals.signal):%H:%M:%S}"}
            call.problem = _("Another phone started this fleet at %(time)s. Undo one of the two starts.") % facts

    def _as_the_desk_left_it(self, start: Start) -> Call:
        self.fleet.calls.filter(race_number=self.number, kind=Kind.DESK).delete()
        return self.fleet.calls.create(
            regatta_id=self.fleet.regatta_id,
            race_number=self.number,
            token=new_token(),
            at=_BEFORE_ALL,
            kind=Kind.DESK,
            signal=start.at if start.has_signal else None,
            value=ABANDONED if start.is_abandoned else UNDER_WAY if start.is_under_way else "",
            is_applied=True,
        )

    def _store_start(self, had: Signals, wanted: Signals, said_at: datetime) -> None:
        start = self.start
        if not wanted.exists:
            if start and had.exists:
                self._remove(start)
            return
        is_first_word = had.last == Kind.DESK and not had.is_abandoned and wanted.given_by
        if start and is_first_word and had.signal and start.finishes.exclude(at=None, seconds=None).exists():
            raise ValidationError(_("This fleet has a start and finish times already. Change its start at the desk."))
        start_at = wanted.signal or (start.day if start else timezone.localdate(said_at))
        is_abandoned, is_under_way = wanted.is_abandoned, wanted.is_under_way
        if start:
            if had.signal == wanted.signal and had.void_until == wanted.void_until:
                start_at = start.signal_or_day
            if had.is_abandoned == wanted.is_abandoned:
                is_abandoned = start.is_abandoned
            if had.is_closed != wanted.is_closed:
                is_under_way = not wanted.is_closed
            elif had.is_under_way == wanted.is_under_way:
                is_under_way = start.is_under_way
            self._release_taps(start, start_at if isinstance(start_at, datetime) else None)
        self.start = record_race(
            self.fleet,
            self.number,
            start_at=start_at,
            finishes={},
            is_abandoned=is_abandoned,
            is_under_way=is_under_way,
            by=self.by,
        )

    @staticmethod
    def _release_taps(start: Start, signal: datetime | None) -> None:
        """The taps themselves stay, and become finishes again if this is undone."""
        tapped = start.finishes.exclude(sighting=None)
        tapped = tapped.filter(at__lte=signal) if signal else tapped
        tapped.filter(code="").delete()
        tapped.update(at=None, sighting=None)

    def _remove(self, start: Start) -> None:
        self._release_taps(start, None)
        of_boats = [call for call in self.calls if call.entry_id and call.is_applied]
        for call in of_boats:
            hers = start.finishes.filter(entry=call.entry_id, at=None, seconds=None)
            if call.kind != Kind.LAP:
                (hers.filter(code=call.value) if call.kind == Kind.CODE else hers.exclude(place=None)).delete()
        if start.finishes.exists():
            raise ValidationError(_("This start has results from the desk. Change or delete it there."))
        start.delete()
        self.fleet.regatta.races.filter(number=self.number, starts=None).delete()
        self.start = None
        for call in of_boats:
            call.is_applied = False

    def _settle_code(self, calls: list[Call]) -> None:
        """Of one boat. Her last one stands."""
        if not (waiting := self._waiting(calls)):
            return
        had = ["", *(call.value for call in calls if call.is_applied)][-1]
        wanted = ["", *(call.value for call in calls if self._stands(call))][-1]
        entry_id = calls[0].entry_id or 0
        with self._applying(waiting):
            finish = self.start.finishes.filter(entry=entry_id).first() if self.start else None
            code = finish.code if finish else ""
            if wanted in (had, code) or (not wanted and code != had):
                return
            if self.start is None:
                raise ValidationError(_("Fleet %(fleet)s has no start in this race yet.") % {"fleet": self.fleet})
            if code not in ("", had):
                raise ValidationError(_("She has %(code)s from the desk. Change it there.") % {"code": code})
            self._record(self.start, {entry_id: replace(line_of(finish) if finish else Recorded(), code=wanted)})

    def _settle_places(self) -> None:
        calls = self._of(Kind.PLACE)
        if not (waiting := self._waiting(calls)):
            return
        had, wanted = _order(call for call in calls if call.is_applied), _order(filter(self._stands, calls))
        with self._applying(waiting):
            if wanted and not is_decided_by_order(self.fleet, self.start):
                raise ValidationError(_("This fleet races on a handicap, so it needs finish times."))
            if self.start is None and not wanted:
                return
            day = timezone.localdate(calls[0].at)
            start = self.start or record_race(
                self.fleet, self.number, start_at=day, finishes={}, is_under_way=True, by=self.by
            )
            stored = {finish.entry_id: line_of(finish) for finish in start.finishes.all()}
            if had.items() <= wanted.items():  # A boat that was deleted or moved has left a gap in the stored places.
                last = max((stored[boat].place or 0 for boat in had if boat in stored), default=0)
                gap = max(last - len(had), 0)
                wanted = {boat: place if boat in had else place + gap for boat, place in wanted.items()}
            lines = {
                entry_id: replace(stored.get(entry_id, Recorded()), place=wanted.get(entry_id))
                for entry_id in had.keys() | wanted.keys()
                if had.get(entry_id) != wanted.get(entry_id)
            }
            self._record(start, lines)

    def _settle_laps(self) -> None:
        """Her finish ends her last lap. A lap that two phones both saw is counted by the one that saw most."""
        calls = self._of(Kind.LAP)
        if not calls or self.start is None:
            return
        had, wanted = _laps(call for call in calls if call.is_applied), _laps(filter(self._stands, calls))
        for finish in self.start.finishes.with_finish():
            before, laps = (count[finish.entry_id] + 1 if count else None for count in (had, wanted))
            is_news = had[finish.entry_id] != wanted[finish.entry_id]
            if finish.laps != laps and (is_news or finish.laps in (None, before)):
                finish.laps = laps and min(laps, 999)
                finish.save(update_fields=["laps"])
                Start.objects.filter(pk=self.start.pk).update(revision=F("revision") + 1)
        for call in calls:
            call.is_applied = self._stands(call)


def _order(calls: Iterable[Call]) -> dict[int, int]:
    return {boat: place for place, boat in enumerate(dict.fromkeys(call.entry_id or 0 for call in calls), 1)}


def _laps(calls: Iterable[Call]) -> Counter[int | None]:
    most: Counter[int | None] = Counter()
    for (boat, _device), count in Counter((call.entry_id, call.device) for call in calls).items():
        most[boat] = max(most[boat], count)
    return most


def move_calls(
    regatta: Regatta, number: int, to_number: int, entries: QuerySet[Entry], fleets: Collection[Fleet]
) -> None:
    """Before their finishes are moved. A fleet's signals go along only where its start does."""
    started_there = Start.objects.filter(race__regatta=regatta, race__number=to_number).values("fleet")
    calls = regatta.calls.filter(Q(entry__in=entries) | Q(fleet__in=fleets), race_number=number)
    calls.exclude(fleet__in=started_there).update(race_number=to_number, revision=F("revision") + 1)


def set_calls_aside(regatta: Regatta, number: int, fleets: Collection[Fleet] | None) -> None:
    """Of a race that is deleted. They stay, since a phone would send them again. Who signed on that day still did."""
    calls = regatta.calls.filter(race_number=number)
    if fleets is not None:
        calls = calls.filter(Q(entry__fleet__in=fleets) | Q(fleet__in=fleets))
    calls.filter(kind=Kind.DESK).delete()
    calls.filter(kind__in=SIGNS).update(race_number=None)
    calls.update(is_undone=True, is_applied=False, problem="", revision=F("revision") + 1)
