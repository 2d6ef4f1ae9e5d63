"""A code from an authenticator app (TOTP), asked at login of everyone who has set one up."""

import base64
from collections.abc import Callable
from typing import Any

import segno
from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import AuthenticationForm
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django_otp.plugins.otp_totp.models import TOTPDevice

from ratings.foundation.pages import Link, form_page, posted
from ratings.foundation.refusals import locked
from registry.accounts.access import acting_user, may_look_as
from registry.accounts.models import Role, User

_WRONG = _("That code is wrong or used. Wait for the next one.")
_OPEN_MEANWHILE = {"accounts:second_factor", "accounts:logout", "set_language"}


def device_of(user: Any) -> TOTPDevice | None:
    return TOTPDevice.objects.filter(user=user, confirmed=True).first()


@transaction.atomic
def _accepts(device: TOTPDevice, typed: str) -> bool:
    """A code works once, and each wrong one doubles the wait for the next try."""
    return bool(locked(device).verify_token("".join(typed.split())))


def _code_field(**options: Any) -> forms.CharField:
    widget = forms.TextInput({"inputmode": "numeric", "autocomplete": "one-time-code"})
    return forms.CharField(label=_("Code from your authenticator app"), max_length=12, widget=widget, **options)


class LoginForm(AuthenticationForm):
    code = _code_field(required=False, help_text=_("Only if you have set up a second factor."))

    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        device, typed = device_of(user), self.cleaned_data.get("code")
        if device and not (typed and _accepts(device, typed)):
            raise ValidationError(_WRONG if typed else _("Your login also needs the code from your authenticator app."))


class _EnrolForm(forms.Form):
    code = _code_field()


@login_required
@never_cache
def enrol(request: HttpRequest) -> HttpResponse:
    user, form, shown = acting_user(request), _EnrolForm(posted(request)), {}
    if device_of(user) is None:
        device = TOTPDevice.objects.filter(user=user).first() or TOTPDevice.objects.create(user=user, confirmed=False)
        if form.is_valid():
            if _accepts(device, form.cleaned_data["code"]):
                TOTPDevice.objects.filter(pk=device.pk).update(confirmed=True)
                messages.success(request, _("From now on, logging in takes a code as well."))
                return redirect("start")
            form.add_error("code", _WRONG)
        shown = {
            "qr": segno.make(device.config_url).svg_data_uri(scale=5),
            "key": base64.b32encode(device.bin_key).decode(),
        }
    back = Link(_("My work"), reverse("start"))
    return form_page(
        request,
        form,
        title=_("Second factor"),
        button=_("Save"),
        back=back,
        template="accounts/second_factor.html",
        shown=shown,
    )


class RequireSecondFactor:
    """Those who can issue, or can appoint someone who does, get no further until they have set one up."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if not settings.REQUIRE_SECOND_FACTOR or (
            request.resolver_match and request.resolver_match.view_name in _OPEN_MEANWHILE
        ):
            return None
        user = request.user
        is_lacking = isinstance(user, User) and may_look_as(user, Role.FEDERATION) and device_of(user) is None
        return redirect("accounts:second_factor") if is_lacking else None
