"""A rule's texts, numbers and working in the reader's language."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.formats import get_format
from django.utils.functional import lazy
from django.utils.translation import gettext
from django_stubs_ext import StrOrPromise

from ratings.rules import RULES
from ratings.rules.declarations import Reading
from ratings.rules.inputs import Choice, Input, Number, Section, Value, Words
from ratings.rules.numbers import trimmed
from ratings.rules.rating import Figure, Rating
from ratings.rules.text import Text


def translated(text: Text) -> str:
    return text.render(gettext, get_format("DECIMAL_SEPARATOR"))


translated_lazily = lazy(translated, str)


def lazy_choices(options: Mapping[str, Text]) -> list[tuple[str, StrOrPromise]]:
    return [(key, translated_lazily(label)) for key, label in options.items()]


def rule_choices() -> list[tuple[str, StrOrPromise]]:
    return lazy_choices({rule.id: rule.name for rule in RULES.values()})


def with_decimal_mark(number_or_formula: object) -> str:
    """Where the decimal mark is a comma, a function's arguments are parted by semicolons."""
    text = str(number_or_formula)
    if get_format("DECIMAL_SEPARATOR") == ".":
        return text
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(", ", "; "))


@dataclass(frozen=True)
class MeasuredRow:
    symbol: str  # Empty for a choice, whose key means nothing to a reader.
    label: str
    value: str
    unit: str


@dataclass(frozen=True)
class WorkingRow:
    figure: Figure
    formula: str
    numbers: str
    reading_numbers: list[int]


def measured_sections(rating: Rating) -> list[tuple[Section, list[MeasuredRow]]]:
    """The sections in which something was measured."""
    sections = [
        (
            section,
            [
                _measured_row(item, rating.inputs[item.symbol])
                for item in section.inputs
                if item.symbol in rating.inputs
            ],
        )
        for section in RULES[rating.rule].sections
    ]
    return [(section, rows) for section, rows in sections if rows]


def _measured_row(declared: Input, value: Value) -> MeasuredRow:
    label = translated(declared.label)
    if isinstance(declared, Number) and isinstance(value, float):
        shown = trimmed(value, 6) if declared.decimals is None else f"{value:.{declared.decimals}f}"
        return MeasuredRow(declared.symbol, label, with_decimal_mark(shown), declared.unit)
    if isinstance(declared, Choice | Words):
        keys = value if isinstance(value, tuple) else (str(value),)
        return MeasuredRow("", label, ", ".join(translated(declared.options[key]) for key in keys), "")
    raise TypeError(f"No display for input {declared.symbol}")


def working(rating: Rating) -> tuple[list[WorkingRow], list[Reading]]:
    """A row per figure, and the readings that the rows refer to by number."""
    keys = list(dict.fromkeys(key for figure in rating.figures.values() for key in figure.readings))
    rows = []
    for figure in rating.figures.values():
        numbers = rating.numbers_put_in(figure)
        rows.append(
            WorkingRow(
                figure,
                with_decimal_mark(figure.formula),
                "" if numbers == figure.formula else with_decimal_mark(numbers),
                [keys.index(key) + 1 for key in figure.readings],
            )
        )
    return rows, [RULES[rating.rule].readings[key] for key in keys]
