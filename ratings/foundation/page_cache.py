"""Pages that many read at once. A worker makes each once, compresses it once, and lets browsers keep it."""

import hashlib
import re
import threading
from collections import defaultdict
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from django.conf import settings
from django.contrib.messages.storage.cookie import CookieStorage
from django.core.cache import caches
from django.http import HttpRequest, HttpResponse, HttpResponseNotModified, QueryDict
from django.utils.text import compress_string
from django.utils.translation import get_language

from ratings.foundation import this_site
from ratings.foundation.right_of_way import give_way, giving_way

_Made = TypeVar("_Made")
_View = Callable[..., HttpResponse]
_TAKES_GZIP = re.compile(r"\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))")
_makers: defaultdict[str, threading.Lock] = defaultdict(threading.Lock)


def made_once(kind: str, key: str, make: Callable[[], _Made], *, cache: str = "default") -> _Made:
    """Readers who come while it is being made wait for it, instead of all making it."""
    store, key = caches[cache], f"{kind}:{key}:{hash(this_site.current())}"  # Its name and clock are in a page.
    made: _Made | None = store.get(key)
    if made is None:
        with _makers[kind]:
            if (made := store.get(key)) is None:
                store.set(key, made := make())
    return made


def _is_anybody(request: HttpRequest) -> bool:
    """Whether the page would hold nothing of this reader's own. Cookies tell that without a query."""
    own = (settings.SESSION_COOKIE_NAME, CookieStorage.cookie_name)
    return request.method in ("GET", "HEAD") and request.COOKIES.keys().isdisjoint(own)


def shared_page(version_of: Callable[..., object]) -> Callable[[_View], _View]:
    """For a view that answers 200 or raises, reads no query string and holds no form with a CSRF token.

    `version_of` gets the route's arguments on every request, and returns None for a page that must not be kept. A
    change in what it returns shows at once, and any other when the cache "pages" lets go.
    """

    def decorate(view: _View) -> _View:
        @wraps(view)
        def shared(request: HttpRequest, *args: Any, **route: Any) -> HttpResponse:
            give_way()
            version = version_of(*args, **route) if _is_anybody(request) else None
            if version is None:
                return view(request, *args, **route)
            is_packed = bool(_TAKES_GZIP.search(request.META.get("HTTP_ACCEPT_ENCODING", "")))

            def make() -> tuple[str, bytes]:
                # Social media add their own to a link, and the language switch would repeat it to every reader.
                request.META["QUERY_STRING"], request.GET = "", QueryDict()
                with giving_way():
                    page = view(request, *args, **route).content
                # Of the content, so that every worker gives the same. Weak, since it also stands for the packed page.
                return f'W/"{hashlib.sha256(page).hexdigest()[:32]}"', compress_string(page) if is_packed else page

            key = hashlib.sha256(f"{request.path} {version} {get_language()} {is_packed}".encode()).hexdigest()
            etag, content = made_once("page", key, make, cache="pages")
            headers = {"ETag": etag, "Cache-Control": "no-cache", "Vary": "Accept-Encoding, Cookie"}
            if etag.removeprefix("W/") in request.META.get("HTTP_IF_NONE_MATCH", ""):
                return HttpResponseNotModified(headers=headers)
            return HttpResponse(content, headers=headers | ({"Content-Encoding": "gzip"} if is_packed else {}))

        return shared

    return decorate
