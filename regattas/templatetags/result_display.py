from datetime import date
from typing import Any

from django import template

from ratings.rules import RULES
from ratings.rules.text import Text
from regattas.results import Document
from regattas.scoring.codes import CODES

register = template.Library()


@register.filter
def as_day(iso: str) -> date:
    return date.fromisoformat(iso)


@register.inclusion_tag("regattas/_results.html")
def results_tables(results: Document) -> dict[str, Any]:
    used = {row["code"] for fleet in results["fleets"] for race in fleet["races"] for row in race["rows"]}
    return {"results": results, "codes": {name: code for name, code in CODES.items() if name in used}}


@register.filter
def unusual_choice(symbol: str, rule: str) -> Text | None:
    """What sets this rating apart, unless it is the rule's usual one."""
    usual, *_others = RULES[rule].ratings
    return None if symbol == usual else RULES[rule].ratings[symbol]
