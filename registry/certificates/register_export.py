"""The register as rows, each with the certificate that she races on. It can be imported again."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from ratings.foundation.prepared import Prepared
from ratings.foundation.spreadsheets import Cell, as_cell
from ratings.rules import RULES
from registry.certificates.importing.paper_columns import paper_fields, rating_fields
from registry.certificates.models import Certificate
from registry.certificates.models.certificate import NO_NUMBER
from registry.certificates.validity import validity_on
from registry.stamboek.exporting import exported_fields, rows_in_batches

_AS_THEY_ARE = ("rating_class", "expires_on", "edition", "measured_on")


@Prepared
def _latest_of(boats: Any) -> QuerySet[Certificate]:
    latest = Certificate.objects.filter(boat__in=boats).latest_per_boat().order_by()
    return latest.for_lists("boat", "number", "own_number", "offered_ratings", *_AS_THEY_ARE)


def rated_register_rows(*, with_contacts: bool) -> Iterator[list[Cell]]:
    """It has the rating columns of the rules that are in use."""
    used = Certificate.objects.order_by().values_list("rule", flat=True).distinct()
    symbols = {symbol for rule in used for symbol in RULES[rule].ratings}
    own, today = exported_fields(with_contacts=with_contacts), timezone.localdate()
    more = [*paper_fields(), *(each for each in rating_fields() if each.name in symbols)]
    yield [each.heading for each in (*own, *more)]
    for batch in rows_in_batches(own, with_contacts=with_contacts):
        valid = defaultdict(list)
        for certificate in _latest_of(list(batch)):
            if validity_on(certificate, today).is_valid:
                valid[certificate.boat_id].append(certificate)
        for boat, row in batch.items():
            facts = _current_paper(valid[boat])
            yield [*row, *(as_cell(facts.get(each.name)) for each in more)]


def _current_paper(valid: list[Certificate]) -> dict[str, Any]:
    """A row has room for one, which is her newest. A limited one is left out: here it would look like a full one."""
    if not valid:
        return {}
    certificate = max(valid, key=lambda each: (each.issued_on, each.pk))
    return {
        "rule": certificate.rule,
        "certificate_number": "" if certificate.own_number == NO_NUMBER else str(certificate),
        "issued_on": certificate.date_of_issue,
        **{name: getattr(certificate, name) for name in _AS_THEY_ARE},
        **certificate.ratings,
    }
