"""Who came to a race, and who is still on the water."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from regattas.models import Entry, Finish, Sighting, Start, WholeRegatta
from regattas.models.race_day import SIGNS, Call, Kind
from regattas.scoring.codes import DNC

_HALF_A_DAY = timedelta(hours=12)
_NOT_SAILED = (DNC, "OOD")


@dataclass(frozen=True)
class WithoutResult:
    """The boats of one start that have no time, place or code."""

    came: list[Entry]  # Signed on or seen racing, so that DNC would be wrong.
    others: list[Entry]
    sailing: list[Entry]
    # Those of `others` of whom nothing is known. They may be racing.
    not_signed_on: list[Entry] = field(default_factory=list)
    # Those of `came` who count only because they were in an earlier race that day.
    sailed_earlier: list[Entry] = field(default_factory=list)

    @property
    def may_be_sailing(self) -> list[Entry]:
        return list(dict.fromkeys([*self.sailing, *self.not_signed_on]))

    @property
    def gone_home(self) -> list[Entry]:
        return [entry for entry in self.others if entry not in self.not_signed_on]


def _whole_day(day: date) -> tuple[datetime, datetime]:
    zone = timezone.get_default_timezone()
    return datetime.combine(day, time.min, zone), datetime.combine(day, time.max, zone)


def seen_earlier(regatta_id: int, number: int, start_at: datetime) -> dict[int, datetime]:
    """By entry: when she was last seen in an earlier race of that day. That counts as signing on."""
    day = _whole_day(timezone.localdate(start_at))
    finishes = Finish.objects.filter(
        entry__regatta=regatta_id, start__race__number__lt=number, start__at__range=day, start__has_day=True
    ).exclude(code__in=_NOT_SAILED)
    taps = Sighting.objects.filter(regatta=regatta_id, race_number__lt=number, at__range=day, is_undone=False)
    seen = [*finishes.values_list("entry", "start__at"), *taps.exclude(entry=None).values_list("entry", "at")]
    return dict(sorted(seen))


def signs_of_day(day: date) -> Q:
    """Signing on holds for every race of that day."""
    return Q(kind__in=SIGNS, at__range=_whole_day(day))


def calls_of_race(number: int, start_at: datetime) -> Q:
    """With the day's signing on. Who signed on for this race on an earlier day, when it was put off, is left out."""
    stale = Q(kind__in=SIGNS, at__lt=start_at - _HALF_A_DAY)
    after_midnight = Q(kind__in=SIGNS, at__range=(start_at, start_at + timedelta(hours=6)))
    return (Q(race_number=number) & ~stale) | signs_of_day(timezone.localdate(start_at)) | after_midnight


def before_the_start(sightings: QuerySet[Sighting]) -> QuerySet[Sighting]:
    """These sign her on. Before a typed signal a tap stays in doubt, since the typing may be what is wrong."""
    given = Call.objects.filter(
        kind=Kind.START,
        is_applied=True,
        fleet=OuterRef("entry__fleet"),
        race_number=OuterRef("race_number"),
        signal__gte=OuterRef("at"),
    )
    later = Start.objects.filter(
        fleet=OuterRef("entry__fleet"), race__number=OuterRef("race_number"), has_signal=True, at__gte=OuterRef("at")
    )
    return sightings.filter(Exists(given), Exists(later), is_undone=False)


def _came(signs: Iterable[tuple[datetime, bool]], signal: datetime | None) -> bool:
    """A boat that signed off before the start has gone home."""
    came = False
    for at, is_on in signs:
        came = is_on or (came and signal is not None and at > signal)
    return came


def without_result(start: Start) -> WithoutResult:
    number = start.race.number
    calls = Call.objects.filter(calls_of_race(number, start.at), entry__fleet=start.fleet_id, is_undone=False)
    signs: dict[int | None, list[tuple[datetime, bool]]] = defaultdict(list)
    lapping = set()
    for call in calls:
        if call.kind in SIGNS:
            signs[call.entry_id].append((call.at, call.kind == Kind.SIGN_ON))
        elif call.kind == Kind.LAP:
            lapping.add(call.entry_id)
    taps = Sighting.objects.filter(entry__fleet=start.fleet_id, race_number=number, at__gte=start.at - _HALF_A_DAY)
    for tap in before_the_start(taps):
        signs[tap.entry_id].append((tap.at, True))
    found, seen = WithoutResult([], [], []), seen_earlier(start.race.regatta_id, number, start.at)
    entries = Entry.objects.filter(fleet=start.fleet_id).exclude(finishes__start=start.pk)
    for entry in sorted(entries, key=lambda entry: entry.sail_order):
        given = signs.get(entry.pk, [])
        hers = sorted([*given, (seen[entry.pk], True)] if entry.pk in seen else given)
        came = _came(hers, start.at if start.has_signal else None) or entry.pk in lapping
        (found.came if came else found.others).append(entry)
        if hers[-1][1] if hers else came or not signs:
            found.sailing.append(entry)
        if not (hers or came):
            found.not_signed_on.append(entry)
        if came and not given and entry.pk not in lapping:
            found.sailed_earlier.append(entry)
    return found


def still_sailing(start: Start) -> list[Entry]:
    """The boats without a result that are signed on, or all without one in a fleet where nobody signs on."""
    return without_result(start).sailing


def may_be_sailing(start: Start) -> list[Entry]:
    """With those that have not signed on: forgetting to keeps no boat ashore."""
    return without_result(start).may_be_sailing


def signed_on_yet_dnc(whole: WholeRegatta) -> Iterator[tuple[Start, Entry]]:
    """In races that are scored without having been closed from a phone. It takes one query for a whole season."""
    signs: dict[tuple[int, date], dict[int, list[tuple[datetime, bool]]]] = defaultdict(lambda: defaultdict(list))
    entries = {entry.pk: entry for entry in whole.entries}
    calls = Call.objects.filter(regatta=whole.regatta.pk, kind__in=SIGNS, is_undone=False)
    for entry_id, at, kind in calls.values_list("entry", "at", "kind"):
        if entry_id in entries:
            signs[entries[entry_id].fleet_id, timezone.localdate(at)][entry_id].append((at, kind == Kind.SIGN_ON))
    if not signs:
        return
    finishes = whole.finishes_by_start()
    for start in whole.starts:
        if start.is_under_way or start.is_abandoned or not finishes[start.pk]:
            continue
        with_result = {finish.entry_id for finish in finishes[start.pk]}
        ended = max(filter(None, (finish.moment for finish in finishes[start.pk])), default=None)
        for entry_id, hers in signs[start.fleet_id, start.day].items():
            in_time = [sign for sign in hers if ended is None or sign[0] <= ended]
            if entry_id not in with_result and _came(in_time, start.at if start.has_signal else None):
                yield start, entries[entry_id]
