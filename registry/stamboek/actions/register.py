"""A boat's entry and her particulars."""

from datetime import date

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import models, transaction
from django.utils.formats import date_format
from django.utils.translation import gettext

from ratings.foundation.locks import locking, share_register
from ratings.foundation.refusals import locked, save_checked
from ratings.foundation.uploads import as_photo
from ratings.rules.core.text import _
from registry.accounts.access import has_role, require_role
from registry.accounts.models import Role, User
from registry.stamboek.access import is_owner
from registry.stamboek.actions.days import effective_day
from registry.stamboek.actions.references import pass_on
from registry.stamboek.log import differences_between, log, log_entry, new_event, record_event
from registry.stamboek.models import Boat, BoatEvent, BoatPhoto, FormerName, Owner, Ownership
from registry.stamboek.models.unknown_day import UNKNOWN_DAY, known

Kind = BoatEvent.Kind


def stored_owner(owner: Owner) -> Owner:
    if owner.pk and owner.is_unknown:
        raise ValidationError({"owner": gettext("Choose an owner who is known.")})
    return owner if owner.pk else save_checked(owner)


@transaction.atomic
def enter_boat(boat: Boat, *, owner: Owner, by: User, on: date | None = None) -> Boat:
    """Enter a new boat, with an owner who may be new too, or `Owner.unknown()`. `on` may be `UNKNOWN_DAY`."""
    day = day_of_entry(boat, by, on)
    save_checked(boat)
    for row in records_of_entry(boat, stored_owner(owner), day, by):
        row.save()
    return boat


def day_of_entry(boat: Boat, by: User, on: date | None) -> date:
    """Dates her entry, if this user may enter her on that day."""
    require_role(by, Role.REGISTRAR)
    if boat.pk:
        raise ValidationError(gettext("This boat is already in the stamboek."))
    day = effective_day(on)
    boat.date_of_entry = known(day)
    return day


def records_of_entry(boat: Boat, owner: Owner, day: date, by: User) -> list[models.Model]:
    """Not yet stored."""
    return [
        Ownership(boat=boat, owner=owner, since=day),
        new_event(boat, Kind.ENTERED, day, by),
        log_entry(by, boat, _("Entered in the stamboek")),
    ]


@transaction.atomic
def update_boat(boat: Boat, *, by: User, on: date | None = None) -> Boat:
    """Store the changes made to this instance."""
    require_role(by, Role.REGISTRAR)
    day = effective_day(on)
    share_register()  # An import may be entering the plaquette that she is to get.
    stored = locked(boat)
    events = {
        Kind.NAME: (stored.name, boat.name),
        Kind.SHIP_TYPE: (stored.get_ship_type_display(), boat.get_ship_type_display()),
        Kind.PLAQUETTE: (str(stored.plaquette or ""), str(boat.plaquette or "")),
        Kind.LAPSED if boat.has_lapsed and not stored.has_lapsed else Kind.CATEGORY: (stored.category, boat.category),
    }
    if not boat.is_dutch:  # Her design is then her type on the certificate.
        events[Kind.DESIGN] = (stored.design, boat.design)
    boat.full_clean()
    if boat.date_of_entry != stored.date_of_entry:
        _move_entry(boat, stored.entered_on)
    for kind, (before, after) in events.items():
        if before != after:
            record_event(boat, kind, day, by, before=before, after=after)
    save_checked(boat)  # After the events, which hold the former name that she stays findable by.
    if differences := differences_between(stored, boat):
        log(by, boat, _("Particulars changed"), differences)
    return boat


def _move_entry(boat: Boat, was: date) -> None:
    """It ends no certificate. Her first owner moves along if all that was known is that they had her on entry."""
    day = effective_day(boat.entered_on, not_before=UNKNOWN_DAY, field="date_of_entry")
    later = boat.events.exclude(kind=Kind.ENTERED).exclude(kind=Kind.SAIL_NUMBER, before="")
    if first := later.filter(day__lt=day).order_by("day").first():
        message = gettext("Her history starts earlier, on %(day)s: %(event)s.")
        facts = {"day": date_format(first.day), "event": first.get_kind_display()}
        raise ValidationError({"date_of_entry": message % facts})
    boat.date_of_entry = known(day)
    first_owner = boat.ownerships.earliest("pk")
    if known(was) and first_owner.since == was:
        first_owner.since = day
        first_owner.save(update_fields=["since"])


@transaction.atomic
def fill_in_owner(boat: Boat, *, owner: Owner, by: User) -> Owner:
    """Say who her unknown owner is. She has not changed hands, so her certificates stay as they are."""
    require_role(by, Role.REGISTRAR)
    share_register()
    stand_in = Owner.objects.get(ownerships__boat=boat, ownerships__until=None)
    list(locking(Owner.objects.filter(pk__in=[stand_in.pk, owner.pk or 0]).order_by("pk")))
    ownership = locked(boat).ownership
    if not ownership.owner.is_unknown or ownership.owner_id != stand_in.pk:
        message = gettext("Her owner is %(name)s. A sale or a corrected name is recorded on her own page.")
        raise ValidationError(message % {"name": ownership.owner})
    if owner.is_unknown:
        raise ValidationError({"owner": gettext("Choose an owner who is known.")})
    if owner.pk:
        pass_on(stand_in, owner)
        stand_in.delete()
    else:
        # In the stand-in's own row, to which her certificates point.
        owner.pk, owner._state.adding = stand_in.pk, False
        save_checked(owner)
    log(by, boat, _("Owner filled in"))
    return owner


@transaction.atomic
def add_former_name(former: FormerName, *, by: User) -> FormerName:
    """A name from before her entry. Later ones follow from renaming her."""
    require_role(by, Role.REGISTRAR)
    boat = locked(former.boat)
    save_checked(former)
    boat.save()
    log(by, boat, _("Former name added: %(name)s", name=former.name))
    return former


@transaction.atomic
def remove_former_name(former: FormerName, *, by: User) -> None:
    require_role(by, Role.REGISTRAR)
    boat = locked(former.boat)
    former.delete()
    boat.save()
    log(by, boat, _("Former name removed: %(name)s", name=former.name))


@transaction.atomic
def set_photo(boat: Boat, content: bytes | None, *, by: User, credit: str = "") -> None:
    """Replace her photo, or with None remove it."""
    boat = locked(boat)
    if not (has_role(by, Role.REGISTRAR) or is_owner(by, boat)):
        raise PermissionDenied(gettext("Only her owner or the registrar can change her photo."))
    BoatPhoto.objects.filter(boat=boat).delete()
    if content is not None:
        save_checked(BoatPhoto(boat=boat, content=as_photo(content, field="photo"), credit=credit))
    log(by, boat, _("Photo removed") if content is None else _("Photo changed"))
