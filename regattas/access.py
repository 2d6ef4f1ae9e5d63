from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from ratings.foundation.prepared import Prepared
from regattas.models import ApiToken, Cup, Regatta
from registry.accounts.access import Visitor
from registry.accounts.models import Organisation, Role, User, organisations_of


@Prepared
def _managed_club(user: Any, club: Any) -> QuerySet[Organisation, int]:
    return organisations_of(user, Role.COMMITTEE).filter(pk=club).order_by().values_list("pk", flat=True)


def manages(visitor: Visitor, regatta: Regatta | Cup | ApiToken) -> bool:
    return isinstance(visitor, User) and bool(_managed_club(visitor.pk, regatta.club_id))


def require_committee(user: User, regatta: Regatta | Cup | ApiToken) -> None:
    if not manages(user, regatta):
        raise PermissionDenied(_("Only the race committee of the organising club can do this."))
