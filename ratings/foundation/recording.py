"""The statements of a rehearsal, each with the answer that it got, and playing them on the site's own tables.

Work that gets the same answers makes the same decisions. So if every answer is the same again, what is stored is what
the work itself would have stored at that moment, under the same locks. It takes only the database's share of the time.
"""

import pickle
import re
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from tempfile import SpooledTemporaryFile
from typing import Any

from django.db import IntegrityError, connection

# A new row has a provisional id until it is stored. Those lie above every real id, so they sort as the real ones will,
# and above any number that a cell may hold, so they are known in whichever column they turn up. Inside a text or a
# JSON value they cannot be told from what a user typed, so a recording that has one there is never played.
_PROVISIONAL = 7_391_846 * 10**12
_PER_TABLE = 10**9
_BEYOND = _PROVISIONAL + 1000 * _PER_TABLE
_WRITTEN_OUT = re.compile(rf"{_PROVISIONAL // 10**12}[0-9]{{12}}")
_IN_MEMORY = 4_000_000  # Bytes. A longer recording goes to a file without a name.
_REMEMBERED = 200

Rows = Sequence[Sequence[Any]]


class OvertakenError(Exception):
    """Someone has changed what the rehearsal read."""


def first_provisional_id(nth_table: int) -> int:
    return _PROVISIONAL + nth_table * _PER_TABLE


class Recording:
    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self._length = 0
        self.is_playable = True
        self._undone: set[str] = set()
        self._texts: dict[str, int] = {}  # Statements are long and few, so the file has only their numbers.
        self._asked: dict[bytes, frozenset[str]] = {}  # With their tables. To ask again would tell nothing new.

    def close(self) -> None:
        self._file.close()

    def add(self, sql: str, params: Sequence[Any] | None, answer: Rows | int | None, tables: frozenset[str]) -> None:
        """The answer is its rows, or else how many it changed. None is not compared."""
        statement = pickle.dumps((self._texts.setdefault(sql, len(self._texts)) if tables else sql, params, answer))
        if statement in self._asked:
            return
        if _spells_out_an_id(params or ()):
            self.is_playable = False
        self._file.write(statement)
        self._length += 1
        if sql.startswith("ROLLBACK TO"):
            self._undone.add(savepoint_in(sql))
        if sql.startswith(("SAVEPOINT", "RELEASE")):
            return
        if not tables or " FOR " in sql or len(self._asked) > _REMEMBERED:  # After a lock, anything may have changed.
            self._asked.clear()
        elif sql.startswith(("INSERT", "UPDATE", "DELETE")):
            self._asked = {asked: read for asked, read in self._asked.items() if read.isdisjoint(tables)}
        else:
            self._asked[statement] = tables

    def _statements(self) -> Iterator[tuple[str, Sequence[Any] | None, Rows | int | None]]:
        texts = list(self._texts)
        self._file.seek(0)
        for _statement in range(self._length):
            sql, params, answer = pickle.load(self._file)  # noqa: S301 (It reads only what this object wrote.)
            yield texts[sql] if isinstance(sql, int) else sql, params, answer

    def play(self) -> None:
        """Within a transaction, which must be rolled back if this raises OvertakenError."""
        ids = _Ids()
        with connection.cursor() as cursor:
            if connection.vendor == "sqlite":  # Django would rewrite the placeholders of one text thousands of times.
                cursor.cursor.convert_query = lru_cache(cursor.cursor.convert_query)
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


def _spells_out_an_id(values: Sequence[Any]) -> bool:
    for each in values:
        if isinstance(each, str):
            is_found = bool(_WRITTEN_OUT.search(each))
        elif isinstance(each, list):
            is_found = _spells_out_an_id(each)
        else:  # PostgreSQL's driver gets a JSON value in a wrapper.
            is_found = hasattr(each, "obj") and bool(_WRITTEN_OUT.search(repr(each.obj)))
        if is_found:
            return True
    return False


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
