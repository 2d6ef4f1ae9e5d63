"""Reads published results, for what looks back over several regattas."""

from django.db.models import Exists, OuterRef, QuerySet

from regattas.models import Publication


def latest_publications() -> QuerySet[Publication]:
    """Each regatta's newest version, the oldest regatta first."""
    newer = Publication.objects.filter(regatta=OuterRef("regatta"), version__gt=OuterRef("version"))
    return (
        Publication.objects.filter(~Exists(newer))
        .select_related("regatta")
        .order_by("regatta__starts_on", "regatta__pk")
    )
