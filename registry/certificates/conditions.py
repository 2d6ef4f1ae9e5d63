"""What stands in the way of the next step. Pages show these, and the actions refuse on them."""

from datetime import date

from django.core.exceptions import ValidationError
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from ratings.display import error_messages
from ratings.rules import RULES
from registry.certificates.models import Application, Certificate, Measurement
from registry.certificates.validity import State, end_of_term, endings


def refuse_on(obstacles: list[str]) -> None:
    if obstacles:
        raise ValidationError(obstacles)


def check_version(measurement: Measurement, seen: str | None) -> None:
    if seen is not None and seen != measurement.version:
        raise ValidationError(_("The measurement has changed since you opened this page. Look at it again first."))


def last_valid_day(measurement: Measurement, rating_class: str) -> date | None:
    years = RULES[measurement.rule].classes[rating_class].term_years
    return end_of_term(measurement.measured_on, years) if years else None


def obstacles_to_submitting(measurement: Measurement) -> list[str]:
    rule, boat = RULES[measurement.rule], measurement.boat
    obstacles = error_messages(measurement.rating)
    if rule.type_input and measurement.typed.get(rule.type_input) != boat.ship_type:
        obstacles.append(_("Her type in the stamboek has changed. The measurer must save the form again."))
    earlier = boat.measurements.filter(status=Measurement.Status.APPROVED).exclude(pk=measurement.pk)
    if rule.weight_input and not measurement.is_weighed and any(other.is_weighed for other in earlier):
        obstacles.append(_("She was weighed before, so a calculated displacement may no longer be used (F.1.1)."))
    return obstacles


def obstacles_to_approving(measurement: Measurement, day: date) -> list[str]:
    obstacles = obstacles_to_submitting(measurement)
    sail_number = measurement.boat.sail_number
    if sail_number is None:
        return [*obstacles, _("She has no sail number yet (A.8.1).")]
    name = sail_number.insignia
    if RULES[measurement.rule].classes[name].must_be_weighed and not measurement.is_weighed:
        obstacles.append(_("A boat in class %(name)s must be weighed (A.10).") % {"name": name})
    last_day = last_valid_day(measurement, name)
    if last_day and last_day < day:
        obstacles.append(_("This measurement ran out on %(day)s (A.11.1 b).") % {"day": date_format(last_day)})
    return obstacles


def obstacles_to_issuing(application: Application, day: date) -> list[str]:
    if not application.is_open:
        return [_("The certificate for this application has been issued.")]
    if application.measurement.status != Measurement.Status.APPROVED:
        return [_("The measurement has not been approved.")]
    obstacles = obstacles_to_approving(application.measurement, day)
    if not application.is_declared:
        obstacles.append(_("The owner has not signed the declaration (A.9.2)."))
    if not application.fee_recorded_on:
        obstacles.append(_("The fee has not been recorded (A.10.1 c)."))
    return obstacles


def class_doubt(measurement: Measurement) -> str | None:
    """Why the class of her sail number needs the federation's own decision (A.8.2.1), if it does."""
    sail_number, measured = measurement.boat.sail_number, measurement.rating.rating_class
    if sail_number is None or measurement.rating.errors or sail_number.insignia == measured:
        return None
    facts = {"carried": sail_number.insignia, "measured": measured}
    if measured is None:
        return _("No class fits her type and length. Her sail number is in class %(carried)s.") % facts
    return _("She measures into class %(measured)s, but her sail number is in class %(carried)s.") % facts


def obstacles_to_recertifying(certificate: Certificate, day: date) -> list[str]:
    """A.12.1 a allows a new certificate without measuring only after a change in the old one's data."""
    grounds = {ending.state for ending in endings(certificate) if ending.since <= day}
    if grounds != {State.CHANGED}:
        return [_("Only a certificate that ended by a change in its data can be renewed without measuring (A.12.1).")]
    if certificate.boat.applications.filter(rule=certificate.rule, is_open=True).exists():
        return [_("An application for her next certificate is already open.")]
    return obstacles_to_approving(certificate.application.measurement, day)


def may_be_returned(measurement: Measurement) -> bool:
    """Until a certificate rests on it, or a later measurement has taken over its application."""
    if measurement.status == Measurement.Status.APPROVED:
        return [application.is_open for application in measurement.applications.all()] == [True]
    return measurement.status == Measurement.Status.SUBMITTED
