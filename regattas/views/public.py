from typing import Any

from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from ratings.foundation.pages import page_of
from regattas.access import manages
from regattas.models import Publication, Regatta


def regatta_list(request: HttpRequest) -> HttpResponse:
    regattas = Regatta.objects.select_related("club").annotate(version=Max("publications__version"))
    page = page_of(request, regattas.order_by("-starts_on", "-pk"))
    return render(request, "regattas/regatta_list.html", {"page": page})


def regatta_detail(request: HttpRequest, regatta_id: int, version: int | None = None) -> HttpResponse:
    """The newest published results, or those of one version; before any, the entries."""
    regatta = get_object_or_404(Regatta.objects.select_related("club"), pk=regatta_id)
    if version is None:
        publication = regatta.publications.first()
    else:
        publication = get_object_or_404(Publication, regatta=regatta, version=version)
    context: dict[str, Any] = {
        "regatta": regatta,
        "publication": publication,
        "versions": list(regatta.publications.defer("results")),
        "fleets": regatta.fleets.prefetch_related("entries"),
        "manages": manages(request.user, regatta),
    }
    return render(request, "regattas/regatta.html", context)
