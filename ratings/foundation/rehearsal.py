"""Doing slow work in full without changing or locking anything, so that it can be shown, or stored quickly afterwards.

The work calls the ordinary actions. Each table that they write to is copied first, and from then on their statements
go to that copy. Every statement is recorded with its answer, for `Recording.play`.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache, lru_cache
from itertools import islice
from typing import Any, Self

from django.apps import apps
from django.db import DEFAULT_DB_ALIAS, Error, connections, transaction

from ratings.foundation.recording import Recording, first_provisional_id, savepoint_in
from ratings.foundation.table_copies import PREFIX, TableCopies

_WRITE = re.compile(r'(?:INSERT (?:OR IGNORE )?INTO|UPDATE|DELETE FROM) "(\w+)"')
_SAVEPOINTS = ("SAVEPOINT", "RELEASE SAVEPOINT", "ROLLBACK TO SAVEPOINT")
_ONLY_WHEN_STORED = ("SELECT pg_advisory_", "DO $$")  # The register's lock, and the planner's statistics.
_ROW_LOCK = re.compile(r' FOR (?:NO KEY )?UPDATE(?: OF [\w", ]+)?\Z')
_FEW = 64  # Rows in a copy, for which no plan is slow.


@cache
def _tables() -> dict[str, int | None]:
    """Each with its first provisional id, if it numbers its own rows."""
    return {
        model._meta.db_table: first_provisional_id(nth) if model._meta.auto_field else None
        for nth, model in enumerate(apps.get_models(include_auto_created=True))
    }


@lru_cache(maxsize=256)
def _words(sql: str) -> tuple[list[str], frozenset[str]]:
    """The statement in pieces, and the tables among those. Values are never in its text, but among its parameters."""
    pieces = re.split(r"\b([a-z]+_\w+)", _ROW_LOCK.sub("", sql))
    return pieces, frozenset(_tables().keys() & pieces)


@lru_cache(maxsize=256)
def _redirected(sql: str, copied: frozenset[str]) -> str:
    return "".join([PREFIX + piece if piece in copied else piece for piece in _words(sql)[0]])


class _Answered:
    """In the place of a cursor whose rows have been read for the recording."""

    def __init__(self, cursor: Any, rows: Sequence[Any]) -> None:
        self.cursor, self._rows = cursor, iter(rows)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.cursor, name)

    def __iter__(self) -> Iterator[Any]:
        return self._rows

    def fetchone(self) -> Any:
        return next(self._rows, None)

    def fetchmany(self, size: int = 1) -> list[Any]:
        return list(islice(self._rows, size))

    def fetchall(self) -> list[Any]:
        return list(self._rows)


class Rehearsal:
    """Enter it, and do the work within `going_on`, in as many parts as suits. Between those, all is as usual."""

    def __init__(self, recording: Recording | None) -> None:
        self._recording = recording
        self._own = connections[DEFAULT_DB_ALIAS]
        # A caller's transaction may hold rows that no other connection sees. Its locks are the caller's affair.
        self._connection = self._own if self._own.in_atomic_block else self._own.copy()
        self._copies = TableCopies.on(self._connection)
        self._made: list[tuple[str, bool]] = []  # In order: a copy was created (False), or filled (True).
        self._made_before: dict[str, int] = {}  # By savepoint.
        self._created, self._filled = frozenset[str](), frozenset[str]()
        self._added = self._analysed_at = 0
        self._ending = ExitStack()

    def __enter__(self) -> Self:
        with ExitStack() as ending:
            if self._connection is self._own:
                ending.callback(self._drop_copies)
            else:
                self._connection.inc_thread_sharing()  # Any thread may collect work that was abandoned.
                ending.callback(self._connection.close)  # Which rolls back, and takes the copies with it.
                self._connection.ensure_connection()
                self._copies.begin_snapshot()
                # As within `atomic`, so that each action's own becomes a savepoint.
                self._connection.autocommit, self._connection.in_atomic_block = False, True
            self._ending = ending.pop_all()
        return self

    def __exit__(self, *_error: object) -> None:
        self._ending.close()

    def _drop_copies(self) -> None:
        for table in self._created:
            with suppress(Error):  # The transaction has failed, and its rollback drops them.
                self._copies.drop(table)

    @contextmanager
    def going_on(self) -> Iterator[None]:
        connection = connections[DEFAULT_DB_ALIAS] = self._connection
        waiting = len(connection.run_on_commit)
        connection.execute_wrappers.append(self._execute)
        try:
            self._analyse()
            with transaction.atomic():
                yield
        finally:
            connection.execute_wrappers.remove(self._execute)
            if connection.run_on_commit[waiting:]:  # Such a hook holds rows by their provisional ids.
                self._cannot_be_played()
                del connection.run_on_commit[waiting:]
            connections[DEFAULT_DB_ALIAS] = self._own

    def _cannot_be_played(self) -> None:
        if self._recording:
            self._recording.is_playable = False

    def _analyse(self) -> None:
        """Each time that the number of new rows has doubled."""
        if self._added >= max(_FEW, 2 * self._analysed_at):
            self._analysed_at = self._added
            for table in self._filled:
                self._copies.analyse(table)

    def _execute(self, execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]) -> Any:
        cursor, answer = context["cursor"], None
        if isinstance(cursor.cursor, _Answered):
            cursor.cursor = cursor.cursor.cursor
        if sql.startswith(_SAVEPOINTS):
            execute(sql, params, many, context)
            self._follow_savepoint(sql)
        elif not sql.startswith(_ONLY_WHEN_STORED):
            if many or not (_WRITE.match(sql) or sql.lstrip("( \n").startswith("SELECT")):
                raise NotImplementedError(f"This statement cannot be rehearsed: {sql[:80]}")
            self._copy_for(sql)
            try:
                execute(_redirected(sql, self._created), params, many, context)
            except Error:  # The work may catch it and go on, which a recording cannot repeat.
                self._cannot_be_played()
                raise
            if cursor.description:
                answer = cursor.fetchall()
                cursor.cursor = _Answered(cursor.cursor, answer)
                self._added += len(answer) if sql.startswith("INSERT") else 0
            elif not sql.startswith("INSERT"):
                answer = cursor.rowcount
        if self._recording:
            self._recording.add(sql, params, answer, frozenset() if sql.startswith(_SAVEPOINTS) else _words(sql)[1])
        return cursor.cursor

    def _copy_for(self, sql: str) -> None:
        """A table that is only added to, such as the log, needs none of its rows."""
        write = _WRITE.match(sql)
        if write and write[1] not in self._created:
            self._make(write[1], is_filling=False)
        if not sql.startswith("INSERT INTO") or "ON CONFLICT" in sql or 'FROM "' in sql:
            for table in (_words(sql)[1] & self._created) - self._filled:
                self._make(table, is_filling=True)

    def _make(self, table: str, is_filling: bool) -> None:
        if is_filling:
            self._copies.fill(table)
            self._filled |= {table}
        else:
            self._copies.create(table, _tables()[table])
            self._created |= {table}
        self._made.append((table, is_filling))

    def _follow_savepoint(self, sql: str) -> None:
        """Copies that a rollback takes with it are made again at once, so that the next rollback leaves them."""
        name = savepoint_in(sql)
        if sql.startswith("SAVEPOINT"):
            self._made_before[name] = len(self._made)
        elif sql.startswith("RELEASE"):
            del self._made_before[name]
        else:
            kept = self._made_before[name]
            self._made, lost = self._made[:kept], self._made[kept:]
            for table, is_filling in lost:
                self._make(table, is_filling)
