"""What waits for a user in the certificate office."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from ratings.foundation.pages import ROWS_PER_PAGE, Link, WorkList
from ratings.in_force import dated_editions
from ratings.models import RuleEdition
from ratings.rules import RULES
from registry.accounts.access import has_role
from registry.accounts.models import Role, User
from registry.certificates.actions import due_for_reissue
from registry.certificates.admin.authority import effect_address
from registry.certificates.models import Application, Certificate, Measurement
from registry.certificates.validity import validity_on
from registry.stamboek.models import Boat, BoatEvent, SailNumber

Status = Measurement.Status


def certificate_work(user: User) -> Iterator[WorkList]:
    if has_role(user, Role.MEASURER):
        yield from _measurers_work(user)
    if has_role(user, Role.FEDERATION):
        yield from _federations_work()
        yield _editions_work()
    if user.owners.exists():
        links = [link for boat in Boat.objects.owned_by(user) for link in _owners_papers(boat)]
        yield WorkList(_("My boats"), links, _("No boat is registered in your name."))


def _measurers_work(user: User) -> Iterator[WorkList]:
    own = user.measurements.filter(status__in=[Status.DRAFT, Status.RETURNED]).select_related("boat")
    yield WorkList(
        _("My measurements in progress"),
        [Link(item.boat.name, item.get_absolute_url(), item.get_status_display()) for item in own],
        _("None. Choose a boat to start one."),
        Link(_("Find a boat to measure"), reverse("stamboek:boats")),
    )
    numbers = SailNumber.objects.filter(until=None, boat__measurements=None).select_related("boat")[:ROWS_PER_PAGE]
    yield WorkList(
        _("Never measured"),
        [Link(number.boat.name, number.boat.get_absolute_url(), str(number)) for number in numbers],
        _("Every boat with a sail number has been measured."),
    )


def _federations_work() -> Iterator[WorkList]:
    submitted = Measurement.objects.filter(status=Status.SUBMITTED).select_related("boat", "measurer")
    yield WorkList(
        _("Measurements to review"),
        [Link(item.boat.name, item.get_absolute_url(), str(item.measurer)) for item in submitted],
        _("No measurement is waiting."),
    )
    applications = Application.objects.filter(is_open=True, measurement__status=Status.APPROVED)
    yield WorkList(
        _("Certificates to issue"),
        [
            Link(item.boat.name, item.get_absolute_url(), _next_step(item))
            for item in applications.select_related("boat", "declared_under")
        ],
        _("No application is open."),
    )
    changed = Certificate.objects.latest_per_boat().filter(
        Exists(BoatEvent.objects.filter(boat=OuterRef("boat"), pk__gt=OuterRef("last_boat_event"))),
        ~Exists(Application.objects.filter(boat=OuterRef("boat"), rule=OuterRef("rule"), is_open=True)),
        withdrawal=None,
    )
    yield WorkList(
        _("Changed since their certificate"),
        [
            Link(item.boat.name, item.get_absolute_url(), validity_on(item, timezone.localdate()).cause)
            for item in changed.with_validity()[:ROWS_PER_PAGE]
        ],
        _("No certified boat has been sold or changed."),
    )


def _editions_work() -> WorkList:
    links = [
        Link(str(draft), effect_address(draft), _("Draft")) for draft in RuleEdition.objects.filter(in_force_from=None)
    ]
    for rule in RULES.values():
        stored = dated_editions(rule).filter(in_force_from__lte=timezone.localdate()).first()
        if stored and (due := due_for_reissue(rule.id)):
            links.append(Link(str(stored), effect_address(stored), _("To reissue: %(count)s") % {"count": len(due)}))
    button = Link(_("Draft an edition"), reverse("admin:ratings_ruleedition_add"))
    return WorkList(_("Editions"), links, _("No draft is open, and no certificate needs reissuing."), button)


def _next_step(application: Application) -> str:
    if not application.fee_recorded_on:
        return _("Waiting for the fee")
    return _("Ready to issue") if application.is_declared else _("Waiting for the owner's signature")


def _owners_papers(boat: Boat) -> Iterator[Link]:
    applications = list(boat.applications.filter(is_open=True, measurement__status=Status.APPROVED))
    for application in applications:
        step = _next_step(application) if application.is_declared else _("Sign the declaration")
        yield Link(boat.name, application.get_absolute_url(), step)
    certificates = list(Certificate.objects.filter(boat=boat).latest_per_boat().with_validity())
    for certificate in certificates:
        state = validity_on(certificate, timezone.localdate()).state.label
        yield Link(boat.name, certificate.get_absolute_url(), f"Meetbrief {certificate.number}: {state}")
    if not applications and not certificates:
        yield Link(boat.name, boat.get_absolute_url(), _("No meetbrief yet"))
