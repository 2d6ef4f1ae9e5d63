"""The way to a certificate: what was measured, and the application that rests on it."""

from datetime import date
from functools import cached_property

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ratings.display import rule_choices
from ratings.in_force import edition_on
from ratings.rules import RULES
from ratings.rules.rating import Rating
from registry.accounts.models import User
from registry.stamboek.models import Boat, Ownership

# The rules under which boats in the stamboek are measured and certified.
CERTIFIED_RULES = ("tvf",)


class Measurement(models.Model):
    class Status(models.TextChoices):
        DRAFT = "draft", _("Draft")
        SUBMITTED = "submitted", _("Submitted")
        RETURNED = "returned", _("Returned")
        APPROVED = "approved", _("Approved")

    boat = models.ForeignKey(Boat, models.PROTECT, related_name="measurements", verbose_name=_("boat"))
    rule = models.CharField(_("rule"), max_length=20, choices=rule_choices)
    status = models.CharField(_("status"), max_length=20, choices=Status, default=Status.DRAFT)
    measured_on = models.DateField(_("date of measurement"))
    measurer = models.ForeignKey(User, models.PROTECT, related_name="measurements", verbose_name=_("measurer"))
    # By symbol and exactly as typed, so that a draft keeps its mistakes until they are mended.
    typed = models.JSONField(_("measurements"), default=dict, blank=True)
    revision = models.PositiveIntegerField(_("revision"), default=0)
    remarks = models.TextField(_("remarks for the measurer"), blank=True)
    note = models.TextField(_("note on the certificate"), blank=True)
    reviewed_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("reviewed by")
    )
    changed_at = models.DateTimeField(_("last changed"), auto_now=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["boat", "rule"], condition=~Q(status="approved"), name="one_measurement_in_progress"
            )
        ]
        verbose_name = _("measurement")
        verbose_name_plural = _("measurements")

    def __str__(self) -> str:
        return f"{self.boat}, {self.measured_on}"

    def get_absolute_url(self) -> str:
        return reverse("certificates:measurement", args=[self.pk])

    @cached_property
    def rating(self) -> Rating:
        """Under the edition in force today."""
        return self.rating_on(timezone.localdate())

    def rating_on(self, day: date) -> Rating:
        return RULES[self.rule].rate(self.typed, edition_on(RULES[self.rule], day))

    @property
    def is_editable(self) -> bool:
        return self.status in (self.Status.DRAFT, self.Status.RETURNED)

    @property
    def is_weighed(self) -> bool:
        return RULES[self.rule].weight_input in self.rating.inputs

    @property
    def version(self) -> str:
        """Sent along with an approval or signature, to show that it is for the figures that were on the screen."""
        return f"{self.pk}.{self.revision}"


class Application(models.Model):
    """Gathers the declaration and the fee for one certificate. A measurement can serve several in turn (A.12.1 a)."""

    boat = models.ForeignKey(Boat, models.PROTECT, related_name="applications", verbose_name=_("boat"))
    rule = models.CharField(_("rule"), max_length=20, choices=rule_choices)
    measurement = models.ForeignKey(
        Measurement, models.PROTECT, related_name="applications", verbose_name=_("measurement")
    )
    is_open = models.BooleanField(_("open"), default=True)
    language = models.CharField(_("language of the meetbrief"), max_length=8, default="nl")
    declared_under = models.ForeignKey(
        Ownership, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("ownership")
    )
    declared_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("signed by")
    )
    declared_on = models.DateField(_("signed on"), null=True, blank=True)
    fee_recorded_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("fee recorded by")
    )
    fee_recorded_on = models.DateField(_("fee recorded on"), null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["boat", "rule"], condition=Q(is_open=True), name="one_open_application")
        ]
        verbose_name = _("application")
        verbose_name_plural = _("applications")

    def __str__(self) -> str:
        return str(self.boat)

    def get_absolute_url(self) -> str:
        return reverse("certificates:measurement", args=[self.measurement_id])

    @property
    def is_declared(self) -> bool:
        """A former owner's signature does not carry over to the buyer."""
        return self.declared_under is not None and (self.declared_under.until is None or not self.is_open)

    def forget_declaration(self) -> None:
        self.declared_under = self.declared_by = self.declared_on = None
