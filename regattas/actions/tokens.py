import secrets

from django.utils import timezone

from ratings.foundation.refusals import save_checked
from regattas.access import require_committee
from regattas.models import ApiToken
from registry.accounts.models import Organisation, User


def create_token(club: Organisation, *, name: str, by: User) -> str:
    """Returns the secret, which cannot be shown again."""
    secret = f"mb_{secrets.token_urlsafe(32)}"
    token = ApiToken(club=club, name=name, digest=ApiToken.digest_of(secret), created_by=by)
    require_committee(by, token)
    save_checked(token)
    return secret


def revoke_token(token: ApiToken, *, by: User) -> None:
    require_committee(by, token)
    ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now())
