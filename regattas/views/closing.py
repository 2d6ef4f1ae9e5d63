"""The last step of race day: what is closed and published, and what to look at first."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from ratings.foundation.refusals import refusals_as_messages
from regattas.actions import closing
from regattas.models import Entry, Finish, Fleet, Regatta, Start, WholeRegatta
from regattas.results.afloat import WithoutResult, without_result
from regattas.results.calculating import Calculation
from regattas.results.doubts import Doubt, doubts_in, obstacles_in, open_sightings
from regattas.scoring.codes import DNF
from regattas.views.acting import committee_of


def _ids(typed: list[str]) -> set[int]:
    return {int(each) for each in typed if each.isascii() and each.isdigit() and len(each) < 19}


def _ready(missing: dict[Start, WithoutResult]) -> set[int]:
    """The fleets whose boats are all in. Failing those, all that signed on, or else the ones that have begun to."""
    finishing = [start for start in missing if start.finishes.with_finish().exists()]
    signed_in = [start for start in finishing if not missing[start].sailing]
    all_in = [start for start in signed_in if not missing[start].not_signed_on]
    return {start.fleet_id for start in all_in or signed_in or finishing}


def _pages_of_open_fleets(whole: WholeRegatta, number: int) -> set[str]:
    """Where the doubts lead that are only about fleets that go on sailing."""
    regatta, starts = whole.regatta, [each for each in whole.starts if each.race.number == number and each.is_under_way]
    fleets = {start.fleet_id for start in starts}
    entries = [entry for entry in whole.entries if entry.fleet_id in fleets]
    rows: list[Start | Fleet | Entry] = [*starts, *(start.fleet for start in starts), *entries]
    pages = {row.get_absolute_url() for row in rows}
    pages |= {reverse("regattas:result_edit", args=[entry.pk, number]) for entry in entries}
    if all(tap.entry in entries for tap in open_sightings(regatta, number)):
        pages.add(reverse("regattas:desk", args=[regatta.pk, number]))
    refused = regatta.calls.filter(race_number=number).exclude(problem="")
    if not refused.exclude(fleet__in=fleets).exclude(entry__fleet__in=fleets).exists():
        pages.add(reverse("regattas:finish_line", args=[regatta.pk, number]))
    return pages


def _to_look_at(regatta: Regatta, number: int, chosen: set[int], came: list[Entry]) -> tuple[list[str], list[Doubt]]:
    """Obstacles and doubts, as they would be after closing."""
    whole, held = WholeRegatta.load(regatta), closing.to_hold_back(regatta, number, chosen)
    for start in whole.starts:
        if start.race.number == number:
            start.is_under_way = start.fleet_id not in chosen and (start.is_under_way or start in held)
            own = [entry for entry in came if entry.fleet_id == start.fleet_id]
            whole.finishes += [Finish(pk=-entry.pk, start=start, entry=entry, code=DNF) for entry in own]
    calculation = Calculation(whole)
    obstacles = [obstacle.text for obstacle in obstacles_in(calculation, is_final=False)]
    elsewhere = {start.get_absolute_url() for start in whole.starts if start.race.number != number}
    elsewhere |= _pages_of_open_fleets(whole, number)
    doubts = doubts_in(calculation)
    return obstacles, [doubt for doubt in doubts if doubt.url not in elsewhere or doubt.text in obstacles]


@login_required
def close_race(request: HttpRequest, regatta_id: int, number: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    user, publishes = committee_of(request, regatta), "later" not in request.GET
    if request.method == "POST":
        with refusals_as_messages(request):
            closing.close_race(
                regatta,
                number,
                list(regatta.fleets.filter(pk__in=_ids(request.POST.getlist("fleet")))),
                code=request.POST.get("code", ""),
                for_boats=_ids(request.POST.getlist("boat")),
                publishes=publishes,
                by=user,
            )
            done = _("Published. Anyone can read these results.") if publishes else _("Closed, and not published yet.")
            messages.success(request, done)
            return redirect("regattas:finish_line", regatta.pk, number)
    missing = {start: without_result(start) for start in closing.open_starts(regatta, number)}
    asked = _ids(request.GET.getlist("fleet")) if "fleet" in request.GET else _ready(missing)
    chosen = asked & {start.fleet_id for start in missing}

    def address(fleets: set[int], *, publishes: bool) -> str:
        return "?" + urlencode({"fleet": sorted(fleets) or [""]} | ({} if publishes else {"later": [1]}), doseq=True)

    to_close = [boats for start, boats in missing.items() if start.fleet_id in chosen]
    came = [entry for boats in to_close for entry in boats.came]
    obstacles, doubts = _to_look_at(regatta, number, chosen, came)
    context = {
        "regatta": regatta,
        "number": number,
        "publishes": publishes,
        "fleets": [
            (start.fleet, boats, start.fleet_id in chosen, address(chosen ^ {start.fleet_id}, publishes=publishes))
            for start, boats in missing.items()
        ],
        "chosen": sorted(chosen),
        "came": came,
        "codes": closing.codes_at_closing(to_close),
        "has_unknown": any(boats.not_signed_on for boats in to_close),
        "obstacles": obstacles,
        "doubts": doubts,
        "unlinked": [text for text in obstacles if text not in {doubt.text for doubt in doubts}],
        "other_way": address(chosen, publishes=not publishes),
    }
    return render(request, "regattas/close_race.html", context)
