"""HTML templates to PDF/A."""

import base64
import logging
import os
import sys
import threading
from collections.abc import Mapping, Set
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from ratings.foundation.aside import aside
from ratings.foundation.stand_ins import controls_spelt_out, spell_out

logger = logging.getLogger(__name__)
# No such host can exist (RFC 2606); the address only makes the template's /static/ links absolute.
_BASE_URL = "https://assets.invalid"
_INLINE_PNG = "data:image/png;base64,"
_VARIANT = "pdf/a-3b"
_MEDIA_TYPES = {".css": "text/css", ".woff": "font/woff", ".svg": "image/svg+xml"}
_OWN_FONT = "vendor/source-sans/SourceSans3-Regular.ttf.woff"  # Every style of a paper falls back on this family.
_one_render_at_a_time = threading.Lock()  # Pango is not thread-safe.
# A longer one, in characters of HTML, is laid out by a process of its own. That gives its memory back, and leaves the
# worker free to serve pages and issue certificates meanwhile.
LONG_DOCUMENT = 80_000
_one_long_render_at_a_time = threading.Lock()


def inline_png(content: bytes) -> str:
    """The address by which a document holds a picture that is no static file."""
    return _INLINE_PNG + base64.b64encode(content).decode()


def read_asset(url: str) -> tuple[bytes, str]:
    """One of our static files and its media type. A document can reach no other file, and no network."""
    if url.startswith(_INLINE_PNG):
        return base64.b64decode(url.removeprefix(_INLINE_PNG)), "image/png"
    prefix = f"{_BASE_URL}{settings.STATIC_URL}"
    name = Path(url.removeprefix(prefix))
    allowed = (
        url.startswith(prefix) and name.suffix in _MEDIA_TYPES and not name.is_absolute() and ".." not in name.parts
    )
    found = finders.find(str(name)) if allowed else None
    if not isinstance(found, str):
        raise ValueError(f"{url} is not one of the site's own assets.")
    return Path(found).read_bytes(), _MEDIA_TYPES[name.suffix]


def pdf_source(template: str, context: Mapping[str, Any]) -> str:
    return controls_spelt_out(render_to_string(template, context))


def render_pdf(template: str, context: Mapping[str, Any]) -> bytes:
    """For an action that stores the file, and holds its locks meanwhile. A download uses `documents.kept_pdf`."""
    source = pdf_source(template, context)
    if len(source) >= LONG_DOCUMENT:
        return aside(_lay_out, source, is_urgent=True)
    with _one_render_at_a_time:
        return _lay_out(source)


def lay_out_aside(source: str) -> bytes:
    """At a low priority. Long documents take turns, because of the memory that they need."""
    with _one_long_render_at_a_time if len(source) >= LONG_DOCUMENT else nullcontext():
        return aside(_lay_out, source)


def _lay_out(source: str) -> bytes:
    """PDF/A forbids the box for a missing glyph. Only a layout tells what the machine's fonts add to ours."""
    try:
        content, missing = _write(source, set())
        if missing:
            content, missing = _write(source, missing)
        if not missing:
            return content
    except Exception:
        if not _beyond_our_font(source):
            raise
        logger.exception("A PDF could not be laid out with the machine's fonts. It is made with our own alone.")
    return _write(source, _beyond_our_font(source))[0]


def _beyond_our_font(source: str) -> set[str]:
    from fontTools.ttLib import TTFont  # type: ignore[import-untyped]  # Slow to load.

    with TTFont(finders.find(_OWN_FONT)) as font:
        return set(source + source.upper()) - set(map(chr, font.getBestCmap())) - set("\t\r\n")


def _write(source: str, spelt_out: Set[str]) -> tuple[bytes, set[str]]:
    """The PDF, and the characters in it that no font had."""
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

    page = weasyprint.HTML(string=source, base_url=_BASE_URL, url_fetcher=OwnAssets(fail_on_errors=True))
    spell_out(page.etree_element, spelt_out)
    document = page.render(font_config=FontConfiguration(), pdf_variant=_VARIANT)
    content = bytes(document.write_pdf(pdf_variant=_VARIANT))
    fonts = document.fonts.values()
    unknown = {chr(code) for font in fonts for code in font.missing}
    # For some spaces Pango reports nothing, and takes the box itself: glyph 0.
    return content, unknown | {letter for font in fonts for letter in font.to_unicode.get(0, "")}
