"""Whether a certificate was valid on a day, derived from dated events (A.11.1)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from registry.certificates.models import Certificate
from registry.stamboek.models import Boat


class State(models.TextChoices):
    VALID = "valid", _("Valid")
    NOT_YET_ISSUED = "not_yet_issued", _("Not yet issued")
    CHANGED = "changed", _("Data changed")
    EXPIRED = "expired", _("Expired")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    SUPERSEDED = "superseded", _("Superseded")


@dataclass(frozen=True)
class Validity:
    state: State
    since: date  # The first day in this state; for a certificate not yet issued, the day it will be.
    article: str = ""
    cause: StrOrPromise = ""

    @property
    def is_valid(self) -> bool:
        return self.state is State.VALID

    @property
    def explanation(self) -> str:
        facts = {"day": date_format(self.since), "cause": self.cause, "article": self.article}
        if self.is_valid:
            return gettext("Valid since %(day)s.") % facts
        if self.state is State.NOT_YET_ISSUED:
            return gettext("Not issued until %(day)s.") % facts
        return gettext("Not valid since %(day)s. %(cause)s (%(article)s).") % facts


def end_of_term(measured_on: date, years: int) -> date:
    """The last valid day: the anniversary itself, or 28 February for a measurement on the 29th."""
    if (measured_on.month, measured_on.day) == (2, 29):
        measured_on -= timedelta(days=1)
    return measured_on.replace(year=measured_on.year + years)


def endings(certificate: Certificate) -> Iterator[Validity]:
    """Every ground on which it ends or will end, each with its first day."""
    if hasattr(certificate, "withdrawal"):
        yield Validity(State.WITHDRAWN, certificate.withdrawal.day, "A.11.1 g", _("Withdrawn by the federation"))
    for event in certificate.boat.events.all():
        if event.pk > certificate.last_boat_event_id:
            since = max(event.day, certificate.issued_on)
            yield Validity(State.CHANGED, since, "A.11.1 a", event.get_kind_display())
    if certificate.expires_on:
        since = certificate.expires_on + timedelta(days=1)
        yield Validity(State.EXPIRED, since, "A.11.1 b", _("The term of the measurement has run out"))
    if hasattr(certificate, "successor"):
        yield Validity(
            State.SUPERSEDED, certificate.successor.issued_on, "A.11.1 h", _("A newer certificate was issued")
        )


def validity_on(certificate: Certificate, day: date) -> Validity:
    """Of several grounds, the one that ended it first is given."""
    if day < certificate.issued_on:
        return Validity(State.NOT_YET_ISSUED, certificate.issued_on)
    passed = (ending for ending in endings(certificate) if ending.since <= day)
    return min(passed, key=lambda ending: ending.since, default=Validity(State.VALID, certificate.issued_on))


def certificate_on(boat: Boat, rule: str, day: date) -> Certificate | None:
    """The one that speaks for that day, valid or not: the last issued by then, or else her first."""
    certificates = Certificate.objects.filter(boat=boat, rule=rule).with_validity()
    return certificates.filter(issued_on__lte=day).first() or certificates.last()


def valid_certificates(rule: str, day: date, *, with_working: bool = False) -> list[Certificate]:
    """All that were valid under this rule on that day, the oldest first."""
    candidates = Certificate.objects.filter(rule=rule, issued_on__lte=day).exclude(successor__issued_on__lte=day)
    candidates = candidates.with_validity().order_by("pk")
    if with_working:
        candidates = candidates.defer(None)
    return [certificate for certificate in candidates if validity_on(certificate, day).is_valid]
