"""How a regatta's cases stand, and their words for a notice or a mail."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from ratings.display import with_decimal_mark
from regattas.board.time_limits import TimeLimits
from regattas.models import Case, Decision, Regatta
from regattas.models.cases import moment_of
from regattas.results.document import duration
from regattas.results.loose_ends import loose_ends


@dataclass(frozen=True)
class Standing:
    case: Case
    limit: datetime | None
    is_late: bool


def standing_of(case: Case, limits: TimeLimits) -> Standing:
    return Standing(case, limits.for_case(case), limits.is_late(case))


def standings(limits: TimeLimits) -> list[Standing]:
    """The open cases first, and the newest first among each."""
    cases = Case.objects.filter(regatta=limits.regatta).in_full()
    return [standing_of(case, limits) for case in sorted(cases, key=lambda case: case.decision is not None)]


def count_open_cases(regatta: Regatta) -> int:
    return Case.objects.filter(regatta=regatta).open().count() if loose_ends(regatta).cases else 0


def filed_by(*emails: str) -> QuerySet[Case]:
    """The cases that hold the contact details of the person with these addresses."""
    theirs = Q(pk=None)
    for email in filter(None, emails):
        theirs |= Q(contact_email__iexact=email)
    return Case.objects.filter(theirs)


def moment_in_words(moment: datetime) -> str:
    return date_format(timezone.localtime(moment), "DATETIME_FORMAT")


def summary(case: Case) -> str:
    return " · ".join(filter(None, [case.race_name, case.between]))


def _number(points: Decimal | str | None) -> str:
    return "" if points is None else with_decimal_mark(f"{Decimal(points).normalize():f}")


def _finish_in_words(finish: dict[str, Any]) -> str:
    if at := moment_of(finish):
        return _("finished at %(time)s") % {"time": f"{timezone.localtime(at):%H:%M:%S}"}
    if finish["seconds"]:
        return _("%(time)s elapsed") % {"time": duration(Fraction(finish["seconds"]))}
    return _("place %(place)s") % finish


def changes_in_words(decision: Decision) -> list[str]:
    scorings = {str(fleet.pk): fleet.name for fleet in decision.case.regatta.fleets.all()}
    lines = []
    for change in decision.changes.select_related("entry", "race"):
        score = f"{change.code} {_number(change.points)}".strip() or _("scored on her finish")
        if finish := change.given_finish:
            codes = " ".join(change.after["codes"]) if change.keeps_codes else change.code and score
            score = ", ".join(filter(None, [_finish_in_words(finish), codes]))
        given = change.points_elsewhere
        elsewhere = "; ".join(f"{name}: {_number(given[key])}" for key, name in scorings.items() if key in given)
        lines.append(f"{change}: {score}" + (f" ({elsewhere})" if elsewhere else ""))
    return lines


def decision_in_words(decision: Decision) -> str:
    """For the public. A changed score cannot be kept from them, since it shows in the results."""
    parts = [f"{decision.get_outcome_display()}.", "\n".join(changes_in_words(decision))]
    if not decision.is_confidential:
        headed = ((_("Facts found"), decision.facts), (_("Conclusion and rules"), decision.conclusion))
        parts += [f"{heading}:\n{text}" for heading, text in headed if text]
    return "\n\n".join(filter(None, parts))
