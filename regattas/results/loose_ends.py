"""Which kinds of row a regatta has at all, so that a page does not look closely for what is not there."""

from typing import NamedTuple

from django.db import connection

from regattas.models import Admission, Regatta


class LooseEnds(NamedTuple):
    """False is certain. True only says that it is worth asking."""

    cases: bool
    sightings: bool
    refused_calls: bool
    statements: bool
    unrated_boats: bool


def loose_ends(regatta: Regatta) -> LooseEnds:
    """One query by hand: the ORM takes longer to build one of the full queries than this takes to run."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT EXISTS (SELECT 1 FROM regattas_case WHERE regatta_id = %(regatta)s),"
            " EXISTS (SELECT 1 FROM regattas_sighting WHERE regatta_id = %(regatta)s),"
            " EXISTS (SELECT 1 FROM regattas_call WHERE regatta_id = %(regatta)s AND problem <> ''),"
            " EXISTS (SELECT 1 FROM regattas_entry WHERE regatta_id = %(regatta)s AND admission = %(stated)s),"
            " EXISTS (SELECT 1 FROM regattas_entry WHERE regatta_id = %(regatta)s AND admission = %(typed)s"
            " AND rating IS NULL)",
            {"regatta": regatta.pk, "stated": Admission.STATEMENT.value, "typed": Admission.TYPED.value},
        )
        return LooseEnds(*map(bool, cursor.fetchone()))
