"""What the federation issued. All of it is frozen."""

import hashlib
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Exists, F, OuterRef, Q
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from ratings.display import rule_choices, translated
from ratings.foundation.addresses import address_of
from ratings.foundation.frozen import FrozenModel, FrozenQuerySet
from ratings.foundation.names import NameKeyField
from ratings.rules import RULES
from ratings.rules.core.rating import Rating
from ratings.rules.yardstick.limits import PROVISIONAL
from registry.accounts.models import User
from registry.certificates.models.history import LaterEventsColumn
from registry.certificates.models.measurement import KNWV_RULES, Application, Measurement
from registry.certificates.models.validation import StandingsColumn
from registry.stamboek.models import Boat, BoatEvent, Owner
from registry.stamboek.models.history import Correction

NO_NUMBER = "?"  # The own number of a recorded certificate that came without one.


_FOR_VALIDITY = ("rule", "issued_on", "expires_on", "appendix", "limitation")


class RulePlace(models.Func):
    """A rule's place among these. The SQL spells them out, since a database uses no index that has parameters."""

    def __init__(self, *rules: str) -> None:
        places = " ".join(f"WHEN '{rule}' THEN {place}" for place, rule in enumerate(rules))
        super().__init__("rule", template=f"(CASE %(expressions)s {places} END)", output_field=models.IntegerField())


AS_LISTED = (RulePlace(*RULES), F("rating_class"), F("sort_name"), F("id"))


class CertificateQuerySet(FrozenQuerySet["Certificate"]):
    def latest_per_boat(self) -> "CertificateQuerySet":
        """Each boat's newest certificate under each rule, valid or not."""
        return self.filter(~Exists(Certificate.objects.filter(supersedes=OuterRef("pk"))))

    def calculated(self) -> "CertificateQuerySet":
        """Not recorded. Asking for no `own_number` would lead SQLite to that index, and so through every row."""
        return self.filter(application__isnull=False)

    def with_validity(self) -> "CertificateQuerySet":
        """Fetch along all that `validity_on` reads, and leave out the bulky working."""
        related = self.select_related("boat", "withdrawal", "successor")
        return related.prefetch_related("boat__events").defer("working", "successor__working")

    def for_lists(self, *fields: str) -> "CertificateQuerySet":
        """Only these fields and what `validity_on` reads, in one query. For reading many, and not for an action."""
        return self.only(*_FOR_VALIDITY, *fields).annotate(
            withdrawn_on=F("withdrawal__day"), superseded_on=F("successor__issued_on"), later_events=LaterEventsColumn()
        )


class _WithStandings(models.Manager["Certificate"]):
    def get_queryset(self) -> models.QuerySet["Certificate"]:
        return super().get_queryset().annotate(standings=StandingsColumn())


CertificateManager = _WithStandings.from_queryset(CertificateQuerySet)


class Certificate(FrozenModel):
    """Copies every fact that it prints, so that later changes to the register leave it as issued."""

    number = models.CharField(_("number"), max_length=20, unique=True)
    code = models.CharField(_("code"), max_length=9, blank=True)  # See `numbering`. The oldest papers have none.
    # Only one that was issued elsewhere has this. It has no application and no working, and at most a scan for a PDF.
    own_number = models.CharField(_("number on the paper"), max_length=40, blank=True, db_index=True)
    boat = models.ForeignKey(Boat, models.PROTECT, related_name="certificates", verbose_name=_("boat"))
    rule = models.CharField(_("rule"), max_length=20, choices=rule_choices)
    application = models.OneToOneField(
        Application, models.PROTECT, null=True, blank=True, related_name="certificate", verbose_name=_("application")
    )
    supersedes = models.OneToOneField(
        "self", models.PROTECT, null=True, blank=True, related_name="successor", verbose_name=_("supersedes")
    )
    # Only a later event of the boat can end it.
    last_boat_event = models.ForeignKey(BoatEvent, models.PROTECT, related_name="+", verbose_name=_("stamboek event"))

    boat_name = models.CharField(_("name"), max_length=80)
    sort_name = NameKeyField(of="boat_name", editable=False, blank=True)
    ship_type = models.CharField(_("ship type"), max_length=80)
    plaquette = models.PositiveIntegerField(_("plaquette"), null=True, blank=True)
    sail_number = models.CharField(_("sail number"), max_length=20)
    owner = models.ForeignKey(Owner, models.PROTECT, related_name="certificates", verbose_name=_("owner"))
    owner_name = models.CharField(_("owner's name"), max_length=120)
    declared_on = models.DateField(_("signed on"), null=True, blank=True)
    measurer_name = models.CharField(_("measurer"), max_length=310, blank=True)  # Public, so empty for her owner.
    is_self_measured = models.BooleanField(_("measured by her owner"), default=False)
    measured_on = models.DateField(_("date of measurement"), null=True, blank=True)

    rating_class = models.CharField(_("class"), max_length=8, blank=True)
    class_reason = models.CharField(_("reason for the class"), max_length=300, blank=True)
    note = models.TextField(_("note on the certificate"), blank=True)
    edition = models.CharField(_("edition"), max_length=40, blank=True)
    working = models.JSONField(_("working"))  # Rating.to_json()
    offered_ratings = models.JSONField(_("ratings"))  # [[symbol, figure as text], ...], the usual one first.
    appendix = models.JSONField(_("appendix"), default=dict, blank=True)  # See document.appendix_of.
    limitation = models.CharField(_("why it is limited"), max_length=300, blank=True)

    issuer_name = models.CharField(_("issued by"), max_length=120)
    issued_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    issued_on = models.DateField(_("issued on"), db_index=True)
    recorded_at = models.DateTimeField(_("recorded at"), auto_now_add=True)
    expires_on = models.DateField(_("valid up to and including"), null=True, blank=True)

    objects = CertificateManager()  # type: ignore[misc, assignment]

    class Meta:
        ordering = ["-pk"]
        constraints = [
            # With `supersedes` unique, a boat's certificates form one chain, and so only one is live.
            models.UniqueConstraint(fields=["boat", "rule"], condition=Q(supersedes=None), name="one_first_certificate")
        ]
        indexes = [
            models.Index(*AS_LISTED, name="certificates_in_order"),
            models.Index(F("rating_class"), AS_LISTED[0], *AS_LISTED[2:], name="certificates_by_class"),
            models.Index(fields=["supersedes", "rule"], name="certificates_counted"),
            # These serve My work, which looks at every certificate.
            models.Index(fields=["boat", "last_boat_event"], name="certificates_and_last_event"),
            models.Index(fields=["expires_on"], name="certificates_by_expiry"),
        ]
        verbose_name = _("certificate")
        verbose_name_plural = _("certificates")

    def __str__(self) -> str:
        return self.number if self.own_number in ("", NO_NUMBER) else self.own_number

    @property
    def date_of_issue(self) -> date | None:
        """What is shown. If it is unknown, `issued_on` is only the day from which a recorded one counts here."""
        return None if self.appendix.get("undated") else self.issued_on

    @property
    def is_recorded(self) -> bool:
        """Whether its ratings were copied from a paper, and not calculated here."""
        return bool(self.own_number)

    @property
    def measurement(self) -> Measurement:
        """For one that was issued here."""
        if self.application is None:
            raise ValidationError(gettext("This certificate was issued elsewhere, so its measurement is not here."))
        return self.application.measurement

    def get_absolute_url(self) -> str:
        return address_of("certificates:certificate", self.number)

    @cached_property
    def rating(self) -> Rating:
        return RULES[self.rule].reread(Rating.from_json(self.working))

    @property
    def length(self) -> float | None:
        """In metres, under whichever symbol her rule has for it."""
        length = self.rating.inputs.get("LOA") or self.rating.inputs.get("L")
        return length if isinstance(length, float) else None

    @property
    def is_knwv(self) -> bool:
        return self.rule in KNWV_RULES

    @property
    def title(self) -> str:
        """What her rule calls the paper."""
        return translated(RULES[self.rule].wording.title)

    @property
    def rating_for_notes(self) -> Rating:
        """Without the finding that stands beside her rating already."""
        return replace(
            self.rating, findings=tuple(item for item in self.rating.findings if item.message != PROVISIONAL)
        )

    @property
    def is_meetbrief(self) -> bool:
        return RULES[self.rule].wording.title == RULES["tvf"].wording.title

    @property
    def shown_ratings(self) -> list[tuple[str, str]]:
        """Older certificates stored an assigned number with zeros that nobody had assigned."""
        if RULES[self.rule].is_formula:
            return [(symbol, figure) for symbol, figure in self.offered_ratings]
        return [(symbol, f"{figure.normalize():f}") for symbol, figure in self.ratings.items()]

    @property
    def ratings(self) -> dict[str, Decimal]:
        """What she may race under, by symbol."""
        return {symbol: Decimal(figure) for symbol, figure in self.offered_ratings}


class CertificatePdf(FrozenModel):
    """A table of its own, so that lists of certificates never load the bytes."""

    certificate = models.OneToOneField(Certificate, models.PROTECT, related_name="pdf")
    language = models.CharField(max_length=8)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"{self.certificate}.pdf"

    @classmethod
    def store(cls, certificate: Certificate, language: str, content: bytes) -> "CertificatePdf":
        digest = hashlib.sha256(content).hexdigest()
        return cls.objects.create(certificate=certificate, language=language, content=content, sha256=digest)


class StandingWithdrawals(models.Manager["Withdrawal"]):
    def get_queryset(self) -> FrozenQuerySet["Withdrawal"]:
        return FrozenQuerySet(Withdrawal, using=self._db).filter(certificate__isnull=False)


class Withdrawal(FrozenModel):
    # Taking it back hands this link over to its retraction. No join then finds it, and another withdrawal can follow.
    certificate = models.OneToOneField(
        Certificate, models.PROTECT, null=True, related_name="withdrawal", verbose_name=_("certificate")
    )
    day = models.DateField(_("date"))
    reason = models.CharField(_("reason"), max_length=300)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("recorded by"))
    recorded_at = models.DateTimeField(_("recorded at"), auto_now_add=True)

    objects = StandingWithdrawals()  # type: ignore[misc, assignment]

    class Meta:
        verbose_name = _("withdrawal")
        verbose_name_plural = _("withdrawals")

    def __str__(self) -> str:
        return str(self.certificate)


class WithdrawalRetraction(Correction):
    """The withdrawal was a mistake, or had the wrong date."""

    withdrawal = models.OneToOneField(Withdrawal, models.PROTECT, related_name="retraction")
    certificate = models.ForeignKey(Certificate, models.PROTECT, related_name="+")
    right_day = models.DateField(null=True, blank=True)

    def __str__(self) -> str:
        return str(self.certificate)

    def save(self, **kwargs: Any) -> None:
        super().save(**kwargs)
        Withdrawal._base_manager.filter(pk=self.withdrawal_id).update(certificate=None)


class ExpiryReminder(models.Model):
    """Her owner has been told that it runs out."""

    certificate = models.OneToOneField(Certificate, models.PROTECT, related_name="reminder")
    sent_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.certificate)


class CertificateCounter(models.Model):
    """The last number of a year. Its row is locked while issuing, so no number is missed or given twice."""

    year = models.PositiveSmallIntegerField(primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.year}-{self.last:04}"
