"""Freezing results, and the tjalken's list of factors."""

from collections.abc import Collection
from datetime import date, datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from regattas.actions.events import take
from regattas.actions.subscriptions import mail_results
from regattas.models import Finish, Publication, Regatta, TvpList, WholeRegatta
from regattas.results.calculating import Calculation
from regattas.results.document import Document, is_same, overview_of
from regattas.results.doubts import obstacles_in
from regattas.results.unpublished import fingerprint
from regattas.season.tvp import proposals
from registry.accounts.access import require_role
from registry.accounts.models import Role, User
from registry.stamboek.actions import effective_day


@transaction.atomic
def publish_results(regatta: Regatta, *, by: User, is_final: bool = False, at: datetime | None = None) -> Publication:
    """Freeze the results as they stand as the next version."""
    regatta = take(regatta, by)
    calculation = Calculation(WholeRegatta.load(regatta))
    if obstacles := obstacles_in(calculation, is_final=is_final):
        raise ValidationError([obstacle.text for obstacle in obstacles])
    return _freeze(regatta, calculation.results, by, is_final, at, fingerprint(regatta))


@transaction.atomic
def publish_imported(regatta: Regatta, results: Document, *, by: User, is_final: bool = False) -> Publication:
    """Results scored from a Sailwave file, as the next version."""
    regatta = take(regatta, by)
    if Finish.objects.filter(entry__regatta=regatta).exists():
        raise ValidationError(_("This regatta has results of its own. Make a new regatta for the file."))
    return _freeze(regatta, results | {"name": regatta.name}, by, is_final, None)


def _freeze(
    regatta: Regatta, results: Document, by: User, is_final: bool, at: datetime | None, rows: str = ""
) -> Publication:
    if not results["fleets"]:
        raise ValidationError(_("There is nothing to publish: no race has a finish time yet."))
    last = regatta.publications.defer("results", "overview").first()
    if last and last.is_final == is_final and is_same(last.results, results):
        raise ValidationError(_("Nothing has changed since version %(version)s.") % {"version": last.version})
    publication = Publication.objects.create(
        regatta=regatta,
        version=last.version + 1 if last else 1,
        is_final=is_final,
        results=results,
        fingerprint=rows,
        overview=overview_of(results),
        published_by=by,
        published_at=at or timezone.now(),
    )
    mail_results(publication)
    return publication


@transaction.atomic
def confirm_tvp_list(year: int, *, outliers: Collection[str], by: User, on: date | None = None) -> TvpList:
    """Publish the proposal, without the results that the class names as outliers (by `Sailed.key`)."""
    require_role(by, Role.TJALK_CLASS)
    day = effective_day(on)
    if year not in (day.year, day.year + 1):
        raise ValidationError({"year": _("A list is for this year or the next.")})
    factors = [proposal.as_listed() for proposal in proposals(day, outliers) if proposal.tvp is not None]
    last = TvpList.objects.filter(year=year).first()
    if last and last.factors == factors:
        raise ValidationError(_("That is the list as it stands."))
    return TvpList.objects.create(year=year, factors=factors, confirmed_by=by, confirmed_on=day)
