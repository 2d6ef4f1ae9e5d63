from collections.abc import Iterator
from functools import cache, cached_property
from typing import Any
from zoneinfo import available_timezones

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.models import AbstractUser
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Value
from django.db.models.functions import Concat
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import get_random_string, salted_hmac
from django.utils.translation import gettext_lazy as _

from ratings.foundation.names import NameKey
from ratings.foundation.prepared import Prepared
from ratings.foundation.this_site import LANGUAGE_NAMES, Site
from ratings.rules import RULES

# Django stores a password that is still to be chosen in the same way as one that was taken away.
DISABLED_PASSWORD = f"{UNUSABLE_PASSWORD_PREFIX}disabled:"


class Role(models.TextChoices):
    """An owner needs no role: owning a boat is recorded in the stamboek."""

    REGISTRAR = "registrar", _("Registrar")
    FEDERATION = "federation", _("Federation")
    MEASURER = "measurer", _("Measurer")
    SAILMAKER = "sailmaker", _("Licensed sailmaker")
    COMMITTEE = "committee", _("Race committee")
    TJALK_CLASS = "tjalk_class", _("Tjalk class")


class Logo(models.Model):
    """A PNG, known by its SHA-256. It is never changed or deleted, since a certificate may carry it."""

    digest = models.CharField(max_length=64, primary_key=True)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.digest

    def get_absolute_url(self) -> str:
        return reverse("accounts:logo", args=[self.pk])


@cache
def time_zones() -> list[str]:
    """Those of a place, and UTC."""
    places = (zone for zone in available_timezones() if "/" in zone and not zone.startswith(("Etc/", "SystemV/")))
    return [*sorted(places), "UTC"]


def _usual_languages() -> list[str]:
    return list(Site.languages)


def _refuse_unknown_rules(rules: list[str]) -> None:
    if unknown := [rule for rule in rules if rule not in RULES]:
        raise ValidationError({"rules": _("There is no rule “%(rule)s”.") % {"rule": unknown[0]}})


class SiteSettings(models.Model):
    """One row, or none on a site where nothing has been set. Pages ask `this_site.current()` instead."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1, editable=False)
    name = models.CharField(_("name of the site"), max_length=60, default=Site.name)
    logo = models.ForeignKey(Logo, models.PROTECT, null=True, blank=True, related_name="+")
    languages = models.JSONField(default=_usual_languages)
    default_language = models.CharField(max_length=8, default=Site.default_language)
    time_zone = models.CharField(max_length=64, default=Site.time_zone)
    rules = models.JSONField(default=list, blank=True)  # Empty for all.

    def __str__(self) -> str:
        return self.name

    @classmethod
    def stored(cls) -> "SiteSettings":
        return cls.objects.first() or cls()

    def clean(self) -> None:
        _refuse_unknown_rules(self.rules)
        if self.default_language not in self.as_site().languages:
            raise ValidationError({"default_language": _("The default must be one of the languages that it offers.")})
        if self.time_zone not in time_zones():
            raise ValidationError({"time_zone": _("There is no time zone “%(zone)s”.") % {"zone": self.time_zone}})

    def as_site(self) -> Site:
        return Site(
            name=self.name,
            logo=self.logo_id or "",
            languages=tuple(code for code in LANGUAGE_NAMES if code in self.languages),
            default_language=self.default_language,
            time_zone=self.time_zone,
            rules=tuple(rule for rule in RULES if rule in self.rules) or tuple(RULES),
        )


class Organisation(models.Model):
    """The keeper of the stamboek, a federation, a club or a sail loft."""

    name = models.CharField(_("name"), max_length=120, unique=True)
    rules = models.JSONField(default=list, db_default=Value([], models.JSONField()), blank=True)  # Empty for all.
    logo = models.ForeignKey(Logo, models.PROTECT, null=True, blank=True, related_name="+")
    signatory = models.CharField(
        _("signatory"),
        max_length=120,
        blank=True,
        db_default="",
        default="",
        help_text=_("Name and office, as printed on the certificates that it issues from now on."),
    )

    class Meta:
        ordering = [NameKey("name"), "pk"]
        verbose_name = _("organisation")
        verbose_name_plural = _("organisations")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        _refuse_unknown_rules(self.rules)


class User(AbstractUser):
    """An administrator (superuser) appoints people and sees everything, but acts only in roles of their own."""

    session_salt = models.CharField(max_length=32, blank=True, editable=False)
    # Chosen with a link that a registrar was shown, so it may be the registrar who knows it.
    has_password_from_shown_link = models.BooleanField(default=False, db_default=False, editable=False)
    # The last that they chose with the language switch. Their mail is in it.
    language = models.CharField(max_length=8, blank=True, default="", db_default="", editable=False)

    class Meta(AbstractUser.Meta):  # type: ignore[name-defined,misc]
        # As a user is shown. The key drops leading spaces, which leaves the username of one without a name.
        ordering = [NameKey(Concat("first_name", Value(" "), "last_name", Value(" "), "username")), "pk"]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def set_unusable_password(self) -> None:
        if self.pk:
            self.password = DISABLED_PASSWORD + get_random_string(32)
        else:
            super().set_unusable_password()

    @property
    def is_shut_out(self) -> bool:
        """Only an administrator can let such a user in again: no mailed link does."""
        return not self.is_active or self.password.startswith(DISABLED_PASSWORD)

    @property
    def is_yet_to_choose_a_password(self) -> bool:
        return not (self.has_usable_password() or self.is_shut_out)

    def has_duties(self) -> bool:
        """A role or the administration, also one given since this row was read with its roles prefetched."""
        return self.is_superuser or Appointment.objects.filter(user=self).exists()

    def end_sessions(self) -> None:
        self.session_salt = get_random_string(32)
        self.save(update_fields=["session_salt"])

    def get_session_auth_hash(self) -> str:
        return self._salted(super().get_session_auth_hash())

    def get_session_auth_fallback_hash(self) -> Iterator[str]:
        return map(self._salted, super().get_session_auth_fallback_hash())

    def _salted(self, session_hash: str) -> str:
        if not self.session_salt:
            return session_hash
        return salted_hmac("session", session_hash, self.session_salt, algorithm="sha256").hexdigest()

    @cached_property
    def rules_by_role(self) -> dict[str, set[str]]:
        """For each role, the rules that the organisations behind it are the authority for."""
        found: dict[str, set[str]] = {}
        for role, rules in _roles_with_rules(self.pk) if self.is_active else ():
            found.setdefault(role, set()).update(rules or RULES)
        return found

    @cached_property
    def roles(self) -> frozenset[str]:
        return frozenset(self.rules_by_role)

    @property
    def uses_back_office(self) -> bool:
        return self.is_active and (self.is_superuser or bool(self.roles - {Role.SAILMAKER, Role.TJALK_CLASS}))

    def organisations(self, role: Role) -> models.QuerySet[Organisation]:
        """Those for which this user holds the role."""
        return organisations_of(self, role)


def organisations_of(user: Any, role: Role) -> models.QuerySet[Organisation]:
    """For a user, or for the stand-in of a prepared query."""
    return Organisation.objects.filter(
        appointments__user=user, appointments__role=role, appointments__user__is_active=True
    )


class Invitation(models.Model):
    """Remembers what inviting a member of staff did, so that it can be undone if the address was wrong."""

    user = models.ForeignKey(User, models.CASCADE, related_name="invitations")
    made_the_account = models.BooleanField()
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    sent_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.user)

    def get_absolute_url(self) -> str:
        return reverse("accounts:invitation", args=[self.pk])


class Appointment(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="appointments", verbose_name=_("user"))
    role = models.CharField(_("role"), max_length=20, choices=Role)
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, related_name="appointments", verbose_name=_("organisation")
    )
    invitation = models.ForeignKey(
        Invitation, models.SET_NULL, null=True, blank=True, editable=False, related_name="appointments"
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "role", "organisation"], name="appointed_once")]
        verbose_name = _("appointment")
        verbose_name_plural = _("appointments")

    def __str__(self) -> str:
        return f"{self.get_role_display()}, {self.organisation}"


@Prepared
def _roles_with_rules(user: Any) -> models.QuerySet[Appointment, tuple[str, list[str]]]:
    return Appointment.objects.filter(user=user).values_list("role", "organisation__rules")


class OutgoingMail(models.Model):
    """A mail that has not gone out yet; see `outbox`. Its body can hold a login link, so no page shows that."""

    class Problem(models.TextChoices):
        NO_SERVER = "no_server", _("No mail server has been set up. It goes out once there is one.")
        SERVER_FAILED = "server_failed", _("The mail server did not take it. It is tried again by itself.")
        REFUSED = "refused", _("It was refused for good. Check the address.")

    to = models.CharField(_("to"), max_length=254)
    subject = models.TextField(_("subject"))
    body = models.TextField()
    written_at = models.DateTimeField(_("written at"), auto_now_add=True)
    attempts = models.PositiveIntegerField(_("attempts"), default=0)
    problem = models.CharField(_("why it waits"), max_length=20, choices=Problem, blank=True)
    answer = models.TextField(_("the server's answer"), blank=True)
    due_at = models.DateTimeField(default=timezone.now)
    claimed_until = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("unsent mail")
        verbose_name_plural = _("unsent mail")

    def __str__(self) -> str:
        return self.to


class PasswordRequest(models.Model):
    """An address that was typed under "Lost your password?", and is still to be looked up."""

    email = models.EmailField(max_length=320)

    def __str__(self) -> str:
        return self.email
