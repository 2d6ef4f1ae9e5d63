"""What waits for a race committee."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from ratings.foundation.pages import ROWS_PER_PAGE, Link, WorkList
from regattas.models import Regatta
from registry.accounts.access import has_role
from registry.accounts.models import Role, User


def regatta_work(user: User) -> Iterator[WorkList]:
    if has_role(user, Role.COMMITTEE):
        regattas = Regatta.objects.filter(club__in=user.organisations(Role.COMMITTEE))[:ROWS_PER_PAGE]
        yield WorkList(
            _("Our regattas"),
            [
                Link(item.name, reverse("regattas:manage", args=[item.pk]), date_format(item.starts_on))
                for item in regattas
            ],
            _("Your club has no regatta yet."),
            Link(_("New regatta"), reverse("regattas:new")),
        )
