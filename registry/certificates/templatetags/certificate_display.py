from typing import Any

from django import template
from django.utils import timezone

from ratings.rules import RULES
from registry.accounts.access import Visitor
from registry.certificates.access import may_download, may_see_measurement
from registry.certificates.models import Certificate
from registry.certificates.models.measurement import CERTIFIED_RULES
from registry.certificates.validity import Validity, validity_on
from registry.stamboek.models import Boat

register = template.Library()


@register.filter
def validity_today(certificate: Certificate) -> Validity:
    return validity_on(certificate, timezone.localdate())


@register.inclusion_tag("certificates/_boat_papers.html")
def boat_papers(boat: Boat, user: Visitor) -> dict[str, Any]:
    """The certificates' part of a boat's page. It is a tag because the stamboek may not import this app."""
    certificates = list(Certificate.objects.filter(boat=boat).with_validity())
    return {
        "boat": boat,
        "user": user,
        "rules": [RULES[rule] for rule in CERTIFIED_RULES],
        "certificates": certificates,
        "download": certificates[0] if certificates and may_download(user, certificates[0]) else None,
        "measurements": [item for item in boat.measurements.all() if may_see_measurement(user, item)],
    }


@register.simple_tag
def latest_certificate(boat: Boat) -> Certificate | None:
    return Certificate.objects.filter(boat=boat).first()
