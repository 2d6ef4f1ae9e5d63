"""What waits for a user in the stamboek."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from ratings.foundation.pages import ROWS_PER_PAGE, Link, WorkList
from registry.accounts.access import has_role
from registry.accounts.models import Role, User
from registry.stamboek.models import Boat, Owner, Ownership


def stamboek_work(user: User) -> Iterator[WorkList]:
    if has_role(user, Role.REGISTRAR):
        current = Ownership.objects.filter(until=None).values("owner")
        owners = Owner.objects.filter(user=None, pk__in=current).order_by("-pk")[:ROWS_PER_PAGE]
        yield WorkList(
            _("Stamboek"),
            [Link(owner.name, owner.get_absolute_url(), _("Needs a login to sign")) for owner in owners],
            _("Every owner has a login."),
            Link(_("Enter a boat"), reverse("stamboek:boat_new")),
        )
    if has_role(user, Role.FEDERATION):
        boats = Boat.objects.without_sail_number().order_by("-pk")[:ROWS_PER_PAGE]
        yield WorkList(
            _("Waiting for a sail number"),
            [
                Link(boat.name, reverse("stamboek:sail_number", args=[boat.pk]), boat.get_ship_type_display())
                for boat in boats
            ],
            _("Every boat in the stamboek has one."),
        )
