"""Keeps a boat's rating on race day in each scoring whose scale is not her own fleet's.

These are for actions that have locked the regatta. A boat without such a rating is left out of that scoring, which
says so; her finish is never refused for it.
"""

from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, Q, QuerySet

from ratings.foundation.prepared import Prepared
from regattas.entering.rating_used import choices_of_rating, rating_on, usual_choice
from regattas.models import Admission, Entry, Finish, Fleet, Regatta, ScoredEntry, ScoredFinish
from regattas.scoring.handicaps import SCRATCH


@Prepared
def _with_numbers_of_their_own(regatta: Any) -> QuerySet[Fleet]:
    own_numbers = ScoredEntry.objects.filter(Q(is_picked=True) | Q(rating__isnull=False), fleet=OuterRef("pk"))
    return Fleet.objects.filter(Q(has_own_scale=True) | Exists(own_numbers), regatta=regatta).exclude(rule=SCRATCH)


def _scorings_of_other_boats(regatta: Regatta) -> list[Fleet]:
    fleets = _with_numbers_of_their_own(regatta.pk)
    for fleet in fleets:
        fleet.regatta = regatta
    return fleets


def _members(fleet: Fleet, only: Entry | None, scored: dict[int, ScoredEntry]) -> list[Entry]:
    """For one boat, the others are not read."""
    if only is None:
        return fleet.members()
    sources = [source.pk for source in fleet.sources.all()]
    return [entry for entry in Entry.objects.filter(pk=only.pk) if fleet.picks(entry, sources, scored.get(entry.pk))]


class _OtherRatings:
    def __init__(self, fleet: Fleet, only: Entry | None = None) -> None:
        self.fleet, homes = fleet, fleet.regatta.fleets.in_bulk()
        hers = Q(entry=only) if only else Q()
        self.scored = {row.entry_id: row for row in fleet.scored_entries.filter(hers)}
        # A series within the season need not have the numbers typed again that the season has on the same scale.
        on_scale = ScoredEntry.objects.filter(hers, fleet__regatta=fleet.regatta_id, fleet__rule=fleet.rule)
        self.typed = dict(on_scale.exclude(rating=None).order_by("-fleet").values_list("entry", "rating"))
        self.entries = {}
        for entry in _members(fleet, only, self.scored):
            entry.fleet, entry.regatta = homes[entry.fleet_id], fleet.regatta
            own = self.scored[entry.pk].rating if entry.pk in self.scored else None
            if own is not None:
                self.typed[entry.pk] = own
            if own is not None or not fleet.shares_ratings_with(entry.fleet):
                self.entries[entry.pk] = entry

    def on(self, entry: Entry, day: date, band: str = "") -> Decimal | None:
        """As if she were entered in this scoring."""
        if (typed := self.typed.get(entry.pk)) is not None:
            return typed
        stand_in = copy(entry)
        stand_in.fleet, stand_in.rating = self.fleet, None
        stand_in.admission = Admission.CERTIFICATE if self.fleet.is_on_certificates else Admission.TYPED
        if entry.rating_symbol not in choices_of_rating(self.fleet):
            stand_in.rating_symbol = usual_choice(self.fleet, None)
        try:
            return rating_on(stand_in, day, band if self.fleet.rule == "hvz2022" else "").value
        except ValidationError:
            return None


def find_other_ratings(regatta: Regatta, day: date, only: Entry | None = None) -> None:
    """Notes who has a rating there, since a boat that has yet to sail counts as an entry too (A5.2)."""
    find_other_ratings_on(regatta, [day], only)


def find_other_ratings_on(regatta: Regatta, days: Sequence[date], only: Entry | None = None) -> None:
    """On any of these days."""
    for fleet in _scorings_of_other_boats(regatta):
        ratings, found = _OtherRatings(fleet, only), []
        for entry in ratings.entries.values():
            scored = ratings.scored.get(entry.pk) or ScoredEntry(fleet=fleet, entry=entry)
            if (
                not scored.is_rated
                and scored.rating is None
                and any(ratings.on(entry, day) is not None for day in days)
            ):
                found.append(ScoredEntry(fleet=fleet, entry=entry, is_rated=True))
        ScoredEntry.objects.bulk_create(
            found, update_conflicts=True, unique_fields=["fleet", "entry"], update_fields=["is_rated"]
        )


def forget_other_ratings(finishes: QuerySet[Finish]) -> None:
    """When they get another day or wind band. A typed number holds in any, and she may have a newer one by now."""
    typed = ScoredEntry.objects.filter(entry=OuterRef("finish__entry"), fleet__rule=OuterRef("fleet__rule"))
    ScoredFinish.objects.filter(~Exists(typed.exclude(rating=None)), finish__in=finishes).update(rating=None)


def _as_at_the_time(fleet: Fleet, found: list[ScoredFinish]) -> None:
    """A finish that is added afterwards gets the typed number of her next race, and not one that was typed since."""
    if not found:
        return
    kept = fleet.scored_finishes.exclude(rating=None).filter(
        finish__entry__in={row.finish.entry_id for row in found},
        finish__start__race__number__gt=min(row.finish.start.race.number for row in found),
    )
    later = defaultdict(list)
    for each in kept.select_related("finish__start__race").order_by("finish__start__race__number"):
        later[each.finish.entry_id].append(each)
    for row in found:
        start = row.finish.start
        for each in later[row.finish.entry_id]:
            if each.finish.start.race.number > start.race.number and each.finish.start.at >= start.at:
                row.rating = each.rating
                break


def rate_in_other_scorings(
    regatta: Regatta, finishes: QuerySet[Finish], *, are_new: bool = True, only: Entry | None = None
) -> None:
    """A rating that is kept already stays. Unless the finishes `are_new`, it is the numbers that are."""
    for fleet in _scorings_of_other_boats(regatta):
        ratings, kept = _OtherRatings(fleet, only), fleet.scored_finishes.exclude(rating=None).values("finish")
        lacking = finishes.filter(entry__in=ratings.entries).exclude(at=None, seconds=None).exclude(pk__in=kept)
        found = [
            ScoredFinish(fleet=fleet, finish=finish, rating=rating)
            for finish in lacking.select_related("start__race")
            if (rating := ratings.on(ratings.entries[finish.entry_id], finish.start.day, finish.start.band)) is not None
        ]
        if are_new:
            _as_at_the_time(fleet, [row for row in found if row.finish.entry_id in ratings.typed])
        ScoredFinish.objects.bulk_create(
            found, update_conflicts=True, unique_fields=["fleet", "finish"], update_fields=["rating"]
        )


def expected_elsewhere(regatta: Regatta, finishes: list[Finish]) -> list[ScoredFinish]:
    """What these unsaved finishes would be rated at in the other scorings. It stores nothing, and needs no lock."""
    return [
        ScoredFinish(fleet=ratings.fleet, finish=finish, rating=ratings.on(entry, finish.start.day, finish.start.band))
        for ratings in map(_OtherRatings, _scorings_of_other_boats(regatta))
        for finish in finishes
        if (entry := ratings.entries.get(finish.entry_id))
    ]


def rate_everywhere(regatta: Regatta, only: Entry | None = None) -> None:
    """After a change in who is scored where."""
    find_other_ratings(regatta, regatta.race_day, only)
    finishes = only.finishes.all() if only else Finish.objects.filter(entry__regatta=regatta)
    rate_in_other_scorings(regatta, finishes, are_new=False, only=only)
