"""Fetches what the certificate list and a boat's page show, with as little work for each row as will do."""

from collections.abc import Iterable
from functools import cache
from html import escape
from itertools import groupby
from typing import Any

from django.db.models import F, Func, Q, QuerySet
from django.utils import timezone
from django.utils.formats import date_format, get_format
from django.utils.html import format_html
from django.utils.safestring import SafeString

from ratings.display import name_of
from ratings.foundation.prepared import Prepared
from ratings.rules import RULES
from ratings.rules.core.rating import Rating
from ratings.rules.core.rule import Rule
from registry.certificates.models import Certificate, Dispensation
from registry.certificates.models.certificate import CertificateQuerySet
from registry.certificates.recorded import recorded_as
from registry.certificates.validity import State, validity_on
from registry.stamboek.models import Boat
from registry.stamboek.models.kinds import own_type_name, type_label

_NUMBERS = ("number", "own_number")


@cache
def _latest() -> CertificateQuerySet:
    return Certificate.objects.latest_per_boat()


def latest() -> CertificateQuerySet:
    """`latest_per_boat`, built once and copied."""
    return _latest().all()


@Prepared
def _first_certificates(*, rule: str) -> QuerySet[Certificate, int]:
    firsts = Certificate._base_manager.filter(Q(rule=rule) if rule else Q(), supersedes=None).order_by()
    return firsts.values_list(Func("pk", template="COUNT(*)"), flat=True)


def count_latest(rule: str = "") -> int:
    """Each chain of certificates has one last and one first, and an index holds the firsts."""
    return _first_certificates(rule=rule)[0]


def found_by(query: str) -> CertificateQuerySet:
    """The latest of the boats that it finds, and any certificate with that number."""
    of_boats = latest().filter(boat__in=Boat.objects.search(query)).values("pk")
    papers = list(recorded_as(query).filter(own_number__gt="").order_by().values_list("pk", flat=True))  # By index.
    return Certificate.objects.filter(Q(pk__in=of_boats) | Q(number=query) | Q(pk__in=papers))


@Prepared
def listed_certificates(keys: Any) -> QuerySet[Certificate]:
    shown = ("boat_name", "sail_number", "rating_class", "is_self_measured", "offered_ratings")
    certificates = Certificate.objects.filter(pk__in=keys).for_lists(*_NUMBERS, *shown).order_by()
    return certificates.annotate(present_type=F("boat__ship_type"), present_design=F("boat__design"))


@Prepared
def certificates_of(boat: Any) -> QuerySet[Certificate]:
    return Certificate.objects.filter(boat=boat).for_lists(*_NUMBERS, "owner")


@Prepared
def last_issued() -> QuerySet[Certificate]:
    return latest().for_lists(*_NUMBERS, "boat_name", "sail_number").order_by("-issued_on", "-pk")[:5]


@Prepared
def last_calculated() -> QuerySet[Certificate]:
    return latest().calculated().select_related("boat").order_by("-issued_on", "-pk")[:1]


@Prepared
def dispensations_of(boat: Any) -> QuerySet[Dispensation]:
    return Dispensation.objects.filter(boat=boat).select_related("ownership")


@Prepared
def _latest_inputs(boat: Any) -> QuerySet[Certificate, tuple[str, Any]]:
    return Certificate.objects.filter(boat=boat).calculated().values_list("rule", "working__inputs")[:1]


def measured_on_latest(boat: int) -> Rating | None:
    """Only its rule and inputs, which are a small part of the working."""
    return next((Rating(rule, "", inputs, None, {}, ()) for rule, inputs in _latest_inputs(boat)), None)


def _state(state: State) -> SafeString:
    """As `certificates/_state.html`."""
    look = {State.VALID: "good", State.LIMITED: "doubt"}.get(state, "bad")
    return format_html('<span class="state {}">{}</span>', look, state.label)


def _around_figure(rule: str, symbol: str) -> tuple[str, str]:
    """A rule's usual rating can stand without its symbol."""
    if symbol == next(iter(RULES[rule].ratings)):
        return "<b>", "</b>"
    return format_html("<small>{} ", name_of(symbol)), "</small>"


def grouped_rows(certificates: Iterable[Any]) -> list[tuple[Rule, str, list[tuple[object, ...]]]]:
    """By rule and class, what the list shows of `listed_certificates`. A template takes much longer to work it out."""
    today, mark = timezone.localdate(), get_format("DECIMAL_SEPARATOR")
    # Many rows have the same words.
    label_of, day_of, state_of, around = cache(type_label), cache(date_format), cache(_state), cache(_around_figure)

    def figures(item: Certificate) -> SafeString:
        parts = (
            escape(figure.replace(".", mark)).join(around(item.rule, symbol)) for symbol, figure in item.shown_ratings
        )
        return SafeString("".join(parts))

    def row(item: Any) -> tuple[object, ...]:
        return (
            item.number,
            item.get_absolute_url(),
            item.boat_name,
            item.sail_number,
            own_type_name(item.present_type, item.present_design) or label_of(item.present_type),
            item.is_self_measured,
            item if item.is_recorded else None,
            figures(item),
            str(item),
            day_of(item.date_of_issue) if item.date_of_issue else "—",
            state_of(validity_on(item, today).state),
        )

    groups = groupby(certificates, lambda item: (item.rule, item.rating_class))
    return [(RULES[rule], name, list(map(row, items))) for (rule, name), items in groups]
