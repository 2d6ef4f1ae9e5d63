"""What an owner does with a boat's entry, and the offices' answers."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _

from ratings.display import cited
from ratings.foundation.documents import kept_pdf
from ratings.foundation.pages import form_page, page_of, posted
from ratings.foundation.refusals import refusals_in
from ratings.foundation.uploads import download_response, read_upload
from registry.accounts.access import acting_user, has_role
from registry.accounts.models import Role
from registry.stamboek import actions
from registry.stamboek.access import is_official, is_owner, require_owner, require_owner_or_official
from registry.stamboek.actions.requests import office_for
from registry.stamboek.forms import AnswerForm, PhotoForm
from registry.stamboek.forms.owners import ReportWithBuyerForm
from registry.stamboek.models import Boat, BoatEvent, Report
from registry.stamboek.views.public import link_to


@login_required
def certificate_of_entry(request: HttpRequest, boat_id: int) -> HttpResponse:
    """An extract of the register as it stands today."""
    boat, today = get_object_or_404(Boat, pk=boat_id), timezone.localdate()
    require_owner_or_official(request.user, boat)
    if not boat.is_entered_on(today):
        messages.error(request, _("She is not in the stamboek now, so she has no certificate of entry."))
        return redirect(boat)
    registrar = boat.events.get(kind=BoatEvent.Kind.ENTERED).recorded_by
    context = {"boat": boat, "today": today, "keeper": registrar.organisations(Role.REGISTRAR).first()}
    content = kept_pdf("stamboek/certificate_of_entry.html", context)
    return download_response(content, slugify(f"{_('Stamboek')} {boat.plaquette or ''} {boat.name}") + ".pdf")


@login_required
def change_photo(request: HttpRequest, boat_id: int) -> HttpResponse:
    user, boat = acting_user(request), get_object_or_404(Boat, pk=boat_id)
    if not has_role(user, Role.REGISTRAR):
        require_owner(user, boat)
    form = PhotoForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusals_in(form):
            upload = form.cleaned_data["photo"]
            content = read_upload(upload, "photo") if upload else None
            actions.set_photo(boat, content, credit=form.cleaned_data["credit"], by=user)
            return redirect(boat)
    intro = _("The photo is public. Use one that you have the right to publish.")
    return form_page(request, form, title=_("Photo"), intro=intro, button=_("Save"), back=link_to(boat))


@login_required
def report_new(request: HttpRequest, boat_id: int) -> HttpResponse:
    user, boat = acting_user(request), get_object_or_404(Boat, pk=boat_id)
    require_owner(user, boat)
    form = ReportWithBuyerForm(posted(request), has_buttons=boat.is_dutch)
    if form.is_valid():
        with refusals_in(form):
            actions.report(boat, by=user, **form.cleaned_data)
            messages.success(request, _("Reported. The answer will be on this page, and in your mail."))
            return redirect(boat)
    intro = _("Any renewal or change of hull or rig beyond small maintenance must be reported (A.11.1 c).")
    return form_page(
        request,
        form,
        title=_("Report a change"),
        intro=cited(intro, boat.is_dutch),
        button=_("Report it"),
        back=link_to(boat),
        template="stamboek/report_new.html",
    )


@login_required
def report_answer(request: HttpRequest, report_id: int) -> HttpResponse:
    report = get_object_or_404(Report, pk=report_id)
    user = acting_user(request)
    if not is_official(user):
        raise PermissionDenied(_("An owner finds the answer on the boat's page."))
    form = AnswerForm(report, posted(request))
    if form.is_valid():
        with refusals_in(form):
            actions.answer_report(report, by=user, **form.cleaned_data)
            return redirect(report.boat)
    return form_page(
        request,
        form,
        title=report.get_kind_display(),
        button=_("Send the answer"),
        back=link_to(report.boat),
        template="stamboek/report.html",
        report=report,
        may_answer=has_role(user, office_for(report)) and not report.answered_at,
    )


@login_required
def changes(request: HttpRequest, boat_id: int) -> HttpResponse:
    boat = get_object_or_404(Boat, pk=boat_id)
    require_owner_or_official(request.user, boat)
    rows = boat.changes.select_related("by")
    if not is_official(request.user) and is_owner(request.user, boat):
        # Earlier entries name the former owner as the one who signed or reported.
        last_sale = boat.events.filter(kind=BoatEvent.Kind.SOLD).first()
        rows = rows.filter(at__gte=last_sale.recorded_at) if last_sale else rows
    return render(request, "stamboek/changes.html", {"boat": boat, "page": page_of(request, rows)})
