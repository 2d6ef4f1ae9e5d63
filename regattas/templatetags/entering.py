"""The ways to enter, for a regatta's public page, and the changes that an entrant asks for."""

from typing import Any

from django import template
from django.utils import timezone
from django.utils.text import capfirst

from regattas.actions.own_boats import ways_to_enter
from regattas.entering.places import places_of
from regattas.models import Regatta
from regattas.models.applications import EntryApplication, EntryTerms
from regattas.scoring.handicaps import SCRATCH
from registry.accounts.models import User
from registry.stamboek.models import Boat

register = template.Library()


@register.inclusion_tag("regattas/entering/_buttons.html", takes_context=True)
def enter_buttons(context: template.Context, regatta: Regatta) -> dict[str, Any]:
    """Only those that lead somewhere for this reader. All readers without a login get the same, so it can be shared."""
    if regatta.ends_on < timezone.localdate():
        return {}
    has_links = EntryTerms.objects.filter(
        fleet__regatta=regatta, fleet__is_combined=False, is_open_to_all=True
    ).exists()
    user, shown = context.get("user"), {"regatta": regatta, "has_links": has_links}
    if not regatta.is_open_for_entry:
        return shown
    fleets = places_of(regatta) if has_links or not isinstance(user, User) else []
    public = [each for each in fleets if each.terms.is_open_to_all]
    shown |= {"is_open_to_all": bool(public), "has_room": any(each.has_room for each in public)}
    if not isinstance(user, User):
        for_owners = (each for each in fleets if each.fleet.is_on_certificates or each.fleet.rule == SCRATCH)
        return shown | {"owners_may_log_in": any(each.has_room and each not in public for each in for_owners)}
    if boats := list(Boat.objects.owned_by(user)):
        entered = set(regatta.entries.filter(boat__in=boats).values_list("boat", flat=True))
        options, _refusals = ways_to_enter(regatta, (boat for boat in boats if boat.pk not in entered))
        shown |= {"may_enter_own": bool(options), "has_own_entry": bool(entered), "is_owner": True}
    return shown


@register.filter
def asked_changes(application: EntryApplication) -> list[tuple[str, str, str]]:
    """Each field's name, what her entry has, and what she asks for."""
    changes = application.changes if application.entry else {}
    return [
        (capfirst(str(EntryApplication._meta.get_field(name).verbose_name)), getattr(application.entry, name), text)  # type: ignore[union-attr]
        for name, text in changes.items()
    ]
