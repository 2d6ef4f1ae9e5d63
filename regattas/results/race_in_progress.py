"""The race that a committee means when it opens race day."""

from collections.abc import Mapping
from datetime import timedelta

from django.db.models import Exists, OuterRef
from django.utils import timezone

from regattas.models import Finish, Regatta, Start
from regattas.models.fleet import LAST_RACE
from regattas.results.afloat import may_be_sailing

_AN_EVENING = timedelta(hours=8)
_A_LONG_RACE = timedelta(days=4)  # After that it was only never closed, and must not catch next week's taps.


def race_in_progress(regatta: Regatta) -> int:
    starts = Start.objects.filter(race__regatta=regatta).select_related("race")
    annotated = starts.annotate(has_results=Exists(Finish.objects.filter(start=OuterRef("pk"))))
    return race_among(regatta, {start: start.has_results for start in annotated})


def race_among(regatta: Regatta, has_results: Mapping[Start, bool]) -> int:
    """Given all its starts, in order. Today's last race stays until the committee itself goes on to the next."""
    now, today, starts = timezone.now(), timezone.localdate(), list(has_results)
    lately = [start for start in starts if abs(start.at - now) < _A_LONG_RACE]  # Finding a day is slow.
    dated = [start for start in lately if start.has_day]  # An imported race without a date has today as a stand-in.
    todays = [start for start in dated if start.day == today or now - _AN_EVENING < start.at <= now]
    begun = [
        start for start in todays if start.is_under_way or has_results[start] or (start.has_signal and start.at <= now)
    ]
    recent = [start for start in starts if start.is_under_way and now - _A_LONG_RACE < start.at <= now]
    under_way = [start for start in begun or recent if start.is_under_way and not start.is_abandoned]
    for start in reversed(under_way):
        if start.has_signal and start.at <= now and may_be_sailing(start):
            return start.race.number
    if begun:
        return (under_way or begun)[-1].race.number
    if tapped := regatta.sightings.filter(is_undone=False, at__gt=now - _AN_EVENING).last():
        return tapped.race_number
    if prepared := [each for each in starts if not (has_results[each] or each.is_abandoned) and each.day >= today]:
        return prepared[0].race.number
    last = max((start.race.number for start in starts), default=0)
    return last if last and today > regatta.ends_on else min(last + 1, LAST_RACE)
