"""Keeps PostgreSQL's statistics up with work that fills tables faster than autovacuum looks at them.

Work that is rolled back leaves pages of dead rows. If autovacuum comes by before the next import is committed, it notes
that those pages hold no rows, and the planner then takes the table for empty however it grows: each join reads one
table in full for every row of the other.
"""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from django.db import connection

_Item = TypeVar("_Item")
_FEW = 32  # Rows, for which no plan is slow.
# One statement without an answer, so that a rehearsal can leave it until its work is stored.
_ANALYSE_FILLED = f"""DO $$
    DECLARE filled text := (
        SELECT string_agg(pg_class.oid::regclass::text, ', ' ORDER BY pg_class.relname)
        FROM pg_stat_xact_user_tables JOIN pg_class ON pg_class.oid = relid
        WHERE relpersistence <> 't' AND n_tup_ins >= GREATEST({_FEW}, reltuples / 10)
    );
    BEGIN IF filled IS NOT NULL THEN EXECUTE 'ANALYZE ' || filled; END IF; END
$$"""  # noqa: S608


def analyse_filled_tables() -> None:
    """Those that this transaction has grown by a tenth, which is autovacuum's own measure.

    It keeps autovacuum off them until the transaction ends, and anyone else who analyses. So take the register first.
    """
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(_ANALYSE_FILLED)


def analysing(steps: Iterable[_Item]) -> Iterator[_Item]:
    """For an import, whose own queries meet the rows that it stores: each time their number doubles, and at the end."""
    due = _FEW
    for done, step in enumerate(steps, 1):
        yield step
        if done == due:
            analyse_filled_tables()
            due *= 2
    analyse_filled_tables()
