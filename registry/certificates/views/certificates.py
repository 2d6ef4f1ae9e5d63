"""Issued certificates, as anyone sees them."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.db.models.lookups import Exact
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _

from ratings.display import translated, with_decimal_mark
from ratings.foundation.pages import DayForm, page_by_keys, page_of_search
from ratings.foundation.this_site import offered_rules
from ratings.foundation.uploads import document_type, download_response
from ratings.rules import RULES
from ratings.side_by_side import Pair, compare_figures, compare_inputs, compare_ratings
from registry.accounts.access import has_authority, has_role
from registry.accounts.models import Role
from registry.certificates import conditions, reading
from registry.certificates.access import may_download
from registry.certificates.models import Certificate, CertificatePdf
from registry.certificates.models.certificate import AS_LISTED
from registry.certificates.numbering import is_same_code
from registry.certificates.recorded import SLIP, obstacles_to_correcting_record
from registry.certificates.validity import grounds_on, validity_on
from registry.certificates.views.renewing import recertify, withdraw

__all__ = ["certificate_detail", "certificate_list", "compare", "download", "recertify", "withdraw"]


def certificate_list(request: HttpRequest) -> HttpResponse:
    query, rating_class = request.GET.get("q", "").replace("\0", "").strip(), request.GET.get("class", "")
    rule_id = request.GET.get("rule", "")
    rules = [RULES[rule_id]] if rule_id in RULES else offered_rules()
    classes = list(dict.fromkeys(name for rule in rules for name in rule.classes))
    wanted = Q(rating_class=rating_class) if rating_class in classes else Q()
    order = AS_LISTED[1:] if rule_id in RULES else AS_LISTED
    if rule_id in RULES:
        wanted &= Q(Exact(AS_LISTED[0], list(RULES).index(rule_id)))  # As the indexes have it.
    if query:
        page = page_of_search(
            request, reading.found_by(query).filter(wanted).order_by(*order), reading.listed_certificates
        )
    else:
        count = None if rating_class in classes else reading.count_latest(rule_id if rule_id in RULES else "")
        page = page_by_keys(
            request, reading.latest().filter(wanted).order_by(*order), reading.listed_certificates, count
        )
    groups = reading.grouped_rows(page)
    context = {"page": page, "groups": groups, "query": query, "rating_class": rating_class, "classes": classes}
    return render(
        request, "certificates/certificate_list.html", context | {"rules": offered_rules(), "rule_id": rule_id}
    )


def certificate_detail(request: HttpRequest, number: str) -> HttpResponse:
    certificate, today = Certificate.objects.filter(number=number).first(), timezone.localdate()
    code = request.GET.get("code")
    if certificate is None or (code is not None and not is_same_code(code, certificate.code)):
        unknown = {"number": number, "is_taken": certificate is not None}
        return render(request, "certificates/unknown_paper.html", unknown, status=404)
    is_federation, is_private = (
        has_authority(request.user, certificate.rule, Role.FEDERATION),
        may_download(request.user, certificate),
    )
    form = DayForm(request.GET)
    day = form.day_or_today()
    context = {
        "certificate": certificate,
        "rule": RULES[certificate.rule],
        "form": form,
        "day": day,
        "is_today": day == today,
        "validity": validity_on(certificate, day),
        "further_grounds": grounds_on(certificate, day)[1:],
        "sha256": CertificatePdf.objects.values_list("sha256", flat=True).filter(certificate=certificate).first(),
        "slip": certificate.appendix.get(SLIP),
        "is_corrected": hasattr(certificate, "successor") and SLIP in certificate.successor.appendix,
        "may_correct_record": is_federation and not obstacles_to_correcting_record(certificate),
        "inspections": certificate.inspections.all() if is_private or has_role(request.user, Role.COMMITTEE) else [],
        "may_download": is_private,
        "may_inspect": has_authority(request.user, certificate.rule, Role.MEASURER, Role.FEDERATION),
        "may_withdraw": is_federation and not (hasattr(certificate, "successor") or hasattr(certificate, "withdrawal")),
        "may_recertify": is_federation and not conditions.obstacles_to_recertifying(certificate, today),
        "may_limit": is_federation and not conditions.obstacles_to_limiting(certificate, today),
    }
    return render(request, "certificates/certificate.html", context)


def compare(request: HttpRequest) -> HttpResponse:
    numbers = [number.replace("\0", "").strip() for number in request.GET.getlist("number")]
    found = {item.number: item for item in Certificate.objects.filter(number__in=numbers[:2])}
    if len(numbers) != 2 or len(found) != 2:
        messages.error(request, _("Tick two certificates to compare."))
        return redirect("certificates:certificates")
    one, other = (found[number] for number in numbers)
    if one.rule != other.rule:
        messages.error(request, _("These are under different rules, so their figures do not compare."))
        return redirect("certificates:certificates")
    if one.is_recorded or other.is_recorded:
        return render(request, "certificates/compare.html", {"both": (one, other), "factors": _rated(one, other)})
    context = {
        "both": (one, other),
        "factors": compare_ratings(one.rating, other.rating),
        "tables": [
            (_("Measured"), compare_inputs(one.rating, other.rating)),
            (_("Calculated"), compare_figures(one.rating, other.rating)),
        ],
    }
    return render(request, "certificates/compare.html", context)


def _rated(one: Certificate, other: Certificate) -> list[Pair]:
    """Their ratings alone, for when there is no working to compare."""
    rule, pairs = RULES[one.rule], []
    shown = [
        {symbol: figure.shown for symbol, figure in item.rating.figures.items()} | dict(item.shown_ratings)
        for item in (one, other)
    ]
    for symbol, label in rule.ratings.items():
        first, second = (figures.get(symbol) for figures in shown)
        if first or second:
            seconds = rule.seconds_per_hour(float(first), float(second)) if first and second else None
            texts = with_decimal_mark(first or "—"), with_decimal_mark(second or "—")
            pairs.append(Pair(symbol, translated(label), *texts, seconds=seconds))
    return pairs


@login_required
def download(request: HttpRequest, number: str) -> HttpResponse:
    certificate = get_object_or_404(Certificate.objects.defer("working"), number=number)
    if not may_download(request.user, certificate):
        raise PermissionDenied(_("The PDF is open to the owner it names, to measurers and to the federation."))
    stored = CertificatePdf.objects.filter(certificate=certificate).first()
    if stored is None:
        raise Http404
    name = slugify(f"{certificate.title} {str(certificate).replace('/', '-')} {certificate.boat_name}")
    if certificate.is_recorded:
        media_type, extension = document_type(bytes(stored.content[:8]), "scan")
        return download_response(stored.content, f"{name}.{extension}", media_type)
    return download_response(stored.content, f"{name}.pdf")
