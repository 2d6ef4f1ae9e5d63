"""Certificates that were issued elsewhere. Their ratings are taken as they stand on the paper."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import count, product

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import translation
from django.utils.formats import date_format
from django.utils.text import slugify
from django.utils.translation import gettext

from ratings.display import cited, shown, translated
from ratings.foundation.locks import take_register
from ratings.foundation.refusals import locked, save_checked
from ratings.foundation.uploads import document_type
from ratings.rules import RULES
from ratings.rules.analysis.scales import scale_of
from ratings.rules.core.rating import Rating
from ratings.rules.core.text import _
from registry.accounts.access import issuer_for, require_authority
from registry.accounts.models import Role, User
from registry.certificates import conditions, log_entries
from registry.certificates.models import Certificate, CertificatePdf, Withdrawal
from registry.certificates.models.certificate import NO_NUMBER
from registry.certificates.models.measurement import KNWV_RULES
from registry.certificates.printed_facts import facts_from_the_register
from registry.certificates.recorded import SLIP, obstacles_to_correcting_record, recorded_as
from registry.certificates.validity import ENDING_EVENTS
from registry.stamboek.actions import effective_day
from registry.stamboek.actions.days import EARLIEST_DAY
from registry.stamboek.log import differences_in, log
from registry.stamboek.models import Boat, BoatEvent

_FEW_LETTERS = 6
_MOST_DECIMALS = 4  # What a finish keeps of a rating.
# Under these rules a halfwinder or spinnaker can only add to her rated speed.
_WITH_AND_WITHOUT = {"tvf": ("TVF", "TVF_ZH"), "texel": ("TR_SPI", "TR")}
_FROM_THE_PAPER = ("own_number", "issued_on", "expires_on", "measured_on", "rating_class", "edition")
_FROM_THE_REGISTER = ("last_boat_event_id", "boat_name", "ship_type", "plaquette", "sail_number", "owner", "owner_name")


@dataclass(frozen=True)
class Paper:
    """What stands on the certificate. `ratings` are by the rule's symbols, and `edition` is in its issuer's words."""

    rule: str
    number: str
    issued_on: date
    ratings: Mapping[str, Decimal]
    expires_on: date | None = None
    rating_class: str = ""  # Under the KNWV rules, that of her sail number if it is left out.
    edition: str = ""
    measured_on: date | None = None
    is_dated: bool = True  # If not, its date of issue is unknown, and `issued_on` is only the day it counts from.


@transaction.atomic
def record_certificate(boat: Boat, paper: Paper, *, by: User, scan: bytes | None = None) -> Certificate:
    """It needs no measurement, signature or fee, and from then on counts and ends as any other does."""
    require_authority(by, paper.rule, Role.FEDERATION)
    take_register()  # Nothing else keeps two boats from getting one number at once.
    boat = locked(boat)
    if paper.rule not in boat.rules_on_paper:
        raise ValidationError({"rule": gettext("A boat of her type is not certified under this rule.")})
    if (sail_number := boat.sail_number) is None:
        raise ValidationError(cited(gettext("She has no sail number yet (A.8.1)."), paper.rule in KNWV_RULES))
    conditions.refuse_on(conditions.obstacles_in_the_register(boat, effective_day(None)))
    previous = Certificate.objects.filter(boat=boat, rule=paper.rule).latest_per_boat().first()
    certificate = Certificate(
        boat=boat,
        supersedes=previous,
        **facts_from_the_register(boat),
        rating_class=sail_number.insignia if paper.rule in KNWV_RULES else "",
    )
    _copy(paper, certificate, after=previous)
    if previous and not hasattr(previous, "withdrawal") and _is_same_paper(previous, certificate):
        message = gettext("Certificate %(number)s has been recorded for %(boat)s.")
        raise ValidationError({"number": message % {"number": previous, "boat": boat.name}})
    _store(certificate, by, scan)
    recorded = log_entries.recorded(certificate)
    log(by, boat, recorded, differences_in({}, dict(certificate.offered_ratings)))
    return certificate


@transaction.atomic
def correct_record(slip: Certificate, paper: Paper, *, reason: str, by: User, scan: bytes | None = None) -> Certificate:
    """Record the same paper again, in the place of a record with a slip in it. Its scan stays unless one is given.

    What has ended the one ends the other. Finishes keep their rating until their race committee takes the new one.
    """
    require_authority(by, slip.rule, Role.FEDERATION)
    take_register()
    boat, slip, reason = locked(slip.boat), locked(slip), reason.strip()
    conditions.refuse_on(obstacles_to_correcting_record(slip))
    if paper.rule != slip.rule:
        raise ValidationError(gettext("A record keeps its rule. Withdraw it, and record the paper anew."))
    if not 0 < len(reason) <= 300:
        raise ValidationError({"reason": gettext("Say what was wrong, in at most 300 characters.")})
    kept = {name: getattr(slip, name) for name in _FROM_THE_REGISTER}
    certificate = Certificate(boat=boat, supersedes=slip, appendix={SLIP: reason}, **kept)
    certificate.rating_class = slip.rating_class if slip.is_knwv else ""
    _copy(paper, certificate, after=_paper_before(slip))
    stored = CertificatePdf.objects.filter(certificate=slip).first()
    old_scan = bytes(stored.content) if stored else None
    if paper_of(slip) == paper_of(certificate) and scan in (None, old_scan):
        raise ValidationError(gettext("Nothing differs from the record as it stands."))
    _store(certificate, by, old_scan if scan is None else scan)
    if certificate.issued_on > slip.issued_on:  # Being superseded would leave it valid on the days between.
        save_checked(Withdrawal(certificate=slip, day=slip.issued_on, reason=reason, recorded_by=by))
    differences = differences_in(_as_logged(slip), _as_logged(certificate))
    log(by, boat, _("Record of meetbrief %(number)s corrected", number=str(certificate)), differences)
    return certificate


def paper_of(certificate: Certificate) -> Paper:
    """A recorded certificate, as it would be recorded again."""
    facts = {name: getattr(certificate, name) for name in ("rule", "ratings", *_FROM_THE_PAPER[1:])}
    return Paper(number=certificate.own_number, is_dated=certificate.date_of_issue is not None, **facts)


def _copy(paper: Paper, certificate: Certificate, *, after: Certificate | None) -> None:
    certificate.rule, certificate.own_number = paper.rule, " ".join(paper.number.split())
    _check_number(certificate)
    _check_days(paper, after)
    _check_events(certificate, paper.issued_on)
    certificate.issued_on, certificate.expires_on = paper.issued_on, paper.expires_on
    certificate.measured_on, certificate.edition = paper.measured_on, paper.edition.strip()
    certificate.rating_class = _class_of(paper) or certificate.rating_class
    certificate.offered_ratings = _offered(paper)
    certificate.appendix |= {} if paper.is_dated else {"undated": True}


def _store(certificate: Certificate, by: User, scan: bytes | None) -> None:
    if scan is not None:
        document_type(scan, field="scan")
    no_working = Rating(certificate.rule, certificate.edition, {}, certificate.rating_class or None, {}, ())
    known_as = certificate.sail_number if certificate.own_number == NO_NUMBER else certificate.own_number
    certificate.number, certificate.working = _free_number(known_as), no_working.to_json()
    certificate.issued_by, certificate.issuer_name = by, issuer_for(by, certificate.rule).name
    save_checked(certificate)
    if scan is not None:
        CertificatePdf.store(certificate, "", scan)


def _is_same_paper(one: Certificate, other: Certificate) -> bool:
    return one.is_recorded and paper_of(one) == paper_of(other)


def _paper_before(slip: Certificate) -> Certificate | None:
    """Earlier records of the same paper do not count: their dates can be the slip."""
    while SLIP in slip.appendix and slip.supersedes:
        slip = slip.supersedes
    return slip.supersedes


@translation.override(None)
def _as_logged(certificate: Certificate) -> dict[str, object]:
    fields = [field for field in Certificate._meta.concrete_fields if field.name in _FROM_THE_PAPER]
    facts = {str(field.verbose_name): field.value_from_object(certificate) for field in fields}
    return facts | {"issued on": certificate.date_of_issue} | dict(certificate.offered_ratings)


def _check_number(certificate: Certificate) -> None:
    number = certificate.own_number
    if not (0 < len(number) <= 40 and number.isprintable()):
        raise ValidationError({"number": gettext("Give its number, in at most 40 characters.")})
    if not _may_be_recorded(number):
        return
    # Some issuers keep a boat's number when they renew her paper. One recorded for the wrong boat is withdrawn.
    same = recorded_as(number).filter(rule=certificate.rule).exclude(boat=certificate.boat)
    if taken := next((item for item in same if not hasattr(item, "withdrawal")), None):
        message = gettext("Certificate %(number)s has been recorded for %(boat)s.")
        raise ValidationError({"number": message % {"number": number, "boat": taken.boat_name}})


def _may_be_recorded(number: str) -> bool:
    """A search that ignores case reads every row. If there are few ways to write the number, the index rules it out."""
    if not number.isascii() or sum(map(str.isalpha, number)) > _FEW_LETTERS:
        return True
    spellings = product(*(sorted({each.upper(), each.lower()}) for each in number))
    return Certificate.objects.filter(own_number__in=list(map("".join, spellings))).exists()


def _check_days(paper: Paper, previous: Certificate | None) -> None:
    day = effective_day(paper.issued_on, not_before=EARLIEST_DAY, field="issued_on")
    if paper.expires_on and not day <= paper.expires_on <= date(2200, 1, 1):
        raise ValidationError({"expires_on": gettext("Check this date against the date of issue.")})
    if paper.measured_on and not EARLIEST_DAY <= paper.measured_on <= day:
        raise ValidationError({"measured_on": gettext("Check this date against the date of issue.")})
    # A paper that was recorded for the wrong boat, and withdrawn, must not keep her own out.
    while previous and previous.is_recorded and hasattr(previous, "withdrawal") and day < previous.issued_on:
        previous = _paper_before(previous)
    if previous and day < previous.issued_on:
        message = gettext("She has a later certificate: %(number)s, of %(day)s.")
        raise ValidationError({"issued_on": message % {"number": previous, "day": date_format(previous.issued_on)}})


def _check_events(certificate: Certificate, day: date) -> None:
    """Validity looks only at events that come after the record, so none of the earlier ones may have ended it."""
    boat = certificate.boat
    for event in boat.events.filter(kind__in=ENDING_EVENTS, day__gt=day):
        if event.place > certificate.last_boat_event_id:
            continue
        # Her first number here only brings the register up to date with her sail.
        if event.kind != BoatEvent.Kind.SAIL_NUMBER or event.before:
            message = gettext("A certificate of that date ended on %(day)s: %(event)s.")
            facts = {"day": date_format(event.day), "event": event.get_kind_display()}
            raise ValidationError({"issued_on": message % facts})
    if boat.striking_on(day):
        message = gettext("She was struck from the stamboek on that day (A.11.1 f).")
        raise ValidationError({"issued_on": cited(message, boat.is_dutch)})


def _class_of(paper: Paper) -> str:
    typed, known = paper.rating_class.strip(), {name.upper(): name for name in RULES[paper.rule].classes}
    if typed and typed.upper() not in known:
        raise ValidationError({"rating_class": gettext("There is no class %(name)s.") % {"name": typed}})
    return known.get(typed.upper(), "")


def _offered(paper: Paper) -> list[list[str]]:
    rule = RULES[paper.rule]
    if not paper.ratings or paper.ratings.keys() - rule.ratings.keys():
        names = ", ".join(map(translated, rule.ratings.values()))
        raise ValidationError(
            gettext("Give at least one of her ratings under this rule: %(names)s.") % {"names": names}
        )
    low, high = scale_of(rule.id)
    for symbol, figure in paper.ratings.items():
        if not (figure.is_finite() and low <= float(figure) <= high and figure == round(figure, _MOST_DECIMALS)):
            message = gettext("A rating under this rule is from %(low)s to %(high)s, with at most four decimals.")
            raise ValidationError({symbol: message % {"low": shown(low), "high": shown(high)}})
    with_sail, without = (paper.ratings.get(symbol) for symbol in _WITH_AND_WITHOUT.get(rule.id, ("", "")))
    if with_sail and without and rule.time_factor(with_sail) < rule.time_factor(without):
        raise ValidationError(gettext("She is rated slower with her extra sail than without. Are the two swapped?"))
    return [[symbol, f"{paper.ratings[symbol]:f}"] for symbol in rule.ratings if symbol in paper.ratings]


def _free_number(own_number: str) -> str:
    """For its address. The R keeps it apart from our own series, and a renewed paper gets a suffix."""
    # Long numbers differ at their end.
    stem = f"R-{slugify(re.sub('[/.]', '-', own_number))[-13:].strip('-').upper()}".rstrip("-")
    if not Certificate.objects.filter(number=stem).exists():  # By the index, where the search below reads every row.
        return stem
    taken = set(Certificate.objects.filter(number__startswith=stem).values_list("number", flat=True))
    candidates = (stem if turn == 1 else f"{stem}-{turn}" for turn in count(1))
    return next(number for number in candidates if number not in taken)
