"""A person's own data: a copy of it, and erasing what the archive does not need (A.13)."""

from typing import Any

from django.contrib.admin.models import LogEntry
from django.db import transaction
from django.db.models import Q, QuerySet

from config.exchange.import_jobs import forget_reports, import_jobs
from config.models import PendingImport
from ratings.foundation.documents import forget_documents
from ratings.foundation.locks import locking, share_register
from ratings.foundation.refusals import locked
from ratings.rules.core.text import _
from regattas.actions import applying
from regattas.actions.cases import forget_contacts
from regattas.board.cases import filed_by
from regattas.models import Entry, Finish, Regatta
from regattas.models.applications import EntryApplication
from regattas.models.club_lists import ClubBoat
from regattas.models.notices import Subscription
from registry.accounts.access import require_role
from registry.accounts.models import OutgoingMail, Role, User
from registry.stamboek.actions.owners import boats_of, log_for_owner
from registry.stamboek.models import Change, EntryRequest, Owner, Ownership, Report

_ERASED = "—"
_BUYER = ("buyer_name", "buyer_email", "buyer_address")
_OF_A_SUBSCRIPTION = ("regatta__name", "email", "language", "wants_results", "asked_at", "confirmed_at")
_OF_A_REQUEST = (
    *("fleet__regatta__name", "fleet__name", "state", "asked_at", "answer", "changes", *applying.BOAT_FACTS),
    *("email", "phone", "remarks", "language", "wants_news"),
)


def _applications(owner: Owner) -> QuerySet[EntryRequest]:
    return EntryRequest.objects.filter(owner_email__iexact=owner.email).exclude(owner_email="")


def _unsent_mail(address: str) -> QuerySet[OutgoingMail]:
    return OutgoingMail.objects.filter(to__iexact=address)


def _entries(owner: Owner) -> QuerySet[Entry]:
    """Of their boats, while they owned them."""
    during = Q(pk=None)
    for held in owner.ownerships.all():
        until = Q(regatta__starts_on__lt=held.until) if held.until else Q()
        during |= Q(boat=held.boat_id, regatta__starts_on__gte=held.since) & until
    return Entry.objects.filter(during)


def _club_boats(owner: Owner) -> QuerySet[ClubBoat]:
    """A club's list points at no one. A row is theirs if it names them, and a boat that they have owned."""
    boats = [held.boat for held in owner.ownerships.all()]
    names, numbers = [boat.name for boat in boats], [str(each) for boat in boats for each in boat.sail_numbers.all()]
    of_their_boats = ClubBoat.objects.filter(Q(boat_name__in=names) | Q(sail_number__in=numbers))
    return of_their_boats.filter(Q(helm=owner.name) | Q(crew=owner.name))


def _left_under(*addresses: str) -> Q:
    """On a regatta's public forms, an address is all that tells whose a row is."""
    naming = Q(pk=None)
    for address in filter(None, addresses):
        naming |= Q(email__iexact=address)
    return naming


def _sales_to(owner: Owner) -> QuerySet[Report]:
    """Sellers' reports that name them, or that led to their owning the boat, however their name was spelt."""
    naming = Q(buyer_email__iexact=owner.email) & ~Q(buyer_email="")
    for held in owner.ownerships.all():
        sellers = Ownership.objects.filter(boat=held.boat_id, until=held.since).exclude(owner=owner)
        naming |= Q(boat=held.boat_id) & (Q(buyer_name=owner.name) | Q(reported_by__in=sellers.values("owner__user")))
    return Report.objects.filter(naming, kind=Report.Kind.SALE)


def _erase_sales(reports: QuerySet[Report]) -> None:
    reports.update(text=_ERASED, **dict.fromkeys(_BUYER, ""))


def personal_data(user: User) -> dict[str, Any]:
    account = ("username", "first_name", "last_name", "email", "date_joined", "last_login", "language")
    theirs = _left_under(user.email, *user.owners.values_list("email", flat=True))
    return {
        "account": {name: getattr(user, name) for name in account},
        "roles": list(user.appointments.values("role", "organisation__name")),
        "as_owner": [
            {name: getattr(owner, name) for name in ("name", "name_is_public", "email", "phone", "address")}
            | {
                "boats": list(owner.ownerships.values("boat__name", "boat__plaquette", "since", "until")),
                "certificates": list(
                    owner.certificates.values(
                        "number", "own_number", "boat_name", "owner_name", "declared_on", "issued_on"
                    )
                ),
                "applications_for_entry": list(
                    _applications(owner).values("name", "owner_name", "owner_email", "remarks", "answer")
                ),
                "regatta_entries": list(_entries(owner).values("regatta__name", "boat_name", "helm", "crew")),
                "club_boats": list(_club_boats(owner).values("club__name", "sail_number", "boat_name", "helm", "crew")),
            }
            for owner in user.owners.all()
        ],
        "reports": list(
            Report.objects.filter(reported_by=user).values("boat__name", "kind", "day", "text", "answer", *_BUYER)
        ),
        "regatta_requests": list(EntryApplication.objects.filter(theirs).values(*_OF_A_REQUEST)),
        "regatta_mail": list(Subscription.objects.filter(theirs).values(*_OF_A_SUBSCRIPTION)),
        "protests_and_requests": list(
            filed_by(user.email, *user.owners.values_list("email", flat=True)).values(
                "regatta__name", "kind", "number", "text", "contact_name", "contact_email", "contact_phone"
            )
        ),
        "unsent_mail": list(_unsent_mail(user.email).values("subject", "written_at")),
        "imports": [job.order["title"] for job in import_jobs().filter(owner=user)],
        "changes_made": [{"at": change.at, "what": str(change)} for change in Change.objects.filter(by=user)],
    }


def _erase_from_admin_log(row: Owner | User) -> None:
    kind = {"content_type__app_label": row._meta.app_label, "content_type__model": row._meta.model_name}
    LogEntry.objects.filter(object_id=str(row.pk), **kind).update(object_repr=_ERASED)


@transaction.atomic
def erase_owner(owner: Owner, *, by: User) -> None:
    """Issued certificates keep the name they were issued to, and so does the register while they own a boat."""
    share_register()
    list(locking(_applications(Owner.objects.get(pk=owner.pk)).order_by("pk")))
    owner = locked(owner)
    if not owner.is_user(by):
        require_role(by, Role.REGISTRAR)
    log_for_owner(by, owner, _("Owner's personal data erased"))
    _applications(owner).update(owner_name=_ERASED, owner_email="", remarks="", answer="")
    _erase_sales(_sales_to(owner))
    _erase_from_admin_log(owner)
    _unsent_mail(owner.email).delete()
    entries, name = _entries(owner), owner.name
    for aboard in ("helm", "crew"):
        _club_boats(owner).filter(**{aboard: name}).update(**{aboard: ""})
    addresses = [owner.email]
    user, owner.user = owner.user, None
    owner.name = owner.name if boats_of(owner) else _ERASED
    owner.name_is_public, owner.email, owner.phone, owner.address = False, "", "", ""
    owner.save()
    if user and not (user.owners.exists() or user.appointments.exists() or user.is_superuser):
        _erase_sales(Report.objects.filter(reported_by=user, kind=Report.Kind.SALE))
        PendingImport.objects.filter(by=user).delete()
        import_jobs().filter(owner=user).delete()
        _erase_from_admin_log(user)
        _unsent_mail(user.email).delete()
        addresses.append(user.email)
        user.username, user.is_active = f"erased-{user.pk}", False
        user.first_name = user.last_name = user.email = user.language = ""
        user.set_unusable_password()
        user.save()
    theirs = _left_under(*addresses)
    requests, subscriptions = EntryApplication.objects.filter(theirs), Subscription.objects.filter(theirs)
    touched = Q(pk__in=entries.values("regatta")) | Q(pk__in=requests.values("fleet__regatta"))
    touched |= Q(pk__in=subscriptions.values("regatta"))
    filed = filed_by(*addresses)
    touched |= Q(pk__in=filed.values("regatta"))
    list(locking(Regatta.objects.filter(touched).order_by("pk")))
    forget_contacts(filed)
    for request in requests:
        applying.erase(request)
    subscriptions.delete()
    for aboard in ("helm", "crew"):
        entries.filter(**{aboard: name}).update(**{aboard: ""})
        # An empty one would stand for whoever is on her entry now.
        Finish.objects.filter(entry__in=entries, **{aboard: name}).update(**{aboard: _ERASED})
    # Nothing says whom these name. Last, so that they are held for a moment only.
    forget_documents(also_unfinished=True)
    forget_reports()
