import secrets

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from ratings.foundation.refusals import locked, save_checked
from regattas.access import require_committee
from regattas.models import ApiToken
from registry.accounts.models import Organisation, User


@transaction.atomic
def create_token(club: Organisation, *, name: str, by: User) -> str:
    """Returns the secret, which cannot be shown again."""
    secret = f"mb_{secrets.token_urlsafe(32)}"
    token = ApiToken(club=club, name=name, digest=ApiToken.digest_of(secret), created_by=by)
    require_committee(by, token)
    if ApiToken.objects.filter(club=locked(club), name=name, revoked_at=None).exists():
        raise ValidationError(_("There is a token of that name already. Revoke it, or choose another name."))
    save_checked(token)
    return secret


def revoke_token(token: ApiToken, *, by: User) -> None:
    require_committee(by, token)
    ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())
