"""Importing boats, with the certificates that they hold and what a change does to those."""

from dataclasses import replace
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ratings.foundation import cells
from ratings.foundation.importing import Outcome, Step
from ratings.foundation.tables import Row
from registry.accounts.models import User
from registry.certificates.importing.paper_columns import Listed, paper_fields, rating_fields
from registry.certificates.importing.papers import take_paper, why_it_cannot_count
from registry.certificates.validity import validity_on
from registry.stamboek.boat_columns import is_unknown
from registry.stamboek.importing import Number, RegisterImporter
from registry.stamboek.models import Boat


class BoatImporter(RegisterImporter):
    advice = _(
        "A boat is known by her plaquette, or else by her sail number. Her row may hold her meetbrief too: "
        "its number, dates and ratings. The registrar enters and changes boats; "
        "sail numbers and meetbrieven need the federation's role."
    )

    def __init__(self, by: User) -> None:
        super().__init__(by)
        self.fields = [*self.fields, *paper_fields(), *rating_fields()]

    def values(self, row: Row) -> dict[str, Any]:
        digits, letters = (cells.text(row.cells.get(name, "")) for name in ("sail_number", "rating_class"))
        if digits.isdecimal() and not (is_unknown(digits) or is_unknown(letters)):  # VB and 131, in two columns.
            row = replace(row, cells=row.cells | {"sail_number": f"{letters} {digits}"})
        return super().values(row)

    def apply(self, row: Row, values: dict[str, Any]) -> Step:
        listed = Listed.taken_from(values)
        if not listed.is_a_paper:
            return super().apply(row, values)
        with self.alone():
            boat, step = self.register(row, values)
            said = take_paper(boat, listed, self.by)
        if not said:
            return step
        outcome = Outcome.CHANGED if step.outcome is Outcome.UNCHANGED else step.outcome
        is_in_part = why_it_cannot_count(boat, listed) is not None
        return replace(step, outcome=outcome, details=[*step.details, *said], is_in_part=is_in_part)

    def change(
        self, boat: Boat, values: dict[str, Any], person: dict[str, Any], number: Number | None, row: Row
    ) -> list[str]:
        today = timezone.localdate()
        held = [item.pk for item in boat.certificates.filter(successor=None) if validity_on(item, today).still_stands]
        changes = super().change(boat, values, person, number, row)
        for certificate in Boat.objects.get(pk=boat.pk).certificates.filter(pk__in=held) if changes else ():
            if not validity_on(certificate, today).still_stands:
                changes.append(gettext("This ends meetbrief %(number)s.") % {"number": certificate})
        return changes
