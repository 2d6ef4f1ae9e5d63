"""Which certificate, and so which rating, a boat races under (B.1.1)."""

from contextlib import suppress
from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from ratings.display import translated
from ratings.rules import RULES
from regattas.models import Fleet
from registry.certificates.models import Certificate
from registry.certificates.validity import certificate_on, validity_on
from registry.stamboek.models import Boat


def valid_certificate(boat: Boat, rule: str, day: date) -> Certificate:
    """Raises ValidationError with the reason if she has none on that day."""
    certificate = certificate_on(boat, rule, day)
    if certificate is None:
        raise ValidationError(_("%(boat)s has no meetbrief.") % {"boat": boat})
    validity = validity_on(certificate, day)
    if not validity.is_valid:
        message = _("%(boat)s has no valid meetbrief on %(day)s. %(why)s")
        raise ValidationError(message % {"boat": boat, "day": date_format(day), "why": validity.explanation})
    return certificate


def certificate_for_event(boat: Boat, fleet: Fleet) -> Certificate:
    """The one valid on the first day, or else the first to become valid during the event."""
    first, last = fleet.regatta.starts_on, fleet.regatta.ends_on
    issued_during = Certificate.objects.filter(boat=boat, rule=fleet.rule, issued_on__gt=first, issued_on__lte=last)
    *earlier_days, last_chance = [first, *sorted(issued_during.values_list("issued_on", flat=True))]
    for day in earlier_days:
        with suppress(ValidationError):
            return valid_certificate(boat, fleet.rule, day)
    return valid_certificate(boat, fleet.rule, last_chance)


def offered_rating(certificate: Certificate, symbol: str) -> Decimal:
    if symbol not in certificate.ratings:
        label = RULES[certificate.rule].ratings.get(symbol)
        message = _("Meetbrief %(number)s, in class %(name)s, has no rating %(choice)s to race under (I.3).")
        facts = {
            "number": certificate,
            "name": certificate.rating_class,
            "choice": translated(label) if label else symbol,
        }
        raise ValidationError(message % facts)
    return certificate.ratings[symbol]


def check_company(fleet: Fleet, boat: Boat, certificate: Certificate) -> None:
    """A self-measured tjalk races only where the tjalken start as a class of their own (I.8)."""
    others = [entry.boat for entry in fleet.entries.select_related("boat") if entry.boat != boat]
    if certificate.is_self_measured and any(other.ship_type != "tjalk" for other in others):
        raise ValidationError(
            _("%(boat)s was measured by her owner, so she races among tjalken only (I.8).") % {"boat": boat}
        )
    for other in others if boat.ship_type != "tjalk" else ():
        theirs = certificate_on(other, fleet.rule, fleet.regatta.starts_on) if other.ship_type == "tjalk" else None
        if theirs and theirs.is_self_measured:
            raise ValidationError(
                _("%(boat)s was measured by her owner, so she races among tjalken only (I.8).") % {"boat": other}
            )
