"""The race committee's pages."""

from dataclasses import dataclass
from decimal import Decimal

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ratings.display import translated
from ratings.foundation.pages import Link, form_page, posted
from ratings.foundation.refusals import refusals_as_messages, refusals_in
from ratings.rules import RULES
from regattas import actions, forms
from regattas.access import require_committee
from regattas.eligibility import certificate_for_event, offered_rating
from regattas.models import Entry, Fleet, Regatta
from regattas.results import calculate_results, scored_starts
from regattas.scoring.codes import CODES
from registry.accounts.access import acting_user
from registry.accounts.models import Role, User
from registry.certificates.models import Certificate


@dataclass(frozen=True)
class EntryRow:
    entry: Entry
    choice: str
    certificate: Certificate | None = None
    rating: Decimal | None = None
    problem: str = ""


def _committee(request: HttpRequest, regatta: Regatta) -> User:
    user = acting_user(request)
    require_committee(user, regatta)
    return user


def _desk(regatta: Regatta) -> Link:
    return Link(regatta.name, reverse("regattas:manage", args=[regatta.pk]))


def _entry_row(entry: Entry, fleet: Fleet) -> EntryRow:
    choice = translated(RULES[fleet.rule].ratings[entry.rating_symbol])
    try:
        certificate = certificate_for_event(entry.boat, fleet)
        return EntryRow(entry, choice, certificate, offered_rating(certificate, entry.rating_symbol))
    except ValidationError as refusal:
        return EntryRow(entry, choice, problem=" ".join(refusal.messages))


@login_required
def regatta_new(request: HttpRequest) -> HttpResponse:
    user = acting_user(request, Role.COMMITTEE)
    form = forms.NewRegattaForm(user, posted(request))
    if form.is_valid():
        with refusals_in(form):
            regatta = actions.create_regatta(form.instance, fleet_name=form.cleaned_data["fleet_name"], by=user)
            return redirect(_desk(regatta).url)
    back = Link(_("Regattas"), reverse("regattas:regattas"))
    return form_page(request, form, title=_("New regatta"), button=_("Create the regatta"), back=back)


@login_required
def manage(request: HttpRequest, regatta_id: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    _committee(request, regatta)
    fleets = []
    for fleet in regatta.fleets.prefetch_related("entries__boat", "starts__race", "starts__finishes"):
        rows = [_entry_row(entry, fleet) for entry in fleet.entries.all()]
        editions = sorted({row.certificate.edition for row in rows if row.certificate})
        fleets.append((fleet, rows, list(fleet.starts.all()), editions))
    publication, results = regatta.publications.first(), calculate_results(regatta)
    context = {
        "regatta": regatta,
        "fleets": fleets,
        "publication": publication,
        "has_unpublished": bool(results["fleets"]) and (publication is None or publication.results != results),
    }
    return render(request, "regattas/manage.html", context)


@login_required
def regatta_edit(request: HttpRequest, regatta_id: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    user, back = _committee(request, regatta), _desk(regatta)
    form = forms.RegattaForm(posted(request), instance=regatta)
    if form.is_valid():
        with refusals_in(form):
            actions.update_regatta(regatta, by=user)
            return redirect(back.url)
    return form_page(request, form, title=_("Regatta settings"), button=_("Save"), back=back)


@login_required
def fleet_edit(request: HttpRequest, regatta_id: int, fleet_id: int | None = None) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    user = _committee(request, regatta)
    fleet = Fleet(regatta=regatta) if fleet_id is None else get_object_or_404(Fleet, regatta=regatta, pk=fleet_id)
    form = forms.FleetForm(posted(request), instance=fleet)
    if form.is_valid():
        with refusals_in(form):
            actions.save_fleet(fleet, by=user)
            return redirect(_desk(regatta).url)
    title = _("Rename the fleet") if fleet.pk else _("Add a fleet")
    return form_page(request, form, title=title, button=_("Save"), back=_desk(regatta))


@login_required
def entry_new(request: HttpRequest, fleet_id: int) -> HttpResponse:
    fleet = get_object_or_404(Fleet, pk=fleet_id)
    user = _committee(request, fleet.regatta)
    form = forms.NewEntryForm(fleet, posted(request))
    if form.is_valid():
        with refusals_in(form):
            entry = actions.add_entry(fleet, by=user, **form.cleaned_data)
            messages.success(request, _("%(boat)s is entered.") % {"boat": entry})
            return redirect(request.path if "another" in request.POST else _desk(fleet.regatta).url)
    return form_page(
        request,
        form,
        title=_("Enter a boat in %(fleet)s") % {"fleet": fleet},
        button=_("Enter her"),
        back=_desk(fleet.regatta),
        template="regattas/entry_new.html",
    )


@login_required
def entry_edit(request: HttpRequest, entry_id: int) -> HttpResponse:
    entry = get_object_or_404(Entry, pk=entry_id)
    user = _committee(request, entry.regatta)
    initial = {"rating_symbol": entry.rating_symbol, "helm": entry.helm}
    form = forms.EntryForm(entry.fleet, posted(request), initial=initial)
    if form.is_valid():
        with refusals_in(form):
            actions.change_entry(entry, by=user, **form.cleaned_data)
            return redirect(_desk(entry.regatta).url)
    return form_page(
        request,
        form,
        title=str(entry),
        intro=_("Another choice of rating also applies to the races she has sailed."),
        button=_("Save"),
        back=_desk(entry.regatta),
        template="regattas/entry_edit.html",
        entry=entry,
    )


@login_required
@require_POST
def entry_remove(request: HttpRequest, entry_id: int) -> HttpResponse:
    entry = get_object_or_404(Entry, pk=entry_id)
    user = _committee(request, entry.regatta)
    with refusals_as_messages(request, about=entry):
        actions.remove_entry(entry, by=user)
    return redirect(_desk(entry.regatta).url)


@login_required
def race_sheet(request: HttpRequest, fleet_id: int, number: int) -> HttpResponse:
    fleet = get_object_or_404(Fleet, pk=fleet_id)
    user = _committee(request, fleet.regatta)
    if not 1 <= number <= fleet.starts.count() + 1:
        raise Http404
    start = fleet.starts.filter(race__number=number).first()
    data = request.POST.copy()
    form = forms.RaceSheetForm(fleet, start, data if request.method == "POST" else None)
    if form.is_valid() and form.start_at:
        with refusals_in(form):
            actions.record_race(
                fleet,
                number,
                start_at=form.start_at,
                finishes=form.finishes,
                is_abandoned=form.cleaned_data["is_abandoned"],
                revision=form.cleaned_data["revision"],
                by=user,
            )
            messages.success(request, _("Race %(number)s is saved.") % {"number": number})
            return redirect(_desk(fleet.regatta).url)
    if form.has_error(NON_FIELD_ERRORS, "conflict"):
        data["revision"] = str(start.revision if start else 0)
    return form_page(
        request,
        form,
        title=_("Race %(number)s") % {"number": number} + f", {fleet}",
        button=_("Save the race"),
        back=_desk(fleet.regatta),
        template="regattas/race_sheet.html",
        codes=CODES,
    )


@login_required
def publish(request: HttpRequest, regatta_id: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    user = _committee(request, regatta)
    form = forms.PublishForm(posted(request))
    if form.is_valid():
        with refusals_in(form):
            actions.publish_results(regatta, by=user, **form.cleaned_data)
            messages.success(request, _("Published. Anyone can read these results."))
            return redirect(regatta)
    without_result = [
        (start, missing)
        for fleet in regatta.fleets.all()
        for start in scored_starts(fleet)
        if (missing := list(fleet.entries.exclude(finishes__start=start)))
    ]
    return form_page(
        request,
        form,
        title=_("Check and publish"),
        button=_("Publish"),
        back=_desk(regatta),
        template="regattas/publish.html",
        results=calculate_results(regatta),
        without_result=without_result,
    )
