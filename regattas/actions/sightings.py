"""Times from phones at the finishing line.

The first sighting of a boat becomes her finish. One that differs from her finish never replaces it unasked: it stays
as a disagreement until someone undoes it or chooses it.
"""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from ratings.foundation.refusals import locked
from regattas.actions.events import take
from regattas.actions.finishes import Recorded, apply_line, as_stored
from regattas.actions.other_ratings import rate_in_other_scorings
from regattas.formats.taps import Tap
from regattas.models import Finish, Regatta, Sighting, Start
from regattas.scoring.codes import Code
from registry.accounts.models import User


@transaction.atomic
def receive_taps(regatta: Regatta, number: int, taps: Iterable[Tap], *, by: User) -> None:
    """Safe to repeat, and in any order: of each tap the highest revision counts. Its time never changes."""
    regatta = take(regatta, by)
    entered = set(regatta.entries.values_list("pk", flat=True))
    touched: set[int | None] = set()
    for tap in taps:
        first = {"race_number": number, "at": as_stored(tap.at), "device": tap.device, "recorded_by": by, "revision": 0}
        sighting, _created = regatta.sightings.get_or_create(token=tap.token, defaults=first)
        if sighting.race_number == number and tap.revision > sighting.revision:
            touched.add(sighting.entry_id)
            # If her entry was removed meanwhile, the time stays, without a name.
            sighting.entry_id = tap.entry_id if tap.entry_id in entered else None
            sighting.revision, sighting.is_undone = tap.revision, tap.is_undone
            sighting.save()
            touched.add(sighting.entry_id)
    settle(regatta, number, [entry_id for entry_id in touched if entry_id])


def finish_from(sighting: Sighting, codes: Mapping[str, Code]) -> Finish:
    """Her finish as this sighting would make it, unsaved. The refusal says why it cannot."""
    if sighting.entry is None:
        raise ValidationError(_("No boat has been named for this time."))
    start = sighting.entry.fleet.starts.filter(race__number=sighting.race_number).first()
    if start is None:
        raise ValidationError(_("Fleet %(fleet)s has no start in this race yet.") % {"fleet": sighting.entry.fleet})
    if start.finishes.exclude(place=None).exclude(entry=sighting.entry).exists():
        raise ValidationError(_("This race is recorded by places, without times."))
    if start.has_signal and sighting.at <= start.at:
        raise ValidationError(_("This is not after her start."))
    finish = start.finishes.filter(entry=sighting.entry).first() or Finish(start=start, entry=sighting.entry)
    own_codes = {own.name: own.code for own in sighting.entry.fleet.own_codes.all()} if finish.code else {}
    apply_line(finish, Recorded(sighting.at, finish.code), {**codes, **own_codes})
    finish.sighting = sighting
    return finish


def undo_sightings(sightings: QuerySet[Sighting]) -> None:
    """They are not deleted, since a phone would send them again."""
    sightings.filter(is_undone=False).update(is_undone=True, revision=F("revision") + 1)


def _mark_changed(start_id: int) -> None:
    Start.objects.filter(pk=start_id).update(revision=F("revision") + 1)


def settle(regatta: Regatta, number: int, entry_ids: Collection[int]) -> None:
    """Bring these boats' finishes in line with the sightings, for an action that has locked the regatta."""
    finishes = Finish.objects.filter(start__race__number=number, entry__in=entry_ids)
    for finish in finishes.exclude(sighting=None).select_related("sighting"):
        if finish.sighting and (finish.sighting.is_undone or finish.sighting.entry_id != finish.entry_id):
            _mark_changed(finish.start_id)
            finish.at = finish.sighting = None
            if finish.code:
                finish.save()
            else:
                finish.delete()
    timed: set[int | None] = set(finishes.with_finish().values_list("entry", flat=True))
    codes = regatta.scoring_system().codes
    for sighting in regatta.sightings.filter(race_number=number, entry__in=entry_ids, is_undone=False):
        if sighting.entry_id not in timed:
            with suppress(ValidationError):  # It stays open, and the desk shows why.
                finish = finish_from(sighting, codes)
                finish.save()
                _mark_changed(finish.start_id)
                timed.add(sighting.entry_id)
    rate_in_other_scorings(regatta, finishes)


@transaction.atomic
def set_aside(sighting: Sighting, *, by: User) -> None:
    regatta, sighting = take(sighting.regatta, by), locked(sighting)
    sighting.is_undone, sighting.revision = True, sighting.revision + 1
    sighting.save()
    settle(regatta, sighting.race_number, [sighting.entry_id] if sighting.entry_id else [])


@transaction.atomic
def use_sighting(sighting: Sighting, *, by: User, entry_id: int | None = None) -> None:
    """Make it her finish, and set her other sightings aside. `entry_id` names the boat, if the phone did not."""
    regatta, sighting = take(sighting.regatta, by), locked(sighting)
    sighting.entry = sighting.entry or regatta.entries.filter(pk=entry_id or 0).first()
    finish = finish_from(sighting, regatta.scoring_system().codes)
    if entry_id and Finish.objects.filter(pk=finish.pk).exclude(at=None).exclude(at=sighting.at).exists():
        raise ValidationError(_("%(boat)s has another time already.") % {"boat": sighting.entry})
    sighting.is_undone, sighting.revision = False, sighting.revision + 1
    sighting.save()
    finish.save()
    _mark_changed(finish.start_id)
    rate_in_other_scorings(regatta, Finish.objects.filter(pk=finish.pk))
    undo_sightings(finish.entry.sightings.filter(race_number=sighting.race_number).exclude(at=sighting.at))
