from functools import cached_property

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    """An owner needs no role: owning a boat is recorded in the stamboek."""

    REGISTRAR = "registrar", _("Registrar")
    FEDERATION = "federation", _("Federation")
    MEASURER = "measurer", _("Measurer")
    SAILMAKER = "sailmaker", _("Licensed sailmaker")
    COMMITTEE = "committee", _("Race committee")
    TJALK_CLASS = "tjalk_class", _("Tjalk class")


class Organisation(models.Model):
    """The keeper of the stamboek, a federation, a club or a sail loft."""

    name = models.CharField(_("name"), max_length=120, unique=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("organisation")
        verbose_name_plural = _("organisations")

    def __str__(self) -> str:
        return self.name


class User(AbstractUser):
    """An administrator (superuser) appoints people and sees everything, but acts only in roles of their own."""

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @cached_property
    def roles(self) -> frozenset[str]:
        return frozenset(self.appointments.values_list("role", flat=True) if self.is_active else ())

    @property
    def uses_back_office(self) -> bool:
        return self.is_active and (self.is_superuser or bool(self.roles - {Role.SAILMAKER, Role.TJALK_CLASS}))

    def organisations(self, role: Role) -> models.QuerySet[Organisation]:
        """Those for which this user holds the role."""
        return Organisation.objects.filter(
            appointments__user=self, appointments__role=role, appointments__user__is_active=True
        )


class Appointment(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="appointments", verbose_name=_("user"))
    role = models.CharField(_("role"), max_length=20, choices=Role)
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, related_name="appointments", verbose_name=_("organisation")
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "role", "organisation"], name="appointed_once")]
        verbose_name = _("appointment")
        verbose_name_plural = _("appointments")

    def __str__(self) -> str:
        return f"{self.get_role_display()}, {self.organisation}"
