from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

from django import template

from ratings import display
from ratings.rules import RULES
from ratings.rules.core.numbers import trimmed
from ratings.rules.core.rating import Rating
from ratings.rules.core.rule import Rule
from ratings.rules.core.text import Text
from ratings.rules.drawing.sketch import Sizes
from ratings.sail_plan import annotated, portrait

register = template.Library()
register.filter("translated", display.translated)
register.filter("decimal_mark", display.with_decimal_mark)
register.filter("shown", display.shown)
register.filter(display.rule_name)
register.filter(display.cited)
register.filter(display.symbol_of)
register.filter(display.bare_symbol)
register.filter(display.name_of)
register.filter(display.unchecked_conditions)


@register.filter
def readable(formula: str | Text, rule: Rule) -> str:
    return display.translated(formula) if isinstance(formula, Text) else display.readable(formula, rule)


@register.filter
def plain_number(value: float) -> str:
    return display.with_decimal_mark(trimmed(value))


@register.inclusion_tag("ratings/_measurements.html")
def rating_measurements(rating: Rating) -> dict[str, Any]:
    """Dealt into three columns here: WeasyPrint takes longer to balance CSS columns than to lay out all the rest."""
    sections = display.measured_sections(rating)
    total, above = sum(len(rows) + 2 for _section, rows in sections), 0
    columns: list[list[Any]] = [[], [], []]
    for section, rows in sections:
        lines = len(rows) + 2
        columns[int(3 * (above + lines / 2) / total)].append((section, rows))
        above += lines
    return {"columns": columns}


@register.inclusion_tag("ratings/_working.html")
def rating_working(rating: Rating) -> dict[str, Any]:
    rows, readings = display.working(rating)
    return {
        "rows": rows,
        "readings": readings,
        "has_triangles": any("Δ" in row.formula for row in rows),
        "without_halfwinder": any(symbol.endswith("_ZH") for symbol in rating.figures),
        "with_spinnaker": any(symbol.endswith("_SPI") for symbol in rating.figures),
    }


@register.inclusion_tag("ratings/_findings.html")
def rating_findings(rating: Rating, typed: Mapping[str, object] | None = None) -> dict[str, Any]:
    rows, to_do = display.finding_rows(rating, typed)
    return {"rows": rows, "to_do": to_do, "is_formula": not to_do or RULES[rating.rule].is_formula}


@register.inclusion_tag("ratings/_margins.html")
def rating_margins(rating: Rating) -> dict[str, Any]:
    return {"figures": [rating.figures[symbol] for symbol in RULES[rating.rule].margins if symbol in rating.figures]}


@register.inclusion_tag("ratings/_factors.html")
def rating_factors(rating: Rating, rating_class: str | None, offered: Collection[str] | None = None) -> dict[str, Any]:
    """Every factor the rule calculated, marked where she may not race under it. A certificate knows its `offered`."""
    rule = RULES[rating.rule]
    if offered is None:
        offered = rule.classes[rating_class].ratings if rating_class and rating_class in rule.classes else rule.ratings
    factors = [
        (rating.figures[key], label, key in offered) for key, label in rule.ratings.items() if key in rating.figures
    ]
    others = [rating.figures[symbol] for symbol in rule.headline if symbol in rating.figures]
    return {"factors": factors, "others": others}


@register.inclusion_tag("ratings/_sail_plan.html")
def sail_plan(rating: Rating) -> dict[str, Any]:
    return sail_plan_from(rating) if rating.figures else {}


@register.inclusion_tag("ratings/_sail_plan.html")
def sail_plan_from(measured: Rating) -> dict[str, Any]:
    """It needs only the rule and the inputs."""
    sizes = tuple((symbol, size) for symbol, size in measured.inputs.items() if isinstance(size, float))
    return dict(_portrait(measured.rule, sizes))  # Django writes in it.


@lru_cache(maxsize=128)
def _portrait(rule: str, sizes: tuple[tuple[str, float], ...]) -> dict[str, Any]:
    return portrait(RULES[rule].sail_plan(Rating(rule, "", dict(sizes), None, {}, ())))


@register.inclusion_tag("ratings/_drawings.html")
def drawings(rating: Rating, is_live: bool = False, of: Rule | None = None) -> dict[str, Any]:
    """The sail plan with its symbols, from however much has been measured. `of` is for a sail on its own."""
    rule = of or RULES[rating.rule]

    def name_of(symbol: str) -> str | None:
        if symbol not in rule.inputs:
            return None
        return display.symbol_of(symbol) or display.shown(rule.inputs[symbol].name)

    views = [annotated(view, name_of, is_live=is_live) for view in rule.draw(Sizes(rating.inputs))]
    return {"views": list(filter(None, views))}


@register.filter
def rule_of(rating: Rating) -> Rule:
    return RULES[rating.rule]


@register.filter
def figure(rating: Rating, symbol: str) -> str:
    """A calculated or measured number as it is shown, or a dash."""
    if symbol in rating.figures:
        return display.with_decimal_mark(rating.figures[symbol].shown)
    number = rating.number(symbol)
    return "—" if number is None else display.shown(number)
