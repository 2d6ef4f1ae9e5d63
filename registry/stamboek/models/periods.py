"""What a boat has for a time: an owner, and a sail number."""

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from registry.stamboek.models.owner import Owner

HIGHEST_NUMBER = 99999
NUMBER_RANGE = [MinValueValidator(1), MaxValueValidator(HIGHEST_NUMBER)]
_LETTERS = RegexValidator(r"\A[A-Z]{1,3}\Z", _("Use one to three letters."))


class Period(models.Model):
    """Runs from `since` up to, but not including, `until`."""

    since = models.DateField(_("since"))
    until = models.DateField(_("until"), null=True, blank=True)

    class Meta:
        abstract = True


class Ownership(Period):
    boat = models.ForeignKey("stamboek.Boat", models.PROTECT, related_name="ownerships", verbose_name=_("boat"))
    owner = models.ForeignKey(Owner, models.PROTECT, related_name="ownerships", verbose_name=_("owner"))

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["boat"], condition=Q(until=None), name="one_owner_at_a_time")]
        verbose_name = _("ownership")
        verbose_name_plural = _("ownerships")

    def __str__(self) -> str:
        return f"{self.boat}: {self.owner}"


class SailNumber(Period):
    """Numbers are counted per class, so RC 12 and VB 12 are different boats. Fishery numbers are counted per port."""

    boat = models.ForeignKey("stamboek.Boat", models.PROTECT, related_name="sail_numbers", verbose_name=_("boat"))
    # For a boat outside the stamboek proper, her national letters.
    insignia = models.CharField(_("class"), max_length=8, validators=[_LETTERS])
    port = models.CharField(_("port letters"), max_length=3, blank=True, validators=[_LETTERS])
    number = models.PositiveIntegerField(_("number"), validators=NUMBER_RANGE, db_index=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["boat"], condition=Q(until=None), name="one_sail_number_at_a_time"),
            models.UniqueConstraint(
                fields=["insignia", "number"],
                condition=Q(until=None, port=""),
                name="one_holder_at_a_time",
                violation_error_message=_("Another boat carries this sail number."),
            ),
            models.UniqueConstraint(
                fields=["port", "number"],
                condition=Q(until=None) & ~Q(port=""),
                name="one_holder_of_a_fishery_number",
                violation_error_message=_("Another boat carries this sail number."),
            ),
        ]
        verbose_name = _("sail number")
        verbose_name_plural = _("sail numbers")

    def __str__(self) -> str:
        return f"{self.insignia} {self.upper_line}"

    @property
    def upper_line(self) -> str:
        """What stands above the class letters in her sail (A.8.2)."""
        return f"{self.port} {self.number}".strip()


class NumberSeries(models.Model):
    """A row to lock while a number is given in this class or port, so that two at once get different ones."""

    letters = models.CharField(max_length=12, primary_key=True)

    def __str__(self) -> str:
        return self.letters
