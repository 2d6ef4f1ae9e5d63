"""What the federation has set for its site: name, logo, languages, time zone and rules.

Each process keeps a copy, so asking costs no query. It is read when the process first reaches the database, and again
by the first request or round of mail that finds it older than `SITE_SETTINGS_SECONDS`.
"""

import os
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from django.conf import settings
from django.db import Error
from django.http import HttpRequest
from django.utils import timezone

from ratings.rules import RULES
from ratings.rules.core.rule import Rule

_Label = TypeVar("_Label")
STAMBOEK_RULES = ("tvf", "hvz2022", "tcf1965")  # Those for the Dutch types, which have a plaquette.
STAMBOEK_FIELDS = ("plaquette", "category", "has_dark_sails", "uses_tvp")  # Of no use without those rules.
# Each in its own words, so that a reader finds theirs on a page in any other.
LANGUAGE_NAMES = {"nl": "Nederlands", "pl": "Polski", "hu": "Magyar", "en": "English"}


@dataclass(frozen=True)
class Site:
    """The defaults are those of a site on which nothing has been set."""

    name: str = "Meetbrief"
    logo: str = ""
    languages: tuple[str, ...] = ("nl", "en")
    default_language: str = "en"
    time_zone: str = "Europe/Amsterdam"
    rules: tuple[str, ...] = tuple(RULES)

    @cached_property
    def has_stamboek(self) -> bool:
        return any(rule in STAMBOEK_RULES for rule in self.rules)

    @property
    def has_own_name(self) -> bool:
        return self.name != Site.name

    @property
    def code_page(self) -> str:
        """What Excel on its users' computers saves a CSV file in."""
        is_central = "nl" not in self.languages and not {"pl", "hu"}.isdisjoint(self.languages)
        return "windows-1250" if is_central else "windows-1252"

    @property
    def named_languages(self) -> list[tuple[str, str]]:
        return [(code, LANGUAGE_NAMES[code]) for code in self.languages]


_site = Site()
_read_at: float | None = None
_read: Callable[[], Site] = Site


def current() -> Site:
    return _site


def read_with(read: Callable[[], Site]) -> None:
    """The table belongs to a later app, which names its reader here."""
    global _read
    _read = read


def adopt(site: Site) -> None:
    """The zone becomes Django's default, and not the active one, so that it holds in every thread."""
    global _site, _read_at
    if timezone.get_default_timezone_name() != site.time_zone:
        os.environ["TZ"] = settings.TIME_ZONE = site.time_zone
        time.tzset()
        timezone.get_default_timezone.cache_clear()  # type: ignore[attr-defined]
    _site, _read_at = site, time.monotonic()


def refresh() -> None:
    """Call it outside a transaction. While the database is away or not yet migrated, the last copy serves."""
    if _read_at is None or time.monotonic() - _read_at >= settings.SITE_SETTINGS_SECONDS:
        try:
            adopt(_read())
        except Error:
            adopt(_site)


def read_at_first_connection(**signal: Any) -> None:
    """For commands and scripts, which get no request."""
    if _read_at is None:
        refresh()


def context(request: HttpRequest | None = None) -> dict[str, Site]:
    return {"this_site": _site}


def offered_rules() -> list[Rule]:
    return [RULES[rule] for rule in _site.rules]


def usual_rule() -> str:
    return _site.rules[0]


def only_offered(choices: Iterable[tuple[str, _Label]], keep: str = "") -> list[tuple[str, _Label]]:
    """Without the rules that are not offered. `keep` is the one that a row has already."""
    return [(key, label) for key, label in choices if key not in RULES or key in _site.rules or key == keep]


def language_choices() -> list[tuple[str, Any]]:
    """Named in the reader's language."""
    return [(code, name) for code, name in settings.LANGUAGES if code in _site.languages]
