"""The phone on the committee boat: its page, and the exchange of taps."""

from django.contrib.auth.decorators import login_required
from django.db.models import F, Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from ratings.foundation.right_of_way import goes_first
from regattas import actions
from regattas.actions.calls import receive_calls
from regattas.formats.taps import CODES_BY_TAP, read_taps_and_calls
from regattas.models import Regatta
from regattas.models.race_day import SIGNS
from regattas.results.race_in_progress import race_in_progress
from regattas.views.acting import committee_of
from regattas.views.race_day_state import state_of
from regattas.views.races import check_race_number

_REFUSED = ~Q(problem="")
# All calls but signing on and the fleets' signals that have been dealt with, which are all that most races have.
_OPEN_TO_A_FINISH = _REFUSED | (~Q(kind__in=SIGNS) & (Q(entry__isnull=False) | Q(is_applied=F("is_undone"))))


@login_required
def race_day(request: HttpRequest, regatta_id: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    committee_of(request, regatta)
    return redirect("regattas:finish_line", regatta.pk, race_in_progress(regatta))


@login_required
def finish_line(request: HttpRequest, regatta_id: int, number: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    committee_of(request, regatta)
    check_race_number(regatta, number)
    context = {
        "regatta": regatta,
        "number": number,
        "state": state_of(regatta, number),
        "zone": timezone.get_default_timezone_name(),
        "usual_codes": CODES_BY_TAP[:3],
        "other_codes": CODES_BY_TAP[3:],
        "is_race_day": regatta.covers(timezone.localdate()),
    }
    return render(request, "regattas/finish_line.html", context)


@login_required
@require_POST
@goes_first
def exchange_taps(request: HttpRequest, regatta_id: int, number: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    user = committee_of(request, regatta)
    check_race_number(regatta, number)
    try:
        taps, calls = read_taps_and_calls(b"" if request.content_type == "multipart/form-data" else request.body)
    except ValueError as error:
        return JsonResponse({"error": str(error)}, status=400)
    if taps:
        actions.receive_taps(regatta, number, taps, by=user)
    if calls or regatta.calls.filter(_OPEN_TO_A_FINISH if taps else _REFUSED, race_number=number).exists():
        receive_calls(regatta, number, calls, by=user)
    state = state_of(regatta, number)
    # Moved to another race, or about a boat that is gone. The phone would otherwise send these for ever.
    sent = {tap.token for tap in taps} | {call.token for call in calls}
    return JsonResponse(
        state | {"elsewhere": sorted(sent - {each["token"] for each in state["taps"] + state["calls"]})}
    )


@never_cache
def offline_worker(request: HttpRequest) -> HttpResponse:
    """A service worker controls only the addresses below its own, so it cannot be served from /static/."""
    return render(request, "regattas/offline_worker.js", content_type="text/javascript")
