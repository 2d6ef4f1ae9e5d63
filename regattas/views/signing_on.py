"""The poster with a QR code, and the page that it leads to."""

import segno
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache

from ratings.foundation.documents import kept_pdf
from ratings.foundation.refusals import refusals_as_messages
from ratings.foundation.uploads import download_response
from regattas.actions import signing_on
from regattas.models import Regatta
from regattas.models.race_day import Kind, SignOnPoster
from regattas.views.acting import committee_of
from registry.accounts.mail import site_address

_HER_BOAT, _A_SEASON = "boat", 366 * 86400


@login_required
def poster(request: HttpRequest, regatta_id: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    user = committee_of(request, regatta)
    if request.method == "POST":
        (signing_on.remove_poster if "stop" in request.POST else signing_on.make_poster)(regatta, by=user)
        return redirect(request.path)
    context = {"regatta": regatta, "poster": SignOnPoster.objects.filter(regatta=regatta).first()}
    return render(request, "regattas/poster.html", context)


@login_required
def poster_pdf(request: HttpRequest, regatta_id: int) -> HttpResponse:
    regatta = get_object_or_404(Regatta, pk=regatta_id)
    committee_of(request, regatta)
    address = site_address(get_object_or_404(SignOnPoster, regatta=regatta).get_absolute_url())
    qr = segno.make(address, error="m", micro=False).svg_inline(omitsize=True)
    pdf = kept_pdf("regattas/papers/poster.html", {"regatta": regatta, "address": address, "qr": qr})
    return download_response(pdf, f"sign-on-{regatta.pk}.pdf")


@never_cache
def sign_on(request: HttpRequest, secret: str) -> HttpResponse:
    found = get_object_or_404(SignOnPoster.objects.select_related("regatta"), secret=secret)
    regatta = found.regatta
    entries = {str(entry.pk): entry for entry in regatta.entries.select_related("fleet")}
    if request.method == "POST":
        entry, response = entries.get(request.POST.get("on") or request.POST.get("off", "")), redirect(request.path)
        with refusals_as_messages(request):
            signing_on.sign(found, entry.pk if entry else 0, is_on="on" in request.POST)
            mine = str(entry and entry.pk)
            response.set_cookie(_HER_BOAT, mine, _A_SEASON, path=request.path, httponly=True, samesite="Lax")
        return response
    signs = signing_on.signs_today(regatta)
    boats = [
        (entry, sign := signs.get(entry.pk), bool(sign and sign.kind == Kind.SIGN_ON))
        for entry in sorted(entries.values(), key=lambda entry: entry.sail_order)
    ]
    context = {
        "regatta": regatta,
        "is_race_day": regatta.covers(timezone.localdate()),
        "boats": boats,
        "own": [boat for boat in boats if str(boat[0].pk) == request.COOKIES.get(_HER_BOAT)],
    }
    return render(request, "regattas/sign_on.html", context)
