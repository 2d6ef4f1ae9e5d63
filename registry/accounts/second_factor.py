"""A code from an authenticator app (TOTP), asked at login of everyone who has set one up."""

import base64
from collections.abc import Callable
from typing import Any

import django_otp
import segno
from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import logout, update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.contrib.auth.forms import AuthenticationForm
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django_otp.plugins.otp_totp.models import TOTPDevice

from ratings.foundation.pages import Link, form_page, posted
from ratings.foundation.prepared import Prepared
from ratings.foundation.refusals import locked
from registry.accounts.access import acting_user, may_look_as
from registry.accounts.models import Role, User

_WRONG = _("That code is wrong or used, or came too soon after a wrong one. Wait for the next one.")
_OPEN_MEANWHILE = {"accounts:second_factor", "accounts:logout", "set_language"}
_OFFERED = "offered_device"


@Prepared
def _confirmed_devices(user: Any) -> QuerySet[TOTPDevice]:
    devices: QuerySet[TOTPDevice] = TOTPDevice.objects.filter(user=user, confirmed=True)
    return devices.order_by("pk")


def device_of(user: Any) -> TOTPDevice | None:
    return next(iter(_confirmed_devices(user.pk)), None)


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
        user.otp_device = device  # django-otp notes it in the session that this login starts.


class _CodeForm(forms.Form):
    code = _code_field()


@transaction.atomic
def remove_second_factor(user: User) -> None:
    """Whoever has the lost phone may be logged in on it."""
    user.end_sessions()
    TOTPDevice.objects.filter(user=user).delete()


def _offered_device(request: HttpRequest, user: User) -> TOTPDevice:
    """Each session is shown a secret of its own, or someone else who has the password could copy it."""
    offered = TOTPDevice.objects.filter(user=user, confirmed=False, pk=request.session.get(_OFFERED)).first()
    device = offered or TOTPDevice.objects.create(user=user, confirmed=False)
    request.session[_OFFERED] = device.pk
    return device


@transaction.atomic
def _confirm(request: HttpRequest, user: User, device: TOTPDevice, typed: str) -> bool:
    locked(user)
    devices = TOTPDevice.objects.filter(user=user)
    # Another session may have finished first.
    if device_of(user) or not devices.filter(pk=device.pk).exists() or not _accepts(device, typed):
        return False
    devices.exclude(pk=device.pk).delete()
    devices.update(confirmed=True)
    user.end_sessions()
    update_session_auth_hash(request, user)
    django_otp.login(request, device)
    return True


def _page(request: HttpRequest, form: _CodeForm, shown: dict[str, str]) -> HttpResponse:
    return form_page(
        request,
        form,
        title=_("Second factor"),
        button=_("Save"),
        back=Link(_("My work"), reverse("start")),
        template="accounts/second_factor.html",
        shown=shown,
    )


@login_required
@never_cache
def enrol(request: HttpRequest) -> HttpResponse:
    user, form = acting_user(request), _CodeForm(posted(request))
    if device_of(user):
        return _page(request, form, {})
    device = _offered_device(request, user)
    if form.is_valid():
        if _confirm(request, user, device, form.cleaned_data["code"]):
            messages.success(
                request, _("From now on, logging in takes a code as well. You have been logged out everywhere else.")
            )
            return redirect("start")
        form.add_error("code", _WRONG)
    qr, key = segno.make(device.config_url).svg_data_uri(scale=5), base64.b32encode(device.bin_key).decode()
    return _page(request, form, {"qr": qr, "key": key})


@login_required
def remove(request: HttpRequest) -> HttpResponse:
    user, form = acting_user(request), _CodeForm(posted(request))
    if (device := device_of(user)) is None:
        return redirect("accounts:second_factor")
    if form.is_valid():
        if _accepts(device, form.cleaned_data["code"]):
            remove_second_factor(user)
            update_session_auth_hash(request, user)
            messages.success(request, _("Your second factor is removed. You have been logged out everywhere else."))
            return redirect("accounts:second_factor")
        form.add_error("code", _WRONG)
    title, back = _("Remove the second factor"), Link(_("Second factor"), reverse("accounts:second_factor"))
    intro = _("Give one last code from your present app. After that you can set up another phone.")
    return form_page(request, form, title=title, intro=intro, button=title, back=back)


class RequireSecondFactor:
    """A session of someone who has a second factor counts only if it gave a code.

    Those who can issue, or can appoint someone who does, get no further until they have set one up.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        user = request.user
        if not request.session.session_key or not isinstance(user, User) or user.is_verified():  # type: ignore[attr-defined]
            return None
        if device_of(user):
            logout(request)
            return None
        is_open = request.resolver_match and request.resolver_match.view_name in _OPEN_MEANWHILE
        is_lacking = settings.REQUIRE_SECOND_FACTOR and not is_open and may_look_as(user, Role.FEDERATION)
        return redirect("accounts:second_factor") if is_lacking else None
