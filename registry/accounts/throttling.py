from typing import Any

from axes.backends import AxesStandaloneBackend
from django.http import HttpRequest


class Lockout(AxesStandaloneBackend):
    """Axes fails without a request. A program that calls `authenticate` itself has none, and is not throttled."""

    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        if request is not None:
            super().authenticate(request, **credentials)
