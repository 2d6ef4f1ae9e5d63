"""Certificates and their validity, in the API."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone
from ninja import Field, Query, Router, Schema

from ratings.foundation.api_paging import Page, Paging
from registry.certificates.models import Certificate, CertificatePdf
from registry.certificates.recorded import racing_ratings, recorded_as
from registry.certificates.validity import validity_on

router = Router(tags=["register"])
_READ = (
    *("number", "own_number", "boat", "boat_name", "sail_number", "edition", "rating_class", "offered_ratings"),
    *("is_self_measured", "measured_on"),
)


class ValidityOut(Schema):
    day: date
    is_valid: bool
    state: str
    since: date
    article: str
    explanation: str


class CertificateOut(Schema):
    number: str = Field(description="Names it in this site's addresses.")
    is_recorded: bool = Field(
        False, description="Issued elsewhere: its ratings were copied, and it has no inputs or values."
    )
    own_number: str = Field("", description="The number on a recorded paper, or ? if that is unknown.")
    boat_id: int
    boat_name: str
    sail_number: str
    rule: str
    edition: str
    rating_class: str
    ratings: dict[str, Decimal]
    is_self_measured: bool
    measured_on: date | None = Field(description="Only a recorded one can lack this.")
    issued_on: date = Field(description="The day from which it counts.")
    date_of_issue: date | None = Field(None, description="The same, but null for a recorded one whose date is unknown.")
    expires_on: date | None
    validity: ValidityOut


class CertificateInFull(CertificateOut):
    inputs: dict[str, Any]
    values: dict[str, float]
    pdf_sha256: str | None = Field(description="A recorded one has no PDF of ours.")
    scan_sha256: str | None = None


class OnDay(Schema):
    day: date | None = Field(None, ge=date(1950, 1, 1), le=date(2200, 12, 31), description="Today, if not given.")


class CertificateSearch(Paging, OnDay):
    rule: str = Field("", pattern="^[a-z0-9]*$")
    boat_id: int | None = None
    own_number: str = Field("", max_length=40, pattern=r"^[^\x00]*$", description="The number on a recorded paper.")


def _validity(certificate: Certificate, day: date | None) -> dict[str, Any]:
    day = day or timezone.localdate()
    validity = validity_on(certificate, day)
    return {"day": day} | {name: getattr(validity, name) for name in ValidityOut.model_fields if name != "day"}


def _certificate(certificate: Certificate, day: date | None) -> dict[str, Any]:
    facts = {name: getattr(certificate, name) for name in CertificateOut.model_fields if name != "validity"}
    return facts | {"ratings": racing_ratings(certificate), "validity": _validity(certificate, day)}


def _numbered(number: str) -> Certificate:
    return get_object_or_404(Certificate, number=number.replace("\0", ""))


@router.get("/certificates", response=Page[CertificateOut])
def certificates(request: HttpRequest, search: Query[CertificateSearch]) -> dict[str, Any]:
    """All that were ever issued, the oldest first, each with its validity on the day."""
    wanted = {name: value for name in ("rule", "boat_id") if (value := getattr(search, name)) not in ("", None)}
    rows = recorded_as(search.own_number) if search.own_number else Certificate.objects.all()
    rows = rows.filter(**wanted).for_lists(*_READ).order_by("pk")
    return search.of(rows, lambda row: _certificate(row, search.day))


@router.get("/certificates/{number}", response=CertificateInFull)
def certificate(request: HttpRequest, number: str, on: Query[OnDay]) -> dict[str, Any]:
    found = _numbered(number)
    digest = CertificatePdf.objects.filter(certificate=found).values_list("sha256", flat=True).first()
    return _certificate(found, on.day) | {
        "inputs": found.rating.inputs,
        "values": found.rating.values,
        "pdf_sha256": None if found.is_recorded else digest,
        "scan_sha256": digest if found.is_recorded else None,
    }


@router.get("/certificates/{number}/validity", response=ValidityOut)
def validity(request: HttpRequest, number: str, on: Query[OnDay]) -> dict[str, Any]:
    return _validity(_numbered(number), on.day)
