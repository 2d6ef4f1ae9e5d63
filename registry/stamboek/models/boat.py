import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ratings.foundation.addresses import address_of
from ratings.foundation.names import NameKeyField
from ratings.foundation.prepared import Prepared, all_of
from ratings.rules.core.inputs import fold
from registry.accounts.models import User
from registry.stamboek.models import kinds
from registry.stamboek.models.history import BoatEvent, Removal
from registry.stamboek.models.periods import NUMBER_RANGE, Ownership, SailNumber
from registry.stamboek.models.unknown_day import UNKNOWN_DAY

_SAIL_NUMBER = re.compile(r"([a-z]{0,6})([0-9]{1,5})([a-z]{0,3})")
_STRIKINGS = (BoatEvent.Kind.STRUCK_OFF, BoatEvent.Kind.REINSTATED)
_YEARS = [MinValueValidator(1600), MaxValueValidator(2100)]


class Category(models.TextChoices):
    A = "A", _("A: active")
    B = "B", _("B: active")
    C = "C", _("C: active")
    D = "D", _("D: active")
    M = "M", _("M: active")
    R = "R", _("R: in restoration")
    X = "X", _("X: lapsed")
    V = "V", _("V: archive")
    Z = "Z", _("Z: archive")


@Prepared
def _carrying(number: Any) -> models.QuerySet[SailNumber]:
    return SailNumber.objects.filter(Q(until=None) | Q(boat__category__in=LAPSED), number=number)


@Prepared
def _strikings() -> models.QuerySet[BoatEvent]:
    """Whatever decides `striking_on`, for the whole register."""
    return BoatEvent.objects.filter(kind__in=_STRIKINGS).only("boat", "kind", "day", "until", "corrects")


def _striking_among(events: Iterable[BoatEvent], day: date) -> BoatEvent | None:
    last = _last_among(events, day, _STRIKINGS)
    is_struck = last and last.kind == BoatEvent.Kind.STRUCK_OFF and not (last.until and last.until <= day)
    return last if is_struck else None


def _last_among(events: Iterable[BoatEvent], day: date, of_kinds: Sequence[BoatEvent.Kind]) -> BoatEvent | None:
    passed = [event for event in events if event.kind in of_kinds and event.day <= day]
    return max(passed, key=lambda event: (event.day, event.place), default=None)


def struck_off_on(day: date) -> set[int]:
    """The keys of those boats."""
    events = defaultdict(list)
    for event in _strikings():
        events[event.boat_id].append(event)
    return {boat for boat, hers in events.items() if _striking_among(hers, day)}


class BoatQuerySet(models.QuerySet["Boat"]):
    def search(self, query: str) -> "BoatQuerySet":
        """By part of a present or former name, by plaquette, or by sail number: `VB 131`, `vb131` or `131 VB`.

        A lapsed boat is also found by the number that she once carried.
        """
        query = query.replace("\0", "").strip()
        folded = fold(query)
        wanted = Q(search_names__contains=folded) if folded else Q(name__contains=query)
        if match := _SAIL_NUMBER.fullmatch(folded):
            letters, number = (match[1] + match[3]).upper(), int(match[2])
            holders = [
                held.boat_id
                for held in _carrying(number)
                if letters in ("", held.insignia, held.port, held.insignia + held.port, held.port + held.insignia)
            ]
            wanted |= Q(pk__in=holders) if letters else Q(pk__in=holders) | Q(plaquette=number)
        return self.filter(wanted) if query else self

    def owned_by(self, user: User) -> "BoatQuerySet":
        return self.filter(ownerships__owner__user=user, ownerships__until=None)

    def without_sail_number(self) -> "BoatQuerySet":
        return self.exclude(pk__in=SailNumber.objects.filter(until=None).values("boat"))

    def entered_on(self, day: date) -> "BoatQuerySet":
        """Neither lapsed nor struck off."""
        return self.exclude(category__in=LAPSED).exclude(pk__in=struck_off_on(day))


class _BoatsInTheRegister(models.Manager["Boat"]):
    def get_queryset(self) -> models.QuerySet["Boat"]:
        """Without those that were merged into another, or deleted."""
        return _in_the_register(self.model).using(self._db)


@cache
def _in_the_register(model: type["Boat"]) -> BoatQuerySet:
    """Built once and copied, since building the subquery takes longer than running it."""
    return BoatQuerySet(model).exclude(pk__in=Removal.objects.values("boat"))


BoatManager = _BoatsInTheRegister.from_queryset(BoatQuerySet)


def _size(label: StrOrPromise, most: int) -> "models.DecimalField[Any, Decimal | None]":
    """Empty means unknown, which is why zero is refused."""
    limits = [MinValueValidator(Decimal("0.01")), MaxValueValidator(most)]
    return models.DecimalField(label, max_digits=6, decimal_places=2, null=True, blank=True, validators=limits)


class Particulars(models.Model):
    """What an owner can tell about a boat."""

    name = models.CharField(_("name"), max_length=80, db_index=True)
    ship_type = models.CharField(_("ship type"), max_length=30, choices=kinds.ship_type_choices)
    design = models.CharField(
        _("design"),
        max_length=80,
        blank=True,
        help_text=_("For a production boat: its name in the builder's catalogue."),
    )
    year_built = models.PositiveSmallIntegerField(_("year built"), null=True, blank=True, validators=_YEARS)
    designer = models.CharField(_("designer"), max_length=120, blank=True)
    yard = models.CharField(_("yard"), max_length=120, blank=True)
    home_port = models.CharField(_("home port"), max_length=80, blank=True)
    hull_material = models.CharField(_("material of the hull"), max_length=80, blank=True)
    spar_material = models.CharField(_("material of the spars"), max_length=80, blank=True)
    length = _size(_("length (m)"), 60)
    beam = _size(_("beam (m)"), 20)
    draught = _size(_("draught (m)"), 6)
    has_dark_sails = models.BooleanField(_("her sails are dark"), default=False)

    class Meta:
        abstract = True

    @property
    def is_dutch(self) -> bool:
        return kinds.is_dutch(self.ship_type)


ACTIVE = (Category.A, Category.B, Category.C, Category.D, Category.M)
LAPSED = (Category.X, Category.V, Category.Z)


class Boat(Particulars):
    plaquette = models.PositiveIntegerField(
        _("plaquette"),
        unique=True,
        null=True,
        blank=True,
        validators=NUMBER_RANGE,
        error_messages={"unique": _("Another boat already has this plaquette number.")},
    )
    category = models.CharField(_("category"), max_length=1, choices=Category, blank=True)
    year_is_approximate = models.BooleanField(_("the year built is approximate"), default=False)
    # The event of her entry is frozen, and this can be corrected. The default lets a form without it leave it alone.
    date_of_entry = models.DateField(_("date of entry"), null=True, blank=True, default=None)
    # Every name she has had, folded: neither database ignores accents by itself.
    search_names = models.TextField(editable=False, blank=True)
    sort_name = NameKeyField(editable=False, blank=True)

    objects = BoatManager()

    class Meta:
        ordering = ["sort_name", "pk"]
        indexes = [
            # With all that a search reads, so that it need not visit the rows.
            models.Index(fields=["sort_name", "id", "search_names", "plaquette", "ship_type"], name="boats_as_listed"),
            models.Index(fields=["year_built", "id", "ship_type"], name="boats_by_year"),
        ]
        verbose_name = _("boat")
        verbose_name_plural = _("boats")

    def __str__(self) -> str:
        return self.name

    def save(self, **kwargs: Any) -> None:
        names = [self.name]
        if self.pk:
            names += self.events.filter(kind=BoatEvent.Kind.NAME).values_list("before", flat=True)
            names += self.former_names.values_list("name", flat=True)
        self.search_names = " ".join(map(fold, names))
        super().save(**kwargs)

    def get_absolute_url(self) -> str:
        return address_of("stamboek:boat", self.pk)

    def clean(self) -> None:
        if self.is_dutch and self.plaquette is None:
            raise ValidationError({"plaquette": _("A round- or flat-bottomed yacht needs her plaquette number.")})
        if self.ship_type and not self.is_dutch and (self.plaquette is not None or self.category):
            raise ValidationError(
                {"plaquette": _("Only round- and flat-bottomed yachts have a plaquette and a category.")}
            )
        if self.pk and (number := self.sail_number) and Boat.objects.get(pk=self.pk).is_dutch != self.is_dutch:
            message = _("With sail number %(number)s she cannot move into or out of the stamboek proper.")
            raise ValidationError({"ship_type": message % {"number": number}})

    def get_ship_type_display(self) -> str:  # type: ignore[no-redef]
        """Django's own translates every type to find one."""
        return kinds.type_label(self.ship_type)

    def get_category_display(self) -> str:  # type: ignore[no-redef]
        return str(Category(self.category).label) if self.category in Category.values else self.category

    @property
    def rules(self) -> tuple[str, ...]:
        """Those that she can be certified under."""
        return kinds.rules_for(self.ship_type)

    @property
    def rules_on_paper(self) -> tuple[str, ...]:
        """Those that she can race under, on a certificate of ours or a recorded one."""
        return kinds.rules_on_paper_for(self.ship_type)

    @property
    def type_name(self) -> str:
        return kinds.own_type_name(self.ship_type, self.design) or self.get_ship_type_display()

    @property
    def built(self) -> str:
        """The year as it is shown; empty if it is unknown."""
        if self.year_built and self.year_is_approximate:
            return gettext("c. %(year)s") % {"year": self.year_built}
        return str(self.year_built or "")

    @property
    def has_lapsed(self) -> bool:
        return self.category in LAPSED

    # These filter in Python, so that a list can prefetch them.
    @property
    def ownership(self) -> Ownership:
        return next(ownership for ownership in all_of(self.ownerships) if ownership.until is None)

    @property
    def sail_number(self) -> SailNumber | None:
        return next((number for number in all_of(self.sail_numbers) if number.until is None), None)

    @property
    def old_sail_number(self) -> SailNumber | None:
        """The last of a lapsed boat that carries none now. Another boat may have it."""
        return self.shown_among(all_of(self.sail_numbers)) if self.has_lapsed and not self.sail_number else None

    def shown_among(self, numbers: Iterable[SailNumber]) -> SailNumber | None:
        """Of her numbers, the newest first: her `sail_number`, or else her `old_sail_number`."""
        carried = next((number for number in numbers if number.until is None), None)
        return carried or (next(iter(numbers), None) if self.has_lapsed else None)

    @property
    def entered_on(self) -> date:
        """For comparing. What is shown is `date_of_entry`, which is None if nobody knows."""
        return self.date_of_entry or UNKNOWN_DAY

    def last_event(self, day: date, *of_kinds: BoatEvent.Kind) -> BoatEvent | None:
        return _last_among(all_of(self.events), day, of_kinds)

    def striking_on(self, day: date) -> BoatEvent | None:
        """The striking off that holds on that day."""
        return _striking_among(all_of(self.events), day)

    def is_entered_on(self, day: date) -> bool:
        return not (self.has_lapsed or self.striking_on(day))


class FormerName(models.Model):
    """A name from before her entry, of which often only the years are known."""

    boat = models.ForeignKey(Boat, models.PROTECT, related_name="former_names", verbose_name=_("boat"))
    name = models.CharField(_("name"), max_length=80)
    from_year = models.PositiveSmallIntegerField(_("from the year"), null=True, blank=True, validators=_YEARS)
    until_year = models.PositiveSmallIntegerField(_("until the year"), null=True, blank=True, validators=_YEARS)

    class Meta:
        ordering = [models.F("until_year").desc(nulls_last=True), "-pk"]

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.from_year and self.until_year and self.until_year < self.from_year:
            raise ValidationError({"until_year": _("This is before the first year.")})


class BoatPhoto(models.Model):
    """A table of its own, so that lists of boats never load the bytes. A new photo is a new row, with a new address."""

    boat = models.OneToOneField(Boat, models.PROTECT, related_name="photo")
    content = models.BinaryField()
    credit = models.CharField(_("photographer"), max_length=120, blank=True)

    def __str__(self) -> str:
        return str(self.boat)
