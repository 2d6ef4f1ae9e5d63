"""An owner's "what if?": her certificate's measurements, changed at will. Nothing is stored."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.vary import vary_on_headers

from ratings.calculator import calculator_address
from ratings.forms import RuleForm
from ratings.foundation.documents import kept_pdf
from ratings.foundation.uploads import download_response
from ratings.in_force import edition_on
from ratings.rules import RULES
from ratings.rules.analysis.correction import SYMBOL as CORRECTION
from ratings.rules.analysis.correction import with_correction
from ratings.side_by_side import compare_inputs, compare_ratings
from registry.certificates.access import may_download
from registry.certificates.models import Certificate


@login_required
@vary_on_headers("HX-Request")
def trial(request: HttpRequest, number: str) -> HttpResponse:
    certificate = get_object_or_404(Certificate, number=number)
    if not may_download(request.user, certificate):
        raise PermissionDenied(_("A trial is open to her owner. The calculator under Rules is open to all."))
    if certificate.is_recorded:
        messages.error(request, _("This certificate was issued elsewhere, so its measurement is not here."))
        return redirect(certificate)
    rule, certified = RULES[certificate.rule], certificate.rating
    form = RuleForm(rule, request.GET or QueryDict(calculator_address(rule, certified.inputs).partition("?")[2]))
    rating = with_correction(rule, rule.rate(form.typed(), edition_on(rule)), certified.values.get(CORRECTION))
    context = {
        "certificate": certificate,
        "rule": rule,
        "form": form,
        "rating": rating,
        "typed": form.typed(),
        "factors": compare_ratings(certified, rating),
        "changes": [row for row in compare_inputs(certified, rating) if row.differs],
        "live_template": "certificates/_trial_live.html",
        "today": timezone.localdate(),
    }
    if "HX-Request" in request.headers:
        return render(request, "certificates/_trial_live.html", context)
    if "pdf" in request.GET and rating.figures:
        name = slugify(f"{_('Trial')} {certificate.boat_name}")
        return download_response(kept_pdf("certificates/trial_pdf.html", context), f"{name}.pdf")
    form.show_errors(rating)
    return render(request, "certificates/trial.html", context)
