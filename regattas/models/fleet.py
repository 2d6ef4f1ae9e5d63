import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ratings.display import lazy_choices, rule_choices
from ratings.foundation.prepared import all_of
from ratings.rules import RULES
from ratings.rules.core.declarations import RaceConditions
from regattas.models.event import LONGEST_DISCARDS, Regatta, validate_discards
from regattas.scoring.handicaps import HANDICAPS, PHRF_A, PHRF_B, SCRATCH, handicap_factor
from regattas.scoring.system import System
from registry.stamboek.models import Boat

if TYPE_CHECKING:
    from regattas.models.event import EventCode
    from regattas.models.scored import ScoredEntry

LAST_RACE = 999


def scale_choices() -> list[tuple[str, StrOrPromise]]:
    return [*rule_choices(), *lazy_choices({key: handicap.name for key, handicap in HANDICAPS.items()})]


def length_field(label: StrOrPromise) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(
        label, max_digits=5, decimal_places=2, null=True, blank=True, validators=[MinValueValidator(0)]
    )


def rating_column(label: StrOrPromise) -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(label, max_digits=9, decimal_places=4, null=True, blank=True)


def parse_races(typed: str) -> set[int]:
    """`1-6, 9, 12-` has no end, and an empty one has every race."""
    numbers: set[int] = set()
    for part in re.sub(r"\s*[-–]\s*", "-", typed).replace(",", " ").replace(";", " ").split() or ["1-"]:
        found = re.fullmatch(r"([0-9]{1,3})(?:(-)([0-9]{1,3})?)?", part)
        span = range(int(found[1]), int(found[3] or (LAST_RACE if found[2] else found[1])) + 1) if found else None
        if not span or span.start < 1:
            raise ValidationError(_("Write the numbers of the races, such as 1-6, 9. For race 7 and later, write 7-."))
        numbers.update(span)
    return numbers


def validate_races(typed: str) -> None:
    parse_races(typed)


class Fleet(models.Model):
    """A scoring: it picks boats and races, and ranks them on one scale with its discards and codes.

    A plain fleet is also where its boats are entered and start. A combined one has no entries or starts of its own:
    it is an overall result, a second rating or a series within the season, over the finishes of its sources.
    """

    regatta = models.ForeignKey(Regatta, models.PROTECT, related_name="fleets", verbose_name=_("regatta"))
    name = models.CharField(_("name"), max_length=80)
    rule = models.CharField(_("rule"), max_length=20, choices=scale_choices, default="tvf")
    classes = models.CharField(
        _("classes"),
        max_length=120,
        blank=True,
        help_text=_("Such as “VA, VB”, or “V” for every size of V. Empty: all classes."),
    )
    shortest = length_field(_("from length (m)"))
    longest = length_field(_("below length (m)"))
    uses_tvp = models.BooleanField(_("tjalken only, on their TVP (I.8)"), default=False)
    is_level = models.BooleanField(_("boat for boat within a class, without correction"), default=False)
    is_unrounded = models.BooleanField(_("never round this fleet's corrected times"), default=False)
    phrf_a = models.PositiveSmallIntegerField("PHRF A", default=PHRF_A, validators=[MinValueValidator(300)])
    phrf_b = models.PositiveSmallIntegerField("PHRF B", default=PHRF_B, validators=[MinValueValidator(300)])
    is_combined = models.BooleanField(_("combined"), default=False, editable=False)
    sources = models.ManyToManyField(
        "self", symmetrical=False, blank=True, related_name="combined_in", verbose_name=_("boats from")
    )
    has_own_scale = models.BooleanField(_("on a scale of its own"), default=False)  # Otherwise on its sources'.
    races = models.CharField(
        _("races that count"),
        max_length=400,
        blank=True,
        validators=[validate_races],
        help_text=_("Such as “1-6, 9”, or “7-” for race 7 and later. Empty: all races."),
    )
    discards = models.CharField(  # noqa: DJ001 (empty is no discards, and None the regatta's)
        _("discards"), max_length=LONGEST_DISCARDS, null=True, blank=True, validators=[validate_discards]
    )
    uses_a5_3 = models.BooleanField(_("rule A5.3 applies"), null=True, blank=True)  # None: as in the regatta.
    rate = models.DecimalField(
        _("ECHO's rate"),
        max_digits=4,
        decimal_places=3,
        default=Decimal("0.25"),
        validators=[MinValueValidator(0), MaxValueValidator(1)],
        help_text=_("How far a number moves toward the one she sailed to: 0.25 in a club series, 0.5 in a regatta."),
    )
    carries_numbers = models.BooleanField(
        _("the numbers also move in the races that do not count here"),
        default=True,
        help_text=_("A later series then starts on the numbers that the earlier one ended with."),
    )
    counts_missed_races = models.BooleanField(
        _("count a race that one of its fleets has no start in"),
        default=False,
        help_text=_("That fleet's boats then score DNC. Otherwise the race is left out for all."),
    )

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

    def clean(self) -> None:
        if self.uses_tvp and (self.rule != "tvf" or self.is_level):
            raise ValidationError({"uses_tvp": _("The TVP corrects the TVF, so the fleet must race on that.")})
        if self.shortest is not None and self.longest is not None and self.shortest >= self.longest:
            raise ValidationError({"longest": _("This must be more than the length that the fleet starts from.")})
        known = RULES[self.rule].classes if self.rule in RULES else {}
        for name in self.class_names:
            if known and not any(_is_of(each, name) for each in known):
                raise ValidationError({"classes": gettext("There is no class %(name)s.") % {"name": name}})

    @property
    def class_names(self) -> list[str]:
        return [name.strip().upper() for name in re.split("[,;]", self.classes) if name.strip()]

    @property
    def scale(self) -> dict[str, object]:
        """What must be the same for two corrected times to compare."""
        return {name: getattr(self, name) for name in ("rule", "uses_tvp", "is_level", "phrf_a", "phrf_b")}

    @property
    def limits_length(self) -> bool:
        return self.shortest is not None or self.longest is not None

    @property
    def is_on_certificates(self) -> bool:
        return self.rule in RULES

    def takes_class(self, rating_class: str) -> bool:
        return not self.class_names or any(_is_of(rating_class.upper(), name) for name in self.class_names)

    def takes(self, rating_class: str, length: Decimal | None) -> bool:
        if not self.takes_class(rating_class):
            return False
        if length is None:
            return not self.limits_length
        return length >= (self.shortest or 0) and (self.longest is None or length < self.longest)

    def members(self) -> list["Entry"]:
        """The boats that it picks, whether or not they have a rating on its scale."""
        scored = {row.entry_id: row for row in self.scored_entries.all()}
        if not (self.is_combined or scored):
            return list(self.entries.all())
        sources = [source.pk for source in self.sources.all()]
        entries = Entry.objects.filter(regatta=self.regatta_id)
        return [entry for entry in entries if self.picks(entry, sources, scored.get(entry.pk))]

    def picks(self, entry: "Entry", source_ids: Collection[int], scored: "ScoredEntry | None") -> bool:
        if entry.fleet_id == self.pk:
            return True
        if scored and scored.is_picked is not None:
            return scored.is_picked
        return entry.fleet_id in source_ids and self.takes(entry.rating_class, entry.length)

    def shares_ratings_with(self, home: "Fleet") -> bool:
        """Whether what a boat races on in her own fleet will do here."""
        return self.rule == SCRATCH or (self.rule, self.uses_tvp) == (home.rule, home.uses_tvp)

    def scoring_system(self) -> System:
        sources = list(self.sources.all()) if self.is_combined else []
        return self.system_with(all_of(self.regatta.own_codes), sources)

    def system_with(self, defined: Sequence["EventCode"], sources: Sequence["Fleet"]) -> System:
        """A scoring of one fleet's boats follows that fleet where it says nothing itself."""
        followed = [*(sources if len(sources) == 1 else ()), self]
        codes = [
            code for owner in (None, *(each.pk for each in followed)) for code in defined if code.fleet_id == owner
        ]
        uses_a5_3 = next((each.uses_a5_3 for each in reversed(followed) if each.uses_a5_3 is not None), None)
        return self.regatta.system_with(codes, uses_a5_3)

    def factor(self, rating: Decimal, race: RaceConditions | None = None) -> Fraction:
        """What her elapsed time is multiplied by; without a race, before anything that depends on one."""
        if self.is_level:
            return Fraction(1)
        if self.rule in HANDICAPS:
            return handicap_factor(self.rule, rating, self.phrf_a, self.phrf_b)
        return RULES[self.rule].race_factor(rating, race) if race else RULES[self.rule].time_factor(rating)


def _is_of(rating_class: str, name: str) -> bool:
    """A single letter stands for that letter with any size after it."""
    return rating_class == name or (len(name) == 1 and len(rating_class) == 2 and rating_class[0] == name)


class Admission(models.TextChoices):
    CERTIFICATE = "", _("On her valid meetbrief")
    LIMITED = "limited", _("On a limited certificate")
    STATEMENT = "statement", _("On a signed statement (rule 78.2)")
    HIGHEST = "highest", _("On the highest factor in her class")
    TYPED = "typed", _("On a typed rating")
    PROTEST = "protest", _("As measured after a protest")


class Statement(models.TextChoices):
    OPEN = "", _("Not settled yet")
    VERIFIED = "verified", _("Her certificate was verified in time")
    FAILED = "failed", _("Not verified: disqualified from all races (rule 78.2)")


class Entry(models.Model):
    regatta = models.ForeignKey(Regatta, models.PROTECT, related_name="entries", verbose_name=_("regatta"))
    fleet = models.ForeignKey(Fleet, models.PROTECT, related_name="entries", verbose_name=_("fleet"))
    boat = models.ForeignKey(
        Boat, models.PROTECT, null=True, blank=True, related_name="entries", verbose_name=_("boat")
    )  # A guest has none.
    # The name and number she raced under, whatever becomes of them later.
    boat_name = models.CharField(_("name"), max_length=80, blank=True)
    sail_number = models.CharField(_("sail number"), max_length=20, blank=True)
    helm = models.CharField(_("helm"), max_length=120, blank=True)
    crew = models.CharField(_("crew"), max_length=200, blank=True)
    rating_symbol = models.CharField(_("rating"), max_length=20, blank=True)  # Which of her ratings she chose.
    sailed_as = models.CharField(_("number in her sail, if it is another"), max_length=20, blank=True)
    rating_class = models.CharField(_("class"), max_length=40, blank=True)
    length = length_field(_("length (m)"))
    admission = models.CharField(_("admitted"), max_length=12, choices=Admission, blank=True)
    rating = rating_column(_("typed rating"))
    base_rating = rating_column(_("NHC base number"))  # None: her number in her first race.
    statement = models.CharField(_("signed statement"), max_length=12, choices=Statement, blank=True)
    # A technical protest that she lost: the last race that it covers, and what was measured.
    disqualified_to_race = models.PositiveSmallIntegerField(_("disqualified up to race"), default=0)
    protested_rating = rating_column(_("measured Vi"))

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["regatta", "boat"], name="entered_once")]
        verbose_name = _("entry")
        verbose_name_plural = _("entries")

    def __str__(self) -> str:
        return f"{self.sail_number} {self.boat_name}".strip()

    def get_absolute_url(self) -> str:
        return reverse("regattas:entry_edit", args=[self.pk])

    def clean(self) -> None:
        if not (self.boat_name or self.sail_number):
            raise ValidationError(_("Give her sail number or her name."))

    @property
    def name(self) -> str:
        return self.boat_name or self.sail_number

    @property
    def number_in_sail(self) -> str:
        return self.sailed_as or self.sail_number

    @property
    def sail_order(self) -> list[str]:
        """Sorts RC 2 before RC 10."""
        return [
            part.zfill(8) if part.isdigit() else part for part in re.findall("[0-9]+|[^0-9 ]+", self.number_in_sail)
        ]
