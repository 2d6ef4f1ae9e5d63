"""Entering boats, and the grounds on which they are admitted."""

from contextlib import suppress
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from ratings.foundation.refusals import locked, save_checked
from ratings.rules import RULES
from ratings.rules.core.numbers import round_half_up
from ratings.rules.pzz2009.protest import is_disqualified_in_class, is_disqualified_on_handicap
from regattas.actions.events import take
from regattas.actions.finishes import look_up_rating
from regattas.actions.other_ratings import find_other_ratings, rate_everywhere
from regattas.entering.eligibility import check_fits, check_mix
from regattas.entering.entry_index import EntryIndex
from regattas.entering.rating_used import (
    TYPED_ADMISSIONS,
    certificate_entered_on,
    check_rated,
    check_scale,
    choices_of_rating,
    rating_for_event,
    usual_choice,
)
from regattas.entering.telling_apart import check_told_apart
from regattas.models import Admission, Entry, Fleet
from regattas.scoring.handicaps import SCRATCH
from registry.accounts.models import User
from registry.stamboek.access import require_owner
from registry.stamboek.models import Boat

_LONGEST_NAME = 80
_OF_THE_DAY = ("helm", "crew", "sailed_as")


@transaction.atomic
def add_entry(fleet: Fleet, boat: Boat, *, by: User, rating_symbol: str | None = None, helm: str = "") -> Entry:
    """Enter a boat under one of her certificate's ratings, the usual one unless another is named."""
    return admit(Entry(fleet=fleet, boat=boat, rating_symbol=rating_symbol or "", helm=helm), by=by)


@transaction.atomic
def admit(entry: Entry, *, by: User, among: EntryIndex | None = None) -> Entry:
    """Store a new entry on any ground: a boat of the register, or a guest with her name and number.

    `among` is for a caller who enters many, and keeps it up to date while it holds the regatta.
    """
    entry.regatta = entry.fleet.regatta = take(entry.fleet.regatta, by)
    return _store_new(entry, among)


def _store_new(entry: Entry, among: EntryIndex | None = None) -> Entry:
    save_checked(prepared(entry, among))
    find_other_ratings(entry.regatta, entry.regatta.race_day, only=entry)
    return entry


@transaction.atomic
def enter_own_boat(fleet: Fleet, boat: Boat, *, by: User, rating_symbol: str = "", helm: str = "") -> Entry:
    fleet.regatta = locked(fleet.regatta)
    require_owner(by, boat)
    if not fleet.regatta.is_open_for_entry:
        raise ValidationError(_("Entries are closed. Ask the race committee."))
    return _store_new(Entry(regatta=fleet.regatta, fleet=fleet, boat=boat, rating_symbol=rating_symbol, helm=helm))


def prepared(entry: Entry, among: EntryIndex | None = None) -> Entry:
    """The new entry with the register's facts filled in, if it would be accepted. Stores nothing."""
    boat, fleet = entry.boat, entry.fleet
    if entry.pk or (boat and entry.regatta.entries.filter(boat=boat).exists()):
        raise ValidationError({"boat": _("%(boat)s is already entered.") % {"boat": boat or entry}})
    if fleet.rule not in RULES:
        entry.admission = Admission.TYPED
    _tidy(entry)
    if boat:
        try:
            _fill_in(entry, boat)
        except ValidationError as refusal:
            raise ValidationError({"boat": refusal.messages}) from refusal
    entry.rating_symbol = entry.rating_symbol or usual_choice(fleet, None)
    _check(entry, among)
    return entry


def checked_in_new_fleet(entry: Entry, fleet: Fleet) -> Entry:
    """Under another rule she is admitted anew: on her certificate, or on a statement if she has a typed rating."""
    is_same_rule, entry.fleet = entry.fleet.rule == fleet.rule, fleet
    if not is_same_rule:
        stated = Admission.CERTIFICATE if entry.boat and entry.rating is None else Admission.STATEMENT
        entry.admission, entry.rating_symbol = stated if fleet.is_on_certificates else Admission.TYPED, ""
        if entry.boat:
            _fill_in(entry, entry.boat)
        entry.rating_symbol = entry.rating_symbol or usual_choice(fleet, None)
    _tidy(entry)
    _check(entry)
    return entry


def _tidy(entry: Entry) -> None:
    """A rule's classes are capitals, and a dinghy's is a name. A boat without a name goes by her helm's."""
    entry.rating_class = entry.rating_class.strip()
    if entry.fleet.is_on_certificates:
        entry.rating_class = entry.rating_class.upper()
    entry.boat_name = entry.boat_name or entry.helm[:_LONGEST_NAME]


def _fill_in(entry: Entry, boat: Boat) -> None:
    number = boat.sail_number
    entry.boat_name, entry.sail_number = boat.name, str(number or entry.sail_number)
    entry.rating_class = entry.rating_class or (number.insignia if number and boat.is_dutch else "")
    entry.length = entry.length or boat.length
    if certificate := certificate_entered_on(entry):
        entry.rating_symbol = entry.rating_symbol or usual_choice(entry.fleet, certificate)
        entry.boat_name, entry.sail_number = certificate.boat_name, certificate.sail_number
        entry.rating_class = certificate.rating_class
        entry.length = round_half_up(certificate.length, 2) if certificate.length else entry.length


def _others(entry: Entry, among: EntryIndex | None) -> list[Entry]:
    """The entries that she is held against."""
    if among is None:
        return list(entry.regatta.entries.exclude(pk=entry.pk).select_related("boat", "fleet"))
    rivals = among.rivals(entry)
    return list(entry.regatta.entries.filter(pk__in=rivals).select_related("boat", "fleet")) if rivals else []


def _check(entry: Entry, among: EntryIndex | None = None) -> None:
    fleet, others = entry.fleet, _others(entry, among)
    if fleet.rule == SCRATCH:
        entry.rating = None
    if (entry.admission == Admission.TYPED) == (fleet.rule in RULES):
        raise ValidationError({"admission": _("This fleet does not admit boats in that way.")})
    if entry.rating is not None and entry.admission not in TYPED_ADMISSIONS:
        raise ValidationError(
            {"rating": _("On that ground a typed rating does not count. Clear it, or choose another ground.")}
        )
    if entry.rating_symbol not in (choices_of_rating(fleet) or [""]):
        raise ValidationError({"rating_symbol": _("That is not one of this fleet's ratings.")})
    if entry.base_rating is not None:
        check_scale(fleet, entry.base_rating, "base_rating")
    check_told_apart(entry, others)
    check_fits(entry)
    check_mix([*(other for other in others if other.fleet == fleet), entry])
    check_rated(entry)


@transaction.atomic
def change_entry(entry: Entry, *, rating_symbol: str, helm: str, by: User) -> Entry:
    """Correct an entry. Another choice of rating applies to her races so far too, each from its own certificate."""
    take(entry.regatta, by)
    entry = locked(entry)
    entry.rating_symbol, entry.helm = rating_symbol, helm
    return readmit(entry, by=by)


@transaction.atomic
def readmit(
    entry: Entry,
    *,
    by: User,
    from_race: int | None = None,
    is_correction: bool = False,
    aboard_from: int | None = None,
    among: EntryIndex | None = None,
) -> Entry:
    """Store the changes made to this instance.

    Another ground or typed rating applies from `from_race`, or else to races that she has yet to sail: a new rating
    list changes no result by itself. So does another helm, crew or number in her sail, unless it `is_correction` of
    one that was never right. `aboard_from` gives those, and her sail number, a first race of their own.
    """
    entry.regatta = entry.fleet.regatta = take(entry.regatta, by)
    stored = locked(entry)
    if (stored.fleet_id, stored.boat_id) != (entry.fleet_id, entry.boat_id):
        raise ValidationError(_("An entry keeps its fleet and its boat."))
    if is_correction and entry.boat_name == stored.boat_name == stored.helm:
        entry.boat_name = ""
    _tidy(entry)
    grounds = (
        "rating_symbol",
        "admission",
        "rating",
        "base_rating",
        "rating_class",
        "length",
        "sailed_as",
        "sail_number",
    )
    if any(getattr(stored, name) != getattr(entry, name) for name in grounds):
        _check(entry, among)
    elif entry.boat_name != stored.boat_name:
        check_told_apart(entry, _others(entry, among))
    save_checked(entry)
    if not is_correction:
        _keep_who_sailed(stored, entry, aboard_from or from_race)
        if aboard_from and stored.number_in_sail not in ("", entry.number_in_sail):
            earlier = entry.finishes.filter(start__race__number__lt=aboard_from, sailed_as="")
            earlier.update(sailed_as=stored.number_in_sail)
    _rate_again(stored, entry, from_race)
    rate_everywhere(entry.regatta, only=entry)
    return entry


def _keep_who_sailed(stored: Entry, entry: Entry, from_race: int | None) -> None:
    """A name that was not known before is filled in, for her earlier races too."""
    earlier = entry.finishes.filter(start__race__number__lt=from_race) if from_race else entry.finishes.all()
    for name in _OF_THE_DAY:
        was = stored.number_in_sail if name == "sailed_as" else getattr(stored, name)
        if was and getattr(stored, name) != getattr(entry, name):
            earlier.filter(**{name: ""}).update(**{name: was})


def _rate_again(stored: Entry, entry: Entry, from_race: int | None) -> None:
    if entry.admission == Admission.TYPED:
        for finish in entry.finishes.filter(rating=None).with_finish().select_related("start"):
            with suppress(ValidationError):  # No list has one for her yet, and the entry list says so.
                look_up_rating(finish)
                finish.save()
    for finish in entry.finishes.exclude(rating=None).select_related("start__race"):
        is_as_admitted = entry.admission == finish.basis == Admission.HIGHEST or (
            finish.certificate and entry.admission in (Admission.CERTIFICATE, Admission.LIMITED)
        )
        if from_race is not None and finish.start.race.number >= from_race:
            finish.certificate = None
        elif entry.rating_symbol == stored.rating_symbol or not is_as_admitted:
            continue
        look_up_rating(finish)
        finish.save()


@transaction.atomic
def apply_protest(entry: Entry, *, measured_vi: Decimal, measured_class: str = "", by: User) -> bool:
    """A technical protest under Formuła PZŻ (part II). True if she loses the races sailed so far."""
    take(entry.regatta, by)
    entry = locked(entry)
    if entry.fleet.rule != "pzz2009":
        raise ValidationError(_("Only Formuła PZŻ has this protest."))
    entry.protested_rating = check_scale(entry.fleet, measured_vi, "measured_vi")
    if entry.fleet.is_level:
        is_lost = is_disqualified_in_class(entry.rating_class, measured_class or None, within_tr=bool(measured_class))
    else:
        last = entry.finishes.exclude(rating=None).order_by("start__race__number").last()
        declared = last.rating if last and last.rating else rating_for_event(entry).value
        is_lost = is_disqualified_on_handicap(declared, measured_vi)
    if is_lost:
        entry.disqualified_to_race = (
            entry.fleet.starts.filter(finishes__isnull=False).aggregate(last=Max("race__number"))["last"] or 0
        )
        entry.admission, entry.rating = Admission.PROTEST, measured_vi
    save_checked(entry)
    return is_lost


def _remove(entry: Entry) -> None:
    if entry.finishes.exists():
        raise ValidationError(_("She has results. Remove her with them under “Put a mistake right”."))
    entry.delete()


@transaction.atomic
def remove_entry(entry: Entry, *, by: User) -> None:
    take(entry.regatta, by)
    _remove(entry)


@transaction.atomic
def withdraw_own_entry(boat: Boat, entry: Entry, *, by: User) -> None:
    """Not once her fleet has started: the number of entries sets other boats' points (A5.2)."""
    regatta = locked(entry.regatta)
    require_owner(by, boat)
    if entry.boat != boat or not regatta.is_open_for_entry or entry.fleet.starts.exists():
        raise ValidationError(_("Entries are closed. Ask the race committee."))
    _remove(entry)
