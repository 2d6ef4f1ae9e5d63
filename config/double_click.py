"""A form that is sent twice in a row is handled once, whichever workers the two requests reach.

Each page's form carries a CSRF token of its own, so two equal requests come from one page. The second waits for the
first. If that ended in a redirect, as a form that has been accepted does, the second gets the same one.
"""

import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.messages.storage.cookie import CookieStorage
from django.db import IntegrityError, transaction
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import CSRF_TOKEN_LENGTH
from django.utils import timezone
from django.utils.crypto import salted_hmac

from config.models import Submission

REMEMBERED = timedelta(seconds=5)  # Later than this, the same form again is meant.
LONGEST_WAIT = timedelta(seconds=30)  # By then the first request's worker is taken to have died.
_POLL_SECONDS = 0.05
_MESSAGES = CookieStorage.cookie_name


def _digest(*parts: object) -> str:
    """Keyed, since a form may hold a password."""
    return salted_hmac(__name__, repr(parts), algorithm="sha256").hexdigest()


def _is_from_a_page(request: HttpRequest) -> bool:
    """A draft that saves itself and a phone's taps have their own ways of being safe to repeat."""
    if request.method != "POST" or "HX-Request" in request.headers:
        return False
    return bool(len(request.POST.get("csrfmiddlewaretoken", "")) == CSRF_TOKEN_LENGTH)


def _claim(request: HttpRequest) -> Submission:
    """A new submission, or the finished one that this request repeats."""
    browser = _digest(request.COOKIES.get(settings.CSRF_COOKIE_NAME), request.COOKIES.get(settings.SESSION_COOKIE_NAME))
    files = [(field, file.name, file.size) for field, sent in request.FILES.lists() for file in sent]
    key = _digest(browser, request.get_full_path(), list(request.POST.lists()), files)
    while True:
        now = timezone.now()
        earlier_form = Q(browser=browser) & ~Q(key=key) & ~Q(location="")
        try:
            with transaction.atomic():
                Submission.objects.filter(Q(kept_until__lt=now) | earlier_form).delete()
                return Submission.objects.create(key=key, browser=browser, kept_until=now + LONGEST_WAIT)
        except IntegrityError:
            pass
        while first := Submission.objects.filter(key=key, kept_until__gte=timezone.now()).first():
            if first.location:
                return first
            time.sleep(_POLL_SECONDS)


class OneSubmission:
    """Stands after the CSRF check, and before the messages' middleware so that it sees their cookie."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        session = request.session.session_key
        response = self.get_response(request)
        if key := request.META.get("meetbrief.submission"):
            submission = Submission.objects.filter(key=key)
            # A login's answer is its new session, which is not for keeping here.
            if response.status_code == 302 and request.session.session_key in (session, None):
                messages = response.cookies[_MESSAGES].value if _MESSAGES in response.cookies else ""
                until = timezone.now() + REMEMBERED
                submission.update(location=response["Location"], messages=messages, kept_until=until)
            else:
                submission.delete()
        return response

    def process_view(self, request: HttpRequest, view: Any, *arguments: Any) -> HttpResponse | None:
        if getattr(view, "csrf_exempt", False) or not _is_from_a_page(request):
            return None
        submission = _claim(request)
        if not submission.location:
            request.META["meetbrief.submission"] = submission.key
            return None
        response = HttpResponseRedirect(submission.location)
        if submission.messages:  # The browser dropped the first answer, and its messages with it.
            secure = settings.SESSION_COOKIE_SECURE
            response.set_cookie(_MESSAGES, submission.messages, secure=secure, httponly=True, samesite="Lax")
        return response
