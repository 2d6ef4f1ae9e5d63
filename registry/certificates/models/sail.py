"""A boat's wardrobe."""

from datetime import date
from functools import cached_property

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ratings.display import lazy_choices
from ratings.rules.analysis.single_sail import SINGLE_SAILS
from ratings.rules.analysis.wardrobe import WardrobeSail
from ratings.rules.core.rating import Rating
from registry.accounts.models import User
from registry.stamboek.models import Boat

_NARROW_HEADS_FROM = date(2011, 12, 1)  # G.5.3, G.5.4


def sail_kinds() -> list[tuple[str, StrOrPromise]]:
    return lazy_choices({kind: sail.name for kind, sail in SINGLE_SAILS.items()})


class Sail(models.Model):
    """Certificates rest on it, so only `retired_on` ever changes. A recut or mistyped sail is entered again."""

    class Cloth(models.TextChoices):
        SYNTHETIC = "synthetic", _("Synthetic")
        NATURAL = "natural", _("Cotton, hemp or flax")

    boat = models.ForeignKey(Boat, models.PROTECT, related_name="sails", verbose_name=_("boat"))
    kind = models.CharField(_("sail"), max_length=20, choices=sail_kinds)
    button = models.CharField(_("button number"), max_length=20)
    maker = models.CharField(_("maker"), max_length=120)
    made_on = models.DateField(_("made on"))
    cloth = models.CharField(_("cloth"), max_length=20, choices=Cloth)
    cloth_name = models.CharField(_("make, weight and colour of the cloth"), max_length=120, blank=True)
    typed = models.JSONField(_("measurements"), default=dict, blank=True)
    measured_on = models.DateField(_("date of measurement"))
    measured_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("measured by"))
    retired_on = models.DateField(_("taken out on"), null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["button"],
                condition=Q(retired_on=None),
                name="one_sail_per_button",
                violation_error_message=_("Another sail in use has this button number."),
            )
        ]
        indexes = [models.Index(fields=["boat", "retired_on"], name="sails_in_use")]
        verbose_name = _("sail")
        verbose_name_plural = _("sails")

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.button}"

    def get_absolute_url(self) -> str:
        return reverse("certificates:wardrobe", args=[self.boat_id])

    @property
    def is_old(self) -> bool:
        return self.made_on < _NARROW_HEADS_FROM

    @cached_property
    def rating(self) -> Rating:
        return SINGLE_SAILS[self.kind].rate({**self.typed, "is_old": self.is_old})

    @property
    def area(self) -> float:
        return self.rating.values[SINGLE_SAILS[self.kind].area]

    def for_rating(self) -> WardrobeSail:
        return WardrobeSail(self.button, self.kind, self.typed, self.cloth == self.Cloth.NATURAL, self.is_old)
