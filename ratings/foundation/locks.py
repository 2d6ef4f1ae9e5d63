"""Every lock that an action takes. They matter on PostgreSQL: SQLite has one writer at a time.

Two actions cannot wait for each other as long as both take theirs in this order:

1. the register as a whole (`share_register`, or `take_register`, never the one after the other);
2. applications for entry, then an owner, then a user;
3. boats, by id, and after each what is hers: measurements, applications, certificates, sails, reports;
4. a series of sail numbers, or the counter of certificates;
5. regattas, by id, and after each what is its own: entries, finishes, sightings.

A rule's editions, a cup and a mail are each locked alone. A club is locked alone, or before its regattas.
"""

from collections.abc import Iterable, Iterator
from time import monotonic, sleep
from typing import TypeVar

from django.db import connection, models

_Row = TypeVar("_Row", bound=models.Model)
_REGISTER = 0x4D656575  # Any number that no other program on this database uses.
_SECONDS_PER_TURN, _SECONDS_BETWEEN_TURNS = 0.5, 0.15


def locking(rows: models.QuerySet[_Row]) -> models.QuerySet[_Row]:
    """Rows that are held from when they are read until the transaction ends.

    A plain FOR UPDATE would also keep others from committing a row that refers to one of them. Foreign keys are checked
    at commit, so that wait would come last in every transaction, whatever the order above.
    """
    return rows.select_for_update(no_key=True)


def take_register() -> None:
    """For work that cannot keep to the order above, such as an import, or that needs the register to stand still."""
    _advisory("pg_advisory_xact_lock")


def share_register() -> None:
    """For an action that needs more than one boat and what is hers. It waits for an import, and for nothing else."""
    _advisory("pg_advisory_xact_lock_shared")


def in_turns(rows: Iterable[_Row]) -> Iterator[_Row]:
    """For an action on one row after another, each in its own transaction. Now and then it lets other writers in.

    SQLite keeps no queue. Whoever waits looks ten times a second, and would never find the lock free.
    """
    since = monotonic()
    for row in rows:
        if connection.vendor == "sqlite" and monotonic() - since >= _SECONDS_PER_TURN:
            sleep(_SECONDS_BETWEEN_TURNS)
            since = monotonic()
        yield row


def _advisory(function: str) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s)", [_REGISTER])
