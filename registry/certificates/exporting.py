"""The rating list as rows."""

from collections.abc import Iterator
from datetime import date

from ratings.foundation.names import name_key
from ratings.foundation.spreadsheets import Cell, as_cell
from ratings.rules.core.rule import Rule
from registry.certificates.recorded import racing_ratings
from registry.certificates.validity import each_valid_certificate

_READ = (
    *("boat", "boat_name", "sail_number", "ship_type", "rating_class", "offered_ratings"),
    *("number", "own_number", "edition", "is_self_measured"),
)


def rating_rows(rule: Rule, day: date) -> Iterator[list[Cell]]:
    """The certificates in force on that day. Scoring programs map these headings, so they are never translated."""
    others = list(rule.ratings)[1:]
    yield [
        "SailNo",
        "Boat",
        "Class",
        "Type",
        "Rating",
        *others,
        "Certificate",
        "Edition",
        "Issued",
        "Expires",
        "Restriction",
        "Source",
    ]
    rows = {}  # By boat: a record corrected to an earlier date overlaps the certificate before it, and wins.
    for item in each_valid_certificate(rule.id, day, only=_READ):
        restriction = "limited" if item.limitation else "self-measured" if item.is_self_measured else None
        facts = [
            item.sail_number,
            item.boat_name,
            item.rating_class,
            item.ship_type,
            *map(racing_ratings(item).get, rule.ratings),
        ]
        source = "recorded" if item.is_recorded else "calculated" if rule.is_formula else "assigned"
        rows[item.boat_id] = [*facts, str(item), item.edition, item.date_of_issue, item.expires_on, restriction, source]
    for row in sorted(rows.values(), key=lambda row: (row[2], name_key(str(row[1])))):  # By class, then by name.
        yield list(map(as_cell, row))
