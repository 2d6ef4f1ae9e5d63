"""Recording the certificate that a row of boats describes, once."""

from datetime import date

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext

from ratings.display import name_of, translated, with_decimal_mark
from ratings.rules.core.text import Text, _
from registry.accounts.access import require_role
from registry.accounts.models import Role, User
from registry.certificates.actions.recording import Paper, record_certificate
from registry.certificates.actions.setting_aside import set_aside
from registry.certificates.importing.paper_columns import Listed
from registry.certificates.models import Certificate
from registry.certificates.models.certificate import NO_NUMBER
from registry.certificates.validity import ENDING_EVENTS
from registry.stamboek.models import Boat, BoatEvent


def take_paper(boat: Boat, listed: Listed, by: User) -> list[str]:
    """Says what it did, which is nothing if she has that certificate already, whatever became of it."""
    if not listed.is_a_paper:
        return []
    rules = listed.rules(boat)
    held = list(Certificate.objects.filter(boat=boat, rule__in=rules).select_related("withdrawal").defer("working"))
    if any(_is_described(certificate, listed) for certificate in held):
        return []
    if why := why_it_cannot_count(boat, listed):
        return _set_aside(boat, listed, why, by)
    require_role(by, Role.FEDERATION)
    rule, today = rules[0], timezone.localdate()
    previous = next((certificate for certificate in held if certificate.rule == rule), None)
    _check_it_is_newer(boat, listed, previous)
    paper = Paper(
        rule=rule,
        number=listed.certificate_number or NO_NUMBER,
        # Without a date, all that is sure is that it holds today, or held on its last day.
        issued_on=listed.issued_on or min(today, listed.expires_on or today),
        is_dated=listed.issued_on is not None,
        ratings=listed.ratings_under(rule),
        expires_on=listed.expires_on,
        rating_class=listed.rating_class,
        edition=listed.edition,
        measured_on=listed.measured_on,
    )
    try:
        certificate = record_certificate(boat, paper, by=by)
    except ValidationError as refusal:
        if "number" in getattr(refusal, "error_dict", ()):
            raise ValidationError({"certificate_number": refusal.messages}) from refusal
        raise
    return _in_words(certificate, previous)


def _is_described(certificate: Certificate, listed: Listed) -> bool:
    """All that the row says is true of it."""
    texts = [(listed.rating_class, certificate.rating_class), (listed.edition, certificate.edition)]
    days = [(listed.expires_on, certificate.expires_on), (listed.measured_on, certificate.measured_on)]
    return (
        listed.ratings_under(certificate.rule).items() <= certificate.ratings.items()
        and (not listed.certificate_number or _has_number(certificate, listed))
        and all(said.casefold() in ("", stored.casefold()) for said, stored in texts)
        and all(said in (None, stored) for said, stored in days)
        and (listed.issued_on is None or _may_be_of(certificate, listed.issued_on))
    )


def _may_be_of(certificate: Certificate, day: date) -> bool:
    return day == certificate.issued_on if certificate.date_of_issue else day <= certificate.issued_on


def _has_number(certificate: Certificate, listed: Listed) -> bool:
    return listed.certificate_number.casefold() in (str(certificate).casefold(), certificate.number.casefold())


def why_it_cannot_count(boat: Boat, listed: Listed) -> Text | None:
    if not listed.has_rating:
        return _("A listed meetbrief was not recorded, as it has no rating")
    if not boat.is_entered_on(timezone.localdate()):
        return _("A listed meetbrief was not recorded, as her entry has lapsed or she is struck off")
    if boat.sail_number is None:
        return _("A listed meetbrief was not recorded, as she has no sail number")
    return None


def _set_aside(boat: Boat, listed: Listed, why: Text, by: User) -> list[str]:
    figures = listed.ratings_under(listed.rules(boat)[0])
    # The log translates these when it shows them.
    facts = {"number": listed.certificate_number, "issued on": listed.issued_on}
    facts |= {"valid up to and including": listed.expires_on}
    if not set_aside(boat, {**figures, **facts}, why=why, by=by):
        return []
    ratings = [f"{name_of(symbol)} {with_decimal_mark(figure)}" for symbol, figure in figures.items()]
    shown = ", ".join(filter(None, [listed.certificate_number, *ratings]))
    return [f"{translated(why)}{f': {shown}' if shown else ''}.", gettext("It is kept under “Who changed what”.")]


def _check_it_is_newer(boat: Boat, listed: Listed, previous: Certificate | None) -> None:
    """An old list, or a slip in a new one, must not push aside the rating that she races on."""
    if previous is None:
        endings = boat.events.filter(kind__in=ENDING_EVENTS).exclude(kind=BoatEvent.Kind.SAIL_NUMBER, before="")
        if not listed.issued_on and (ending := endings.first()):
            message = gettext("Give the date of issue: a meetbrief from before %(day)s has ended (%(event)s).")
            facts = {"day": date_format(ending.day), "event": ending.get_kind_display()}
            raise ValidationError({"issued_on": message % facts})
        return
    if previous.is_recorded and hasattr(previous, "withdrawal"):
        return
    if listed.issued_on:
        is_another = bool(listed.certificate_number) and not _has_number(previous, listed)
        is_newer = listed.issued_on != previous.issued_on or is_another  # The action refuses an earlier one.
    else:
        is_newer = bool(listed.expires_on and previous.expires_on and listed.expires_on > previous.expires_on)
    if not is_newer:
        message = gettext(
            "She has meetbrief %(number)s (%(ratings)s), and this row says otherwise. "
            "Give a newer one its date of issue. A slip in hers is put right on its own page."
        )
        raise ValidationError(message % {"number": previous, "ratings": _ratings(previous)})


def _ratings(certificate: Certificate) -> str:
    return ", ".join(f"{name_of(symbol)} {with_decimal_mark(figure)}" for symbol, figure in certificate.offered_ratings)


def _in_words(certificate: Certificate, previous: Certificate | None) -> list[str]:
    facts = {"number": certificate, "rule": certificate.get_rule_display(), "ratings": _ratings(certificate)}
    said = [gettext("Meetbrief %(number)s (%(rule)s): %(ratings)s.") % facts]
    if certificate.own_number == NO_NUMBER:
        said.append(gettext("Its own number is unknown."))
    if certificate.date_of_issue is None:
        message = gettext("Its date of issue is unknown, so it counts from %(day)s.")
        said.append(message % {"day": date_format(certificate.issued_on)})
    if certificate.expires_on is None:
        said.append(gettext("It has no date of expiry."))
    elif certificate.expires_on < timezone.localdate():
        said.append(gettext("It ran out on %(day)s.") % {"day": date_format(certificate.expires_on)})
    else:
        said.append(gettext("Valid up to and including %(day)s.") % {"day": date_format(certificate.expires_on)})
    if previous:
        said.append(gettext("It supersedes meetbrief %(number)s.") % {"number": previous})
    return said
