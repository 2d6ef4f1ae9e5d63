"""The time by which each boat must finish, for the public, and the committee's switch for it."""

import pickle
from collections.abc import Callable
from functools import lru_cache
from hashlib import sha256
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from ratings.foundation.page_cache import made_once, shared_page
from regattas.actions.running_clock import allow_clock, races_under_way
from regattas.models import Regatta
from regattas.results.latest_versions import live_version
from regattas.results.running_clock import LiveRace
from regattas.views.acting import committee_of
from regattas.views.visible import visible_regatta

_as_it_stands = shared_page(lambda regatta_id, *_arguments, **_route: live_version(regatta_id))
_NEXT_PLACES = 2


def shows_clock(regatta: Regatta) -> bool:
    return hasattr(regatta, "page") and regatta.page.shows_clock


def _races_shown(regatta: Regatta) -> list[LiveRace]:
    return races_under_way(regatta) if shows_clock(regatta) else []


@lru_cache(maxsize=32)
def _unpacked(packed: bytes) -> LiveRace:
    """A race that a finish in another fleet left as it was stays the same object, with the clocks worked out so far."""
    race: LiveRace = pickle.loads(packed)  # noqa: S301  This process packed it.
    return race


def _live(regatta_id: int, visible: Callable[[], Regatta]) -> list[LiveRace]:
    """Scored once for all her rivals' pages too, until the next finish. `visible` refuses a draft to the public."""
    version = live_version(regatta_id)
    if version is None:
        return _races_shown(visible())
    key = sha256(str(version).encode()).hexdigest()

    def pack() -> list[bytes]:
        # Read after the version, so that what is kept is never older than its key.
        regatta = get_object_or_404(Regatta.objects.select_related("page"), pk=regatta_id)
        return [pickle.dumps(race) for race in _races_shown(regatta)]

    return [_unpacked(packed) for packed in made_once("clock", key, pack, cache="pages")]


def clock_of(regatta: Regatta, entry_id: int) -> dict[str, Any]:
    return _clock_in(_live(regatta.pk, lambda: regatta), entry_id)


def _clock_in(races: list[LiveRace], entry_id: int) -> dict[str, Any]:
    now, clocks = timezone.now(), []
    for race in races:
        if entry_id in race.racing:
            clock = race.clock(entry_id)
            clocks.append((clock, [each for each in clock.still_open(now) if each.place > 1][:_NEXT_PLACES]))
    return {"clocks": clocks, "entry_id": entry_id, "now": now.replace(microsecond=0)}


@_as_it_stands
def boat_clock(request: HttpRequest, regatta_id: int, entry_id: int) -> HttpResponse:
    """The part of her page that refreshes itself."""
    races = _live(regatta_id, lambda: visible_regatta(request, regatta_id))
    return render(request, "regattas/clock/_boat.html", _clock_in(races, entry_id))


@_as_it_stands
def clocks(request: HttpRequest, regatta_id: int) -> HttpResponse:
    regatta, now, races = visible_regatta(request, regatta_id), timezone.now(), []
    for race in _live(regatta_id, lambda: regatta):
        boats = [
            (race.series.boats[boat], clock, next((each for each in clock.still_open(now) if each.place > 1), None))
            for boat, racing in race.racing.items()
            if racing.is_sailing
            for clock in [race.clock(boat, with_standings=False)]
        ]
        reasons = {str(clock.no_time) for _boat, clock, _open in boats}
        races.append((race, boats, boats[0][1].no_time if len(reasons) == 1 else None))
    context = {"regatta": regatta, "races": races, "is_on": shows_clock(regatta), "now": now.replace(microsecond=0)}
    return render(request, "regattas/clock/boats.html", context)


@login_required
def setting(request: HttpRequest, regatta_id: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    user = committee_of(request, regatta)
    if request.method == "POST":
        allow_clock(regatta, is_allowed="on" in request.POST, by=user)
        messages.success(request, _("Your changes have been saved."))
        return redirect(request.path)
    return render(request, "regattas/clock/setting.html", {"regatta": regatta, "is_on": shows_clock(regatta)})
