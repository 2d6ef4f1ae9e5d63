"""Whether there is something to publish, without scoring a whole season."""

from hashlib import sha256

from django.db import connection, models

from regattas.models import (
    Entry,
    EventCode,
    Finish,
    Fleet,
    Publication,
    Race,
    Regatta,
    ScoredEntry,
    ScoredFinish,
    Start,
)
from regattas.results.calculating import calculate_results
from regattas.results.document import is_same

# Up to here, scoring the regatta takes no longer than showing the page does.
_QUICKLY_SCORED = 200
_FLEETS = "SELECT id FROM regattas_fleet WHERE regatta_id = %(regatta)s"
_STARTS = (  # Next week's start, and one that is being sailed, are in no result yet.
    f"SELECT id FROM regattas_start start WHERE fleet_id IN ({_FLEETS}) AND NOT is_under_way"  # noqa: S608
    " AND (counts_without_finisher OR EXISTS (SELECT 1 FROM regattas_finish WHERE start_id = start.id))"
)
_RACES = f"SELECT race_id FROM regattas_start WHERE id IN ({_STARTS})"  # noqa: S608
_ROWS: dict[type[models.Model], str] = {
    Regatta: "id = %(regatta)s",
    EventCode: "regatta_id = %(regatta)s",
    Fleet: "regatta_id = %(regatta)s",
    Fleet.sources.through: f"from_fleet_id IN ({_FLEETS})",
    Entry: "regatta_id = %(regatta)s",
    ScoredEntry: f"fleet_id IN ({_FLEETS})",
    Race: f"id IN ({_RACES})",
    Start: f"race_id IN ({_RACES})",
    Finish: f"start_id IN ({_STARTS})",
    ScoredFinish: f"fleet_id IN ({_FLEETS})",
}
_IN_NO_RESULT = {"venue", "starts_on", "ends_on", "entries_close_on", "revision", "sighting_id"}


def _as_text(columns: list[str]) -> str:
    """SQL for a row's values with bars between them. SQLite's `||` copies all that came before, for every column."""
    if connection.vendor == "sqlite":
        values = ", ".join(f"""COALESCE("{column}", '~')""" for column in columns)
        return f"printf('{'|'.join(['%%s'] * len(columns))}', {values})"
    return " || '|' || ".join(f"""COALESCE(CAST("{column}" AS TEXT), '~')""" for column in columns)


def fingerprint(regatta: Regatta) -> str:
    """Of the rows that `WholeRegatta` holds. It reads the rows themselves, so no way of changing them can pass it by.

    The database joins each row into one text: making thousands of rows into objects would take ten times as long.
    """
    digest = sha256()
    with connection.cursor() as cursor:
        for model, condition in _ROWS.items():
            columns = sorted({str(field.column) for field in model._meta.concrete_fields} - _IN_NO_RESULT)
            query = f"SELECT {_as_text(columns)} FROM {model._meta.db_table} WHERE {condition}"  # noqa: S608 (our names)
            cursor.execute(query, {"regatta": regatta.pk})
            digest.update("\n".join([model.__name__, *sorted(text for (text,) in cursor.fetchall())]).encode())
    return digest.hexdigest()


def has_unpublished(regatta: Regatta, last: Publication | None, finishes: int) -> bool:
    """`finishes` counts those of closed starts. In a long season, a change that moves no score can give True too."""
    if not finishes or last is None:
        return bool(finishes)
    if last.fingerprint == fingerprint(regatta):
        return False
    if last.fingerprint and finishes > _QUICKLY_SCORED:
        return True
    return not is_same(last.results, calculate_results(regatta))
