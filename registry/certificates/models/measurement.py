"""The way to a certificate: what was measured, and the application that rests on it."""

from datetime import date
from decimal import Decimal
from functools import cached_property

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ratings.display import rule_choices
from ratings.foundation.frozen import FrozenModel
from ratings.in_force import edition_on
from ratings.rules import RULES
from ratings.rules.analysis.correction import with_correction
from ratings.rules.analysis.wardrobe import WARDROBE_RULES, WardrobeSail, rate_with_wardrobe
from ratings.rules.core.rating import Rating
from ratings.rules.core.rule import as_typed
from registry.accounts.models import User
from registry.certificates.models.sail import Sail
from registry.stamboek.models import Boat, Ownership

# The KNWV class rules: her class is that of her sail number, and their articles govern her certificate.
KNWV_RULES = ("tvf", "hvz2022")
LARGEST_CORRECTION = Decimal("0.2")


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
    # Who held the tape, if that is not the user who brought it in. Such a person needs no login.
    measurer_name = models.CharField(_("measured by"), max_length=120, blank=True)
    # By symbol and exactly as typed, so that a draft keeps its mistakes until they are mended.
    typed = models.JSONField(_("measurements"), default=dict, blank=True)
    revision = models.PositiveIntegerField(_("revision"), default=0)
    editor = models.CharField(max_length=40, blank=True, editable=False)  # Marks the open form that saved it last.
    is_self_measured = models.BooleanField(_("measured by her owner"), default=False)
    weighed_on = models.DateField(_("date of weighing"), null=True, blank=True)
    weighing_place = models.CharField(_("place and water"), max_length=120, blank=True)
    weighing_device = models.CharField(_("weighing device and its certificate"), max_length=120, blank=True)
    calibrated_on = models.DateField(_("device calibrated on"), null=True, blank=True)
    tanks = models.CharField(_("contents of the tanks"), max_length=120, blank=True)
    heavy_items = models.JSONField(_("ballast and heavy items"), default=list, blank=True)  # [[name, kg as typed], ...]
    sail_ids = models.JSONField(default=list, blank=True, editable=False)  # Her wardrobe when it was submitted.
    # Alterations up to the boat's event with this id need no new measurement, by the federation's word (A.12.1 b).
    accepted_up_to = models.PositiveBigIntegerField(default=0, editable=False)
    correction = models.DecimalField(
        _("correction"),
        max_digits=5,
        decimal_places=4,
        null=True,
        blank=True,
        validators=[MinValueValidator(-LARGEST_CORRECTION), MaxValueValidator(LARGEST_CORRECTION)],
    )
    correction_reason = models.CharField(_("reason for the correction"), max_length=300, blank=True)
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
        indexes = [
            models.Index(fields=["rule"], condition=Q(status="submitted"), name="measurements_to_review"),
            models.Index(fields=["boat", "sail_ids"], name="measurements_and_sails"),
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
        return with_correction(RULES[self.rule], self._rated_on(day)[0], self.correction)

    def counting_buttons(self, day: date) -> set[str]:
        """Those of the sails in her wardrobe that her rating rests on."""
        return {sail.button for sail in self._rated_on(day)[1]} if self.sails else set()

    def _rated_on(self, day: date) -> tuple[Rating, list[WardrobeSail]]:
        rule = RULES[self.rule]
        typed = rule.in_season(self.typed, day.year)
        return rate_with_wardrobe(rule, typed, [sail.for_rating() for sail in self.sails], edition_on(rule, day))

    def sails_now(self) -> list[Sail]:
        return list(self.boat.sails.filter(retired_on=None)) if self.rule in WARDROBE_RULES else []

    @cached_property
    def sails(self) -> list[Sail]:
        """Her wardrobe: today's until the measurement is submitted, and from then on that day's."""
        return self.sails_now() if self.is_editable else list(Sail.objects.filter(pk__in=self.sail_ids))

    def certified_class(self, rating: Rating) -> str:
        sail_number = self.boat.sail_number
        return sail_number.insignia if sail_number and self.rule in KNWV_RULES else rating.rating_class or ""

    @property
    def measured_class(self) -> str | None:
        """The class for her sail number, under the rules that have one in the sail."""
        return self.rating.rating_class if self.rule in KNWV_RULES else None

    @property
    def is_knwv(self) -> bool:
        return self.rule in KNWV_RULES

    @property
    def measured_by(self) -> str:
        return self.measurer_name or str(self.measurer)

    @property
    def is_editable(self) -> bool:
        return self.status in (self.Status.DRAFT, self.Status.RETURNED)

    @property
    def is_weighed(self) -> bool:
        return bool(as_typed(self.typed.get(RULES[self.rule].weight_input)))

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
    note = models.CharField(_("note on the certificate"), max_length=300, blank=True)
    language = models.CharField(_("language of the meetbrief"), max_length=8, default="nl")
    declared_under = models.ForeignKey(
        Ownership, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("ownership")
    )
    declared_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("signed by")
    )
    # Only for a signature on paper, which no user signed.
    declaration_recorded_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("signature on paper recorded by")
    )
    declared_on = models.DateField(_("signed on"), null=True, blank=True)
    # The lines that were signed, as `Text.to_json()`. Empty for a signature from before each rule had its own.
    declaration = models.JSONField(default=list, blank=True, editable=False)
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

    @property
    def is_declared_on_paper(self) -> bool:
        return self.declaration_recorded_by_id is not None and self.is_declared

    @property
    def version(self) -> str:
        """Sent along with a signature on paper, to show whose it is and which figures it is for."""
        return f"{self.measurement.version}.{self.boat.ownership.pk}"

    @property
    def next_step(self) -> str:
        if self.boat.sail_number is None:
            return gettext("Waiting for a sail number")
        if not self.fee_recorded_on:
            return gettext("Waiting for the fee")
        return gettext("Ready to issue") if self.is_declared else gettext("Waiting for the owner's signature")

    def forget_declaration(self) -> None:
        self.declared_under = self.declared_by = self.declaration_recorded_by = self.declared_on = None
        self.declaration = []


class Attachment(FrozenModel):
    """An original that a measurement rests on. It is kept for good, even if its draft is discarded (A.13)."""

    boat = models.ForeignKey(Boat, models.PROTECT, related_name="attachments", verbose_name=_("boat"))
    measurement = models.ForeignKey(
        Measurement, models.SET_NULL, null=True, related_name="attachments", verbose_name=_("measurement")
    )
    name = models.CharField(_("name"), max_length=120)
    description = models.CharField(_("description"), max_length=200, blank=True)
    media_type = models.CharField(max_length=40)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)
    added_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    added_at = models.DateTimeField(_("recorded at"), auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("certificates:attachment", args=[self.pk])
