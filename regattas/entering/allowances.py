"""The entry list with each boat's rating, and the seconds per hour between rivals."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.core.exceptions import ValidationError
from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _

from ratings.display import translated
from ratings.rules.hvz2022.bands import BANDS
from regattas.entering.rating_used import (
    NO_RATING,
    RatingUsed,
    bands_offered,
    choices_of_rating,
    rating_for_event,
    rating_on,
    usual_choice,
)
from regattas.models import Admission, Entry, Finish, Fleet, ScoredEntry
from regattas.models.fleet import LAST_RACE
from regattas.scoring.handicaps import ON_DISTANCE, PROGRESSIVE, SCRATCH
from regattas.scoring.system import half_up
from registry.certificates.models import Certificate
from registry.certificates.validity import certificates_at_hand


@dataclass(frozen=True)
class Listed:
    entry: Entry
    used: RatingUsed | None = None
    problem: str = ""  # Why she has no rating on race day, or will have none on the last day.
    certificate: Certificate | None = None
    note: str = ""  # The wind bands that her paper lacks.


@dataclass(frozen=True)
class Allowances:
    entry: Entry
    rating: RatingUsed | None
    winds: list[str]  # One column each; a single empty one under a rule without wind bands.
    rivals: list[tuple[Entry, RatingUsed | None, list[int | Decimal | None]]]
    is_per_mile: bool = False  # Time on distance. Otherwise the seconds are per hour.


def listed(entry: Entry, band: str = "") -> Listed:
    found = rated = _listed(entry, band)
    has_bands = entry.fleet.rule == "hvz2022" and not band
    if has_bands and not found.used:
        rated = next((item for each in BANDS[1:] if (item := _listed(entry, each.letter)).used), found)
    certificate = rated.used.certificate if rated.used else None
    if not (has_bands and certificate and certificate.is_recorded):
        return replace(found, certificate=certificate, note=found.used.source if found.used else "")
    offered = bands_offered(certificate, entry.rating_symbol)
    lacking = "; ".join(translated(each.label) for each in BANDS if each.letter not in offered)
    note = _("Her meetbrief has no rating for: %(bands)s.") % {"bands": lacking} if lacking else ""
    return Listed(entry, found.used, rated.problem, certificate, note)


def _listed(entry: Entry, band: str) -> Listed:
    regatta = entry.regatta
    try:
        used = rating_on(entry, regatta.race_day, band)
    except ValidationError as refusal:
        if getattr(refusal, "code", None) == NO_RATING:  # What an earlier list gave her is not hers any more.
            return Listed(entry, None, " ".join(refusal.messages))
        try:
            return Listed(entry, rating_for_event(entry, band), " ".join(refusal.messages))
        except ValidationError:
            return Listed(entry, None, " ".join(refusal.messages))
    try:
        if regatta.race_day != regatta.ends_on and used.certificate:
            rating_on(entry, regatta.ends_on, band)
    except ValidationError as refusal:
        return Listed(entry, used, " ".join(refusal.messages))
    return Listed(entry, used)


def entry_list(fleet: Fleet, band: str = "", day: date | None = None) -> list[Listed]:
    """On this fleet's scale, which leaves out another fleet's boat that has no rating on it. `day` is a race's."""
    entries = sorted(fleet.members(), key=lambda entry: entry.sail_order)
    prefetch_related_objects(entries, "regatta", "fleet", "boat")
    boats = [entry.boat for entry in entries if entry.boat and fleet.is_on_certificates]
    with certificates_at_hand(boats, fleet.rule):
        return _rows(fleet, entries, band, day)


def _rows(fleet: Fleet, entries: list[Entry], band: str, day: date | None) -> list[Listed]:
    visitors = [entry for entry in entries if entry.fleet_id != fleet.pk]
    typed = _typed_for(fleet, visitors) if visitors and fleet.rule != SCRATCH else {}
    rows = []
    for entry in entries:
        is_as_entered = entry.fleet_id == fleet.pk or (fleet.rule != SCRATCH and fleet.shares_ratings_with(entry.fleet))
        if entry.pk in typed:
            rows.append(Listed(entry, RatingUsed(typed[entry.pk], basis=Admission.TYPED)))
        elif is_as_entered:
            rows.append(_on_day(entry, day, band) if day else listed(entry, band))
        else:
            visitor = _as_if_entered(entry, fleet)
            row = _on_day(visitor, day, band) if day else listed(visitor, band)
            if row.used or row.certificate or (band and listed(visitor).certificate):
                rows.append(replace(row, entry=entry))
    return rows


def _on_day(entry: Entry, day: date, band: str) -> Listed:
    try:
        used = rating_on(entry, day, band)
        return Listed(entry, used, note=used.source)
    except ValidationError as refusal:
        return Listed(entry, None, " ".join(refusal.messages))


def _typed_for(fleet: Fleet, visitors: list[Entry]) -> dict[int, Decimal]:
    """Her number in this scoring or, if her own fleet races on another scale, in any scoring on this one."""
    rows = ScoredEntry.objects.filter(fleet__regatta=fleet.regatta_id, fleet__rule=fleet.rule).order_by("-fleet")
    lacking = {entry.pk for entry in visitors if not fleet.shares_ratings_with(entry.fleet)}
    typed = [(row.fleet_id, row.entry_id, row.rating) for row in rows if row.rating is not None]
    elsewhere = {entry: rating for _scoring, entry, rating in typed if entry in lacking}
    return elsewhere | {entry: rating for scoring, entry, rating in typed if scoring == fleet.pk}


def _as_if_entered(entry: Entry, fleet: Fleet) -> Entry:
    visitor = copy(entry)
    visitor.fleet, visitor.rating = fleet, None
    visitor.admission = Admission.CERTIFICATE if fleet.is_on_certificates else Admission.TYPED
    if entry.rating_symbol not in choices_of_rating(fleet):
        visitor.rating_symbol = usual_choice(fleet, None)
    return visitor


def published_numbers(fleet: Fleet) -> dict[int, Decimal]:
    """By entry: the NHC or ECHO number with which the latest published results leave her."""
    publication = fleet.regatta.publications.first() if fleet.rule in PROGRESSIVE else None
    return {
        row["id"]: Decimal(row["next_rating"])
        for each in (publication.results["fleets"] if publication else ())
        if each.get("id") == fleet.pk
        for row in each["standings"]
        if row.get("next_rating")
    }


def with_moved_numbers(
    fleet: Fleet, rows: list[Listed], numbers: Mapping[int, Decimal], before: int = LAST_RACE + 1
) -> list[Listed]:
    """`numbers` are what the races made of them. One that the committee has given her since replaces hers."""
    if not numbers:
        return rows
    sharing = [row.entry for row in rows if fleet.shares_ratings_with(row.entry.fleet)]
    at_home = Finish.objects.filter(entry__in=sharing, typed_rating=None, start__race__number__lt=before)
    here = fleet.scored_finishes.filter(finish__start__race__number__lt=before)
    given = dict(at_home.exclude(rating=None).order_by("start__race__number").values_list("entry", "rating"))
    given.update(
        here.exclude(rating=None).order_by("finish__start__race__number").values_list("finish__entry", "rating")
    )
    return [
        replace(row, used=replace(row.used, value=numbers[row.entry.pk]))
        if row.used and row.entry.pk in numbers and given.get(row.entry.pk, row.used.value) == row.used.value
        else row
        for row in rows
    ]


def seconds_given(own: Fraction, rival: Fraction) -> int:
    """For each hour that she sails, how much later the rival may finish and still be level."""
    exact = 3600 * (own / rival - 1)
    return int(half_up(abs(exact), 0)) * (1 if exact > 0 else -1)


def allowances(
    fleet: Fleet, only: Entry | None = None, numbers: Mapping[int, Decimal] | None = None
) -> list[Allowances]:
    """One for each boat with a rating, or for that one. Moving `numbers` are the published ones unless given.

    A correction for current is not known before the start, and is left out.
    """
    bands = BANDS if fleet.rule == "hvz2022" else BANDS[:1]
    numbers = published_numbers(fleet) if numbers is None else numbers
    lists = [with_moved_numbers(fleet, entry_list(fleet, band.letter), numbers) for band in bands]
    rows, winds = lists[0], [translated(band.label) for band in bands] if len(bands) > 1 else [""]
    ratings = [{row.entry.pk: row.used.value for row in each if row.used} for each in lists]
    factors = [{pk: fleet.factor(rating) for pk, rating in column.items()} for column in ratings]
    rated = [row for row in rows if any(row.entry.pk in column for column in ratings)]
    is_per_mile = fleet.rule in ON_DISTANCE and not fleet.is_level
    fastest_first = sorted(
        rated, key=lambda row: Fraction(ratings[0][row.entry.pk]) if is_per_mile else -factors[0].get(row.entry.pk, 0)
    )

    def between(own: int, rival: int) -> list[int | Decimal | None]:
        if is_per_mile:
            return [ratings[0][rival] - ratings[0][own]]
        return [seconds_given(each[own], each[rival]) if {own, rival} <= each.keys() else None for each in factors]

    return [
        Allowances(
            row.entry,
            row.used,
            winds,
            [
                (each.entry, each.used, between(row.entry.pk, each.entry.pk))
                for each in fastest_first
                if each is not row
            ],
            is_per_mile,
        )
        for row in rated
        if only in (None, row.entry)
    ]
