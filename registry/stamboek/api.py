"""The boats of the register, in the API."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Field, Query, Router, Schema

from ratings.foundation.api_paging import Page, Paging
from registry.stamboek.models import Boat, Owner, SailNumber
from registry.stamboek.reading import present_owners, shown_sail_numbers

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
    year_is_approximate: bool = False
    date_of_entry: date | None = Field(None, description="Null if it is unknown.")
    designer: str
    yard: str
    home_port: str
    length: Decimal | None
    beam: Decimal | None
    draught: Decimal | None
    owner: str | None = Field(description="Only with the owner's consent.")


class BoatSearch(Paging):
    q: str = Field("", max_length=100, description="Part of a name, a plaquette or a sail number.")


def _shown(boats: Sequence[Boat]) -> list[dict[str, Any]]:
    owners, numbers = present_owners(boats), shown_sail_numbers(boats)
    return [_boat(boat, owners[boat.pk], numbers[boat.pk]) for boat in boats]


def _boat(boat: Boat, owner: Owner, number: SailNumber | None) -> dict[str, Any]:
    own = {
        "sail_number": str(number) if number and number.until is None else None,
        "owner": owner.name if owner.name_is_public else None,
    }
    return own | {name: getattr(boat, name) for name in BoatOut.model_fields if name not in own}


@router.get("/boats", response=Page[BoatOut])
def boats(request: HttpRequest, search: Query[BoatSearch]) -> dict[str, Any]:
    found = Boat.objects.filter(pk__in=Boat.objects.search(search.q)) if search.q else Boat.objects.all()
    page = search.of(found.order_by("pk"), lambda boat: boat)
    return page | {"items": _shown(page["items"])}


@router.get("/boats/{int:boat_id}", response=BoatOut)
def boat(request: HttpRequest, boat_id: int) -> dict[str, Any]:
    return _shown([get_object_or_404(Boat, pk=boat_id)])[0]
