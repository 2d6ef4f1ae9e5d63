from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django import template
from django.db.models import QuerySet
from django.db.models.functions import Coalesce
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from ratings.display import shown, translated, with_decimal_mark
from ratings.foundation.prepared import Prepared
from ratings.rules.hvz2022.bands import BANDS
from regattas.board.drafts import open_regattas
from regattas.models import Publication
from regattas.results import tables
from regattas.results.document import Document, rating_text, readable
from regattas.results.explaining import marks_races, on_basis, said, unusual_choice
from regattas.results.latest_versions import latest_publications
from regattas.results.links import Links
from regattas.results.places_chart import places_chart
from regattas.results.tables import LATEST_RACES, standings_table
from registry.certificates.models import Certificate
from registry.stamboek.models import Boat

register = template.Library()
register.filter(places_chart)
register.filter(tables.short_standings)
for _explains in (said, on_basis, unusual_choice, marks_races):
    register.filter(_explains)
_MOST_ON_A_PODIUM = 6


@register.filter
def as_day(iso: str) -> date:
    return date.fromisoformat(iso)


@register.filter
def as_points(points: Fraction) -> str:
    return shown(float(points))


@register.filter
def as_rating(rating: Decimal) -> str:
    return with_decimal_mark(rating_text(rating))


@register.filter
def wind_band(letter: str) -> str:
    return next(translated(band.label) for band in BANDS if band.letter == letter)


@register.filter
def race_facts(race: Document) -> list[str]:
    """When and how it was sailed."""
    facts, day = [race.get("title")], race.get("day") and date_format(as_day(race["day"]))
    facts.append(_("%(day)s, start %(time)s") % {"day": day, "time": race["start"]} if day and race["start"] else day)
    if race.get("band"):
        facts.append(wind_band(race["band"]))
    figures = {
        "vs": "Vs %(number)s",
        "current": _("TCF + %(addition)s for current"),
        "distance": _("%(number)s nautical miles"),
        "weight": _("points × %(number)s"),
    }
    for key, text in figures.items():
        if race.get(key):
            facts.append(text % dict.fromkeys(["number", "addition"], with_decimal_mark(race[key])))
    if race.get("by_order"):
        facts.append(_("pursuit race") if race["pursuit"] else _("by finishing order"))
    elif race.get("laps"):
        facts.append(_("on average laps"))
    if not race.get("discardable", True):
        facts.append(_("cannot be discarded"))
    return [fact for fact in facts if fact]


@register.inclusion_tag("regattas/_results.html")
def results_tables(results: Document, links_to: int | None = None, on_paper: bool = False) -> dict[str, Any]:
    """The standings and the races, for a preview. `links_to` is the regatta whose latest results these are."""
    is_short = links_to or on_paper or results.get("source")
    return {
        "results": readable(results),
        "links": Links(links_to) if links_to else None,
        "shown_races": f"-{LATEST_RACES}:" if is_short else ":",
    }


@register.inclusion_tag("regattas/_standings.html")
def fleet_standings(fleet: Document, links: Links | None = None, latest: int | None = LATEST_RACES) -> dict[str, Any]:
    """One fleet of a `readable` document, with its `latest` races, or all for None."""
    return {"table": standings_table(fleet, links, latest), "kind": "standings" if latest else "standings every-race"}


@register.inclusion_tag("regattas/_race_table.html")
def race_table(fleet: Document, race: Document, links: Links | None = None) -> dict[str, Any]:
    return {"table": tables.race_table(fleet, race, links)}


@register.simple_tag
def link_to(links: Links, what: str, *keys: int) -> str:
    """`what` is fleet, race or boat."""
    address: str = getattr(links, what)(*keys)
    return address


@register.filter
def podium(fleet: Document) -> list[Document]:
    """The first three places, unless so many share them that it would be a crowd."""
    first = [row for row in fleet["standings"] if row["rank"] <= 3]
    return first if len(first) <= _MOST_ON_A_PODIUM else []


@register.inclusion_tag("regattas/_races_sailed_on.html")
def races_sailed_on(certificate: Certificate) -> dict[str, Any]:
    regattas = open_regattas().filter(entries__finishes__certificate=certificate)
    return {"regattas": regattas.select_related("club").distinct()}


@Prepared
def _published_with(boat: Any) -> QuerySet[Publication, Any]:
    publications = latest_publications().filter(regatta__entries__boat=boat).reverse()
    shown = publications.defer(None).only("is_final", "regatta__starts_on")
    return shown.annotate(summary=Coalesce("overview", "results"))  # Older ones have no overview.


@register.inclusion_tag("regattas/_race_record.html")
def race_record(boat: Boat) -> dict[str, Any]:
    """Her place in the latest published results of each regatta."""
    rows = [
        (publication, fleet, standing)
        for publication in _published_with(boat.pk)
        for fleet in publication.summary["fleets"]
        for standing in fleet["standings"]
        if standing["boat"] == boat.pk
    ]
    return {"rows": rows}
