from datetime import date
from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ratings.display import lazy_choices
from ratings.rules.hvz2022.bands import BANDS
from regattas.models.event import Regatta
from regattas.models.fleet import Entry, Fleet
from registry.accounts.models import User
from registry.certificates.models import Certificate


def band_choices() -> list[tuple[str, StrOrPromise]]:
    return lazy_choices({band.letter: band.label for band in BANDS})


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
    band = models.CharField(_("wind band"), max_length=1, blank=True, choices=band_choices)
    current = models.DecimalField(
        _("addition to the TCF for current"),
        max_digits=5,
        decimal_places=4,
        default=Decimal(0),
        validators=[MinValueValidator(Decimal("-0.25")), MaxValueValidator(Decimal("0.25"))],
    )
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


class Sighting(models.Model):
    """A tap on a phone at the finishing line. It becomes her finish if she has none; see `actions.sightings`."""

    regatta = models.ForeignKey(Regatta, models.PROTECT, related_name="sightings", verbose_name=_("regatta"))
    race_number = models.PositiveSmallIntegerField(_("race"))
    token = models.CharField(max_length=40)  # Made by the phone, so that sending it twice changes nothing.
    revision = models.PositiveIntegerField(_("revision"), default=1)
    at = models.DateTimeField(_("finish time"))
    entry = models.ForeignKey(
        Entry, models.SET_NULL, null=True, blank=True, related_name="sightings", verbose_name=_("entry")
    )
    is_undone = models.BooleanField(_("undone"), default=False)
    device = models.CharField(_("phone"), max_length=8)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["regatta", "token"], name="sighting_sent_once")]
        verbose_name = _("time from a phone")
        verbose_name_plural = _("times from phones")

    def __str__(self) -> str:
        return f"{timezone.localtime(self.at):%H:%M:%S}"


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
    rating_symbol = models.CharField(_("rating used"), max_length=20, blank=True)
    basis = models.CharField(_("admitted"), max_length=12, blank=True)  # An Admission, or "tvp".
    # What the committee set for this race alone.
    number = models.DecimalField(_("points by hand"), max_digits=7, decimal_places=2, null=True, blank=True)
    more_penalties = models.CharField(_("further penalties"), max_length=60, blank=True)
    chosen_symbol = models.CharField(_("rating chosen for this race"), max_length=20, blank=True)
    typed_rating = models.DecimalField(_("typed rating"), max_digits=9, decimal_places=4, null=True, blank=True)
    sighting = models.ForeignKey(
        Sighting, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("time from a phone")
    )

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

    @property
    def elapsed(self) -> int | None:
        return int(self.at.timestamp() - self.start.at.timestamp()) if self.at else None
