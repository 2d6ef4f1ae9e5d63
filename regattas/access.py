from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from regattas.models import ApiToken, Cup, Regatta
from registry.accounts.access import Visitor
from registry.accounts.models import Role, User


def manages(visitor: Visitor, regatta: Regatta | Cup | ApiToken) -> bool:
    return isinstance(visitor, User) and visitor.organisations(Role.COMMITTEE).filter(pk=regatta.club_id).exists()


def require_committee(user: User, regatta: Regatta | Cup | ApiToken) -> None:
    if not manages(user, regatta):
        raise PermissionDenied(_("Only the race committee of the organising club can do this."))
