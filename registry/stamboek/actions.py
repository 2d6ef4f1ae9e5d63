"""Changes to the stamboek. Each is one transaction; `on` is the day it takes effect, today unless given."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from ratings.foundation.refusals import locked, save_checked
from ratings.rules.tvf.classes import CLASSES
from registry.accounts.access import require_role
from registry.accounts.models import Role, User
from registry.stamboek.models import Boat, BoatEvent, Owner, Ownership, SailNumber


def effective_day(on: date | None, not_before: date | None = None, field: str = "on") -> date:
    today = timezone.localdate()
    day = on or today
    if day > today:
        raise ValidationError({field: _("This date is in the future.")})
    if not_before and day < not_before:
        raise ValidationError({field: _("This cannot be before %(day)s.") % {"day": date_format(not_before)}})
    return day


def _record(boat: Boat, kind: str, day: date, by: User, before: object = "", after: object = "") -> None:
    BoatEvent.objects.create(boat=boat, kind=kind, day=day, recorded_by=by, before=str(before), after=str(after))


def _stored(owner: Owner) -> Owner:
    return owner if owner.pk else save_checked(owner)


@transaction.atomic
def enter_boat(boat: Boat, *, owner: Owner, by: User, on: date | None = None) -> Boat:
    """Enter a new boat, with an owner who may be new too."""
    require_role(by, Role.REGISTRAR)
    if boat.pk:
        raise ValidationError(_("This boat is already in the stamboek."))
    day = effective_day(on)
    save_checked(boat)
    Ownership.objects.create(boat=boat, owner=_stored(owner), since=day)
    _record(boat, BoatEvent.Kind.ENTERED, day, by)
    return boat


@transaction.atomic
def update_boat(boat: Boat, *, by: User, on: date | None = None) -> Boat:
    """Store the changes made to this instance."""
    require_role(by, Role.REGISTRAR)
    day = effective_day(on)
    stored = locked(boat)
    save_checked(boat)
    if stored.name != boat.name:
        _record(boat, BoatEvent.Kind.NAME, day, by, stored.name, boat.name)
    if stored.ship_type != boat.ship_type:
        _record(boat, BoatEvent.Kind.SHIP_TYPE, day, by, stored.get_ship_type_display(), boat.get_ship_type_display())
    if stored.plaquette != boat.plaquette:
        _record(boat, BoatEvent.Kind.PLAQUETTE, day, by, stored.plaquette, boat.plaquette)
    return boat


@transaction.atomic
def update_owner(owner: Owner, *, by: User) -> Owner:
    """Store the changes made to this instance."""
    require_role(by, Role.REGISTRAR)
    stored = locked(owner)
    save_checked(owner)
    if stored.name != owner.name:
        for ownership in owner.ownerships.filter(until=None).order_by("boat_id"):
            _record(locked(ownership.boat), BoatEvent.Kind.OWNER_NAME, timezone.localdate(), by)
    return owner


@transaction.atomic
def record_sale(boat: Boat, *, owner: Owner, by: User, on: date | None = None) -> Ownership:
    require_role(by, Role.REGISTRAR)
    ending = locked(boat).ownership
    if ending.owner_id == owner.pk:
        raise ValidationError({"owner": _("This is her owner already.")})
    ending.until = day = effective_day(on, not_before=ending.since)
    ending.save()
    _record(boat, BoatEvent.Kind.SOLD, day, by)
    return Ownership.objects.create(boat=boat, owner=_stored(owner), since=day)


@transaction.atomic
def give_owner_login(owner: Owner, *, by: User) -> User:
    """Link the owner to the account with their email address, made without a password if there is none."""
    require_role(by, Role.REGISTRAR)
    owner = locked(owner)
    if owner.user:
        return owner.user
    if not owner.email:
        raise ValidationError(_("Fill in the owner's email address first: it becomes their username."))
    accounts = list(User.objects.filter(Q(email__iexact=owner.email) | Q(username__iexact=owner.email)))
    if len(accounts) > 1:
        raise ValidationError(_("Several accounts have this email address. An administrator can link the right one."))
    if accounts:
        owner.user = accounts[0]
    else:
        user = User(username=owner.email.lower(), email=owner.email, last_name=owner.name)
        user.set_unusable_password()
        owner.user = save_checked(user)
    owner.save()
    return owner.user


def next_free_number(insignia: str) -> int:
    """The lowest number that no boat in this class has ever carried."""
    taken = set(SailNumber.objects.filter(insignia=insignia).values_list("number", flat=True))
    return next(number for number in range(1, len(taken) + 2) if number not in taken)


@transaction.atomic
def give_sail_number(
    boat: Boat, *, insignia: str, number: int | None = None, by: User, on: date | None = None
) -> SailNumber:
    """Give her this number, or the next free one, in place of any she carries (A.8.1)."""
    require_role(by, Role.FEDERATION)
    if insignia not in CLASSES:
        raise ValidationError({"insignia": _("There is no class %(name)s.") % {"name": insignia}})
    boat = locked(boat)
    ending = boat.sail_number
    if ending and ending.insignia == insignia and number in (None, ending.number):
        raise ValidationError(_("She already carries %(number)s.") % {"number": ending})
    entered_on = boat.events.get(kind=BoatEvent.Kind.ENTERED).day
    day = effective_day(on, not_before=ending.since if ending else entered_on)
    given = SailNumber(boat=boat, insignia=insignia, since=day)
    given.number = next_free_number(insignia) if number is None else number
    others = SailNumber.objects.filter(insignia=insignia, number=given.number).exclude(boat=boat)
    if holder := others.filter(Q(until=None) | Q(until__gt=day)).first():
        message = _("%(number)s is carried by %(boat)s. The next free number is %(free)s.")
        raise ValidationError(
            {"number": message % {"number": holder, "boat": holder.boat, "free": next_free_number(insignia)}}
        )
    if ending:
        ending.until = day
        ending.save()
    save_checked(given)
    _record(boat, BoatEvent.Kind.SAIL_NUMBER, day, by, ending or "", given)
    return given
