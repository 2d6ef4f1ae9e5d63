"""A finish that is being saved goes before the crowd that is reading results.

A worker's threads share one interpreter, so beside three busy readers a save would get a quarter of it.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.db import connection
from django.http import HttpRequest, HttpResponse

LONGEST_SECONDS = 0.25  # From the start of the save, so that one that waits for a lock holds nobody up for long.

_View = Callable[..., HttpResponse]
_saves: dict[threading.Event, float] = {}


def goes_first(view: _View) -> _View:
    @wraps(view)
    def first(request: HttpRequest, *args: Any, **route: Any) -> HttpResponse:
        if request.method != "POST":
            return view(request, *args, **route)
        done = threading.Event()
        _saves[done] = time.monotonic() + LONGEST_SECONDS
        try:
            return view(request, *args, **route)
        finally:
            del _saves[done]
            done.set()

    return first


def give_way() -> None:
    for done, deadline in _saves.copy().items():
        done.wait(deadline - time.monotonic())


@contextmanager
def giving_way() -> Iterator[None]:
    """For a reader's longer work, which takes no lock in the database: it stops for a save at each of its queries."""

    def politely(execute: Callable[..., Any], *query: Any) -> Any:
        give_way()
        result = execute(*query)
        give_way()
        return result

    give_way()
    with connection.execute_wrapper(politely):
        yield
