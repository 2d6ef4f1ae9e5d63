"""What a rating authority decides: editions of the coefficients, the table of classes, and the Texel list of types."""

from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from ratings.display import rule_choices, rule_name
from ratings.foundation.frozen import FrozenError, FrozenModel
from ratings.foundation.jobs import Job  # noqa: F401  Django finds it here.
from ratings.foundation.names import NameKey
from ratings.rules import RULES
from ratings.rules.analysis.editions import new_edition
from ratings.rules.core.declarations import Edition


class RuleEdition(models.Model):
    """A draft until it has a date. The shipped edition is in the code, and holds before the first of these."""

    rule = models.CharField(_("rule"), max_length=20, choices=rule_choices)
    name = models.CharField(_("name"), max_length=40, help_text=_("Printed on certificates, such as 2027."))
    notes = models.TextField(_("explanation"), blank=True, help_text=_("Public once the edition has a date."))
    # All of them, not only the changed ones, so that the row says what was decided whatever a later release ships.
    coefficients = models.JSONField(_("coefficients"), default=dict, blank=True)
    revision = models.PositiveIntegerField(_("revision"), default=0)
    in_force_from = models.DateField(_("in force from"), null=True, blank=True)
    changed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("last changed by")
    )
    changed_at = models.DateTimeField(_("last changed"), auto_now=True)

    class Meta:
        ordering = ["rule", models.F("in_force_from").desc(nulls_first=True), "-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["rule", "name"],
                name="edition_named_once",
                violation_error_message=_("This rule already has an edition of that name."),
            ),
            models.UniqueConstraint(
                fields=["rule", "in_force_from"],
                condition=Q(in_force_from__isnull=False),
                name="one_edition_a_day",
                violation_error_message=_("Another edition comes into force on that day."),
            ),
        ]
        verbose_name = _("edition")
        verbose_name_plural = _("editions")

    def __str__(self) -> str:
        return f"{rule_name(self.rule)} {self.name}"

    def save(self, **kwargs: Any) -> None:
        self._refuse_if_dated()
        super().save(**kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self._refuse_if_dated()
        return super().delete(*args, **kwargs)

    def _refuse_if_dated(self) -> None:
        if self.pk and RuleEdition.objects.filter(pk=self.pk, in_force_from__isnull=False).exists():
            raise FrozenError("An edition with a date cannot be changed or deleted.")

    @property
    def edition(self) -> Edition:
        return new_edition(RULES[self.rule], self.name, self.coefficients)


class TexelListing(FrozenModel):
    """A type's line in the Texel list from a day on. A later listing under the same name takes its place."""

    name = models.CharField(_("type"), max_length=80)
    valid_from = models.DateField(_("valid from"))
    typed = models.JSONField(_("measurements"), default=dict, blank=True)
    is_removal = models.BooleanField(_("takes the type off the list"), default=False)
    reason = models.CharField(_("reason"), max_length=300, blank=True)
    recorded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("recorded by")
    )
    recorded_at = models.DateTimeField(_("recorded at"), auto_now_add=True)

    class Meta:
        ordering = [NameKey("name"), "-valid_from", "-pk"]
        verbose_name = _("Texel listing")
        verbose_name_plural = _("Texel listings")

    def __str__(self) -> str:
        return self.name


class ClassRequirement(models.Model):
    """A line of the table of weighing and terms (A.10.b) that the authority has changed. The rest is in the rule."""

    rule = models.CharField(_("rule"), max_length=20, choices=rule_choices)
    name = models.CharField(_("class"), max_length=8)
    must_be_weighed = models.BooleanField(_("Must be weighed"))
    term_years = models.PositiveSmallIntegerField(
        _("Term in years"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(25)]
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["rule", "name"], name="one_requirement_per_class")]

    def __str__(self) -> str:
        return f"{rule_name(self.rule)} {self.name}"
