from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from ratings.foundation.frozen import FrozenModel
from regattas.models.event import Regatta, validate_discards
from regattas.models.fleet import Fleet
from regattas.models.quick_json import QuickDecoder, QuickEncoder
from registry.accounts.models import Organisation, User


class Publication(FrozenModel):
    """One numbered version of the results, complete in itself."""

    regatta = models.ForeignKey(Regatta, models.PROTECT, related_name="publications", verbose_name=_("regatta"))
    version = models.PositiveIntegerField(_("version"))
    is_final = models.BooleanField(_("final"))
    results = models.JSONField(_("results"), encoder=QuickEncoder, decoder=QuickDecoder)  # See results/document.py.
    # `overview_of(results)`. Older ones have none.
    overview = models.JSONField(null=True, blank=True, editable=False, encoder=QuickEncoder, decoder=QuickDecoder)
    published_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("published by"))
    published_at = models.DateTimeField(_("published at"))
    fingerprint = models.CharField(max_length=64, blank=True, editable=False)  # See results/unpublished.py.

    class Meta:
        ordering = ["-version"]
        constraints = [models.UniqueConstraint(fields=["regatta", "version"], name="version_published_once")]
        # Every reader asks for these. Without it SQLite reads past the documents, which are megabytes, to get at them.
        indexes = [
            models.Index(
                fields=["regatta", "version", "is_final", "published_at", "published_by", "fingerprint"],
                name="version_at_a_glance",
            )
        ]
        verbose_name = _("published result")
        verbose_name_plural = _("published results")

    def __str__(self) -> str:
        return f"{self.regatta} ({self.version})"

    def get_absolute_url(self) -> str:
        return reverse("regattas:results", args=[self.regatta_id, self.version])


class Cup(models.Model):
    """A season's ranking over the published results of fleets in several regattas."""

    club = models.ForeignKey(Organisation, models.PROTECT, related_name="cups", verbose_name=_("club"))
    name = models.CharField(_("name"), max_length=120)
    fleets = models.ManyToManyField(Fleet, related_name="cups", verbose_name=_("fleets"))
    discards = models.CharField(
        _("discards"),
        max_length=60,
        blank=True,
        validators=[validate_discards],
        help_text=_("“4, 8” drops a boat's worst regatta from four regattas, and two from eight."),
    )

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("season cup")
        verbose_name_plural = _("season cups")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("regattas:cup", args=[self.pk])


class TvpList(FrozenModel):
    """The tjalken's corrected factors for one year (I.8). A later list for that year takes over from its own day."""

    year = models.PositiveSmallIntegerField(_("year"))
    factors = models.JSONField(_("factors"))  # See `tvp.Proposal.as_listed`.
    confirmed_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    confirmed_on = models.DateField(_("confirmed on"))

    class Meta:
        ordering = ["-year", "-pk"]
        verbose_name = _("TVP list")
        verbose_name_plural = _("TVP lists")

    def __str__(self) -> str:
        return f"TVP {self.year}"

    def get_absolute_url(self) -> str:
        return f"{reverse('regattas:tvp')}#list-{self.pk}"
