"""A race committee's work. Each action is one transaction, and first locks the regatta."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ratings.foundation.refusals import locked, save_checked
from regattas.access import require_committee
from regattas.eligibility import certificate_for_event, check_company, offered_rating, valid_certificate
from regattas.models import Entry, Finish, Fleet, Publication, Race, Regatta, Start
from regattas.results import calculate_results
from regattas.scoring.codes import CODES
from registry.accounts.models import User
from registry.stamboek.models import Boat


@dataclass(frozen=True)
class Recorded:
    """A line of the finish sheet. With neither a time nor a code, the boat has no result yet."""

    at: datetime | None = None
    code: str = ""


def finish_field(entry_id: int) -> str:
    """The key under which `record_race` reports what is wrong with this boat's line."""
    return f"time_{entry_id}"


def _take(regatta: Regatta, by: User) -> Regatta:
    regatta = locked(regatta)
    require_committee(by, regatta)
    return regatta


@transaction.atomic
def create_regatta(regatta: Regatta, *, fleet_name: str, by: User) -> Regatta:
    """Store a new regatta with her first fleet."""
    if regatta.pk:
        raise ValidationError(_("This regatta exists already."))
    require_committee(by, regatta)
    save_checked(regatta)
    save_checked(Fleet(regatta=regatta, name=fleet_name))
    return regatta


@transaction.atomic
def update_regatta(regatta: Regatta, *, by: User) -> Regatta:
    """Store the changes made to this instance. Published results stay as they are until the next version."""
    _take(regatta, by)
    require_committee(by, regatta)  # Again, since the changes may name another club.
    return save_checked(regatta)


@transaction.atomic
def save_fleet(fleet: Fleet, *, by: User) -> Fleet:
    """Add a fleet, or rename one."""
    if fleet.pk:
        stored = Fleet.objects.get(pk=fleet.pk)
        if (stored.regatta_id, stored.rule) != (fleet.regatta_id, fleet.rule):
            raise ValidationError(_("A fleet keeps its regatta and its rule."))
    _take(fleet.regatta, by)
    return save_checked(fleet)


@transaction.atomic
def add_entry(fleet: Fleet, boat: Boat, *, by: User, rating_symbol: str | None = None, helm: str = "") -> Entry:
    """Enter a boat under one of her certificate's ratings, the usual one unless another is named."""
    fleet.regatta = regatta = _take(fleet.regatta, by)
    if regatta.entries.filter(boat=boat).exists():
        raise ValidationError({"boat": _("%(boat)s is already entered.") % {"boat": boat}})
    try:
        certificate = certificate_for_event(boat, fleet)
        check_company(fleet, boat, certificate)
    except ValidationError as refusal:
        raise ValidationError({"boat": refusal.messages}) from refusal
    entry = Entry(
        regatta=regatta,
        fleet=fleet,
        boat=boat,
        boat_name=certificate.boat_name,
        sail_number=certificate.sail_number,
        helm=helm,
        rating_symbol=rating_symbol or next(iter(certificate.ratings)),
    )
    offered_rating(certificate, entry.rating_symbol)
    return save_checked(entry)


@transaction.atomic
def change_entry(entry: Entry, *, rating_symbol: str, helm: str, by: User) -> Entry:
    """Correct an entry. Another choice of rating applies to her races so far too, each from its own certificate."""
    _take(entry.regatta, by)
    entry = locked(entry)
    if rating_symbol != entry.rating_symbol:
        offered_rating(certificate_for_event(entry.boat, entry.fleet), rating_symbol)
        for finish in entry.finishes.all():
            if finish.certificate:
                finish.rating = offered_rating(finish.certificate, rating_symbol)
                finish.save()
    entry.rating_symbol, entry.helm = rating_symbol, helm
    return save_checked(entry)


@transaction.atomic
def remove_entry(entry: Entry, *, by: User) -> None:
    _take(entry.regatta, by)
    if entry.finishes.exists():
        raise ValidationError(_("She has a time or a code in a race. Clear those on the finish sheets first."))
    entry.delete()


@transaction.atomic
def record_race(
    fleet: Fleet,
    number: int,
    *,
    start_at: datetime,
    finishes: Mapping[int, Recorded],
    by: User,
    is_abandoned: bool = False,
    revision: int | None = None,
) -> Start:
    """Store a fleet's start and finishes, keyed by entry id, all or nothing. Boats not named keep their result.

    `revision` is that of the start when the sheet was opened, or 0 for a new race.
    """
    regatta = _take(fleet.regatta, by)
    if not regatta.covers(timezone.localdate(start_at)):
        raise ValidationError({"day": _("This is not one of the regatta's days.")})
    if not 1 <= number <= fleet.starts.count() + 1:
        raise ValidationError(_("Races are recorded in order, without a gap."))
    race, _created = Race.objects.get_or_create(regatta=regatta, number=number)
    start = Start.objects.filter(race=race, fleet=fleet).first() or Start(race=race, fleet=fleet, at=start_at)
    if revision is not None and revision != start.revision:
        raise ValidationError(
            _("Someone saved this sheet after you opened it. Your times are below: save again to replace theirs."),
            code="conflict",
        )
    same_day = start.day == timezone.localdate(start_at)
    start.at, start.is_abandoned = _as_stored(start_at), is_abandoned
    start.revision += 1
    start.save()

    entries = {entry.pk: entry for entry in fleet.entries.select_related("boat", "fleet")}
    if finishes.keys() - entries.keys():
        raise ValidationError(_("A boat on this sheet is not entered in this fleet."))
    stored = {finish.entry_id: finish for finish in start.finishes.all()}
    lines = {entry_id: Recorded(finish.at, finish.code) for entry_id, finish in stored.items()} | dict(finishes)
    faults = {}
    for entry_id, line in lines.items():
        finish = stored.get(entry_id) or Finish(start=start, entry=entries[entry_id])
        if not same_day:
            finish.certificate = finish.rating = None
        try:
            _record_finish(finish, line)
        except ValidationError as fault:
            faults[finish_field(entry_id)] = fault
    if faults:
        raise ValidationError(faults)
    return start


def _as_stored(moment: datetime) -> datetime:
    """To the second, so that an elapsed time is a whole number."""
    return moment.astimezone(UTC).replace(microsecond=0)


def _record_finish(finish: Finish, line: Recorded) -> None:
    if not line.at and not line.code:
        if finish.pk:
            finish.delete()
        return
    if line.code and line.code not in CODES:
        raise ValidationError(_("There is no scoring code %(code)s.") % {"code": line.code})
    at = _as_stored(line.at) if line.at else None
    if at and line.code and not CODES[line.code].may_have_finished:
        raise ValidationError(
            _("A boat scored %(code)s has no finish time. Clear one of the two.") % {"code": line.code}
        )
    if at and at <= finish.start.at:
        raise ValidationError(_("This is not after the start. For a finish on the next day, add +1."))
    if not line.code and finish.rating is None:
        entry = finish.entry
        finish.certificate = valid_certificate(entry.boat, entry.fleet.rule, finish.start.day)
        if finish.certificate.is_self_measured:
            check_company(entry.fleet, entry.boat, finish.certificate)
        finish.rating = offered_rating(finish.certificate, entry.rating_symbol)
    finish.at, finish.code = at, line.code
    finish.save()


@transaction.atomic
def publish_results(regatta: Regatta, *, by: User, is_final: bool = False, at: datetime | None = None) -> Publication:
    """Freeze the results as they stand as the next version."""
    regatta = _take(regatta, by)
    results = calculate_results(regatta)
    if not results["fleets"]:
        raise ValidationError(_("There is nothing to publish: no race has a finish time yet."))
    last = regatta.publications.first()
    if last and (last.results, last.is_final) == (results, is_final):
        raise ValidationError(_("Nothing has changed since version %(version)s.") % {"version": last.version})
    return Publication.objects.create(
        regatta=regatta,
        version=last.version + 1 if last else 1,
        is_final=is_final,
        results=results,
        published_by=by,
        published_at=at or timezone.now(),
    )
