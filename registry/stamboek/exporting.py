"""The register as rows, which can be imported again."""

from collections.abc import Iterator
from functools import cache
from itertools import islice

from ratings.foundation import this_site
from ratings.foundation.importing import Field
from ratings.foundation.spreadsheets import Cell, as_cell
from registry.stamboek.boat_columns import boat_fields
from registry.stamboek.models import Boat
from registry.stamboek.models.kinds import type_label
from registry.stamboek.reading import present_owners, shown_sail_numbers

_AT_A_TIME = 500


def register_rows(*, with_contacts: bool) -> Iterator[list[Cell]]:
    """Without contacts, it holds what the public pages show."""
    fields = exported_fields(with_contacts=with_contacts)
    yield [each.heading for each in fields]
    for batch in rows_in_batches(fields, with_contacts=with_contacts):
        yield from batch.values()


def exported_fields(*, with_contacts: bool) -> list[Field]:
    fields = [each for each in boat_fields() if with_contacts or each.name == "owner_name" or "owner" not in each.name]
    if this_site.current().has_stamboek or Boat.objects.exclude(plaquette=None).exists():
        return fields
    return [each for each in fields if each.name not in this_site.STAMBOEK_FIELDS]


def rows_in_batches(fields: list[Field], *, with_contacts: bool) -> Iterator[dict[int, list[Cell]]]:
    """A few hundred rows at a time, by boat and in the register's order."""
    remaining, label_of = Boat.objects.iterator(chunk_size=_AT_A_TIME), cache(type_label)
    while boats := list(islice(remaining, _AT_A_TIME)):
        owners, numbers, rows = present_owners(boats), shown_sail_numbers(boats), {}
        for boat in boats:
            owner = owners[boat.pk]
            facts = vars(boat) | {
                **{f"owner_{name}": getattr(owner, name) for name in ("email", "phone", "address", "name_is_public")},
                "owner_name": owner.name if (with_contacts or owner.name_is_public) and not owner.is_unknown else "",
                "ship_type": label_of(boat.ship_type),
                "sail_number": str(numbers[boat.pk] or ""),
                "entered_on": boat.date_of_entry,
            }
            rows[boat.pk] = [as_cell(facts[each.name]) for each in fields]
        yield rows
