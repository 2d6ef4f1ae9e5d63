from typing import Any

from django import template

from ratings import display
from ratings.rules import RULES
from ratings.rules.numbers import trimmed
from ratings.rules.rating import Rating

register = template.Library()
register.filter("translated", display.translated)
register.filter("decimal_mark", display.with_decimal_mark)

# As attributes, not CSS: WeasyPrint does not apply a page's style sheet inside an SVG.
_FILLS = {"sail": "#a8502f", "spar": "#4a3523", "hull": "#14304f", "leeboard": "#c99a55"}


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
    return {"rows": rows, "readings": readings}


@register.inclusion_tag("ratings/_findings.html")
def rating_findings(rating: Rating) -> dict[str, Any]:
    return {"findings": rating.findings}


@register.inclusion_tag("ratings/_margins.html")
def rating_margins(rating: Rating) -> dict[str, Any]:
    return {"figures": [rating.figures[symbol] for symbol in RULES[rating.rule].margins if symbol in rating.figures]}


@register.inclusion_tag("ratings/_factors.html")
def rating_factors(rating: Rating, rating_class: str | None) -> dict[str, Any]:
    """Every factor the rule calculates, marked where this class may not race under it."""
    rule = RULES[rating.rule]
    offered = rule.classes[rating_class].ratings if rating_class else tuple(rule.ratings)[:1]
    return {"factors": [(rating.figures[symbol], label, symbol in offered) for symbol, label in rule.ratings.items()]}


@register.inclusion_tag("ratings/_sail_plan.html")
def sail_plan(rating: Rating) -> dict[str, Any]:
    shapes = [] if rating.errors else RULES[rating.rule].sail_plan(rating)
    points = [point for shape in shapes for point in shape.outline]
    if not points:
        return {}
    left, top = min(point.real for point in points), max(point.imag for point in points)
    width = max(point.real for point in points) - left
    scale = 400 / max(width, top)
    margin = 12

    def place(point: complex) -> str:
        return f"{margin + (point.real - left) * scale:.1f},{margin + (top - point.imag) * scale:.1f}"

    return {
        "polygons": [(" ".join(map(place, shape.outline)), _FILLS[shape.kind]) for shape in shapes],
        "width": f"{width * scale + 2 * margin:.0f}",
        "height": f"{top * scale + 2 * margin:.0f}",
        "waterline": f"{top * scale + margin:.1f}",
    }
