"""Fetches what the register's lists and a boat's page show, with as little work for each row as will do."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from ratings.foundation.prepared import Prepared, keep_related
from registry.stamboek.models import Boat, BoatEvent, BoatPhoto, Owner, Ownership, SailNumber
from registry.stamboek.models.boat import FormerName

_LISTED = ("name", "ship_type", "design", "plaquette", "category", "year_built", "year_is_approximate", "length")


@Prepared
def listed_boats(keys: Any) -> QuerySet[Boat]:
    """Only one that `was_struck_off` at some time needs her events read."""
    strikings = BoatEvent._base_manager.filter(boat=OuterRef("pk"), kind=BoatEvent.Kind.STRUCK_OFF)
    boats = Boat._base_manager.filter(pk__in=keys).only(*_LISTED, "home_port").order_by()
    return boats.annotate(was_struck_off=Exists(strikings))


@Prepared
def _boat(key: Any) -> QuerySet[Boat]:
    return Boat.objects.filter(pk=key)


@Prepared
def _sail_numbers(boats: Any) -> QuerySet[SailNumber]:
    return SailNumber.objects.filter(boat__in=boats)


@Prepared
def _ownerships(boat: Any) -> QuerySet[Ownership]:
    return Ownership.objects.filter(boat=boat).select_related("owner")


@Prepared
def _present_owners(boats: Any) -> QuerySet[Ownership]:
    return Ownership.objects.filter(boat__in=boats, until=None).select_related("owner")


@Prepared
def _events(boat: Any) -> QuerySet[BoatEvent]:
    return BoatEvent.objects.filter(boat=boat).defer("recorded_at")


@Prepared
def former_names_of(boat: Any) -> QuerySet[FormerName]:
    return FormerName.objects.filter(boat=boat)


@Prepared
def photos_of(boat: Any) -> QuerySet[BoatPhoto]:
    return BoatPhoto.objects.filter(boat=boat).defer("content")


def boat_with_history(key: int) -> Boat | None:
    """With her sail numbers, owners and events."""
    boat = next(iter(_boat(key)), None)
    if boat:
        keep_related(boat, "sail_numbers", _sail_numbers([key]))
        keep_related(boat, "ownerships", _ownerships(key))
        keep_related(boat, "events", _events(key))
    return boat


def shown_sail_numbers(boats: Sequence[Boat]) -> dict[int, SailNumber | None]:
    """By boat: the one that she carries, or else her `old_sail_number`."""
    numbers = defaultdict(list)
    for number in _sail_numbers([boat.pk for boat in boats]):
        numbers[number.boat_id].append(number)
    return {boat.pk: boat.shown_among(numbers[boat.pk]) for boat in boats}


def present_owners(boats: Sequence[Boat]) -> dict[int, Owner]:
    """By boat."""
    return {held.boat_id: held.owner for held in _present_owners([boat.pk for boat in boats])}
