"""A draft edition to look at, and a Texel list of invented types."""

from datetime import timedelta

from django.utils import timezone

from config.demo.people import People
from ratings.in_force import start_of_list
from ratings.rules import RULES
from registry.certificates import actions

_TYPES = (
    ("Voorbeeldcat 18", "two_hander", 14),
    ("Verzinsel Solo", "single_hander", 6),
    ("Fantasie Tri 27", "trimaran", 1),
)


def load_decisions(people: People) -> None:
    draft = actions.draft_edition("tvf", "Voorbeeld", by=people.federation)
    changes = {"halfwinder": 1.25, "floor_without_kluiver": 1.0}
    notes = "Voorbeeld: de halfwinder telt zwaarder, en de kleinste kluiver telt altijd mee."
    actions.revise_edition(draft, coefficients=changes, notes=notes, by=people.federation)
    winter = start_of_list(timezone.localdate()) - timedelta(days=30)
    for name, example, boats in _TYPES:
        typed = {**RULES["texel"].examples[example].measurements, "boats_measured": boats}
        actions.list_texel_type(name, typed=typed, at_once=False, by=people.federation, on=winter)
