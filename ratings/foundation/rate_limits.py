"""Keeps one address from taking all of a worker's time. Each worker counts for itself, so this needs no database."""

import hashlib
import re
import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.core.cache import caches
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

_reader: ContextVar[HttpRequest | None] = ContextVar("reader", default=None)
SECONDS_TO_COME_BACK = 3


class ComeBackError(Exception):
    """The file that was asked for is not ready, and this request cannot wait for it."""


class TooManyRequestsError(Exception):
    def __init__(self, seconds: int) -> None:
        self.seconds = seconds


def client_address(request: HttpRequest) -> str:
    """Only the last address in X-Forwarded-For is the proxy's own word."""
    if settings.IS_BEHIND_PROXY:
        with suppress(ValueError):
            return str(ip_address(request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()))
    return str(request.META.get("REMOTE_ADDR", ""))


def _count(request: HttpRequest, kind: str | None) -> None:
    _count_for(client_address(request), kind)


def _count_for(who: str, kind: str | None) -> None:
    if kind not in settings.RATE_LIMITS:
        return
    most, seconds = settings.RATE_LIMITS[kind]
    window, passed = divmod(int(time.time()), seconds)
    key, counts = f"{kind}:{who}:{window}", caches["rate_limits"]
    counts.add(key, 0, seconds)
    if counts.incr(key) > most:
        raise TooManyRequestsError(seconds - passed)


def count_pdf() -> None:
    """Called for each document that must be made. One that an official's form asks for is free."""
    if request := _reader.get():
        _count(request, "pdf")


def reader_is_a_browser() -> bool:
    """Whether someone has opened the address. A browser that saves a link, like a program, would save any page."""
    request = _reader.get()
    return request is not None and request.headers.get("Accept", "").startswith("text/html")


def count_export(request: HttpRequest) -> None:
    """For a download that goes through the whole register."""
    _count(request, "export")


def count_mail_to(address: str) -> None:
    """For a form that mails whatever address is typed. A tag after a plus sign leads to the same mailbox."""
    mailbox = re.sub(r"\+[^@]*@", "@", address.casefold())
    _count_for(hashlib.sha256(mailbox.encode()).hexdigest(), "mailbox")


def _come_back(request: HttpRequest) -> HttpResponse:
    """Not a 202, which a program would save as the file. On a 503, those that retry do so after Retry-After."""
    response = render(request, "come_back.html", {"sent": list(request.POST.lists())}, status=503)
    response["Retry-After"], response["Cache-Control"] = SECONDS_TO_COME_BACK, "private, no-store"
    if request.method != "POST":
        response["Refresh"] = SECONDS_TO_COME_BACK
    response._has_been_logged = True  # type: ignore[attr-defined]  # It is no error for the operator's log.
    return response


class RateLimitMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        mark = _reader.set(None if request.method == "POST" and request.user.is_authenticated else request)
        try:
            return self.get_response(request)
        finally:
            _reader.reset(mark)

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        name, routes = request.resolver_match.view_name if request.resolver_match else "", settings.RATE_LIMITED_ROUTES
        try:
            _count(request, routes.get(name) or routes.get(f"{request.method} {name}"))
        except TooManyRequestsError as refusal:
            return self.process_exception(request, refusal)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, ComeBackError):
            return _come_back(request)
        if not isinstance(error, TooManyRequestsError):
            return None
        response = render(request, "429.html", {"minutes": -(-error.seconds // 60)}, status=429)
        response["Retry-After"] = error.seconds
        return response
