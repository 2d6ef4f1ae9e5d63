"""HTML templates to PDF/A."""

import os
import subprocess
import sys
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import django
from django.conf import settings
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from ratings.foundation.rate_limits import count_pdf

# No such host can exist (RFC 2606); the address only makes the template's /static/ links absolute.
_BASE_URL = "https://assets.invalid"
_MEDIA_TYPES = {".css": "text/css", ".woff": "font/woff", ".svg": "image/svg+xml"}
_one_render_at_a_time = threading.Lock()  # Pango is not thread-safe.
# A longer one, in characters of HTML, is laid out by a process of its own. That gives its memory back, and leaves the
# worker free to serve pages and issue certificates meanwhile.
LONG_DOCUMENT = 80_000
_MOST_SECONDS = 600
_one_long_render_at_a_time = threading.Lock()


def read_asset(url: str) -> tuple[bytes, str]:
    """One of our static files and its media type. A document can reach no other file, and no network."""
    prefix = f"{_BASE_URL}{settings.STATIC_URL}"
    name = Path(url.removeprefix(prefix))
    allowed = (
        url.startswith(prefix) and name.suffix in _MEDIA_TYPES and not name.is_absolute() and ".." not in name.parts
    )
    found = finders.find(str(name)) if allowed else None
    if not isinstance(found, str):
        raise ValueError(f"{url} is not one of the site's own assets.")
    return Path(found).read_bytes(), _MEDIA_TYPES[name.suffix]


def render_pdf(template: str, context: Mapping[str, Any]) -> bytes:
    count_pdf()
    source = render_to_string(template, context)
    if len(source) < LONG_DOCUMENT:
        with _one_render_at_a_time:
            return _lay_out(source)
    with _one_long_render_at_a_time:
        environment = os.environ | {"PYTHONPATH": str(settings.BASE_DIR)}
        command = [sys.executable, "-P", "-m", __name__]
        return subprocess.check_output(command, input=source.encode(), env=environment, timeout=_MOST_SECONDS)  # noqa: S603


def _lay_out(source: str) -> bytes:
    if sys.platform == "darwin":
        os.environ.setdefault("DYLD_FALLBACK_LIBRARY_PATH", "/opt/homebrew/lib:/usr/local/lib:/usr/lib")
    # Imported here: it is slow to load and needs Pango, which nothing else does.
    import weasyprint
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class OwnAssets(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            content, media_type = read_asset(url)
            return URLFetcherResponse(url, content, {"Content-Type": media_type})

    document = weasyprint.HTML(string=source, base_url=_BASE_URL, url_fetcher=OwnAssets(fail_on_errors=True))
    return bytes(document.write_pdf(font_config=FontConfiguration(), pdf_variant="pdf/a-3b"))


if __name__ == "__main__":
    django.setup()
    sys.stdout.buffer.write(_lay_out(sys.stdin.buffer.read().decode()))
