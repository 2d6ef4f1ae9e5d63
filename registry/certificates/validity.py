"""Whether a certificate was valid on a day, derived from dated events (A.11.1)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date, timedelta

from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ratings.foundation.prepared import all_of
from registry.certificates.models import Certificate
from registry.certificates.models.history import read_later_events
from registry.certificates.models.validation import SeasonStanding, StandingsColumn, Validation, read_standings
from registry.stamboek.models import Boat, BoatEvent

Kind = BoatEvent.Kind
_AT_HAND = "_certificates_at_hand"
ENDS_WITH_AGE = "ends_with_age"  # In the appendix of a certificate whose last day follows from her age.


class State(models.TextChoices):
    VALID = "valid", _("Valid")
    LIMITED = "limited", _("Limited")
    NOT_YET_ISSUED = "not_yet_issued", _("Not yet issued")
    NOT_VALIDATED = "not_validated", _("Not validated")
    CHANGED = "changed", _("Data changed")
    EXPIRED = "expired", _("Expired")
    ALTERED = "altered", _("Altered")
    DISPENSATION_LAPSED = "dispensation_lapsed", _("Dispensation lapsed")
    OUTSIDE_CRITERIA = "outside_criteria", _("Outside the Criteria")
    STRUCK_OFF = "struck_off", _("Struck off")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    SUPERSEDED = "superseded", _("Superseded")


_DATA = (Kind.NAME, Kind.SHIP_TYPE, Kind.DESIGN, Kind.PLAQUETTE, Kind.SAIL_NUMBER, Kind.SOLD, Kind.OWNER_NAME)
# The events that end a certificate. Putting the matter right later does not bring it back (A.12).
ENDING_EVENTS: dict[str, tuple[State, str]] = {
    **dict.fromkeys(_DATA, (State.CHANGED, "a")),
    Kind.ALTERED: (State.ALTERED, "c"),
    Kind.DISPENSATION_ENDED: (State.DISPENSATION_LAPSED, "d"),
    Kind.FAILS_CRITERIA: (State.OUTSIDE_CRITERIA, "e"),
    Kind.STRUCK_OFF: (State.STRUCK_OFF, "f"),
    Kind.LAPSED: (State.STRUCK_OFF, "f"),
}
# Grounds (b) to (f), after which a limited certificate may be issued.
LIMITABLE = {State.EXPIRED, State.ALTERED, State.DISPENSATION_LAPSED, State.OUTSIDE_CRITERIA, State.STRUCK_OFF}


@dataclass(frozen=True)
class Validity:
    state: State
    since: date  # The first day in this state; for a certificate not yet issued, the day it will be.
    article: str = ""
    cause: StrOrPromise = ""

    @property
    def is_valid(self) -> bool:
        return self.state is State.VALID

    @property
    def is_in_force(self) -> bool:
        """Valid or limited. On a limited certificate the race committee decides whether she starts."""
        return self.state in (State.VALID, State.LIMITED)

    @property
    def still_stands(self) -> bool:
        """In force, or lacking only the season's validation, which ends nothing."""
        return self.is_in_force or self.state is State.NOT_VALIDATED

    @property
    def explanation(self) -> str:
        cause = f"{self.cause} ({self.article})" if self.article else self.cause
        facts = {"day": date_format(self.since), "cause": cause}
        if self.is_valid:
            return gettext("Valid since %(day)s.") % facts
        if self.state is State.NOT_YET_ISSUED and self.cause:
            return gettext("%(cause)s, so it counts here only from %(day)s.") % facts
        if self.state is State.NOT_YET_ISSUED:
            return gettext("Not issued until %(day)s.") % facts
        if self.state is State.NOT_VALIDATED:
            message = gettext("Not validated for %(year)s. She may race once the federation has validated it.")
            return message % {"year": self.since.year}
        if self.state is State.LIMITED:
            return gettext("Limited since %(day)s. %(cause)s.") % facts
        return gettext("Not valid since %(day)s. %(cause)s.") % facts


def end_of_term(measured_on: date, years: int) -> date:
    """The last valid day: the anniversary itself, or 28 February for a measurement on the 29th."""
    if (measured_on.month, measured_on.day) == (2, 29):
        measured_on -= timedelta(days=1)
    return measured_on.replace(year=measured_on.year + years)


def ends_with_her_age(certificate: Certificate) -> bool:
    return bool(certificate.appendix.get(ENDS_WITH_AGE)) and not certificate.limitation


def _cited(certificate: Certificate, validity: Validity) -> Validity:
    """The other rules do not say what ends a certificate. Theirs end on the same grounds, under no article."""
    return validity if certificate.is_knwv else replace(validity, article="")


def endings(certificate: Certificate) -> Iterator[Validity]:
    """Every ground on which it ends or will end, each with its first day."""
    return (_cited(certificate, ending) for ending in _endings(certificate))


def _history(certificate: Certificate) -> tuple[date | None, list[tuple[str, date]], date | None]:
    """The day of its withdrawal, the kind and day of her later events, and the day on which it was superseded."""
    columns = vars(certificate)
    if "later_events" in columns:  # See `for_lists`.
        return columns["withdrawn_on"], read_later_events(columns["later_events"]), columns["superseded_on"]
    events = all_of(certificate.boat.events)
    return (
        certificate.withdrawal.day if hasattr(certificate, "withdrawal") else None,
        [(event.kind, event.day) for event in events if event.place > certificate.last_boat_event_id],
        certificate.successor.issued_on if hasattr(certificate, "successor") else None,
    )


def _endings(certificate: Certificate) -> Iterator[Validity]:
    withdrawn_on, later_events, superseded_on = _history(certificate)
    if withdrawn_on:
        yield Validity(State.WITHDRAWN, withdrawn_on, "A.11.1 g", _("Withdrawn by the federation"))
    for kind, day in later_events:
        if kind in ENDING_EVENTS:
            (state, letter), since = ENDING_EVENTS[kind], max(day, certificate.issued_on)
            yield Validity(state, since, f"A.11.1 {letter}", str(Kind(kind).label))
            if kind == Kind.SOLD and certificate.appendix.get("dispensations"):
                yield Validity(
                    State.DISPENSATION_LAPSED, since, "A.11.1 d", _("A dispensation does not pass to a buyer")
                )
    if certificate.expires_on:
        since = certificate.expires_on + timedelta(days=1)
        if certificate.limitation:
            yield Validity(State.EXPIRED, since, "A.11.1 i", _("The time it was given for has run out"))
        elif ends_with_her_age(certificate):
            yield Validity(State.EXPIRED, since, cause=_("Her allowance for age has changed"))
        else:
            yield Validity(State.EXPIRED, since, "A.11.1 b", _("The term of the measurement has run out"))
    if superseded_on:
        yield Validity(State.SUPERSEDED, superseded_on, "A.11.1 h", _("A newer certificate was issued"))


def grounds_on(certificate: Certificate, day: date) -> list[Validity]:
    """All the grounds that have ended it by that day, the first first."""
    return sorted((ending for ending in endings(certificate) if ending.since <= day), key=lambda ending: ending.since)


def season_standings(certificate: Certificate) -> list[SeasonStanding]:
    """For each season that asks for its validation, the earliest first. The year of its issue never does."""
    if hasattr(certificate, "standings"):
        column = certificate.standings
    else:  # Just made, or reached from another row.
        column = Certificate.objects.filter(pk=certificate.pk).values_list(StandingsColumn(), flat=True).first()
    # A copy with a corrected spelling is no new certificate.
    first_issued_on = date.fromisoformat(certificate.appendix.get("first_issued_on", str(certificate.issued_on)))
    first_year = first_issued_on.year + (certificate.date_of_issue is not None)  # An undated paper may be years old.
    return [standing for standing in read_standings(column) if standing.year >= first_year]


def standing_in(certificate: Certificate, year: int) -> SeasonStanding | None:
    return next((standing for standing in season_standings(certificate) if standing.year == year), None)


def validity_on(certificate: Certificate, day: date) -> Validity:
    """Of several grounds, the one that ended it first is given."""
    if day < certificate.issued_on:
        cause = "" if certificate.date_of_issue else _("Its date of issue is unknown")
        return Validity(State.NOT_YET_ISSUED, certificate.issued_on, cause=cause)
    if grounds := grounds_on(certificate, day):
        return grounds[0]
    since = certificate.issued_on
    for standing in season_standings(certificate):
        next_season = date(standing.year + 1, 1, 1)
        races_again = min(standing.validated_on or next_season, next_season)
        if standing.required_from <= day < races_again:
            return Validity(State.NOT_VALIDATED, standing.required_from, cause=State.NOT_VALIDATED.label)
        if standing.required_from < races_again <= day:
            since = races_again
    if certificate.limitation:
        cause = _("The race committee decides whether to admit her")
        return _cited(certificate, Validity(State.LIMITED, since, "A.11.1 i", cause))
    return Validity(State.VALID, since)


def certificate_on(boat: Boat, rule: str, day: date) -> Certificate | None:
    """The one that speaks for that day, valid or not: the last issued by then, or else her first."""
    hers = vars(boat).get(_AT_HAND, {}).get(rule)
    if hers is None:
        hers = list(Certificate.objects.filter(boat=boat, rule=rule).with_validity())
    return next((each for each in hers if each.issued_on <= day), hers[-1] if hers else None)


@contextmanager
def certificates_at_hand(boats: Sequence[Boat], rule: str) -> Iterator[None]:
    """For reading a whole fleet: meanwhile `certificate_on` asks the database nothing about these very instances."""
    held = defaultdict(list)
    for certificate in Certificate.objects.filter(boat__in=boats, rule=rule).with_validity():
        held[certificate.boat_id].append(certificate)
    for boat in boats:
        vars(boat)[_AT_HAND] = {rule: held[boat.pk]}
    try:
        yield
    finally:
        for boat in boats:
            vars(boat).pop(_AT_HAND, None)


def days_of_becoming_valid(boat: Boat, rule: str, after: date, last: date) -> list[date]:
    """The days in that period on which a certificate of hers was issued or validated, in order."""
    issued = Certificate.objects.filter(boat=boat, rule=rule, issued_on__gt=after, issued_on__lte=last)
    validated = Validation.objects.filter(certificate__boat=boat, certificate__rule=rule, day__gt=after, day__lte=last)
    days = issued.order_by().values_list("issued_on", flat=True).union(validated.values_list("day", flat=True))
    return sorted(days)


def valid_certificates(rule: str, day: date, *, with_working: bool = False) -> list[Certificate]:
    """All that were in force under this rule on that day, limited ones included, the oldest first."""
    return list(each_valid_certificate(rule, day, with_working=with_working))


def each_valid_certificate(
    rule: str, day: date, *, with_working: bool = False, only: Sequence[str] = ()
) -> Iterator[Certificate]:
    """The same, with only a few hundred in memory at a time. Naming the `only` fields needed makes it much quicker."""
    candidates = Certificate.objects.filter(rule=rule, issued_on__lte=day).exclude(successor__issued_on__lte=day)
    candidates = (candidates.for_lists(*only) if only else candidates.with_validity()).order_by("pk")
    if with_working:
        candidates = candidates.defer(None)
    return (item for item in candidates.iterator(chunk_size=300) if validity_on(item, day).is_in_force)
