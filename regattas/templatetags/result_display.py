from datetime import date
from typing import Any

from django import template
from django.db.models import Exists, OuterRef

from ratings.rules import RULES
from ratings.rules.text import Text
from regattas.models import Publication
from regattas.results import Document
from regattas.scoring.codes import CODES
from registry.stamboek.models import Boat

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


@register.inclusion_tag("regattas/_race_record.html")
def race_record(boat: Boat) -> dict[str, Any]:
    """Her place in the latest published results of each regatta."""
    newer = Publication.objects.filter(regatta=OuterRef("regatta"), version__gt=OuterRef("version"))
    latest = Publication.objects.filter(~Exists(newer), regatta__entries__boat=boat).select_related("regatta")
    rows = [
        (publication, fleet, standing)
        for publication in latest.order_by("-regatta__starts_on")
        for fleet in publication.results["fleets"]
        for standing in fleet["standings"]
        if standing["boat"] == boat.pk
    ]
    return {"rows": rows}
