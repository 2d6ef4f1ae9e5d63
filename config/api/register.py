"""Boats and certificates."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone
from ninja import Field, Query, Router, Schema

from config.api.paging import Page, Paging
from registry.certificates.models import Certificate
from registry.certificates.validity import validity_on
from registry.stamboek.models import Boat

router = Router(tags=["register"])


class BoatOut(Schema):
    id: int
    name: str
    ship_type: str
    plaquette: int | None
    category: str
    sail_number: str | None
    design: str
    year_built: int | None
    designer: str
    yard: str
    home_port: str
    length: Decimal | None
    beam: Decimal | None
    draught: Decimal | None
    owner: str | None = Field(description="Only with the owner's consent.")


class ValidityOut(Schema):
    day: date
    is_valid: bool
    state: str
    since: date
    article: str
    explanation: str


class CertificateOut(Schema):
    number: str
    boat_id: int
    boat_name: str
    sail_number: str
    rule: str
    edition: str
    rating_class: str
    ratings: dict[str, Decimal]
    is_self_measured: bool
    measured_on: date
    issued_on: date
    expires_on: date | None
    validity: ValidityOut


class CertificateInFull(CertificateOut):
    inputs: dict[str, Any]
    values: dict[str, float]
    pdf_sha256: str


class BoatSearch(Paging):
    q: str = Field("", max_length=100, description="Part of a name, a plaquette or a sail number.")


class OnDay(Schema):
    day: date | None = Field(None, ge=date(1950, 1, 1), le=date(2200, 12, 31), description="Today, if not given.")


class CertificateSearch(Paging, OnDay):
    rule: str = Field("", pattern="^[a-z0-9]*$")
    boat_id: int | None = None


def _boats() -> QuerySet[Boat]:
    return Boat.objects.prefetch_related("sail_numbers", "ownerships__owner").order_by("pk")


def _boat(boat: Boat) -> dict[str, Any]:
    owner = boat.ownership.owner
    own = {
        "sail_number": str(boat.sail_number) if boat.sail_number else None,
        "owner": owner.name if owner.name_is_public else None,
    }
    return own | {name: getattr(boat, name) for name in BoatOut.model_fields if name not in own}


def _validity(certificate: Certificate, day: date | None) -> dict[str, Any]:
    day = day or timezone.localdate()
    validity = validity_on(certificate, day)
    return {"day": day} | {name: getattr(validity, name) for name in ValidityOut.model_fields if name != "day"}


def _certificate(certificate: Certificate, day: date | None) -> dict[str, Any]:
    facts = {name: getattr(certificate, name) for name in CertificateOut.model_fields if name != "validity"}
    return facts | {"validity": _validity(certificate, day)}


def _numbered(number: str) -> Certificate:
    return get_object_or_404(Certificate, number=number.replace("\0", ""))


@router.get("/boats", response=Page[BoatOut])
def boats(request: HttpRequest, search: Query[BoatSearch]) -> dict[str, Any]:
    return search.of(_boats().filter(pk__in=Boat.objects.search(search.q)) if search.q else _boats(), _boat)


@router.get("/boats/{int:boat_id}", response=BoatOut)
def boat(request: HttpRequest, boat_id: int) -> dict[str, Any]:
    return _boat(get_object_or_404(_boats(), pk=boat_id))


@router.get("/certificates", response=Page[CertificateOut])
def certificates(request: HttpRequest, search: Query[CertificateSearch]) -> dict[str, Any]:
    """All that were ever issued, the oldest first, each with its validity on the day."""
    wanted = {name: value for name in ("rule", "boat_id") if (value := getattr(search, name)) not in ("", None)}
    rows = Certificate.objects.filter(**wanted).with_validity().order_by("pk")
    return search.of(rows, lambda row: _certificate(row, search.day))


@router.get("/certificates/{number}", response=CertificateInFull)
def certificate(request: HttpRequest, number: str, on: Query[OnDay]) -> dict[str, Any]:
    found = _numbered(number)
    return _certificate(found, on.day) | {
        "inputs": found.rating.inputs,
        "values": found.rating.values,
        "pdf_sha256": found.pdf.sha256,
    }


@router.get("/certificates/{number}/validity", response=ValidityOut)
def validity(request: HttpRequest, number: str, on: Query[OnDay]) -> dict[str, Any]:
    return _validity(_numbered(number), on.day)
