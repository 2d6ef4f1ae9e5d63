from collections.abc import Mapping
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from ratings.foundation.refusals import locked
from ratings.rules import RULES
from ratings.rules.rating import Level
from registry.accounts.access import require_role
from registry.accounts.models import Role, User
from registry.certificates import conditions
from registry.certificates.models import Application, Measurement
from registry.certificates.models.measurement import CERTIFIED_RULES
from registry.stamboek.actions import effective_day
from registry.stamboek.models import Boat

Status = Measurement.Status
_EARLIEST_MEASUREMENT = date(1950, 1, 1)  # A browser's date field takes a two-digit year as typed: 0024.


def in_progress(boat: Boat, rule: str) -> Measurement | None:
    return Measurement.objects.filter(boat=boat, rule=rule).exclude(status=Status.APPROVED).first()


def with_registered_type(boat: Boat, rule: str, typed: Mapping[str, object]) -> dict[str, object]:
    """Her type comes from the stamboek, whatever was typed."""
    type_input = RULES[rule].type_input
    return {**typed, type_input: boat.ship_type} if type_input else dict(typed)


def _current(measurement: Measurement) -> Measurement:
    locked(measurement.boat)
    current = Measurement.objects.filter(pk=measurement.pk).first()
    if current is None:
        raise ValidationError(_("This draft has been discarded."))
    return current


def _require_editable(measurement: Measurement) -> None:
    if not measurement.is_editable:
        raise ValidationError(_("This measurement has been submitted. Only the federation can return it."))


@transaction.atomic
def save_measurement(
    boat: Boat, *, rule: str, typed: Mapping[str, object], measured_on: date, by: User, version: str | None = None
) -> Measurement:
    """Store the form as typed, mistakes included, in her measurement in progress or else a new draft.

    `version` is that of the measurement the form was opened with, or "" for an empty form.
    """
    require_role(by, Role.MEASURER)
    boat = locked(boat)
    if rule not in CERTIFIED_RULES:
        raise ValidationError(_("No certificates are issued under this rule."))
    if boat.sail_number is None:
        raise ValidationError(_("She has no sail number yet (A.8.1)."))
    effective_day(measured_on, not_before=_EARLIEST_MEASUREMENT, field="measured_on")
    if unknown := typed.keys() - RULES[rule].inputs.keys():
        raise ValidationError(_("The rule has no input named %(names)s.") % {"names": ", ".join(sorted(unknown))})
    existing = in_progress(boat, rule)
    if existing:
        _require_editable(existing)
    if version is not None and version != (existing.version if existing else ""):
        raise ValidationError(
            _("Someone saved this measurement after you opened it. Save again to replace their figures."),
            code="conflict",
        )
    measurement = existing or Measurement(boat=boat, rule=rule)
    measurement.typed = with_registered_type(boat, rule, typed)
    measurement.measured_on, measurement.measurer = measured_on, by
    measurement.revision += 1
    measurement.save()
    return measurement


@transaction.atomic
def discard_measurement(measurement: Measurement, *, by: User) -> None:
    require_role(by, Role.MEASURER)
    measurement = _current(measurement)
    if measurement.status != Status.DRAFT:
        raise ValidationError(_("A measurement that was once submitted is kept (A.13)."))
    measurement.delete()


@transaction.atomic
def submit_measurement(measurement: Measurement, *, by: User, version: str | None = None) -> Measurement:
    """Whoever submits is the measurer named on the certificate."""
    require_role(by, Role.MEASURER)
    measurement = _current(measurement)
    _require_editable(measurement)
    conditions.check_version(measurement, version)
    conditions.refuse_on(conditions.obstacles_to_submitting(measurement))
    measurement.status, measurement.measurer = Status.SUBMITTED, by
    measurement.save()
    return measurement


@transaction.atomic
def return_measurement(measurement: Measurement, *, remarks: str, by: User) -> Measurement:
    require_role(by, Role.FEDERATION)
    measurement = _current(measurement)
    if not conditions.may_be_returned(measurement):
        raise ValidationError(_("Only a submitted measurement, or one that awaits its certificate, can be returned."))
    if in_progress(measurement.boat, measurement.rule) not in (None, measurement):
        raise ValidationError(_("A newer measurement of her is in progress."))
    if not remarks.strip():
        raise ValidationError({"remarks": _("Tell the measurer what to look at.")})
    for application in measurement.applications.all():
        application.forget_declaration()
        application.save()
    measurement.status, measurement.remarks, measurement.reviewed_by = Status.RETURNED, remarks, by
    measurement.save()
    return measurement


@transaction.atomic
def approve_measurement(
    measurement: Measurement, *, by: User, note: str = "", version: str | None = None, on: date | None = None
) -> Application:
    """Approve it, and open her application or move the open one over to it. A fee already paid stays paid."""
    require_role(by, Role.FEDERATION)
    measurement = _current(measurement)
    if measurement.status != Status.SUBMITTED:
        raise ValidationError(_("Only a submitted measurement can be approved."))
    conditions.check_version(measurement, version)
    conditions.refuse_on(conditions.obstacles_to_approving(measurement, effective_day(on)))
    if not note.strip() and any(finding.level is Level.WARNING for finding in measurement.rating.findings):
        raise ValidationError({"note": _("There are warnings. Say why she can be certified all the same (A.9.3).")})
    measurement.status, measurement.note, measurement.reviewed_by = Status.APPROVED, note, by
    measurement.save()
    application, _created = Application.objects.get_or_create(
        boat=measurement.boat, rule=measurement.rule, is_open=True, defaults={"measurement": measurement}
    )
    application.measurement = measurement
    application.forget_declaration()
    application.save()
    return application
