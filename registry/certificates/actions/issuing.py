import hashlib
from datetime import date
from typing import TypeVar

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from ratings.display import error_messages
from ratings.foundation.pdf import render_pdf
from ratings.foundation.refusals import locked, save_checked
from ratings.in_force import edition_on
from ratings.rules import RULES
from ratings.rules.rating import Rating
from registry.accounts.access import require_role
from registry.accounts.models import Role, User
from registry.certificates import conditions
from registry.certificates.models import (
    Application,
    Certificate,
    CertificateCounter,
    CertificatePdf,
    Measurement,
    Withdrawal,
)
from registry.certificates.validity import valid_certificates, validity_on
from registry.stamboek.actions import effective_day

_Paper = TypeVar("_Paper", Application, Certificate)


def _locked_with_boat(paper: _Paper) -> _Paper:
    locked(paper.boat)
    return locked(paper)


def _open(application: Application) -> Application:
    application = _locked_with_boat(application)
    if not application.is_open:
        raise ValidationError(_("The certificate for this application has been issued."))
    return application


@transaction.atomic
def declare(
    application: Application, *, by: User, language: str = "nl", version: str | None = None, on: date | None = None
) -> Application:
    """The owner's signature under the declaration of A.9.2. Nobody can sign in the owner's place."""
    application = _open(application)
    ownership, measurement = application.boat.ownership, application.measurement
    if not ownership.owner.is_user(by):
        raise PermissionDenied(_("Only her owner can sign the declaration."))
    if measurement.status != Measurement.Status.APPROVED:
        raise ValidationError(_("The measurement has not been approved."))
    conditions.check_version(measurement, version)
    if language not in dict(settings.LANGUAGES):
        raise ValidationError({"language": _("The meetbrief is in Dutch or English.")})
    application.declared_on = effective_day(on, not_before=max(measurement.measured_on, ownership.since))
    application.declared_under, application.declared_by, application.language = ownership, by, language
    application.save()
    return application


@transaction.atomic
def record_fee(application: Application, *, by: User, on: date | None = None) -> Application:
    require_role(by, Role.FEDERATION)
    application = _open(application)
    if not application.fee_recorded_on:
        application.fee_recorded_on, application.fee_recorded_by = effective_day(on), by
        application.save()
    return application


@transaction.atomic
def issue_certificate(
    application: Application, *, by: User, class_reason: str = "", on: date | None = None
) -> Certificate:
    """Freeze the facts, the working and the PDF. Her class is that of her sail number."""
    require_role(by, Role.FEDERATION)
    application = _open(application)
    day = effective_day(on, not_before=application.declared_on)
    conditions.refuse_on(conditions.obstacles_to_issuing(application, day))
    doubt = conditions.class_doubt(application.measurement)
    if doubt and not class_reason.strip():
        advice = _("Give her another sail number, or say why this class is hers (A.8.2.1).")
        raise ValidationError({"class_reason": f"{doubt} {advice}"})
    return _issue(application, by, day, class_reason if doubt else "")


def _issue(application: Application, by: User, day: date, class_reason: str) -> Certificate:
    rating = application.measurement.rating_on(day)
    conditions.refuse_on(error_messages(rating))
    previous = Certificate.objects.filter(boat=application.boat, rule=application.rule).latest_per_boat().first()
    effective_day(day, not_before=previous.issued_on if previous else None)

    with translation.override(application.language):
        certificate = _copy_facts(application, rating)
    certificate.number, certificate.supersedes = _next_number(day.year), previous
    certificate.class_reason = class_reason
    certificate.issued_on, certificate.issued_by = day, by
    certificate.issuer_name = by.organisations(Role.FEDERATION)[0].name
    save_checked(certificate)
    _store_pdf(certificate, application.language)
    application.is_open = False
    application.save()
    return certificate


def _copy_facts(application: Application, rating: Rating) -> Certificate:
    boat, measurement = application.boat, application.measurement
    sail_number, owner = boat.sail_number, boat.ownership.owner
    if sail_number is None or application.declared_on is None:
        raise ValueError("The application is not complete.")
    offered = RULES[application.rule].classes[sail_number.insignia].ratings
    return Certificate(
        boat=boat,
        rule=application.rule,
        application=application,
        last_boat_event=boat.events.latest("pk"),
        boat_name=boat.name,
        ship_type=boat.get_ship_type_display(),
        plaquette=boat.plaquette,
        sail_number=str(sail_number),
        owner=owner,
        owner_name=owner.name,
        declared_on=application.declared_on,
        measurer_name=str(measurement.measurer),
        measured_on=measurement.measured_on,
        rating_class=sail_number.insignia,
        note=measurement.note,
        edition=rating.edition,
        working=rating.to_json(),
        offered_ratings=[[symbol, rating.figures[symbol].shown] for symbol in offered],
        expires_on=conditions.last_valid_day(measurement, sail_number.insignia),
    )


def _next_number(year: int) -> str:
    counter, _created = CertificateCounter.objects.select_for_update().get_or_create(year=year)
    counter.last += 1
    counter.save()
    return str(counter)


def _store_pdf(certificate: Certificate, language: str) -> None:
    rule = RULES[certificate.rule]
    measured = certificate.rating.inputs
    sails = [sail for sail in rule.sails if any(declared.symbol in measured for declared in sail.inputs)]
    with translation.override(language):
        content = render_pdf("certificates/meetbrief.html", {"certificate": certificate, "rule": rule, "sails": sails})
    CertificatePdf.objects.create(
        certificate=certificate, language=language, content=content, sha256=hashlib.sha256(content).hexdigest()
    )


def due_for_reissue(rule: str) -> list[Certificate]:
    """The valid certificates that rest on another edition than the one in force."""
    name = edition_on(RULES[rule]).name
    if not Certificate.objects.filter(rule=rule).latest_per_boat().exclude(edition=name).exists():
        return []
    return [item for item in valid_certificates(rule, timezone.localdate()) if item.edition != name]


@transaction.atomic
def reissue_certificate(certificate: Certificate, *, by: User, on: date | None = None) -> Certificate:
    """The latest rules bind every boat (A.6.2). Her measurement, declaration and fee carry over."""
    require_role(by, Role.FEDERATION)
    certificate, day = _locked_with_boat(certificate), effective_day(on)
    validity = validity_on(certificate, day)
    if not validity.is_valid:
        raise ValidationError(validity.explanation)
    if certificate.edition == edition_on(RULES[certificate.rule], day).name:
        raise ValidationError(_("This certificate already rests on the edition in force."))
    application = Application.objects.get(pk=certificate.application_id)
    application.pk, application._state.adding = None, True
    application.save()
    return _issue(application, by, day, certificate.class_reason)


@transaction.atomic
def recertify(certificate: Certificate, *, by: User, on: date | None = None) -> Application:
    """Open an application on the same measurement, after a sale or another change of data (A.12.1 a)."""
    require_role(by, Role.FEDERATION)
    certificate = _locked_with_boat(certificate)
    conditions.refuse_on(conditions.obstacles_to_recertifying(certificate, effective_day(on)))
    measurement = certificate.application.measurement
    return Application.objects.create(boat=certificate.boat, rule=certificate.rule, measurement=measurement)


@transaction.atomic
def withdraw_certificate(certificate: Certificate, *, reason: str, by: User, on: date | None = None) -> Withdrawal:
    require_role(by, Role.FEDERATION)
    certificate = _locked_with_boat(certificate)
    if hasattr(certificate, "withdrawal") or hasattr(certificate, "successor"):
        raise ValidationError(_("This certificate has already been withdrawn or superseded."))
    day = effective_day(on, not_before=certificate.issued_on)
    return save_checked(Withdrawal(certificate=certificate, day=day, reason=reason.strip(), recorded_by=by))
