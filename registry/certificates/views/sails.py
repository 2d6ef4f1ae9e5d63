"""A boat's wardrobe."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.forms import Form
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _

from ratings.display import measured_sections
from ratings.foundation.documents import kept_pdf
from ratings.foundation.pages import Link, form_page, posted
from ratings.foundation.refusals import refusals_in
from ratings.foundation.uploads import download_response
from ratings.rules.analysis.single_sail import SINGLE_SAILS
from ratings.rules.tvf.reinforcements import reinforcement_schedules
from registry.accounts.access import acting_user, has_role
from registry.accounts.models import Role
from registry.certificates import actions, conditions
from registry.certificates.access import may_see_wardrobe, require_any_role
from registry.certificates.forms import SailForm
from registry.certificates.models import Certificate, Sail
from registry.certificates.models.measurement import KNWV_RULES
from registry.certificates.models.sail import sail_kinds
from registry.certificates.validity import validity_on
from registry.stamboek.models import Boat


def _visible(request: HttpRequest, boat: Boat) -> Boat:
    if not may_see_wardrobe(request.user, boat):
        raise PermissionDenied(_("Her sails are open to her owner, the offices, measurers and licensed sailmakers."))
    return boat


def _wardrobe_link(boat: Boat) -> Link:
    return Link(_("Sails of %(boat)s") % {"boat": boat}, reverse("certificates:wardrobe", args=[boat.pk]))


@login_required
def wardrobe(request: HttpRequest, boat_id: int) -> HttpResponse:
    boat, today = _visible(request, get_object_or_404(Boat, pk=boat_id)), timezone.localdate()
    latest = list(Certificate.objects.filter(boat=boat, rule__in=KNWV_RULES, withdrawal=None).latest_per_boat())
    in_force = [item for item in latest if validity_on(item, today).still_stands]
    listed = {pk for item in in_force if not item.is_recorded for pk in item.measurement.sail_ids}
    counting = {sail["button"] for item in in_force for sail in item.appendix.get("sails", ()) if sail["counts"]}
    is_office = has_role(request.user, Role.MEASURER, Role.FEDERATION)
    sails = boat.sails.select_related("measured_by")
    context = {
        "boat": boat,
        "sails": [
            (sail, sail.pk in listed, sail.pk in listed and sail.button in counting)
            for sail in sails
            if not sail.retired_on
        ],
        "retired": [sail for sail in sails if sail.retired_on],
        "kinds": sail_kinds() if boat.is_dutch and has_role(request.user, Role.MEASURER, Role.SAILMAKER) else [],
        "is_office": is_office,
        "paper": next((item for item in in_force if item.is_recorded), None),
        "outdated": [item for item in latest if is_office and conditions.sails_have_changed(item)],
    }
    return render(request, "certificates/wardrobe.html", context)


@login_required
def sail_new(request: HttpRequest, boat_id: int, kind: str) -> HttpResponse:
    user, boat = acting_user(request), get_object_or_404(Boat, pk=boat_id)
    require_any_role(user, Role.MEASURER, Role.SAILMAKER)
    if kind not in SINGLE_SAILS:
        raise Http404
    form = SailForm(kind, posted(request))
    sail = form.sail_of(boat)
    live: dict[str, Any] = {"rating": sail.rating, "typed": form.typed(), "alone": SINGLE_SAILS[kind]}
    if "HX-Request" in request.headers:
        return render(request, "certificates/_sail_live.html", live)
    if form.is_bound:
        form.show_errors(sail.rating)
    if form.is_valid() and sail.rating.warnings and not form.cleaned_data["is_checked"]:
        form.add_error("is_checked", _("There are warnings, and a sail cannot be changed once it is entered."))
    if form.is_valid():
        with refusals_in(form):
            actions.add_sail(sail, by=user)
            messages.success(request, _("The sail is entered, and its report is ready."))
            return redirect(sail)
    return form_page(
        request,
        form,
        title=_("Enter a sail: %(kind)s") % {"kind": sail.get_kind_display()},
        button=_("Enter this sail"),
        back=_wardrobe_link(boat),
        template="certificates/sail_new.html",
        live_template="certificates/_sail_live.html",
        **live,
    )


@login_required
def sail_retire(request: HttpRequest, sail_id: int) -> HttpResponse:
    user, sail = acting_user(request), get_object_or_404(Sail, pk=sail_id)
    require_any_role(user, Role.MEASURER, Role.FEDERATION, Role.SAILMAKER)
    form = Form(posted(request))
    if form.is_valid():
        with refusals_in(form):
            return redirect(actions.retire_sail(sail, by=user))
    intro = _("It no longer counts in her next measurement. Its report is kept, and its button number comes free.")
    return form_page(
        request, form, title=str(sail), intro=intro, button=_("Take it out"), back=_wardrobe_link(sail.boat)
    )


@login_required
def sail_report(request: HttpRequest, sail_id: int) -> HttpResponse:
    sail = get_object_or_404(Sail, pk=sail_id)
    _visible(request, sail.boat)
    context = {
        "sail": sail,
        "alone": SINGLE_SAILS[sail.kind],
        "rows": [row for _section, rows in measured_sections(sail.rating) for row in rows],
        "schedules": reinforcement_schedules(sail.rating.inputs),
    }
    name = slugify(f"{sail.boat.name} {sail.kind} {sail.button}")
    return download_response(kept_pdf("certificates/sail_report.html", context), f"{name}.pdf")
