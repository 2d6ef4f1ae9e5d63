"""What happened to a boat, and who recorded it."""

from functools import cache

from django.db import models
from django.db.models import Exists, OuterRef
from django.db.models.functions import Coalesce
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ratings.display import in_words, translated
from ratings.foundation.frozen import FrozenModel, FrozenQuerySet
from ratings.rules.core.text import Text
from registry.accounts.models import User


class StandingEvents(models.Manager["BoatEvent"]):
    """Leaves out what was taken back, also for `boat.events`. A join such as `events__kind` still meets every row."""

    def get_queryset(self) -> FrozenQuerySet["BoatEvent"]:
        return _standing().using(self._db)


@cache
def _standing() -> FrozenQuerySet["BoatEvent"]:
    """Built once and copied, since a list asks for it for every boat."""
    taken_back = Exists(Retraction.objects.filter(event=OuterRef("pk")))
    standing: FrozenQuerySet[BoatEvent] = FrozenQuerySet(BoatEvent).filter(~taken_back)
    return standing.order_by(Coalesce("corrects", "pk", output_field=models.BigIntegerField()).desc())


class BoatEvent(FrozenModel):
    """A dated, public fact about a boat. The validity of her certificates is derived from these."""

    class Kind(models.TextChoices):
        ENTERED = "entered", _("Entered in the stamboek")
        NAME = "name", _("Name changed")
        SHIP_TYPE = "ship_type", _("Ship type changed")
        PLAQUETTE = "plaquette", _("Plaquette changed")
        DESIGN = "design", _("Design changed")
        SAIL_NUMBER = "sail_number", _("Sail number given")
        SOLD = "sold", _("Owner changed")
        OWNER_NAME = "owner_name", _("Owner's name changed")
        CATEGORY = "category", _("Category changed")
        LAPSED = "lapsed", _("Entry lapsed or archived")
        STRUCK_OFF = "struck_off", _("Struck from the stamboek")
        REINSTATED = "reinstated", _("Entry restored")
        ALTERED = "altered", _("Hull or rig altered")
        FAILS_CRITERIA = "fails_criteria", _("No longer meets the Criteria")
        EXCUSED = "excused", _("Departs from the Criteria under a dispensation")
        MEETS_CRITERIA = "meets_criteria", _("Meets the Criteria again")
        DISPENSATION_ENDED = "dispensation_ended", _("A dispensation lapsed")

    boat = models.ForeignKey("stamboek.Boat", models.PROTECT, related_name="events", verbose_name=_("boat"))
    kind = models.CharField(_("event"), max_length=20, choices=Kind)
    day = models.DateField(_("date"))
    # Both are public, so they never hold a person's name.
    before = models.CharField(_("before"), max_length=120, blank=True)
    after = models.CharField(_("after"), max_length=120, blank=True)
    reason = models.CharField(_("reason"), max_length=300, blank=True)  # For her owner and the offices only.
    until = models.DateField(_("until"), null=True, blank=True)  # When a striking off for a time is over.
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    recorded_at = models.DateTimeField(_("recorded at"), auto_now_add=True)
    # The first recording of the same fact, if this row is a corrected one. See `place`.
    corrects = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("correction of")
    )

    objects = StandingEvents()  # type: ignore[misc, assignment]

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["kind", "boat"], name="events_by_kind")]
        verbose_name = _("stamboek event")
        verbose_name_plural = _("stamboek events")

    def __str__(self) -> str:
        return f"{self.boat}: {self.get_kind_display()}"

    def get_kind_display(self) -> str:  # type: ignore[no-redef]
        """Django's own translates every kind to find one."""
        return str(self.Kind(self.kind).label) if self.kind in self.Kind.values else self.kind

    @property
    def place(self) -> int:
        """In the order of recording. A corrected event keeps its place, so it ends no certificate issued since."""
        return self.corrects_id or self.pk

    @property
    def summary(self) -> str:
        change = " → ".join(filter(None, [self.before, self.after]))
        return f"{self.get_kind_display()}: {change}" if self.after else self.get_kind_display()


class Correction(FrozenModel):
    """Who put a mistake right, and why. The reason is for the offices only."""

    reason = models.CharField(_("reason"), max_length=300)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    recorded_at = models.DateTimeField(_("recorded at"), auto_now_add=True)

    class Meta:
        abstract = True


class Retraction(Correction):
    """The event was recorded by mistake, and counts for nothing on any day."""

    event = models.OneToOneField(BoatEvent, models.PROTECT, related_name="retraction")
    replacement = models.OneToOneField(BoatEvent, models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return str(self.event)


class Removal(Correction):
    """A boat that was merged into another, or deleted. Her row stays for the log and for what is frozen."""

    boat = models.OneToOneField("stamboek.Boat", models.PROTECT, related_name="removal")
    merged_into = models.ForeignKey("stamboek.Boat", models.PROTECT, null=True, blank=True, related_name="mergers")

    class Meta:
        verbose_name_plural = _("merged duplicates")

    def __str__(self) -> str:
        return str(self.boat)


class MergedOwner(models.Model):
    """Where the address of an owner leads who turned out to be a duplicate."""

    former_id = models.PositiveBigIntegerField(primary_key=True)
    owner = models.ForeignKey("stamboek.Owner", models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return str(self.owner)


class Change(FrozenModel):
    """Who did what, and when. Every action in the register and the certificate office leaves one."""

    boat = models.ForeignKey(
        "stamboek.Boat", models.PROTECT, null=True, blank=True, related_name="changes", verbose_name=_("boat")
    )
    what = models.JSONField(_("change"))  # Text.to_json()
    differences = models.JSONField(_("differences"), default=list, blank=True)  # [[field, before, after], ...]
    by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("by"))
    at = models.DateTimeField(_("recorded at"), auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("change")
        verbose_name_plural = _("changes")

    def __str__(self) -> str:
        return translated(Text.from_json(self.what))

    @property
    def shown_differences(self) -> list[tuple[str, str, str]]:
        rows = (in_words(*difference) for difference in self.differences)
        return [(gettext(field), before, after) for field, before, after in rows]
