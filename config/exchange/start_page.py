"""The imports and tokens that a user's roles give."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from config.exchange.import_jobs import links_to_jobs
from config.exchange.kinds import own_rules
from ratings.foundation.pages import Link, Place, WorkList
from ratings.foundation.this_site import usual_rule
from registry.accounts.access import has_role
from registry.accounts.models import Role, User


def exchange_work(user: User) -> Iterator[WorkList]:
    rule = next((rule.id for rule in own_rules(user)), usual_rule())
    offered = [
        ((Role.REGISTRAR, Role.FEDERATION), Link(_("Import boats and owners"), reverse("exchange:import_boats"))),
        ((Role.MEASURER,), Link(_("Import measurements"), reverse("exchange:import_measurements", args=[rule]))),
        ((Role.COMMITTEE,), Link(_("API tokens"), reverse("exchange:tokens"))),
    ]
    if links := [link for roles, link in offered if has_role(user, *roles)]:
        links.append(Link(_("Downloads and API"), reverse("exchange:downloads")))
        waiting, others = links_to_jobs(user)
        yield WorkList(_("Imports to finish"), waiting, "", place=Place.WARNING)
        yield WorkList(_("Your imports"), others, "", place=Place.AT_HAND)
        yield WorkList(_("Data in and out"), links, "", place=Place.MENU)
