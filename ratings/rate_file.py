"""Rates a file with a row per boat."""

from dataclasses import dataclass, replace

from ratings.foundation.tables import Column, Row, Table, read_table
from ratings.rules.inputs import Number
from ratings.rules.rating import Finding, Level, Rating
from ratings.rules.rule import Rule
from ratings.rules.text import Text, _


@dataclass(frozen=True)
class RatedRow:
    name: str
    rating: Rating


def read_boats(rule: Rule, content: bytes, encoding: str | None = None) -> Table:
    """Raises TableError if the file cannot be read."""
    columns = [Column("name", aliases=("naam", "boat", "schip"))]
    columns += [Column(symbol, item.unit if isinstance(item, Number) else "") for symbol, item in rule.inputs.items()]
    return read_table(content, columns, encoding)


def rate_boats(rule: Rule, table: Table) -> list[RatedRow]:
    """A row that cannot be rated has an error among its findings."""
    unknown = tuple(
        Finding(Level.WARNING, "", _("The column “%(name)s” is not known, and was not used.", name=name))
        for name in table.unknown_columns
    )
    return [_rate_row(rule, row, unknown) for row in table.rows]


def _rate_row(rule: Rule, row: Row, about_file: tuple[Finding, ...]) -> RatedRow:
    cells = dict(row.cells)
    name = cells.pop("name", "") or f"line {row.line}"
    if row.fault:
        rating = Rating(rule.id, rule.shipped_edition.name, {}, None, {}, (Finding(Level.ERROR, "", Text(row.fault)),))
    else:
        rating = rule.rate(cells)
    return RatedRow(name, replace(rating, findings=rating.findings + about_file))
