import hashlib

from django.db import models
from django.utils.translation import gettext_lazy as _

from registry.accounts.models import Organisation, User


class ApiToken(models.Model):
    """Lets a program post finishes for one club, in the name of whoever made it. Only its hash is kept."""

    club = models.ForeignKey(Organisation, models.PROTECT, related_name="+", verbose_name=_("club"))
    name = models.CharField(_("name"), max_length=80)
    digest = models.CharField(max_length=64, unique=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    created_at = models.DateTimeField(_("recorded at"), auto_now_add=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def digest_of(secret: str) -> str:
        return hashlib.sha256(secret.encode()).hexdigest()
