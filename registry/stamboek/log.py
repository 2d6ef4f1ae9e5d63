"""Records who changed what."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date

from django.db import models
from django.utils import translation

from ratings.rules.core.rule import as_typed
from ratings.rules.core.text import Text
from registry.accounts.models import User
from registry.stamboek.models import Boat, BoatEvent, Change

Difference = tuple[str, str, str]  # The field, in English; before; after.


def log_entry(by: User, boat: Boat | None, what: Text, differences: Iterable[Difference] = ()) -> Change:
    """Not yet stored. The log is never erased, so it holds no owner's name or contact details."""
    return Change(by=by, boat=boat, what=what.to_json(), differences=list(differences))


def log(by: User, boat: Boat | None, what: Text, differences: Iterable[Difference] = ()) -> None:
    log_entry(by, boat, what, differences).save()


def new_event(boat: Boat, kind: BoatEvent.Kind, day: date, by: User, **details: object) -> BoatEvent:
    """Checked, and not yet stored. Whoever records it has her and the user in hand, so those are not looked up."""
    event = BoatEvent(boat=boat, kind=kind, day=day, recorded_by=by, **details)
    check_alone(event, exclude={"boat", "recorded_by"})
    return event


def record_event(boat: Boat, kind: BoatEvent.Kind, day: date, by: User, **details: object) -> BoatEvent:
    event = new_event(boat, kind, day, by, **details)
    event.save()
    return event


def check_alone(row: models.Model, exclude: Collection[str] = ()) -> None:
    """Every check of the model but those that hold it against other rows."""
    row.full_clean(exclude, validate_unique=False, validate_constraints=False)


def differences_in(before: Mapping[str, object], after: Mapping[str, object]) -> list[Difference]:
    pairs = ((key, as_typed(before.get(key)), as_typed(after.get(key))) for key in {**before, **after})
    return [(key, old, new) for key, old, new in pairs if old != new]


@translation.override(None)
def differences_between(before: models.Model, after: models.Model) -> list[Difference]:
    fields = [field for field in before._meta.concrete_fields if field.editable]
    return [
        (str(field.verbose_name), as_typed(old), as_typed(new))
        for field in fields
        if (old := field.value_from_object(before)) != (new := field.value_from_object(after))
    ]
