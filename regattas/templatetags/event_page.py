"""What the pages of a regatta share, so that a page that includes its header needs only `regatta`."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django import template
from django.templatetags.static import static
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format

from regattas.access import manages
from regattas.board.drafts import is_draft
from regattas.models import Regatta, Start
from regattas.models.event_page import ClubProfile, EventPage
from regattas.models.notices import Notice
from registry.accounts.access import Visitor
from registry.accounts.mail import site_address
from registry.accounts.outbox import has_mail_server

register = template.Library()


@dataclass
class Event:
    regatta: Regatta
    visitor: Visitor

    @property
    def page(self) -> EventPage | None:
        return getattr(self.regatta, "page", None)

    @property
    def profile(self) -> ClubProfile | None:
        return getattr(self.regatta.club, "profile", None)

    @property
    def photo_id(self) -> int | None:
        return next((row.photo_id for row in (self.page, self.profile) if row and row.photo_id), None)

    @property
    def description(self) -> str:
        regatta = self.regatta
        days = " – ".join(map(date_format, sorted({regatta.starts_on, regatta.ends_on})))
        facts = " · ".join(filter(None, [days, regatta.venue, regatta.club.name]))
        return f"{facts}. {self.page.introduction}" if self.page and self.page.introduction else facts

    @property
    def can_mail(self) -> bool:
        return has_mail_server()

    @cached_property
    def has_running_clock(self) -> bool:
        if not (self.page and self.page.shows_clock):
            return False
        return Start.objects.filter(fleet__regatta=self.regatta, is_under_way=True, is_abandoned=False).exists()

    @cached_property
    def is_managed(self) -> bool:
        return manages(self.visitor, self.regatta)

    @cached_property
    def is_draft(self) -> bool:
        return bool(self.page and self.page.is_draft) and is_draft(self.regatta)

    @cached_property
    def latest_notice(self) -> Notice | None:
        return self.regatta.notices.defer("text").first()


@register.simple_tag(takes_context=True)
def event_of(context: template.RequestContext, regatta: Regatta) -> Event:
    """The same one for each part of a page that asks, so that nothing is looked up twice."""
    known: dict[int, Event] = vars(context.request).setdefault("_events", {})
    return known.setdefault(regatta.pk, Event(regatta, context.request.user))


@register.inclusion_tag("regattas/event/_shared_link.html", takes_context=True)
def shared_link(
    context: template.RequestContext, title: str, description: str, *picture_ids: int | None
) -> dict[str, str]:
    """Open Graph: what a chat shows of a link. The picture is the first that there is, or else the site's own."""
    pictures = (reverse("regattas:picture", args=[key]) for key in picture_ids if key)
    return {
        "title": title,
        "description": " ".join(description.split()),
        "picture": site_address(next(pictures, static("shared-link.png"))),
        "address": site_address(context.request.path),
    }


@register.inclusion_tag("regattas/event/_entry_list.html")
def entry_list(regatta: Regatta) -> dict[str, Any]:
    fleets = []
    for fleet in regatta.fleets.filter(is_combined=False).prefetch_related("entries"):
        entries = sorted(fleet.entries.all(), key=lambda entry: entry.sail_order)
        has = {name: any(getattr(entry, name) for entry in entries) for name in ("rating_class", "helm")}
        fleets.append((fleet, entries, has))
    return {"fleets": fleets}


@register.inclusion_tag("regattas/event/_calendar_links.html")
def calendar_links(route: str, key: int) -> dict[str, str]:
    address = site_address(path := reverse(route, args=[key]))
    return {"path": path, "address": address, "webcal": "webcal:" + address.partition(":")[2]}


@register.filter
def is_today(day: date) -> bool:
    return day == timezone.localdate()
