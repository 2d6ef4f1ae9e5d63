import gc
import os
from typing import Any

from django.core.wsgi import get_wsgi_application
from django.urls import reverse

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
_site = get_wsgi_application()

from config import workers  # noqa: E402
from config.exchange import runner  # noqa: E402  These need the models.
from registry.accounts import courier  # noqa: E402


def keep_running() -> None:
    courier.keep_running()
    if not workers.serves_the_committees():
        runner.keep_running()


reverse("home")  # Loads every view, which would otherwise keep the first request waiting.
gc.freeze()  # All that stays, so the collector need not go through it again.
keep_running()


def application(environ: Any, start_response: Any) -> Any:
    keep_running()  # A server that forks its workers after loading this leaves the threads behind.
    return _site(environ, start_response)
