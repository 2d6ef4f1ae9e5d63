from datetime import date

from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext

from ratings.display import cited
from ratings.foundation.locks import locking, share_register
from ratings.foundation.refusals import locked, save_checked
from ratings.rules.core.text import _
from ratings.rules.tvf.classes import CLASSES
from registry.accounts.access import require_authority
from registry.accounts.models import Role, User
from registry.stamboek.actions.days import effective_day
from registry.stamboek.log import check_alone, log, log_entry, new_event
from registry.stamboek.models import Boat, BoatEvent, NumberSeries, SailNumber
from registry.stamboek.models.unknown_day import UNKNOWN_DAY


def _series(insignia: str, port: str) -> QuerySet[SailNumber]:
    return SailNumber.objects.filter(port=port) if port else SailNumber.objects.filter(insignia=insignia, port="")


def series_of(insignia: str, port: str) -> str:
    """The name of the series within which a number is counted."""
    return f"port {port}" if port else insignia


def next_free_number(insignia: str) -> int:
    """The lowest number that no boat in this class has ever carried."""
    taken = set(_series(insignia, "").values_list("number", flat=True))
    return next(number for number in range(1, len(taken) + 2) if number not in taken)


def _check_letters(boat: Boat, insignia: str, port: str, number: int | None) -> None:
    if boat.is_dutch and insignia not in CLASSES:
        unknown = gettext("There is no class %(name)s.") % {"name": insignia}
        known = gettext("The classes are: %(names)s.") % {"names": ", ".join(CLASSES)}
        raise ValidationError({"insignia": f"{unknown} {known}"})
    if not boat.is_dutch and insignia in CLASSES:
        raise ValidationError({"insignia": gettext("These letters belong to a class of the stamboek.")})
    if port and (number is None or not boat.is_dutch):
        raise ValidationError({"number": gettext("A fishery number is the one on her boeisel. Fill it in.")})


@transaction.atomic
def give_sail_number(
    boat: Boat, *, insignia: str, number: int | None = None, port: str = "", by: User, on: date | None = None
) -> SailNumber:
    """Give her this number, or the next free one, in place of any she carries (A.8.1).

    With `port`, it is a fishery number such as LE 3, which she carries above her class letters (A.8.2).
    """
    require_authority(by, boat.rules_on_paper, Role.FEDERATION)
    share_register()
    boat = locked(boat)
    ending = boat.sail_number
    given = wanted_number(boat, insignia, port, number, on, ending)
    insignia, port, day = given.insignia, given.port, given.since

    locking(NumberSeries.objects.all()).get_or_create(letters=series_of(insignia, port))
    given.number = next_free_number(insignia) if number is None else number
    others = _series(insignia, port).filter(number=given.number).exclude(boat=boat)
    if holder := others.filter(Q(until=None) | Q(until__gt=day)).first():
        message = gettext("%(number)s is carried by %(boat)s. The next free number is %(free)s.")
        facts = {"number": holder, "boat": holder.boat, "free": next_free_number(insignia)}
        raise ValidationError({"number": message % facts})
    if ending:
        ending.until = day
        ending.save()
    save_checked(given)
    for row in records_of_number(given, ending, by):
        row.save()
    return given


def wanted_number(
    boat: Boat, insignia: str, port: str, number: int | None, on: date | None, ending: SailNumber | None = None
) -> SailNumber:
    """Checked in all but whether it is free. She herself need not be stored yet."""
    insignia, port = insignia.strip().upper(), port.strip().upper()
    _check_letters(boat, insignia, port, number)
    if ending and (ending.insignia, ending.port) == (insignia, port) and number in (None, ending.number):
        raise ValidationError(gettext("She already carries %(number)s.") % {"number": ending})
    day = effective_day(on, not_before=ending.since if ending else boat.entered_on)
    if not (boat.is_entered_on(day) if boat.pk else not boat.has_lapsed):
        message = gettext("She is not in the stamboek now, so she gets no sail number (A.8.1).")
        raise ValidationError(cited(message, boat.is_dutch))
    given = SailNumber(boat=boat, insignia=insignia, port=port, number=1 if number is None else number, since=day)
    check_alone(given, exclude={"boat"})
    return given


def records_of_number(given: SailNumber, ending: SailNumber | None, by: User) -> list[models.Model]:
    """Not yet stored."""
    boat, shown = given.boat, str(given)
    return [
        new_event(boat, BoatEvent.Kind.SAIL_NUMBER, given.since, by, before=str(ending or ""), after=shown),
        log_entry(by, boat, _("Sail number %(number)s given", number=shown)),
    ]


@transaction.atomic
def add_old_sail_number(boat: Boat, *, insignia: str, number: int, port: str = "", by: User) -> SailNumber:
    """The number that a lapsed boat once carried, nobody knows when. Another boat may carry it now."""
    require_authority(by, boat.rules_on_paper, Role.FEDERATION)
    boat = locked(boat)
    if not boat.has_lapsed:
        raise ValidationError(gettext("Her entry has not lapsed."))
    # Her letters are not held against today's classes: hers may have been abolished.
    old = SailNumber(boat=boat, insignia=insignia, port=port, number=number, since=UNKNOWN_DAY, until=UNKNOWN_DAY)
    save_checked(old)
    log(by, boat, _("Old sail number %(number)s added", number=str(old)))
    return old


@transaction.atomic
def free_sail_number(boat: Boat, *, by: User) -> None:
    """Make a lapsed boat's number her old one, so that another boat can have it from today."""
    require_authority(by, boat.rules_on_paper, Role.FEDERATION)
    boat = locked(boat)
    if not boat.has_lapsed:
        raise ValidationError(gettext("Her entry has not lapsed."))
    if held := boat.sail_number:
        held.until = timezone.localdate()
        held.save(update_fields=["until"])
        log(by, boat, _("Sail number %(number)s freed", number=str(held)))


def periods_of(insignia: str, port: str, number: int) -> QuerySet[SailNumber]:
    """Every time that a boat has had this number."""
    return _series(insignia, port).filter(number=number)
