"""Until when a request is in time. It is worked out when asked for, so it follows a finish that is corrected."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.db.models import Max, OuterRef, Subquery
from django.utils import timezone

from regattas.models import Case, Finish, ProtestTerms, Regatta, Start

_AFTER_THE_INCIDENT = timedelta(hours=2)  # 61.2(b)
_AFTER_A_DECISION = timedelta(hours=24)  # 63.7(b)
_ON_THE_LAST_DAY = timedelta(minutes=30)  # Both of those.


@dataclass(frozen=True)
class Limit:
    """The protest time limit of one start."""

    start: Start
    last_finish: datetime | None
    at: datetime | None  # None while the last finish is not known, and the committee has set nothing.
    is_set_by_hand: bool

    @property
    def has_passed(self) -> bool:
        return self.at is not None and self.at < timezone.now()


def terms_of(regatta: Regatta) -> ProtestTerms:
    return ProtestTerms.objects.filter(regatta=regatta).first() or ProtestTerms(regatta_id=regatta.pk)


def _last_finish(start: Start, last_time: datetime | None, longest: int | None) -> datetime | None:
    after_signal = start.at + timedelta(seconds=longest) if longest and start.has_signal else None
    return None if start.is_under_way else max(filter(None, [last_time, after_signal]), default=None)


class TimeLimits:
    """Those of a whole regatta, read once."""

    def __init__(self, regatta: Regatta) -> None:
        self.regatta, self.terms = regatta, terms_of(regatta)
        starts = Start.objects.filter(race__regatta=regatta).select_related("race", "fleet", "protest_limit")
        # Not `Start.last_finish`, which would fetch every finish of a season.
        hers = Finish.objects.filter(start=OuterRef("pk")).values("start")
        timed = starts.annotate(
            last_time=Subquery(hers.annotate(most=Max("at")).values("most")),
            longest=Subquery(hers.annotate(most=Max("seconds")).values("most")),
        )
        self._last_finishes: dict[Start, datetime | None] = {
            each: _last_finish(each, each.last_time, each.longest) for each in timed
        }
        self._sailed: dict[tuple[int, date], list[Start]] = defaultdict(list)
        in_order = sorted(self._last_finishes, key=lambda start: (-start.race.number, start.pk))
        for start in in_order:
            if not start.is_abandoned:
                self._sailed[start.fleet_id, start.day].append(start)
        self.all = [self._limit(start) for start in in_order]

    def _limit(self, start: Start) -> Limit:
        deciding = start
        if self.terms.is_daily:
            deciding = next(iter(self._sailed[start.fleet_id, start.day]), start)
        own = getattr(start, "protest_limit", None)
        if given := own or getattr(deciding, "protest_limit", None):
            return Limit(start, None, given.at, is_set_by_hand=own is not None)
        last = self._last_finishes[deciding]
        return Limit(start, last, last and last + self.terms.period, is_set_by_hand=False)

    def of_day(self, day: date) -> list[Limit]:
        return [limit for limit in self.all if limit.start.day == day]

    @property
    def latest(self) -> list[Limit]:
        """Those of the last day on which there was a start, and any that still run."""
        day = max((limit.start.day for limit in self.all), default=None)
        return [limit for limit in self.all if limit.start.day == day or (limit.at and not limit.has_passed)]

    @property
    def runs_until(self) -> datetime | None:
        """The last limit that has not passed."""
        return max((limit.at for limit in self.all if limit.at and not limit.has_passed), default=None)

    def for_case(self, case: Case) -> datetime | None:
        """None where the rules name no time, or it depends on what only the protest committee can find out."""
        if case.kind == Case.Kind.INQUIRY:
            return None
        if case.about:
            return self._after_decision(case, case.about)
        if case.kind == Case.Kind.REOPENING or not case.is_on_the_water:
            return None
        limit = _last_of([limit for limit in self.all if limit.start.race_id == case.race_id], case)
        if limit and case.kind == Case.Kind.REDRESS and case.happened_at:
            return max(limit, case.happened_at + _AFTER_THE_INCIDENT)
        return limit

    def is_late(self, case: Case) -> bool:
        limit = self.for_case(case)
        return limit is not None and case.received_at > limit

    def _after_decision(self, case: Case, earlier: Case) -> datetime | None:
        """A party is taken to be told when the decision is posted."""
        if case.committee == Case.Committee.PROTEST:  # The limits of 63.7(b) are for parties.
            return None
        postings = [each.posted_at for each in earlier.decisions.all() if each.posted_at <= case.received_at]
        if not postings:
            return None
        told, last_day = max(postings), self.regatta.ends_on
        if timezone.localdate(told) == last_day:
            return told + _ON_THE_LAST_DAY
        if case.kind != Case.Kind.REOPENING:
            return None
        if timezone.localdate(told) == last_day - timedelta(days=1):
            return _last_of(self.of_day(last_day), case) if self.of_day(last_day) else told + _AFTER_A_DECISION
        return told + _AFTER_A_DECISION


def _last_of(limits: list[Limit], case: Case) -> datetime | None:
    """Of the starts in which the parties sailed, the one that leaves the most time."""
    fleets = {party.entry.fleet_id for party in case.parties.all() if party.entry}
    times = [limit.at for limit in limits if not fleets or limit.start.fleet_id in fleets]
    return max(filter(None, times)) if times and all(times) else None
