"""Issued certificates."""

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from ratings.foundation.pages import Link, form_page, page_of, posted
from ratings.foundation.refusals import refusals_as_messages, refusals_in
from ratings.rules import RULES
from registry.accounts.access import acting_user, has_role
from registry.accounts.models import Role
from registry.certificates import actions, conditions
from registry.certificates.access import may_download
from registry.certificates.forms import WithdrawalForm
from registry.certificates.models import Certificate, CertificatePdf
from registry.certificates.models.measurement import CERTIFIED_RULES
from registry.stamboek.models import Boat


def certificate_list(request: HttpRequest) -> HttpResponse:
    query, rating_class = request.GET.get("q", "").replace("\0", "").strip(), request.GET.get("class", "")
    classes = [name for rule in CERTIFIED_RULES for name in RULES[rule].classes]
    certificates = Certificate.objects.latest_per_boat()
    if query:
        certificates = certificates.filter(boat__in=Boat.objects.search(query)) | Certificate.objects.filter(
            number=query
        )
    if rating_class in classes:
        certificates = certificates.filter(rating_class=rating_class)
    page = page_of(request, certificates.with_validity().order_by("rating_class", "boat_name", "pk"))
    context = {"page": page, "query": query, "rating_class": rating_class, "classes": classes}
    return render(request, "certificates/certificate_list.html", context)


def certificate_detail(request: HttpRequest, number: str) -> HttpResponse:
    certificate = get_object_or_404(Certificate, number=number)
    is_federation = has_role(request.user, Role.FEDERATION)
    is_latest = not hasattr(certificate, "successor")
    context = {
        "certificate": certificate,
        "may_download": may_download(request.user, certificate),
        "may_withdraw": is_federation and is_latest and not hasattr(certificate, "withdrawal"),
        "may_recertify": is_federation and not conditions.obstacles_to_recertifying(certificate, timezone.localdate()),
    }
    return render(request, "certificates/certificate.html", context)


@login_required
@never_cache
def download(request: HttpRequest, number: str) -> HttpResponse:
    certificate = get_object_or_404(Certificate, number=number)
    if not may_download(request.user, certificate):
        raise PermissionDenied(_("The PDF is open to the owner it names, to measurers and to the federation."))
    response = HttpResponse(CertificatePdf.objects.get(certificate=certificate).content, content_type="application/pdf")
    name = slugify(f"meetbrief {certificate.number} {certificate.boat_name}")
    response["Content-Disposition"] = str(content_disposition_header(as_attachment=True, filename=f"{name}.pdf"))
    return response


@login_required
def withdraw(request: HttpRequest, number: str) -> HttpResponse:
    user = acting_user(request, Role.FEDERATION)
    certificate = get_object_or_404(Certificate, number=number)
    form = WithdrawalForm(posted(request))
    if form.is_valid():
        with refusals_in(form):
            actions.withdraw_certificate(certificate, by=user, **form.cleaned_data)
            return redirect(certificate)
    return form_page(
        request,
        form,
        title=_("Withdraw the certificate"),
        intro=_("It ends today, for good (A.11.1 g). Results already recorded keep their rating."),
        button=_("Withdraw"),
        back=Link(f"{certificate.number}, {certificate.boat_name}", certificate.get_absolute_url()),
    )


@login_required
@require_POST
def recertify(request: HttpRequest, number: str) -> HttpResponse:
    user = acting_user(request, Role.FEDERATION)
    certificate = get_object_or_404(Certificate, number=number)
    with refusals_as_messages(request):
        return redirect(actions.recertify(certificate, by=user))
    return redirect(certificate)
