import re
from collections.abc import Iterable
from datetime import date
from fractions import Fraction

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ratings.display import lazy_choices
from ratings.foundation.prepared import all_of
from ratings.rules.core.text import Text
from regattas.scoring.codes import (
    AVERAGES,
    CODES,
    CODES_UNDER_A5_3,
    COUNTS,
    DNC,
    METHOD_NAMES,
    PENALTIES,
    TLE,
    Code,
    Method,
    club_codes,
)
from regattas.scoring.system import System
from registry.accounts.models import Organisation

_MOST_DAYS = 366
LONGEST_DISCARDS = 1000  # A Sailwave formula over a long season becomes a long list.


def parse_discards(typed: str) -> list[int]:
    words = [word for word in re.split(r"[\s,;]+", typed) if word]
    if not all(re.fullmatch(r"[0-9]{1,3}", word) for word in words):
        raise ValidationError(_("Write whole numbers with commas between them, such as 4, 8."))
    scheme = [int(word) for word in words]
    if scheme != sorted(scheme) or any(races <= discards for discards, races in enumerate(scheme, 1)):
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
        max_length=LONGEST_DISCARDS,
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
    uses_a5_3 = models.BooleanField(
        _("rule A5.3 applies"),
        default=False,
        help_text=_("DNF, DSQ and the like score the boats that came to the starting area plus one, not the entries."),
    )
    first_place = models.CharField(
        _("points for first place"),
        max_length=4,
        blank=True,
        default="",
        choices=[("", "1"), ("0.9", _("0.9")), ("0.75", _("0.75"))],
    )
    rounds_penalties_whole = models.BooleanField(
        _("round scoring penalties to whole points"),
        default=False,
        help_text=_("As rule 44.3(c) did before 2025. It now rounds to a tenth."),
    )
    entries_close_on = models.DateField(
        _("owners may enter up to and including"),
        null=True,
        blank=True,
        help_text=_("Empty: only the committee enters boats."),
    )
    duty_average = models.CharField(
        _("a duty (OOD) scores the average of"),
        max_length=6,
        default="kept",
        choices=[
            ("kept", _("her other races, with her discarded scores left out")),
            ("sailed", _("the other races that she came to")),
            ("all", _("all her other races")),
        ],
    )
    average_decimals = models.PositiveSmallIntegerField(
        _("decimals of an average"), default=1, validators=[MaxValueValidator(6)]
    )
    finishing_window = models.PositiveSmallIntegerField(
        _("finishing window (minutes)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1)],
        help_text=_("A boat that finishes longer than this after the first of her fleet is scored TLE."),
    )
    after_time_limit = models.PositiveSmallIntegerField(
        _("TLE scores the boats that finished, plus"),
        null=True,
        blank=True,
        default=1,
        validators=[MaxValueValidator(99)],
        help_text=_("It is never worse than DNF. Empty: the same as DNF."),
    )
    # These depart from Appendix A, for a series that was begun in Sailwave.
    shares_tied_points = models.BooleanField(_("tied boats share the points of their places (A7)"), default=True)
    penalises_shared_points = models.BooleanField(_("a penalty adds to the points shared in a tie"), default=True)
    caps_fixed_penalties = models.BooleanField(_("a penalty in points stops at the score for DNF"), default=True)
    breaks_ties_with_discards = models.BooleanField(_("the first tie-break includes discards"), default=False)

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
        if not 0 <= (self.ends_on - self.starts_on).days <= _MOST_DAYS:
            raise ValidationError({"ends_on": _("The last day must be the first day, or up to a year after it.")})
        if self.entries_close_on and self.entries_close_on > self.ends_on:
            raise ValidationError({"entries_close_on": _("This is after the last day.")})
        starts = self.races.exclude(starts=None).values_list("starts__at", flat=True) if self.pk else ()
        if any(not self.covers(timezone.localdate(at)) for at in starts):
            raise ValidationError(_("A race has been recorded outside these dates."))

    def covers(self, day: date) -> bool:
        return self.starts_on <= day <= self.ends_on

    def can_extend_to(self, day: date) -> bool:
        return (max(day, self.ends_on) - min(day, self.starts_on)).days <= _MOST_DAYS

    def not_its_day(self) -> str:
        """Why a day that it does not cover is refused."""
        text = _(
            "This is not one of the regatta's days. It runs from %(first)s to %(last)s. Its settings can change "
            "that, up to a year in all."
        )
        return text % {"first": date_format(self.starts_on), "last": date_format(self.ends_on)}

    @property
    def is_before_closing_date(self) -> bool:
        return self.entries_close_on is not None and timezone.localdate() <= self.entries_close_on

    @property
    def has_final_results(self) -> bool:
        """A provisional version after a final one takes that back."""
        return bool(self.pk and self.publications.values_list("is_final", flat=True).first())

    @property
    def is_open_for_entry(self) -> bool:
        return self.is_before_closing_date and not self.has_final_results

    @property
    def race_day(self) -> date:
        """Today, or the regatta's day that is nearest to it."""
        return min(max(timezone.localdate(), self.starts_on), self.ends_on)

    def scoring_system(self) -> System:
        """With the codes that hold for every fleet."""
        return self.system_with(own for own in all_of(self.own_codes) if own.fleet_id is None)

    def system_with(self, own_codes: Iterable["EventCode"], uses_a5_3: bool | None = None) -> System:
        """Of two definitions of a code the later holds."""
        standard = CODES_UNDER_A5_3 if (self.uses_a5_3 if uses_a5_3 is None else uses_a5_3) else CODES
        return System(
            standard | club_codes(self.duty_average, self.after_time_limit) | {own.name: own.code for own in own_codes},
            Fraction(self.first_place or 1),
            penalty_decimals=0 if self.rounds_penalties_whole else 1,
            average_decimals=self.average_decimals,
            shares_tied_points=self.shares_tied_points,
            penalises_shared_points=self.penalises_shared_points,
            caps_fixed_penalties=self.caps_fixed_penalties,
            breaks_ties_with_discards=self.breaks_ties_with_discards,
        )


def method_choices() -> list[tuple[str, StrOrPromise]]:
    return lazy_choices({method.value: name for method, name in METHOD_NAMES.items()})


class EventCode(models.Model):
    """A scoring code of the event's own, or its own definition of a standard one."""

    regatta = models.ForeignKey(Regatta, models.PROTECT, related_name="own_codes", verbose_name=_("regatta"))
    name = models.CharField(
        _("code"),
        max_length=8,
        validators=[RegexValidator(r"\A[A-Za-z][A-Za-z0-9]*\Z", _("Use letters and digits, starting with a letter."))],
        help_text=_("Such as TLE or OOD. The name of a standard code redefines it for this regatta."),
    )
    meaning = models.CharField(_("meaning"), max_length=120)
    method = models.CharField(_("scores"), max_length=20, choices=method_choices)
    value = models.DecimalField(
        _("how many"),
        max_digits=6,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text=_("Leave it empty to give the number with each result. An average needs none."),
    )
    is_discardable = models.BooleanField(_("can be discarded"), default=True)
    came = models.BooleanField(_("she came to the starting area"), default=True)
    started = models.BooleanField(_("she started"), default=True)
    finished = models.BooleanField(
        _("she finished"), null=True, blank=True, help_text=_("Unknown: she did if she has a time or a place.")
    )
    keeps_place = models.BooleanField(
        _("the boats behind her do not move up"),
        null=True,
        blank=True,
        help_text=_("Unknown: they stay behind a penalty or redress, and move up otherwise."),
    )
    fleet = models.ForeignKey(
        "Fleet",
        models.CASCADE,
        null=True,
        blank=True,
        related_name="own_codes",
        verbose_name=_("only in"),
        help_text=_("Empty: in every fleet and scoring."),
    )

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                fields=["regatta", "name"],
                condition=models.Q(fleet=None),
                name="code_defined_once",
                violation_error_message=_("This regatta has defined that code already."),
            ),
            models.UniqueConstraint(
                fields=["fleet", "name"],
                name="code_defined_once_in_a_fleet",
                violation_error_message=_("This regatta has defined that code already."),
            ),
        ]
        verbose_name = _("scoring code")
        verbose_name_plural = _("scoring codes")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("regattas:code_edit", args=[self.regatta_id, self.pk])

    def clean(self) -> None:
        self.name = next((name for name in CODES if name.upper() == self.name.upper()), self.name.upper())
        if self.name == DNC:
            self.came = self.started = False
        is_without_place = self.name in CODES and not CODES[self.name].keeps_place
        if is_without_place and (self.method not in {*COUNTS, Method.FIXED} or self.value is None):
            raise ValidationError(_("This code scores a count of boats plus a number, or a fixed number."))

    @property
    def code(self) -> Code:
        method, standard = Method(self.method), CODES.get(self.name)
        keeps_place = standard.keeps_place if standard and method not in PENALTIES else method in PENALTIES
        keeps_place = keeps_place if self.keeps_place is None else self.keeps_place
        is_by_time = self.finished is None and self.name != TLE and (standard is None or standard.finished_by_time)
        return Code(
            Text("%(name)s", {"name": self.meaning}),
            may_have_finished=standard.may_have_finished if standard else True,
            discardable=self.is_discardable,
            method=method,
            value=None if self.value is None or method in AVERAGES else Fraction(self.value),
            came=self.came,
            started=self.started,
            finished=keeps_place or bool(standard and standard.finished) if self.finished is None else self.finished,
            keeps_place=keeps_place,
            finished_by_time=is_by_time,
        )
