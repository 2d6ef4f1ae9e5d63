"""Which regattas the public may see. One with published results is open, whatever its page says."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from regattas.models import Publication, Regatta
from regattas.models.event_page import EventPage
from registry.accounts.access import Visitor
from registry.accounts.models import Role, User


def _is_draft() -> Exists:
    published = Publication.objects.filter(regatta=OuterRef("regatta"))
    return Exists(EventPage.objects.filter(~Exists(published), regatta=OuterRef("pk"), is_draft=True))


def open_regattas() -> QuerySet[Regatta]:
    return Regatta.objects.filter(~_is_draft())


def regattas_seen_by(visitor: Visitor) -> QuerySet[Regatta]:
    """The open ones, and the drafts of the visitor's own clubs. Each says whether it `is_draft`."""
    shown = Q(is_draft=False)
    if isinstance(visitor, User):
        shown |= Q(club__in=visitor.organisations(Role.COMMITTEE))
    return Regatta.objects.annotate(is_draft=_is_draft()).filter(shown)


def is_draft(regatta: Regatta) -> bool:
    says_so = EventPage.objects.filter(regatta=regatta.pk, is_draft=True).exists()
    return says_so and not Publication.objects.filter(regatta=regatta.pk).exists()
