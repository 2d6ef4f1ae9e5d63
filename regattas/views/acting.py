"""What the committee's pages share."""

from django.http import HttpRequest
from django.urls import reverse

from ratings.foundation.pages import Link
from regattas.access import require_committee
from regattas.models import Cup, Regatta
from registry.accounts.access import acting_user
from registry.accounts.models import User


def committee_of(request: HttpRequest, regatta: Regatta | Cup) -> User:
    user = acting_user(request)
    require_committee(user, regatta)
    return user


def desk_link(regatta: Regatta) -> Link:
    return Link(regatta.name, reverse("regattas:manage", args=[regatta.pk]))
