"""What waits for a user in the certificate office."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django.db.models import BooleanField, Case, Exists, Func, OuterRef, Q, QuerySet, When
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from ratings.display import rule_name
from ratings.foundation import this_site
from ratings.foundation.addresses import address_of
from ratings.foundation.pages import Link, LinksTo, Place, WorkList
from ratings.foundation.prepared import Prepared
from ratings.in_force import dated_editions
from ratings.models import RuleEdition
from ratings.rules import RULES
from registry.accounts.access import has_role, rules_of
from registry.accounts.models import Role, User
from registry.certificates.actions import due_for_reissue
from registry.certificates.admin.authority import effect_address
from registry.certificates.models import Application, Certificate, Inspection, Measurement, Sail
from registry.certificates.models.certificate import CertificateQuerySet
from registry.certificates.models.measurement import KNWV_RULES
from registry.certificates.owner_checklist import papers_of
from registry.certificates.validity import ENDING_EVENTS, validity_on
from registry.stamboek.models import Boat, BoatEvent, Ownership, SailNumber
from registry.stamboek.models.boat import struck_off_on
from registry.stamboek.start_page import boats_of_rated_types, boats_that_can_be_rated

Status = Measurement.Status
_MOST_CHECKLISTS = 5  # Each takes queries of its own.
_IS_SIGNED = Q(declared_under__isnull=False, declared_under__until=None)
_IS_APPROVED_AND_OPEN = Q(is_open=True, measurement__status=Status.APPROVED)


def certificate_work(user: User) -> Iterator[WorkList]:
    yield from _owners_papers(user)
    if has_role(user, Role.REGISTRAR):
        yield _signers_without_a_login()
    if has_role(user, Role.MEASURER):
        yield from _measurers_work(user)
    if has_role(user, Role.SAILMAKER):
        sails = Sail.objects.filter(measured_by=user).select_related("boat").order_by("-pk")
        yield WorkList(
            _("Sails I entered"),
            LinksTo(sails, lambda sail: Link(str(sail), sail.get_absolute_url(), sail.boat.name)),
            _("None yet. Find the boat, and open her sails."),
            Link(_("Find a boat"), reverse("stamboek:boats")),
            key="my-sails",
            place=Place.AT_HAND,
        )
    if has_role(user, Role.FEDERATION):
        rules = rules_of(user, Role.FEDERATION)
        yield from _applications(rules)
        yield from _certificates_to_look_at(rules)
        yield from _editions_work([rule for rule in rules if rule in this_site.current().rules])
    if has_role(user, Role.FEDERATION, Role.MEASURER):
        yield _run_out(rules_of(user, Role.FEDERATION, Role.MEASURER))
    if has_role(user, Role.FEDERATION, Role.MEASURER, Role.COMMITTEE):
        yield _inspections(user)


def _owners_papers(user: User) -> Iterator[WorkList]:
    boats = list(Boat.objects.owned_by(user))
    for boat in boats[:_MOST_CHECKLISTS]:
        links = [
            Link(paper.name, paper.url, paper.detail, paper.is_held, paper.is_pending) for paper in papers_of(boat)
        ]
        page = Link(_("Her page and all her certificates"), boat.get_absolute_url())
        yield WorkList(boat.name, links, "", page, place=Place.CHECKLIST)
    if others := boats[_MOST_CHECKLISTS:]:
        unsigned = Application.objects.filter(_IS_APPROVED_AND_OPEN, boat__in=others).exclude(_IS_SIGNED)
        yield WorkList(
            _("Sign the declaration"),
            LinksTo(unsigned.select_related("boat"), lambda item: Link(item.boat.name, item.get_absolute_url())),
            "",
            key="to-sign",
        )
        links = [Link(boat.name, boat.get_absolute_url()) for boat in others]
        yield WorkList(_("My other boats"), links, "", key="my-boats", place=Place.AT_HAND)


def _signers_without_a_login() -> WorkList:
    unsigned = Application.objects.filter(_IS_APPROVED_AND_OPEN).exclude(_IS_SIGNED)
    boats = list(unsigned.values_list("boat", flat=True))  # As a subquery, its joins could be repeated for every owner.
    held = Ownership.objects.filter(until=None, owner__user=None, boat__in=boats)
    return WorkList(
        _("Owners who must sign and have no login"),
        LinksTo(
            held.select_related("owner", "boat").order_by("pk"),
            lambda item: Link(item.owner.name, item.owner.get_absolute_url(), item.boat.name),
        ),
        "",
        key="signers-without-login",
    )


def _measurers_work(user: User) -> Iterator[WorkList]:
    own = user.measurements.filter(status__in=[Status.DRAFT, Status.RETURNED]).select_related("boat")
    yield WorkList(
        _("My measurements in progress"),
        LinksTo(own, lambda item: Link(item.boat.name, item.get_absolute_url(), item.get_status_display())),
        _("None. Choose a boat to start one."),
        Link(_("Find a boat to measure"), reverse("stamboek:boats")),
        key="my-measurements",
    )
    # Each NOT IN is read once. As joins inside the other subquery, they could be repeated for every sail number.
    bare = (
        SailNumber.objects.filter(until=None, boat__in=boats_that_can_be_rated(rules_of(user, Role.MEASURER)))
        .exclude(boat__in=Measurement.objects.values("boat"))
        .exclude(boat__in=Certificate.objects.values("boat"))
    )
    numbers = bare.select_related("boat").order_by("-pk")
    yield WorkList(
        _("Never measured, and no certificate"),
        LinksTo(numbers, lambda number: Link(number.boat.name, number.boat.get_absolute_url(), str(number))),
        _("Every boat with a sail number has been measured."),
        key="never-measured",
        place=Place.AT_HAND,
    )


def _applications(rules: list[str]) -> Iterator[WorkList]:
    submitted = Measurement.objects.filter(status=Status.SUBMITTED, rule__in=rules).select_related("boat", "measurer")
    yield WorkList(
        _("Measurements to review"),
        LinksTo(
            submitted.order_by("changed_at", "pk"),
            lambda item: Link(item.boat.name, item.get_absolute_url(), str(item.measurer)),
        ),
        _("No measurement is waiting."),
        key="to-review",
    )
    ready_first = Case(When(_IS_SIGNED & Q(fee_recorded_on__isnull=False), then=0), default=1)
    applications = Application.objects.filter(_IS_APPROVED_AND_OPEN, rule__in=rules).order_by(ready_first, "pk")
    yield WorkList(
        _("Certificates to issue"),
        LinksTo(
            applications.select_related("boat", "declared_under").prefetch_related("boat__sail_numbers"),
            lambda item: Link(item.boat.name, item.get_absolute_url(), item.next_step),
        ),
        _("No application is open."),
        key="to-issue",
    )


def _unattended(rules: Iterable[str]) -> CertificateQuerySet:
    """Each boat's latest, unless it was withdrawn or the next is on its way."""
    same = {"boat": OuterRef("boat"), "rule": OuterRef("rule")}
    return Certificate.objects.latest_per_boat().filter(
        ~Exists(Application.objects.filter(is_open=True, **same)),
        ~Exists(Measurement.objects.filter(**same).exclude(status=Status.APPROVED)),
        withdrawal=None,
        rule__in=rules,
    )


def _has_changed() -> Exists:
    last = OuterRef("last_boat_event")
    ended = BoatEvent.objects.filter(boat=OuterRef("boat"), pk__gt=last, kind__in=ENDING_EVENTS)
    return Exists(ended.filter(Q(corrects=None) | Q(corrects__gt=last)))


@Prepared
def _with_later_events() -> QuerySet[Certificate, int]:
    """From two indexes alone. Only these few are looked at further."""
    later = BoatEvent._base_manager.filter(boat=OuterRef("boat"), pk__gt=OuterRef("last_boat_event"))
    return Certificate._base_manager.filter(Exists(later)).order_by().values_list("pk", flat=True)


@Prepared
def _changed_among(keys: Any, *, rules: tuple[str, ...]) -> QuerySet[Certificate, int]:
    return _unattended(rules).filter(_has_changed(), pk__in=keys).values_list("pk", flat=True)


class _MayListOtherSails(Func):
    """False for a measurement whose list is, to the letter, that of the sails which her boat has now."""

    output_field = BooleanField()

    def __init__(self) -> None:
        super().__init__("sail_ids", "boat")

    def as_sql(self, compiler: Any, connection: Any, *args: Any, **context: Any) -> tuple[str, Any]:
        listed, boat = (compiler.compile(column)[0] for column in self.get_source_expressions())
        if connection.vendor == "postgresql":
            keys = "COALESCE(JSONB_AGG(sail.id ORDER BY sail.id), '[]')"
        else:
            keys = "'[' || COALESCE(GROUP_CONCAT(sail.id, ', '), '') || ']'"
        sails = f"certificates_sail sail WHERE sail.boat_id = {boat} AND sail.retired_on IS NULL"
        return f"{listed} <> (SELECT {keys} FROM {sails})", []  # noqa: S608


@Prepared
def _may_list_other_sails() -> QuerySet[Measurement, int]:
    """From two indexes alone, too."""
    return Measurement.objects.filter(_MayListOtherSails()).order_by().values_list("pk", flat=True)


@Prepared
def _resting_on(measurements: Any, *, rules: tuple[str, ...]) -> QuerySet[Certificate, tuple[Any, ...]]:
    certificates = _unattended(rules).filter(rule__in=KNWV_RULES, application__measurement__in=measurements)
    return certificates.values_list("pk", "boat", "boat_name", "application__measurement__sail_ids")


@Prepared
def _sails_in_use(boats: Any) -> QuerySet[Sail, tuple[int, int]]:
    return Sail.objects.filter(boat__in=boats, retired_on=None).order_by().values_list("boat", "pk")


def _with_other_sails(rules: list[str]) -> dict[int, str]:
    """The boats' names by their keys, the newest certificate first."""
    rows = sorted(_resting_on.for_all(_may_list_other_sails(), rules=tuple(rules)), reverse=True)
    wardrobes: dict[int, set[int]] = {}
    for boat, sail in _sails_in_use.for_all([row[1] for row in rows]):
        wardrobes.setdefault(boat, set()).add(sail)
    return {boat: name for _key, boat, name, listed in rows if wardrobes.get(boat, set()) != set(listed)}


def _certificates_to_look_at(rules: list[str]) -> Iterator[WorkList]:
    yield WorkList(
        _("Changed since their certificate"),
        LinksTo(
            Certificate.objects.with_validity(),
            lambda item: Link(item.boat.name, item.get_absolute_url(), validity_on(item, timezone.localdate()).cause),
            sorted(_changed_among.for_all(_with_later_events(), rules=tuple(rules)), reverse=True),
        ),
        _("No certified boat has been sold or changed."),
        key="changed",
    )
    yield WorkList(
        _("Sails changed since their certificate"),
        [Link(name, address_of("certificates:wardrobe", boat)) for boat, name in _with_other_sails(rules).items()],
        _("Every certificate lists the sails that its boat has now."),
        key="changed-sails",
    )


@Prepared
def _expired(*, rules: tuple[str, ...], day: date) -> QuerySet[Certificate, tuple[int, int]]:
    is_rated = Exists(boats_of_rated_types().filter(pk=OuterRef("boat")))
    expired = _unattended(rules).filter(~_has_changed(), is_rated, expires_on__lt=day)
    return expired.order_by("-expires_on", "pk").values_list("pk", "boat")


def _run_out(rules: list[str]) -> WorkList:
    today = timezone.localdate()
    struck = struck_off_on(today)
    return WorkList(
        _("Certificates that have run out"),
        LinksTo(
            Certificate._base_manager.only("number", "boat_name", "expires_on").order_by("-expires_on", "pk"),
            lambda item: Link(item.boat_name, item.get_absolute_url(), date_format(item.expires_on)),
            [key for key, boat in _expired(rules=tuple(rules), day=today) if boat not in struck],
        ),
        "",
        key="run-out",
    )


def _editions_work(rules: list[str]) -> Iterator[WorkList]:
    outdated = []
    ever_dated = set(RuleEdition.objects.exclude(in_force_from=None).order_by().values_list("rule", flat=True))
    for rule in (RULES[rule] for rule in rules if rule in ever_dated):
        stored = dated_editions(rule).filter(in_force_from__lte=timezone.localdate()).first()
        if stored and (due := due_for_reissue(rule.id)):
            outdated.append(Link(str(stored), effect_address(stored), _("To reissue: %(count)s") % {"count": len(due)}))
    yield WorkList(_("Editions that call for new certificates"), outdated, "")
    drafts = RuleEdition.objects.filter(in_force_from=None, rule__in=rules)
    links = [Link(str(draft), effect_address(draft), _("Draft")) for draft in drafts]
    links += [
        Link(_("Table of classes"), reverse("certificates:class_table", args=[rule]), rule_name(rule))
        for rule in KNWV_RULES
        if rule in rules
    ]
    links.append(Link(_("Yearly validation"), reverse("certificates:validation")))
    if "texel" in rules:
        links.append(Link(_("List by type"), reverse("ratings:texel_list"), "TEXEL"))
    links.append(Link(_("Do our formulas agree with theirs?"), reverse("admin:ratings_ruleedition_agreement")))
    button = Link(_("Draft an edition"), reverse("admin:ratings_ruleedition_add"))
    yield WorkList(_("Editions and tables"), links, "", button, place=Place.MENU)


def _inspections(user: User) -> WorkList:
    rules = list(RULES) if has_role(user, Role.COMMITTEE) else rules_of(user, Role.FEDERATION, Role.MEASURER)
    links = LinksTo(
        Inspection.objects.filter(certificate__rule__in=rules)
        .select_related("certificate")
        .defer("certificate__working"),
        lambda item: Link(item.certificate.boat_name, item.get_absolute_url(), item.event, is_done=item.is_passed),
    )
    may_inspect = has_role(user, Role.FEDERATION, Role.MEASURER)
    button = Link(_("Find a certificate to inspect"), reverse("certificates:certificates")) if may_inspect else None
    return WorkList(
        _("Latest inspections"), links, _("No boat has been inspected yet."), button, "inspections", Place.AT_HAND
    )
