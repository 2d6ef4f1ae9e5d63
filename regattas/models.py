import re
from datetime import date

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ratings.display import rule_choices
from ratings.foundation.frozen import FrozenModel
from registry.accounts.models import Organisation, User
from registry.certificates.models import Certificate
from registry.stamboek.models import Boat


def parse_discards(typed: str) -> list[int]:
    words = [word for word in re.split(r"[\s,;]+", typed) if word]
    if not all(re.fullmatch(r"[0-9]{1,3}", word) for word in words):
        raise ValidationError(_("Write whole numbers with commas between them, such as 4, 8."))
    scheme = [int(word) for word in words]
    if scheme != sorted(set(scheme)) or (scheme and scheme[0] < 2):
        raise ValidationError(_("The numbers must rise, starting from 2 or more: one race has to count."))
    return scheme


def validate_discards(typed: str) -> None:
    parse_discards(typed)


class Regatta(models.Model):
    club = models.ForeignKey(Organisation, models.PROTECT, related_name="regattas", verbose_name=_("club"))
    name = models.CharField(_("name"), max_length=120)
    venue = models.CharField(_("venue"), max_length=120, blank=True)
    starts_on = models.DateField(_("first day"))
    ends_on = models.DateField(_("last day"))
    discards = models.CharField(
        _("discards"),
        max_length=60,
        blank=True,
        default="2",
        validators=[validate_discards],
        help_text=_(
            "The number of races from which a boat's worst score is dropped. 2 is rule A2.1; "
            "“4, 8” drops one from four races and two from eight. Empty: every race counts."
        ),
    )
    rounds_to_the_second = models.BooleanField(
        _("round corrected times to the second"),
        default=True,
        help_text=_("Half a second goes up. Without rounding, the smallest difference decides."),
    )

    class Meta:
        ordering = ["-starts_on", "-pk"]
        verbose_name = _("regatta")
        verbose_name_plural = _("regattas")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("regattas:regatta", args=[self.pk])

    def clean(self) -> None:
        if not (self.starts_on and self.ends_on):
            return
        if not 1900 <= self.starts_on.year <= 2100:
            raise ValidationError({"starts_on": _("Check the year.")})
        if not 0 <= (self.ends_on - self.starts_on).days <= 366:
            raise ValidationError({"ends_on": _("The last day must be the first day, or up to a year after it.")})
        if self.pk and any(not self.covers(start.day) for start in Start.objects.filter(race__regatta=self)):
            raise ValidationError(_("A race has been recorded outside these dates."))

    def covers(self, day: date) -> bool:
        return self.starts_on <= day <= self.ends_on


class Fleet(models.Model):
    """Boats that are scored against each other, all under one rule."""

    regatta = models.ForeignKey(Regatta, models.PROTECT, related_name="fleets", verbose_name=_("regatta"))
    name = models.CharField(_("name"), max_length=80)
    rule = models.CharField(_("rule"), max_length=20, choices=rule_choices, default="tvf")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["regatta", "name"],
                name="fleet_named_once",
                violation_error_message=_("This regatta already has a fleet of that name."),
            )
        ]
        verbose_name = _("fleet")
        verbose_name_plural = _("fleets")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("regattas:manage", args=[self.regatta_id])


class Entry(models.Model):
    regatta = models.ForeignKey(Regatta, models.PROTECT, related_name="entries", verbose_name=_("regatta"))
    fleet = models.ForeignKey(Fleet, models.PROTECT, related_name="entries", verbose_name=_("fleet"))
    boat = models.ForeignKey(Boat, models.PROTECT, related_name="entries", verbose_name=_("boat"))
    # The name and number she raced under, whatever becomes of them later.
    boat_name = models.CharField(_("name"), max_length=80)
    sail_number = models.CharField(_("sail number"), max_length=20)
    helm = models.CharField(_("helm"), max_length=120, blank=True)
    rating_symbol = models.CharField(_("rating"), max_length=20)  # Which of her certificate's ratings she chose.

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["regatta", "boat"], name="entered_once")]
        verbose_name = _("entry")
        verbose_name_plural = _("entries")

    def __str__(self) -> str:
        return f"{self.sail_number} {self.boat_name}"

    def get_absolute_url(self) -> str:
        return reverse("regattas:entry_edit", args=[self.pk])


class Race(models.Model):
    regatta = models.ForeignKey(Regatta, models.PROTECT, related_name="races", verbose_name=_("regatta"))
    number = models.PositiveSmallIntegerField(_("number"))

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["regatta", "number"], name="race_numbered_once")]
        verbose_name = _("race")
        verbose_name_plural = _("races")

    def __str__(self) -> str:
        return gettext("Race %(number)s") % {"number": self.number}


class Start(models.Model):
    """One fleet's starting signal in a race."""

    race = models.ForeignKey(Race, models.PROTECT, related_name="starts", verbose_name=_("race"))
    fleet = models.ForeignKey(Fleet, models.PROTECT, related_name="starts", verbose_name=_("fleet"))
    at = models.DateTimeField(_("starting signal"))
    is_abandoned = models.BooleanField(_("abandoned"), default=False)
    revision = models.PositiveIntegerField(_("revision"), default=0)

    class Meta:
        ordering = ["race__number", "pk"]
        constraints = [models.UniqueConstraint(fields=["race", "fleet"], name="one_start_per_fleet")]
        verbose_name = _("start")
        verbose_name_plural = _("starts")

    def __str__(self) -> str:
        return f"{self.race}, {self.fleet}"

    def get_absolute_url(self) -> str:
        return reverse("regattas:race", args=[self.fleet_id, self.race.number])

    @property
    def day(self) -> date:
        return timezone.localdate(self.at)


class Finish(models.Model):
    """A boat's time or code, with the rating in force on race day. No later certificate changes it (Cases 57, 119)."""

    start = models.ForeignKey(Start, models.PROTECT, related_name="finishes", verbose_name=_("start"))
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="finishes", verbose_name=_("entry"))
    at = models.DateTimeField(_("finish time"), null=True, blank=True)
    code = models.CharField(_("code"), max_length=8, blank=True)
    certificate = models.ForeignKey(
        Certificate, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("certificate")
    )
    rating = models.DecimalField(_("rating"), max_digits=9, decimal_places=4, null=True, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["start", "entry"], name="one_finish_per_start"),
            models.CheckConstraint(
                condition=~Q(code="") | Q(at__isnull=False, rating__isnull=False), name="code_or_rated_time"
            ),
        ]
        verbose_name = _("finish")
        verbose_name_plural = _("finishes")

    def __str__(self) -> str:
        return f"{self.start}: {self.entry}"

    def get_absolute_url(self) -> str:
        return self.start.get_absolute_url()


class Publication(FrozenModel):
    """One numbered version of the results, complete in itself."""

    regatta = models.ForeignKey(Regatta, models.PROTECT, related_name="publications", verbose_name=_("regatta"))
    version = models.PositiveIntegerField(_("version"))
    is_final = models.BooleanField(_("final"))
    results = models.JSONField(_("results"))  # See results.py.
    published_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("published by"))
    published_at = models.DateTimeField(_("published at"))

    class Meta:
        ordering = ["-version"]
        constraints = [models.UniqueConstraint(fields=["regatta", "version"], name="version_published_once")]
        verbose_name = _("published result")
        verbose_name_plural = _("published results")

    def __str__(self) -> str:
        return f"{self.regatta} ({self.version})"

    def get_absolute_url(self) -> str:
        return reverse("regattas:results", args=[self.regatta_id, self.version])
