"""Mail to users, in Dutch and English at once: the site does not know which language a reader prefers."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import translation

logger = logging.getLogger(__name__)
_is_silenced = ContextVar("is_silenced", default=False)


def site_address(path: str) -> str:
    return settings.SITE_URL + path


def compose(to: str, template: str, context: Mapping[str, object]) -> EmailMessage:
    """The first line of a template in templates/mail/ is the subject."""
    subjects, bodies = [], []
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            text = render_to_string(f"mail/{template}.txt", {"site": settings.SITE_URL, **context}).strip()
        subject, _blank, body = text.partition("\n\n")
        subjects.append(" ".join(subject.split()))  # A line break in a boat's name must not start another header.
        bodies.append(body.strip())
    return EmailMessage(" / ".join(subjects), "\n\n— — —\n\n".join(bodies) + "\n", to=[to])


def send_after_commit(to: str, template: str, **context: object) -> None:
    """A mail server that fails undoes nothing: the error is logged, and the start page tells the same news."""
    if not to or _is_silenced.get():
        return
    message = compose(to, template, context)

    def send() -> None:
        try:
            message.send()
        except (OSError, ValueError):
            logger.exception("The mail “%s” could not be sent.", message.subject)

    transaction.on_commit(send)


@contextmanager
def silenced() -> Iterator[None]:
    """For loading records in bulk."""
    token = _is_silenced.set(True)
    try:
        yield
    finally:
        _is_silenced.reset(token)
