"""Keeping a club's rating lists. A change fills in ratings that were lacking, and replaces none unless asked to."""

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ratings.foundation.locks import locking
from ratings.foundation.refusals import save_checked
from regattas.actions.club_boats import take_club
from regattas.actions.events import take
from regattas.actions.finishes import look_up_rating
from regattas.actions.other_ratings import rate_everywhere
from regattas.entering.boat_marks import Marks
from regattas.entering.rating_lists import listed_rating
from regattas.entering.rating_used import check_scale
from regattas.models import Admission, Finish, Fleet, Regatta, ScoredEntry, ScoredFinish
from regattas.models.club_lists import ListedRating, RatingList
from registry.accounts.models import User

ROW_FACTS = ("rating_class", "sail_number", "boat_name", "rating")


def take_list(rating_list: RatingList, by: User) -> RatingList:
    stored = take_club(rating_list.club, by).rating_lists.filter(pk=rating_list.pk).first()
    if stored is None:
        raise ValidationError(_("This list has been removed in the meantime."))
    return stored


@transaction.atomic
def save_rating_list(rating_list: RatingList, *, by: User, keeps_rows: bool = False) -> RatingList:
    """With `keeps_rows`, a new list begins with the rows of the one that it replaces."""
    if rating_list.pk:
        stored = take_list(rating_list, by)
        if stored.rule != rating_list.rule:
            raise ValidationError({"rule": _("A list keeps its scale.")})
        save_checked(rating_list)
        _after_change(rating_list, stored)
        return rating_list
    club = take_club(rating_list.club, by)
    save_checked(rating_list)
    before = club.rating_lists.filter(rule=rating_list.rule, starts_on__lt=rating_list.starts_on).first()
    if keeps_rows and before:
        save_listed_ratings(rating_list, [ListedRating(**row) for row in before.rows.values(*ROW_FACTS)], by=by)
    return rating_list


@transaction.atomic
def remove_rating_list(rating_list: RatingList, *, by: User) -> None:
    """The list before it is in force again. Races that were sailed keep their ratings."""
    stored = take_list(rating_list, by)
    RatingList.objects.filter(pk=stored.pk).delete()
    _after_change(stored)


def check_listed_rating(row: ListedRating, rule: str) -> None:
    """It asks the database nothing."""
    row.clean_fields(exclude=["rating_list"])
    row.clean()
    check_scale(Fleet(rule=rule), row.rating)


@transaction.atomic
def save_listed_ratings(rating_list: RatingList, rows: Sequence[ListedRating], *, by: User) -> None:
    """New and changed rows, all or nothing. A published list can have two for one boat, so those are not refused."""
    stored = take_list(rating_list, by)
    changed, new = [row for row in rows if row.pk], [row for row in rows if not row.pk]
    if {row.pk for row in changed} - set(stored.rows.values_list("pk", flat=True)):
        raise ValidationError(_("This rating has been removed in the meantime."))
    for row in rows:
        row.rating_list = stored
        check_listed_rating(row, stored.rule)
    ListedRating.objects.bulk_update(changed, ROW_FACTS, batch_size=100)
    ListedRating.objects.bulk_create(new, batch_size=500)
    _after_change(stored)


@transaction.atomic
def save_listed_rating(row: ListedRating, *, by: User) -> None:
    marks = Marks.of(row)
    twins = [each for each in take_list(row.rating_list, by).rows.all() if Marks.of(each) == marks]
    if twins and row not in twins:
        raise ValidationError(_("%(name)s is in this list already. Change that rating.") % {"name": twins[0]})
    save_listed_ratings(row.rating_list, [row], by=by)


@transaction.atomic
def remove_listed_rating(row: ListedRating, *, by: User) -> None:
    stored = take_list(row.rating_list, by)
    stored.rows.filter(pk=row.pk).delete()
    _after_change(stored)


def _after_change(rating_list: RatingList, as_it_was: RatingList | None = None) -> None:
    RatingList.objects.filter(pk=rating_list.pk).update(stamp=uuid4())
    since = min(rating_list.starts_on, (as_it_was or rating_list).starts_on)
    on_scale = Fleet.objects.filter(rule=rating_list.rule).values("regatta")
    regattas = Regatta.objects.filter(club=rating_list.club_id, ends_on__gte=since, pk__in=on_scale)
    for regatta in locking(regattas.order_by("pk")):
        lacking = Finish.objects.filter(rating=None).with_finish()
        for fleet in regatta.fleets.filter(rule=rating_list.rule, is_combined=False):
            _look_up(fleet, lacking)
        rate_everywhere(regatta)


def _look_up(fleet: Fleet, finishes: QuerySet[Finish]) -> int:
    """For those of this fleet's boats that have no typed rating. Counts the ratings that changed."""
    listed = finishes.filter(entry__fleet=fleet, entry__admission=Admission.TYPED, entry__rating=None)
    changed = []
    for finish in listed.filter(typed_rating=None).select_related("entry", "start"):
        finish.entry.fleet, before = fleet, finish.rating
        with suppress(ValidationError):  # The entry list says why.
            look_up_rating(finish)
        if finish.rating != before:
            changed.append(finish)
    Finish.objects.bulk_update(changed, ["rating", "rating_symbol", "basis"], batch_size=100)
    return len(changed)


@transaction.atomic
def rate_again_from_lists(fleet: Fleet, from_race: int, *, by: User) -> int:
    """Sailed races take the list in force on their day, as it reads now. Counts the ratings that changed.

    A typed rating stays, and so does that of a boat for which the list has none.
    """
    regatta = fleet.regatta = take(fleet.regatta, by)
    sailed = Finish.objects.filter(start__race__number__gte=from_race).exclude(rating=None)
    # Scorings on one scale share their numbers, so a series within the season must follow the season.
    typed = ScoredEntry.objects.filter(fleet__regatta=regatta, fleet__rule=fleet.rule).exclude(rating=None)
    kept = ScoredFinish.objects.filter(
        fleet__regatta=regatta,
        fleet__rule=fleet.rule,
        finish__entry__in=fleet.members(),
        finish__start__race__number__gte=from_race,
    ).exclude(finish__entry__in=typed.values("entry"))
    changed = []
    for scored in kept.exclude(rating=None).select_related("finish__entry", "finish__start"):
        stand_in, before = copy(scored.finish.entry), scored.rating
        stand_in.fleet = fleet
        with suppress(ValidationError):
            scored.rating, _list = listed_rating(stand_in, scored.finish.start.day)
        if scored.rating != before:
            changed.append(scored)
    ScoredFinish.objects.bulk_update(changed, ["rating"], batch_size=100)
    return len({scored.finish_id for scored in changed}) + _look_up(fleet, sailed)
