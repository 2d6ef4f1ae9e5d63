from typing import Any

from django import template

from registry.stamboek.insignia import draw_insignia
from registry.stamboek.models import SailNumber

register = template.Library()


@register.inclusion_tag("stamboek/_insignia.html")
def insignia(number: SailNumber, on_dark_sails: bool) -> dict[str, Any]:
    """Black on light sails, white on dark ones (A.8.2)."""
    drawing = draw_insignia(number.upper_line, number.insignia)
    sizes = {"width": drawing.width, "height": drawing.height, "stroke": drawing.lettering.stroke}
    return {"number": number, "path": drawing.path, "is_dark": on_dark_sails} | {
        key: f"{size:g}" for key, size in sizes.items()
    }
