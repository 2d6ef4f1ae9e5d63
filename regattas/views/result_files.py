"""Published results as files that are slow to make."""

from collections.abc import Callable
from datetime import timedelta

from ratings.foundation.documents import kept_document
from ratings.foundation.pdf import lay_out_aside, pdf_source
from regattas.models import Publication
from regattas.results.sheets import Sheet

_TEMPLATE = "regattas/papers/results.html"
_KEPT_FOR = timedelta(days=7)


def kept_results(publication: Publication, what: str, make: Callable[[], bytes]) -> bytes:
    """A version never changes, so its documents need not be read to know that the file is the same."""
    return kept_document(f"results {publication.pk} {publication.published_at.timestamp()} {what}", make, _KEPT_FOR)


def results_pdf(publication: Publication, what: str, sheets: Callable[[], list[Sheet]]) -> bytes:
    """The paper without its sheets holds all that is not frozen, such as the regatta's name and place."""
    page = {"regatta": publication.regatta, "publication": publication}
    return kept_results(
        publication,
        f"{what} {pdf_source(_TEMPLATE, page)}",
        lambda: lay_out_aside(pdf_source(_TEMPLATE, page | {"sheets": sheets()})),
    )
