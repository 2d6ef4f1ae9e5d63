"""The statements of a rehearsal, each with the answer that it got, and playing them on the site's own tables.

Work that gets the same answers makes the same decisions. So if every answer is the same again, what is stored is what
the work itself would have stored at that moment, under the same locks. It takes only the database's share of the time.
"""

import pickle
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from tempfile import SpooledTemporaryFile
from typing import Any

from django.db import IntegrityError, connection

# A new row has a provisional id until it is stored. Those lie above every real id, so they sort as the real ones will,
# and above any number that a cell may hold, so they are known in whichever column they turn up. Inside a text or a
# JSON value they are not, so work that is rehearsed must not put the id of a row that it has made into one.
_PROVISIONAL = 7_391_846 * 10**12
_PER_TABLE = 10**9
_BEYOND = _PROVISIONAL + 1000 * _PER_TABLE
_IN_MEMORY = 4_000_000  # Bytes. A longer recording goes to a file without a name.
_REMEMBERED = 100

Rows = Sequence[Sequence[Any]]


class OvertakenError(Exception):
    """Someone has changed what the rehearsal read."""


def first_provisional_id(nth_table: int) -> int:
    return _PROVISIONAL + nth_table * _PER_TABLE


class Recording:
    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self._length = 0
        self._undone: set[str] = set()
        self._asked: set[bytes] = set()  # Since the last change or lock. To ask again would tell nothing new.

    def close(self) -> None:
        self._file.close()

    def add(self, sql: str, params: Sequence[Any] | None, answer: Rows | int | None) -> None:
        """The answer is its rows, or else how many it changed. None is not compared."""
        statement = pickle.dumps((sql, params, answer))
        if statement in self._asked:
            return
        if sql.startswith("SELECT") and answer is not None and " FOR " not in sql and len(self._asked) < _REMEMBERED:
            self._asked.add(statement)
        elif not sql.startswith(("SAVEPOINT", "RELEASE")):
            self._asked.clear()
        self._file.write(statement)
        self._length += 1
        if sql.startswith("ROLLBACK TO"):
            self._undone.add(savepoint_in(sql))

    def _statements(self) -> Iterator[tuple[str, Sequence[Any] | None, Rows | int | None]]:
        self._file.seek(0)
        for _statement in range(self._length):
            yield pickle.load(self._file)  # noqa: S301 (It reads only what this object wrote.)

    def play(self) -> None:
        """Within a transaction, which must be rolled back if this raises OvertakenError."""
        ids = _Ids()
        with connection.cursor() as cursor:
            for sql, params, expected in self._statements():
                if sql.startswith(("SAVEPOINT", "RELEASE")) and savepoint_in(sql) not in self._undone:
                    continue
                try:
                    cursor.execute(sql, params and ids.real(params))
                except IntegrityError as error:
                    raise OvertakenError from error
                if isinstance(expected, int):
                    is_same = cursor.rowcount == expected
                elif expected is not None:
                    found = cursor.fetchall()
                    if sql.startswith("INSERT"):
                        ids.learn(expected, found)
                    is_same = _are_same([tuple(ids.real(row)) for row in expected], found, sql)
                if expected is not None and not is_same:
                    raise OvertakenError


def savepoint_in(sql: str) -> str:
    return sql.rpartition(" ")[2]


class _Ids:
    """The real id of each provisional one."""

    def __init__(self) -> None:
        self._by_table = defaultdict[int, "array[int]"](lambda: array("q"))

    def learn(self, provisional: Rows, real: Rows) -> None:
        for (before, *_rest), (after, *_more) in zip(provisional, real, strict=False):
            if type(before) is int and before >= _PROVISIONAL:
                table, place = divmod(before, _PER_TABLE)
                known = self._by_table[table]
                known.extend([0] * (place + 1 - len(known)))
                known[place] = after

    def real(self, values: Sequence[Any]) -> list[Any]:
        real = list(values)
        for place, each in enumerate(values):
            if isinstance(each, int) and _PROVISIONAL <= each < _BEYOND:
                real[place] = self._by_table[each // _PER_TABLE][each % _PER_TABLE]
            elif isinstance(each, list):  # On PostgreSQL, many new rows are sent as a list for each column.
                real[place] = self.real(each)
        return real


def _are_same(expected: Rows, found: Rows, sql: str) -> bool:
    """A copy may give its rows in another order than its table, where none was asked for."""
    if expected == found:
        return True
    return (
        sql.startswith("SELECT") and "ORDER BY" not in sql and Counter(map(repr, expected)) == Counter(map(repr, found))
    )
