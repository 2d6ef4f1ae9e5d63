"""Recording races at a desk."""

from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ratings.foundation.documents import kept_pdf
from ratings.foundation.pages import Link, form_page, posted
from ratings.foundation.refusals import refusals_as_messages, refusals_in
from ratings.foundation.right_of_way import goes_first
from ratings.foundation.uploads import download_response
from regattas import actions, forms
from regattas.actions.races import extend_regatta
from regattas.actions.sightings import finish_from
from regattas.entering.allowances import allowances
from regattas.entering.next_race import CLOCK, ELAPSED, PLACE, last_race_number, recording_of
from regattas.formats.sail_numbers import find_entry
from regattas.forms.finishes import KINDS
from regattas.models import Entry, Finish, Fleet, Regatta, Sighting, Start
from regattas.models.fleet import LAST_RACE
from regattas.results.before_the_start import present_numbers, pursuit_of, starters
from regattas.results.doubts import as_recorded, implausible_times, open_sightings
from regattas.scoring.codes import Code
from regattas.views.acting import committee_of, desk_link
from registry.accounts.models import User

_RACES_AHEAD = 10


@transaction.atomic
def _save_sheet(form: forms.RaceSheetForm, number: int, start_at: datetime | date, user: User) -> Start:
    typed = form.cleaned_data
    if form.asks_to_extend:
        extend_regatta(form.regatta, typed["day"], by=user)
    start = actions.record_race(
        form.fleet,
        number,
        start_at=start_at,
        finishes=form.finishes,
        is_abandoned=typed["is_abandoned"],
        revision=typed["revision"],
        band=typed.get("band"),
        current=typed["current"] or Decimal(0) if "current" in form.fields else None,
        course=form.course,
        is_under_way=typed.get("is_under_way"),
        by=user,
    )
    if changes := form.changes_to_the_race:
        for name, value in changes.items():
            setattr(start.race, name, value)
        actions.save_race(start.race, by=user)
    for fleet in form.fleets_on_this_signal:
        try:
            _share_signal(form, start, fleet, user)
        except ValidationError as refusal:
            raise ValidationError({"also_for": [f"{fleet}: {text}" for text in refusal.messages]}) from refusal
    return start


def _share_signal(form: forms.RaceSheetForm, start: Start, fleet: Fleet, user: User) -> None:
    """A start that has it already is not saved again, which would put a sheet that is open elsewhere out of date."""
    number, other = start.race.number, start.race.starts.filter(fleet=fleet).first()
    if other is None or (other.at, other.has_signal) != (start.at, True):
        [other] = actions.record_start([fleet], number, start_at=start.at, by=user)
    if (course := form.course_for(other)) != actions.Course.of(other):
        actions.record_race(
            fleet, number, start_at=start.at, finishes={}, is_abandoned=other.is_abandoned, course=course, by=user
        )


@login_required
@goes_first
def race_sheet(request: HttpRequest, fleet_id: int, number: int | None = None) -> HttpResponse:
    """Without a `number` it is a new race, which gets its number from its day."""
    fleet = get_object_or_404(Fleet, pk=fleet_id)
    user = committee_of(request, fleet.regatta)
    if number is not None:
        check_race_number(fleet.regatta, number)
    start = fleet.starts.filter(race__number=number or 0).first()
    data = request.POST.copy()
    form = forms.RaceSheetForm(fleet, start, data if request.method == "POST" else None, number)
    if form.is_valid() and form.start_at:
        with refusals_in(form):
            saved = _save_sheet(form, number or form.cleaned_data["number"], form.start_at, user)
            finishes = list(saved.finishes.select_related("entry"))
            for entry, doubt in implausible_times(finishes, form.codes).items():
                messages.warning(request, f"{entry}: {doubt}")
            messages.success(request, _("Race %(number)s is saved.") % {"number": saved.race.number})
            if saved.pursuit_minutes and not finishes:
                return redirect("regattas:pursuit", fleet.pk, saved.race.number)
            return redirect(desk_link(fleet.regatta).url)
    if form.has_error(NON_FIELD_ERRORS, "conflict"):
        form.data["revision"] = str(start.revision if start else 0)  # type: ignore[index]
    return form_page(
        request,
        form,
        title=(_("Race %(number)s") % {"number": number} if number else _("New race")) + f", {fleet}",
        button=_("Save the race"),
        back=desk_link(fleet.regatta),
        template="regattas/race_sheet.html",
        codes=form.codes,
        start=start,
    )


@login_required
@goes_first
def result_edit(request: HttpRequest, entry_id: int, number: int) -> HttpResponse:
    entry = get_object_or_404(Entry, pk=entry_id)
    user = committee_of(request, entry.regatta)
    start = get_object_or_404(Start, fleet=entry.fleet, race__number=number)
    form = forms.ResultForm(
        start.finishes.filter(entry=entry).first() or Finish(start=start, entry=entry), posted(request)
    )
    if form.is_valid():
        with refusals_in(form), transaction.atomic():
            actions.record_finish(entry, number, form.line, by=user, is_sure=True)
            for fleet, points in form.points_elsewhere.items():
                actions.give_points_by_hand(start.finishes.get(entry=entry), fleet, points, by=user)
            if lacking := ", ".join(fleet.name for fleet, points in form.points_elsewhere.items() if points is None):
                text = _("Before you publish, %(boat)s still needs her points or place in: %(scorings)s.")
                messages.warning(request, text % {"boat": entry, "scorings": lacking})
            return redirect(start)
    back = Link(str(start), start.get_absolute_url())
    return form_page(request, form, title=str(entry), button=_("Save"), back=back, template="regattas/folded_form.html")


def check_race_number(regatta: Regatta, number: int) -> None:
    """Phones may be some races ahead of the desk."""
    if not 1 <= number <= min(last_race_number(regatta) + _RACES_AHEAD, LAST_RACE):
        raise Http404


def why_open(sighting: Sighting, codes: Mapping[str, Code]) -> tuple[str, bool]:
    """Why this time is not her finish, and whether it could be made so."""
    try:
        finish = finish_from(sighting, codes)
    except ValidationError as refusal:
        return " ".join(refusal.messages), False
    stored = Finish.objects.filter(pk=finish.pk).with_finish().first()
    return _("Disagrees with %(result)s.") % {"result": as_recorded(stored)} if stored else _("Not used yet."), True


@login_required
@goes_first
def desk(request: HttpRequest, regatta_id: int, number: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    user = committee_of(request, regatta)
    check_race_number(regatta, number)
    form = forms.DeskForm(regatta, number, posted(request))
    if form.is_valid():
        with refusals_in(form):
            entry, line = form.cleaned_data["boat"], form.cleaned_data["result"]
            # A confirmation holds for the line that was queried, not for one typed over it.
            is_sure = request.POST.get("sure") == f"{form.data['boat']}|{form.data['result']}"
            actions.record_finish(entry, number, line, by=user, is_sure=is_sure)
            messages.success(request, f"{entry}: {form.data['result']}")
            return redirect(request.path)
    is_at_time = form.is_bound and "boat" not in form.errors
    form.fields["result" if is_at_time else "boat"].widget.attrs["autofocus"] = True
    starts = {start.fleet_id: start for start in Start.objects.filter(race__regatta=regatta, race__number=number)}
    finishes = Finish.objects.filter(start__in=starts.values()).select_related("entry__fleet", "start").order_by("-pk")
    fleets = list(regatta.fleets.filter(is_combined=False))
    codes = {fleet.pk: fleet.scoring_system().codes for fleet in fleets}
    recordings = {fleet.pk: recording_of(fleet, starts[fleet.pk]) for fleet in fleets if fleet.pk in starts}
    kinds = {recording.kind for recording in recordings.values()}
    if PLACE in kinds:
        form.fields["result"].label = _("Place or code") if len(kinds) == 1 else _("Time, place or code")
    elif kinds == {ELAPSED}:
        form.fields["result"].label = _("Elapsed time or code")
    kind_names = {pk: dict(KINDS)[each.kind] for pk, each in recordings.items() if kinds != {CLOCK}}
    afloat = regatta.entries.exclude(finishes__in=finishes)
    context = {
        "regatta": regatta,
        "number": number,
        "form": form,
        "is_queried": form.has_error(NON_FIELD_ERRORS, "query"),
        "fleets": [(fleet, starts.get(fleet.pk), kind_names.get(fleet.pk)) for fleet in fleets],
        "kinds": kinds or {CLOCK},
        "has_laps": any(recording.has_laps for recording in recordings.values()),
        "finishes": [(finish, as_recorded(finish)) for finish in finishes],
        "afloat": sorted(afloat.filter(fleet__in=starts) if starts else afloat, key=lambda entry: entry.sail_order),
        "sightings": [
            (each, *why_open(each, codes[each.entry.fleet_id] if each.entry else regatta.scoring_system().codes))
            for each in open_sightings(regatta, number)
        ],
    }
    return render(request, "regattas/desk.html", context)


@login_required
@require_POST
def sighting_settle(request: HttpRequest, sighting_id: int) -> HttpResponse:
    sighting = get_object_or_404(Sighting, pk=sighting_id)
    user = committee_of(request, sighting.regatta)
    with refusals_as_messages(request, about=sighting):
        if "aside" in request.POST:
            actions.set_aside(sighting, by=user)
        else:
            typed = request.POST.get("boat")
            named = find_entry(typed, list(sighting.regatta.entries.all())).pk if typed else None
            actions.use_sighting(sighting, by=user, entry_id=named)
    return redirect("regattas:desk", sighting.regatta_id, sighting.race_number)


@login_required
def race_papers(request: HttpRequest, regatta_id: int, paper: str) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    committee_of(request, regatta)
    fleets = [(fleet, starters(fleet)) for fleet in regatta.fleets.filter(is_combined=False)]
    has_laps = any(recording_of(fleet, None).has_laps for fleet, _rows in fleets)
    context = {
        "regatta": regatta,
        "fleets": fleets,
        "lines": range(1, regatta.entries.count() + 6),
        "has_laps": has_laps,
    }
    return download_response(kept_pdf(f"regattas/papers/{paper}.html", context), f"{paper}-{regatta.pk}.pdf")


@login_required
def allowance_papers(request: HttpRequest, fleet_id: int) -> HttpResponse:
    """A page for each boat, to hand out."""
    fleet = get_object_or_404(Fleet, pk=fleet_id)
    committee_of(request, fleet.regatta)
    context = {"regatta": fleet.regatta, "fleet": fleet, "sheets": allowances(fleet, numbers=present_numbers(fleet))}
    return download_response(kept_pdf("regattas/papers/allowances.html", context), f"allowances-{fleet.pk}.pdf")


@login_required
def pursuit(request: HttpRequest, fleet_id: int, number: int, on_paper: bool = False) -> HttpResponse:
    fleet = get_object_or_404(Fleet, pk=fleet_id)
    committee_of(request, fleet.regatta)
    start = get_object_or_404(Start, fleet=fleet, race__number=number)
    context = {"regatta": fleet.regatta, "start": start, "pursuit": pursuit_of(start)}
    if on_paper:
        return download_response(kept_pdf("regattas/papers/pursuit.html", context), f"pursuit-{fleet.pk}-{number}.pdf")
    return render(request, "regattas/pursuit.html", context)
