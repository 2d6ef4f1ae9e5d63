"""The measurer's form, and the page that follows a measurement to its certificate."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from ratings.foundation.pages import Link, form_page, posted
from ratings.foundation.refusals import refusals_as_messages, refusals_in
from ratings.in_force import edition_on
from ratings.rules.rule import Rule
from ratings.views import rule_or_404
from registry.accounts.access import acting_user
from registry.accounts.models import Role
from registry.certificates import actions, conditions
from registry.certificates.access import may_see_measurement
from registry.certificates.actions.measuring import in_progress, with_registered_type
from registry.certificates.forms import MeasurementForm
from registry.certificates.models import Certificate, Measurement
from registry.stamboek.models import Boat
from registry.stamboek.views import link_to


def _stored_form(rule: Rule, measurement: Measurement | None) -> MeasurementForm:
    if measurement is None:
        return MeasurementForm(rule)
    stored = {**measurement.typed, "measured_on": measurement.measured_on, "version": measurement.version}
    return MeasurementForm(rule, stored)


@login_required
def measure(request: HttpRequest, boat_id: int, rule_id: str) -> HttpResponse:
    user = acting_user(request, Role.MEASURER)
    boat, rule = get_object_or_404(Boat, pk=boat_id), rule_or_404(rule_id)
    existing = in_progress(boat, rule.id)
    if request.method != "POST":
        if existing and not existing.is_editable:
            return redirect(existing)
        if boat.sail_number is None:
            messages.error(request, _("She has no sail number yet (A.8.1)."))
            return redirect(boat)
        form = _stored_form(rule, existing)
    else:
        form = MeasurementForm(rule, request.POST)
        if form.is_valid():
            with refusals_in(form):
                measurement = actions.save_measurement(
                    boat,
                    rule=rule.id,
                    typed=form.typed(),
                    measured_on=form.cleaned_data["measured_on"],
                    version=form.cleaned_data["version"],
                    by=user,
                )
                return redirect(request.path if measurement.rating.errors else measurement)
        if form.has_error(NON_FIELD_ERRORS, "conflict"):
            form.data["version"] = existing.version if existing else ""  # type: ignore[index]
    typed = with_registered_type(boat, rule.id, form.typed())
    rating = rule.rate(typed, edition_on(rule))
    if form.is_bound:
        form.show_errors(rating)
    return form_page(
        request,
        form,
        title=_("Measurement form"),
        button=_("Save and calculate"),
        back=link_to(boat),
        template="certificates/measure.html",
        boat=boat,
        rule=rule,
        rating=rating,
        typed=typed,
        measurement=existing,
        is_saved=existing is not None and posted(request) is None,
    )


@login_required
def measurement_detail(request: HttpRequest, measurement_id: int) -> HttpResponse:
    measurement = get_object_or_404(Measurement, pk=measurement_id)
    if not may_see_measurement(request.user, measurement):
        raise PermissionDenied(_("A measurement is open to measurers, the federation and the boat's owner."))
    application = measurement.applications.filter(is_open=True).first()
    today = timezone.localdate()
    if measurement.is_editable:
        obstacles = conditions.obstacles_to_submitting(measurement)
    elif measurement.status == Measurement.Status.SUBMITTED:
        obstacles = conditions.obstacles_to_approving(measurement, today)
    else:
        obstacles = conditions.obstacles_to_issuing(application, today) if application else []
    certificates = Certificate.objects.filter(application__measurement=measurement).with_validity()
    is_settled = measurement.status == Measurement.Status.APPROVED and application is None
    sail_number, owner = measurement.boat.sail_number, measurement.boat.ownership.owner
    context = {
        "measurement": measurement,
        "boat": measurement.boat,
        "rating_class": sail_number.insignia if sail_number else None,
        "application": application if measurement.status == Measurement.Status.APPROVED else None,
        "certificates": certificates,
        "is_settled": is_settled,
        "obstacles": obstacles,
        "class_doubt": None if is_settled else conditions.class_doubt(measurement),
        "may_be_returned": conditions.may_be_returned(measurement),
        "is_owner": owner.is_user(request.user),
        "owner_has_login": owner.user_id is not None,
    }
    return render(request, "certificates/measurement.html", context)


@login_required
@require_POST
def submit(request: HttpRequest, measurement_id: int) -> HttpResponse:
    user = acting_user(request, Role.MEASURER)
    measurement = get_object_or_404(Measurement, pk=measurement_id)
    with refusals_as_messages(request):
        actions.submit_measurement(measurement, version=request.POST.get("version", ""), by=user)
        messages.success(request, _("Submitted. The federation will review it."))
    return redirect(measurement)


@login_required
def discard(request: HttpRequest, measurement_id: int) -> HttpResponse:
    user = acting_user(request, Role.MEASURER)
    measurement = get_object_or_404(Measurement, pk=measurement_id)
    form = Form(posted(request))
    if form.is_valid():
        with refusals_in(form):
            actions.discard_measurement(measurement, by=user)
            return redirect(measurement.boat)
    back = Link(str(measurement.boat), measurement.get_absolute_url())
    intro = _("Everything typed in this draft will be lost.")
    return form_page(request, form, title=_("Discard this draft?"), intro=intro, button=_("Discard"), back=back)
