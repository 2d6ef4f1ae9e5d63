"""What waits for a user in the stamboek."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from ratings.foundation.pages import Link, LinksTo, Place, WorkList
from ratings.foundation.prepared import Prepared
from ratings.rules import RULES
from registry.accounts.access import has_role, rules_of
from registry.accounts.models import Role, User
from registry.stamboek.models import Boat, EntryRequest, Owner, Ownership, Report, SailNumber
from registry.stamboek.models.boat import LAPSED, BoatQuerySet, struck_off_on
from registry.stamboek.models.kinds import rules_for, types_under


def stamboek_work(user: User) -> Iterator[WorkList]:
    if has_role(user, Role.REGISTRAR):
        asked = EntryRequest.objects.filter(answered_at=None).order_by("pk")
        yield WorkList(
            _("Applications for entry"),
            LinksTo(asked, lambda item: Link(item.name, item.get_absolute_url(), item.owner_name)),
            _("No application is waiting."),
            Link(_("Enter a boat"), reverse("stamboek:boat_new")),
            key="applications-for-entry",
        )
        yield _reports(_("Reported sales"), "reported-sales", Report.Kind.SALE)
        current = Ownership.objects.filter(until=None).values("owner")
        owners = Owner.objects.known().filter(user=None, pk__in=current)
        yield WorkList(
            _("Owners without a login"),
            LinksTo(owners, lambda owner: Link(owner.name, owner.get_absolute_url(), owner.email)),
            _("Every owner has a login."),
            Link(_("Find a boat"), reverse("stamboek:boats")),
            key="owners-without-login",
            place=Place.ON_REQUEST,
        )
    if has_role(user, Role.FEDERATION):
        rules = rules_of(user, Role.FEDERATION)
        bare = set(_rated_among.for_all(_without_sail_number(), rules=tuple(rules)))
        yield WorkList(
            _("Waiting for a sail number"),
            LinksTo(
                Boat._base_manager.order_by("-pk"),
                lambda boat: Link(
                    boat.name, reverse("stamboek:sail_number", args=[boat.pk]), boat.get_ship_type_display()
                ),
                sorted(bare - struck_off_on(timezone.localdate()), reverse=True),
            ),
            _("Every boat in the stamboek has one."),
            key="sail-numbers",
        )
        yield _reports(
            _("Reported alterations and sails"),
            "reported-changes",
            Report.Kind.ALTERATION,
            Report.Kind.SAIL,
            rules=rules,
        )


def boats_that_can_be_rated(rules: Iterable[str] = RULES) -> BoatQuerySet:
    """Nobody waits for the papers of one that has left the stamboek, or whose type no rule rates."""
    return boats_of_rated_types(rules).exclude(pk__in=struck_off_on(timezone.localdate()))


def boats_of_rated_types(rules: Iterable[str] = RULES) -> BoatQuerySet:
    """The same with those that are struck off, which depends on the day."""
    rated = [ship_type for ship_type in types_under(rules) if rules_for(ship_type)]
    return Boat.objects.exclude(category__in=LAPSED).filter(ship_type__in=rated)


@Prepared
def _without_sail_number() -> QuerySet[Boat, int]:
    """From two indexes alone. Only these few are looked at further."""
    numbers = SailNumber.objects.filter(boat=OuterRef("pk"), until=None)
    return Boat._base_manager.filter(~Exists(numbers)).order_by().values_list("pk", flat=True)


@Prepared
def _rated_among(boats: Any, *, rules: tuple[str, ...]) -> QuerySet[Boat, int]:
    return boats_of_rated_types(rules).filter(pk__in=boats).order_by().values_list("pk", flat=True)


def _reports(title: str, key: str, *kinds: Report.Kind, rules: Iterable[str] = RULES) -> WorkList:
    waiting = Report.objects.filter(kind__in=kinds, answered_at=None).select_related("boat").order_by("pk")
    waiting = waiting.filter(boat__ship_type__in=types_under(rules))
    links = LinksTo(waiting, lambda item: Link(item.boat.name, item.get_absolute_url(), item.get_kind_display()))
    return WorkList(title, links, _("No owner's report is waiting."), key=key)
