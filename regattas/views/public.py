"""What anyone can read of a regatta."""

from collections.abc import Callable
from datetime import datetime
from functools import lru_cache
from typing import Any, TypeVar

from django.db.models import Max, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.clickjacking import xframe_options_exempt
from django_htmx.http import HttpResponseClientRefresh

from ratings.foundation.page_cache import made_once, shared_page
from ratings.foundation.pages import page_of
from ratings.foundation.prepared import Prepared
from ratings.foundation.spreadsheets import XLSX, excel_csv, workbook
from ratings.foundation.uploads import download_response
from regattas.board.documents import documents_of
from regattas.board.drafts import regattas_seen_by
from regattas.entering.allowances import allowances
from regattas.models import Cup, Entry, Publication
from regattas.results.boat_series import series_of_boat
from regattas.results.changes import changes_between
from regattas.results.document import Document, overview_of, readable
from regattas.results.latest_versions import latest_version, live_version, page_version
from regattas.results.links import Links
from regattas.results.sheets import Sheet, all_sheets, race_sheet, standings_sheet
from regattas.results.spreadsheet_rows import race_rows, standings_rows
from regattas.results.tables import LATEST_RACES, ON_A_PHONE, standings_table
from regattas.views.result_files import kept_results, results_pdf
from regattas.views.running_clock import clock_of, shows_clock
from regattas.views.visible import visible_regatta
from registry.accounts.models import Organisation

_Made = TypeVar("_Made", str, bytes)
_MEDIA_TYPES = {"pdf": "application/pdf", "csv": "text/csv; charset=utf-8", "xlsx": XLSX}
_COMING_ITEMS = 4
_MOST_BOATS_UNFOLDED, _MOST_BOATS_WITH_MANY_RACES = 15, 200
_BOATS_ON_A_SCREEN, _RACES_ON_A_SCREEN = 10, 5
_as_published = shared_page(lambda regatta_id, *_arguments, **_route: page_version(regatta_id))


def regatta_list(request: HttpRequest) -> HttpResponse:
    regattas = regattas_seen_by(request.user).select_related("club").annotate(version=Max("publications__version"))
    page = page_of(request, regattas.order_by("-starts_on", "-pk"))
    context = {
        "page": page,
        "cups": Cup.objects.select_related("club")[:20],
        "clubs": Organisation.objects.filter(pk__in=regattas_seen_by(request.user).values("club")),
    }
    return render(request, "regattas/regatta_list.html", context)


def _made_once(
    publication: Publication, what: str, make: Callable[[], _Made], part: str = "", cache: str = "default"
) -> _Made:
    """A version never changes, so each worker lays it out once, however many read it."""
    key = f"{publication.pk}:{publication.published_at.timestamp()}:{get_language()}:{part}"
    return made_once(what, key, make, cache=cache)


def _without_documents() -> QuerySet[Publication]:
    publications = Publication.objects.select_related("regatta__club__profile", "regatta__page")
    return publications.defer("results", "overview", "published_by")


@Prepared
def _latest(regatta: Any) -> QuerySet[Publication]:
    return _without_documents().filter(regatta=regatta)[:1]


def _published(request: HttpRequest, regatta_id: int, version: int | None) -> dict[str, Any]:
    """One version, or else the latest if there is any. Its documents are read when they are needed."""
    publication = latest = next(iter(_latest(regatta_id)), None)
    # With results a regatta is no draft, which saves asking who may see it.
    regatta = latest.regatta if latest else visible_regatta(request, regatta_id)
    if version is not None:
        publication = _publication(regatta_id, version)
    return {
        "regatta": regatta,
        "publication": publication,
        "is_pinned": version is not None,
        "is_outdated": publication != latest,
        "links": Links(regatta_id, version),
    }


def _overview(publication: Publication | None) -> Document:
    return (publication.overview or overview_of(publication.results)) if publication else {"fleets": []}


def _whole(publication: Publication | None) -> Document:
    return readable(publication.results) if publication else {"fleets": []}


@lru_cache(maxsize=2)
def _shared_whole(publication_id: int, published_at: datetime) -> Document:
    """Change nothing in it. After a new version every boat's page is asked for, and reading it was half of each."""
    return _whole(Publication.objects.only("results").get(pk=publication_id))


def _one(items: list[Document], key: str, value: int) -> Document:
    for item in items:
        if item[key] == value:
            return item
    raise Http404


def _tables(publication: Publication, links: Links) -> str:
    def make() -> str:
        fleets = _overview(publication)["fleets"]
        boats = sum(len(fleet["standings"]) for fleet in fleets)
        context = {
            "fleets": fleets,
            "links": links,
            "is_final": publication.is_final,
            "is_folded": len(fleets) > 1 and boats > _MOST_BOATS_UNFOLDED,
            "latest": LATEST_RACES if boats <= _MOST_BOATS_WITH_MANY_RACES else ON_A_PHONE,
        }
        return render_to_string("regattas/_published.html", context)

    return _made_once(publication, f"tables:{links.version is None}", make)


@_as_published
def regatta_detail(request: HttpRequest, regatta_id: int, version: int | None = None) -> HttpResponse:
    """The newest published results, or those of one version; before any, what a sailor needs to get ready."""
    context = _published(request, regatta_id, version)
    regatta, publication = context["regatta"], context["publication"]
    if publication:
        context["tables"] = _tables(publication, context["links"])
    else:
        context["coming"] = regatta.schedule.filter(day__gte=timezone.localdate())[:_COMING_ITEMS]
        context["documents"] = documents_of(regatta)
    return render(request, "regattas/regatta.html", context)


@xframe_options_exempt
@_as_published
def embedded(request: HttpRequest, regatta_id: int) -> HttpResponse:
    """For a frame on a club's site. It has no form and shows nothing of the reader's, so framing it is harmless."""
    context = _published(request, regatta_id, None)
    context["tables"] = context["publication"] and _tables(context["publication"], context["links"])
    return render(request, "regattas/embedded.html", context)


@_as_published
def screen(request: HttpRequest, regatta_id: int) -> HttpResponse:
    context = _published(request, regatta_id, None)
    context["slides"] = [
        (fleet, part)
        for fleet in _overview(context["publication"])["fleets"]
        for table in [standings_table(fleet, None, _RACES_ON_A_SCREEN, is_plain=True, has_total=False)]
        for part in table.in_parts(_BOATS_ON_A_SCREEN)
    ]
    return render(request, "regattas/screen.html", context)


@never_cache
def newer_version(request: HttpRequest, regatta_id: int, version: int) -> HttpResponse:
    """Open results pages ask this now and then."""
    latest = latest_version(regatta_id)
    return HttpResponseClientRefresh() if latest and latest[0] > version else HttpResponse(status=204)


@_as_published
def versions(request: HttpRequest, regatta_id: int, version: int) -> HttpResponse:
    """What this version changed, and the way to all the others."""
    context = _published(request, regatta_id, version)
    publications, publication = context["regatta"].publications, context["publication"]

    def make() -> str:
        before = publications.defer("overview").filter(version=version - 1).first()
        if before is None:
            return ""
        changes = changes_between(_whole(before), _whole(publication))
        return render_to_string("regattas/_changes.html", {"changes": changes, "is_open": True})

    context["changes"] = _made_once(publication, "changes", make)
    context["versions"] = publications.defer("results", "overview")
    return render(request, "regattas/versions.html", context)


@_as_published
def fleet_results(request: HttpRequest, regatta_id: int, fleet_id: int, version: int | None = None) -> HttpResponse:
    context = _published(request, regatta_id, version)
    context["fleet"] = _one(_overview(context["publication"])["fleets"], "id", fleet_id)
    return render(request, "regattas/fleet_results.html", context)


@_as_published
def race_results(
    request: HttpRequest, regatta_id: int, fleet_id: int, number: int, version: int | None = None
) -> HttpResponse:
    context = _published(request, regatta_id, version)
    fleets = _whole(context["publication"])["fleets"]
    fleet = _one(fleets, "id", fleet_id)
    numbers = [race["number"] for race in fleet["races"]]
    context |= {
        "fleet": fleet,
        "race": _one(fleet["races"], "number", number),
        "previous": max((each for each in numbers if each < number), default=None),
        "next": min((each for each in numbers if each > number), default=None),
        "others": [
            each for each in fleets if each is not fleet and any(race["number"] == number for race in each["races"])
        ],
    }
    return render(request, "regattas/race_results.html", context)


def _boat_series(publication: Publication, links: Links, found: list[tuple[Document, Document]]) -> str:
    """Her page is made again after every finish, for its clock. This part stays as long as the version."""
    boat = found[0][1]

    def make() -> str:
        context = {"found": [series_of_boat(*each) for each in found], "boat": boat, "links": links}
        return render_to_string("regattas/_boat_series.html", context)

    return _made_once(publication, "boat", make, f"{boat['id']}:{links.version}", cache="boats")


@shared_page(lambda regatta_id, *_arguments, **_route: live_version(regatta_id))
def boat_results(request: HttpRequest, regatta_id: int, entry_id: int, version: int | None = None) -> HttpResponse:
    """With the running clock she has a page before she is in any results."""
    context = _published(request, regatta_id, version)
    regatta, publication = context["regatta"], context["publication"]
    fleets = _shared_whole(publication.pk, publication.published_at)["fleets"] if publication else []
    found = [(fleet, standing) for fleet in fleets for standing in fleet["standings"] if standing["id"] == entry_id]
    has_clock = version is None and shows_clock(regatta)
    if found:
        context |= {"boat": found[0][1], "series": _boat_series(publication, context["links"], found)}
    elif has_clock:
        entry = get_object_or_404(regatta.entries, pk=entry_id)
        context["boat"] = {"name": entry.name, "sail_number": entry.sail_number, "helm": entry.helm}
    else:
        raise Http404
    if has_clock:
        context |= clock_of(regatta, entry_id)
    return render(request, "regattas/boat_results.html", context | {"has_clock": has_clock})


def _publication(regatta_id: int, version: int) -> Publication:
    return get_object_or_404(_without_documents(), regatta=regatta_id, version=version)


def download(request: HttpRequest, regatta_id: int, version: int, extension: str) -> HttpResponse:
    publication = _publication(regatta_id, version)

    def make() -> bytes:
        results = _whole(publication)
        if extension == "csv":
            return excel_csv(race_rows(results), get_language())
        return workbook({_("Standings"): standings_rows(results), _("Races"): race_rows(results)})

    if extension == "pdf":
        content = results_pdf(publication, "all", lambda: all_sheets(_whole(publication)))
    else:
        content = (kept_results if extension == "xlsx" else _made_once)(publication, extension, make)
    name, media_type = f"results-{regatta_id}-v{version}.{extension}", _MEDIA_TYPES[extension]
    return download_response(content, name, media_type)


def sheet(
    request: HttpRequest, regatta_id: int, version: int, fleet_id: int, number: int | None = None
) -> HttpResponse:
    """One fleet's standings, or one of its races, for the notice board."""
    publication = _publication(regatta_id, version)

    def sheets() -> list[Sheet]:
        if number is None:
            return [standings_sheet(_one(_overview(publication)["fleets"], "id", fleet_id))]
        fleet = _one(_whole(publication)["fleets"], "id", fleet_id)
        return [race_sheet(fleet, _one(fleet["races"], "number", number))]

    what = f"{fleet_id}-standings" if number is None else f"{fleet_id}-race-{number}"
    content = results_pdf(publication, what, sheets)
    return download_response(content, f"results-{regatta_id}-v{version}-{what}.pdf", _MEDIA_TYPES["pdf"])


def entry_allowances(request: HttpRequest, entry_id: int) -> HttpResponse:
    entry = get_object_or_404(Entry, pk=entry_id, regatta__in=regattas_seen_by(request.user))
    fleets = [entry.fleet, *entry.fleet.combined_in.all()]
    sheets = [(fleet, sheet) for fleet in fleets for sheet in allowances(fleet, only=entry)]
    return render(request, "regattas/allowances.html", {"regatta": entry.regatta, "entry": entry, "sheets": sheets})
