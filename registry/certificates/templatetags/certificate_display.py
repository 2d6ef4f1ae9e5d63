from datetime import date
from typing import Any

from django import template
from django.utils import timezone

from ratings.foundation import this_site
from ratings.rules import RULES
from ratings.rules.core.rating import Rating
from registry.accounts.access import Visitor, has_authority
from registry.accounts.models import Role
from registry.certificates import reading
from registry.certificates.access import may_download, may_measure, may_see_measurement, may_see_wardrobe
from registry.certificates.models import Certificate
from registry.certificates.owner_checklist import papers_of
from registry.certificates.recorded import has_file, racing_ratings
from registry.certificates.validity import Validity, ends_with_her_age, validity_on
from registry.stamboek.access import is_official, is_owner
from registry.stamboek.models import Boat

register = template.Library()
register.filter(ends_with_her_age)


@register.filter
def iso_day(iso: str) -> date:
    return date.fromisoformat(iso)


@register.filter
def validity_today(certificate: Certificate) -> Validity:
    return validity_on(certificate, timezone.localdate())


@register.inclusion_tag("certificates/_recorded_factors.html")
def recorded_factors(certificate: Certificate) -> dict[str, Any]:
    labels, offered = RULES[certificate.rule].ratings, racing_ratings(certificate)
    return {"factors": [(key, figure, labels[key], key in offered) for key, figure in certificate.shown_ratings]}


@register.inclusion_tag("certificates/_boat_papers.html")
def boat_papers(boat: Boat, user: Visitor) -> dict[str, Any]:
    """The certificates' part of a boat's page. It is a tag because the stamboek may not import this app."""
    certificates, today = reading.certificates_of(boat.pk), timezone.localdate()
    is_known = user.is_authenticated  # Nobody else may download or see a measurement.
    measurements = boat.measurements.all() if is_known else ()
    is_insider = is_official(user) or is_owner(user, boat)
    latest = certificates[0] if certificates else None
    offered = {*this_site.current().rules, *(item.rule for item in certificates)}
    on_paper = [rule for rule in boat.rules_on_paper if rule in offered and has_authority(user, rule, Role.FEDERATION)]
    rule_to_record = latest.rule if latest and latest.rule in on_paper else next(iter(on_paper), None)
    return {
        "boat": boat,
        "user": user,
        "year": today.year,
        "rules": [rule for rule in boat.rules if rule in offered and may_measure(user, boat, rule)],
        "certificates": certificates,
        "download": latest if is_known and latest and may_download(user, latest) and has_file(latest) else None,
        "rule_to_record": rule_to_record if boat.sail_number else None,
        "papers": papers_of(boat) if is_insider else [],
        "sees_sails": boat.is_dutch and may_see_wardrobe(user, boat),
        "measurements": [item for item in measurements if may_see_measurement(user, item)],
        "loose_attachments": boat.attachments.filter(measurement=None).defer("content") if is_official(user) else [],
        "dispensations": [(item, item.holds_on(today)) for item in reading.dispensations_of(boat.pk)],
    }


@register.simple_tag
def latest_measurements(boat: Boat) -> Rating | None:
    """For her sail plan: those on her latest certificate that was calculated here."""
    return reading.measured_on_latest(boat.pk)
