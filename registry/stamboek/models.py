import re

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ratings.display import lazy_choices
from ratings.foundation.frozen import FrozenModel
from ratings.rules.tvf.classes import SHIP_TYPES
from registry.accounts.models import User

HIGHEST_NUMBER = 99999
_NUMBER_RANGE = [MinValueValidator(1), MaxValueValidator(HIGHEST_NUMBER)]
_SAIL_NUMBER = re.compile(r"([a-z]{0,3})[\s-]*([0-9]{1,5})[\s-]*([a-z]{0,3})", re.IGNORECASE)


def ship_type_choices() -> list[tuple[str, StrOrPromise]]:
    return lazy_choices({key: ship_type.label for key, ship_type in SHIP_TYPES.items()})


class Owner(models.Model):
    name = models.CharField(_("name"), max_length=120)
    name_is_public = models.BooleanField(_("agrees to be named on public pages"), default=False)
    email = models.EmailField(_("email address"), max_length=150, blank=True)
    phone = models.CharField(_("phone"), max_length=30, blank=True)
    address = models.CharField(_("address"), max_length=200, blank=True)
    user = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="owners", verbose_name=_("login")
    )

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("owner")
        verbose_name_plural = _("owners")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("stamboek:owner", args=[self.pk])

    def is_user(self, visitor: object) -> bool:
        return isinstance(visitor, User) and visitor.is_active and visitor.pk == self.user_id


class BoatQuerySet(models.QuerySet["Boat"]):
    def search(self, query: str) -> "BoatQuerySet":
        """By part of the name, by plaquette, or by sail number written as `VB 131`, `vb131` or `131 VB`."""
        query = query.replace("\0", "").strip()
        wanted = Q(name__icontains=query)
        if match := _SAIL_NUMBER.fullmatch(query):
            letters, number = (match[1] + match[3]).upper(), int(match[2])
            held = SailNumber.objects.filter(until=None, number=number, **({"insignia": letters} if letters else {}))
            wanted |= Q(pk__in=held.values("boat"))
            if not letters:
                wanted |= Q(plaquette=number)
        return self.filter(wanted) if query else self

    def owned_by(self, user: User) -> "BoatQuerySet":
        return self.filter(ownerships__owner__user=user, ownerships__until=None)

    def without_sail_number(self) -> "BoatQuerySet":
        return self.exclude(pk__in=SailNumber.objects.filter(until=None).values("boat"))


class Boat(models.Model):
    name = models.CharField(_("name"), max_length=80, db_index=True)
    ship_type = models.CharField(_("ship type"), max_length=30, choices=ship_type_choices)
    plaquette = models.PositiveIntegerField(
        _("plaquette"),
        unique=True,
        null=True,  # Only boats in the stamboek proper have one; the actions require it of those.
        validators=_NUMBER_RANGE,
        error_messages={"unique": _("Another boat already has this plaquette number.")},
    )
    year_built = models.PositiveSmallIntegerField(
        _("year built"), null=True, blank=True, validators=[MinValueValidator(1600), MaxValueValidator(2100)]
    )
    designer = models.CharField(_("designer"), max_length=120, blank=True)
    yard = models.CharField(_("yard"), max_length=120, blank=True)
    home_port = models.CharField(_("home port"), max_length=80, blank=True)

    objects = BoatQuerySet.as_manager()

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("boat")
        verbose_name_plural = _("boats")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("stamboek:boat", args=[self.pk])

    # These two filter in Python, so that a list can prefetch them.
    @property
    def ownership(self) -> "Ownership":
        return next(ownership for ownership in self.ownerships.all() if ownership.until is None)

    @property
    def sail_number(self) -> "SailNumber | None":
        return next((number for number in self.sail_numbers.all() if number.until is None), None)


class Period(models.Model):
    """Runs from `since` up to, but not including, `until`."""

    since = models.DateField(_("since"))
    until = models.DateField(_("until"), null=True, blank=True)

    class Meta:
        abstract = True


class Ownership(Period):
    boat = models.ForeignKey(Boat, models.PROTECT, related_name="ownerships", verbose_name=_("boat"))
    owner = models.ForeignKey(Owner, models.PROTECT, related_name="ownerships", verbose_name=_("owner"))

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["boat"], condition=Q(until=None), name="one_owner_at_a_time")]
        verbose_name = _("ownership")
        verbose_name_plural = _("ownerships")

    def __str__(self) -> str:
        return f"{self.boat}: {self.owner}"


class SailNumber(Period):
    """Numbers are counted per class, so RC 12 and VB 12 are different boats."""

    boat = models.ForeignKey(Boat, models.PROTECT, related_name="sail_numbers", verbose_name=_("boat"))
    insignia = models.CharField(_("class"), max_length=8)
    number = models.PositiveIntegerField(_("number"), validators=_NUMBER_RANGE)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["boat"], condition=Q(until=None), name="one_sail_number_at_a_time"),
            models.UniqueConstraint(
                fields=["insignia", "number"],
                condition=Q(until=None),
                name="one_holder_at_a_time",
                violation_error_message=_("Another boat carries this sail number."),
            ),
        ]
        verbose_name = _("sail number")
        verbose_name_plural = _("sail numbers")

    def __str__(self) -> str:
        return f"{self.insignia} {self.number}"


class BoatEvent(FrozenModel):
    """A dated change in the facts that a certificate copies. Validity is derived from these."""

    class Kind(models.TextChoices):
        ENTERED = "entered", _("Entered in the stamboek")
        NAME = "name", _("Name changed")
        SHIP_TYPE = "ship_type", _("Ship type changed")
        PLAQUETTE = "plaquette", _("Plaquette changed")
        SAIL_NUMBER = "sail_number", _("Sail number given")
        SOLD = "sold", _("Owner changed")
        OWNER_NAME = "owner_name", _("Owner's name changed")

    boat = models.ForeignKey(Boat, models.PROTECT, related_name="events", verbose_name=_("boat"))
    kind = models.CharField(_("event"), max_length=20, choices=Kind)
    day = models.DateField(_("date"))
    # Both are public, so they never hold a person's name.
    before = models.CharField(_("before"), max_length=120, blank=True)
    after = models.CharField(_("after"), max_length=120, blank=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    recorded_at = models.DateTimeField(_("recorded at"), auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("stamboek event")
        verbose_name_plural = _("stamboek events")

    def __str__(self) -> str:
        return f"{self.boat}: {self.get_kind_display()}"
