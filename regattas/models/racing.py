from datetime import date, datetime, timedelta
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
from regattas.models.fleet import Entry, Fleet, rating_column
from registry.accounts.models import User
from registry.certificates.models import Certificate

LONGEST_RACE = 100 * 86400  # As far as a time of day with +99 reaches.
_ONLY_A_CODE = Q(at=None, seconds=None, place=None)


def band_choices() -> list[tuple[str, StrOrPromise]]:
    return lazy_choices({band.letter: band.label for band in BANDS})


class Race(models.Model):
    regatta = models.ForeignKey(Regatta, models.PROTECT, related_name="races", verbose_name=_("regatta"))
    number = models.PositiveSmallIntegerField(_("number"))
    name = models.CharField(_("name"), max_length=120, blank=True)
    weight = models.DecimalField(
        _("its points count this many times"),
        max_digits=4,
        decimal_places=2,
        default=Decimal(1),
        validators=[MinValueValidator(Decimal("0.01"))],
    )
    is_discardable = models.BooleanField(_("can be discarded"), default=True)
    moves_numbers = models.BooleanField(_("it moves NHC and ECHO numbers"), default=True)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["regatta", "number"], name="race_numbered_once")]
        verbose_name = _("race")
        verbose_name_plural = _("races")

    def __str__(self) -> str:
        return gettext("Race %(number)s") % {"number": self.number}


class Start(models.Model):
    """One fleet's part in a race. Fleets that start together have the same signal."""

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
    # Elapsed times and places need no signal, and an imported race can lack a date. `at` then holds a stand-in.
    has_signal = models.BooleanField(default=True)
    has_day = models.BooleanField(default=True)
    distance = models.DecimalField(
        _("distance (nautical miles)"),
        max_digits=8,
        decimal_places=3,
        null=True,
        blank=True,
        validators=[MinValueValidator(Decimal("0.001"))],
    )
    finishing_window = models.PositiveSmallIntegerField(  # None: the regatta's.
        _("finishing window (minutes)"), null=True, blank=True, validators=[MinValueValidator(1)]
    )
    pursuit_minutes = models.PositiveSmallIntegerField(
        _("pursuit race: minutes for the slowest boat"), null=True, blank=True, validators=[MinValueValidator(1)]
    )
    pursuit_step = models.PositiveSmallIntegerField(
        _("round starting times to (seconds)"), default=30, validators=[MinValueValidator(1), MaxValueValidator(600)]
    )
    counts_without_finisher = models.BooleanField(_("it counts although no boat of this fleet finished"), default=False)
    is_under_way = models.BooleanField(_("boats are still sailing, so it is not scored yet"), default=False)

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

    @property
    def signal_or_day(self) -> datetime | date:
        return self.at if self.has_signal else self.day

    @property
    def last_finish(self) -> datetime | None:
        return max(filter(None, (finish.moment for finish in self.finishes.all())), default=None)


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


class FinishQuerySet(models.QuerySet["Finish"]):
    """`Finish.has_finish`, for the database."""

    def with_finish(self) -> "FinishQuerySet":
        return self.exclude(_ONLY_A_CODE)

    def without_finish(self) -> "FinishQuerySet":
        return self.filter(_ONLY_A_CODE)


class Finish(models.Model):
    """What a boat did in a race: a time of day, an elapsed time or only a place, and a code.

    It keeps the rating in force on race day in her own fleet. No later certificate or list changes it (Cases 57, 119).
    """

    start = models.ForeignKey(Start, models.PROTECT, related_name="finishes", verbose_name=_("start"))
    entry = models.ForeignKey(Entry, models.PROTECT, related_name="finishes", verbose_name=_("entry"))
    at = models.DateTimeField(_("finish time"), null=True, blank=True)
    seconds = models.PositiveIntegerField(
        _("elapsed time"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(LONGEST_RACE)]
    )
    place = models.PositiveSmallIntegerField(
        _("place"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(9999)]
    )
    laps = models.PositiveSmallIntegerField(
        _("laps"), null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(999)]
    )
    code = models.CharField(_("code"), max_length=8, blank=True)
    # On that day. Empty: as on her entry.
    helm = models.CharField(_("helm"), max_length=120, blank=True)
    crew = models.CharField(_("crew"), max_length=200, blank=True)
    sailed_as = models.CharField(_("number in her sail, if it is another"), max_length=20, blank=True)
    reason = models.CharField(_("reason"), max_length=300, blank=True)  # Public.
    reason_url = models.CharField(max_length=200, blank=True)  # A page of this site, such as a protest's decision.
    certificate = models.ForeignKey(
        Certificate, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("certificate")
    )
    rating = rating_column(_("rating"))
    rating_symbol = models.CharField(_("rating used"), max_length=20, blank=True)
    basis = models.CharField(_("admitted"), max_length=12, blank=True)  # An Admission, or "tvp".
    # What the committee set for this race alone.
    number = models.DecimalField(_("points by hand"), max_digits=7, decimal_places=2, null=True, blank=True)
    more_penalties = models.CharField(_("further penalties"), max_length=60, blank=True)
    chosen_symbol = models.CharField(_("rating chosen for this race"), max_length=20, blank=True)
    typed_rating = rating_column(_("typed rating"))
    moves_number = models.BooleanField(_("this race moves her NHC or ECHO number"), default=True)
    sighting = models.ForeignKey(
        Sighting, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("time from a phone")
    )

    objects = FinishQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["start", "entry"], name="one_finish_per_start"),
            models.CheckConstraint(condition=~Q(code="", at=None, seconds=None, place=None), name="code_or_finish"),
            models.CheckConstraint(
                condition=Q(at=None, seconds=None) | Q(at=None, place=None) | Q(seconds=None, place=None),
                name="one_kind_of_finish",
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
        return int(self.at.timestamp() - self.start.at.timestamp()) if self.at else self.seconds

    @property
    def moment(self) -> datetime | None:
        """When she finished, if that can be known."""
        if self.seconds and self.start.has_signal:
            return self.start.at + timedelta(seconds=self.seconds)
        return self.at

    @property
    def has_finish(self) -> bool:
        return bool(self.at or self.seconds or self.place)
