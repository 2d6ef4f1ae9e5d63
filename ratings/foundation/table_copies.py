"""Temporary copies of tables. They belong to one connection, so writing to them holds up nobody."""

import re
from abc import ABC, abstractmethod
from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper

PREFIX = "rehearsed_"
_REFERENCE = re.compile(r' REFERENCES "\w+" \("\w+"\) DEFERRABLE INITIALLY DEFERRED')


class TableCopies(ABC):
    """A copy has its table's indexes and constraints, but no foreign keys: those are checked only at a commit."""

    def __init__(self, connection: BaseDatabaseWrapper) -> None:
        self.connection = connection

    @staticmethod
    def on(connection: BaseDatabaseWrapper) -> "TableCopies":
        return _OnSqlite(connection) if connection.vendor == "sqlite" else _OnPostgresql(connection)

    def _run(self, sql: str, *params: Any) -> list[Any]:
        """Past Django's cursor, where the rehearsal would take it for a statement of the work."""
        with self.connection.wrap_database_errors:
            cursor = (
                self.connection.connection.execute(sql, params) if params else self.connection.connection.execute(sql)
            )
            return list(cursor) if cursor.description else []

    @abstractmethod
    def begin_snapshot(self) -> None:
        """A transaction that sees one moment of the database, and takes no write lock."""

    @abstractmethod
    def create(self, table: str, first_id: int | None) -> None:
        """Empty. `first_id` is for a table that numbers its own rows."""

    def fill(self, table: str) -> None:
        self._run(f'INSERT INTO "{PREFIX}{table}" SELECT * FROM "{table}"')  # noqa: S608

    def analyse(self, table: str) -> None:  # noqa: B027
        """Tell the planner how large it is, if the plans rest on that."""

    def drop(self, table: str) -> None:
        self._run(f'DROP TABLE IF EXISTS "{PREFIX}{table}"')


class _OnSqlite(TableCopies):
    def begin_snapshot(self) -> None:
        self._run("BEGIN DEFERRED")

    def create(self, table: str, first_id: int | None) -> None:
        definitions = "SELECT sql FROM main.sqlite_master WHERE tbl_name = ? AND sql NOT NULL ORDER BY type DESC, rowid"
        for (sql,) in self._run(definitions, table):
            renamed = _REFERENCE.sub("", sql).replace(f'"{table}"', f'"{PREFIX}{table}"')
            self._run(re.sub(r"\ACREATE (TABLE|INDEX|UNIQUE INDEX) ", r"CREATE \1 temp.", renamed))
        if first_id:
            self._run("INSERT INTO temp.sqlite_sequence VALUES (?, ?)", PREFIX + table, first_id - 1)


class _OnPostgresql(TableCopies):
    def begin_snapshot(self) -> None:
        self._run("BEGIN ISOLATION LEVEL REPEATABLE READ")

    def create(self, table: str, first_id: int | None) -> None:
        self._run(f'CREATE TEMPORARY TABLE "{PREFIX}{table}" (LIKE "{table}" INCLUDING ALL)')
        if first_id:
            self._run(f'ALTER TABLE "{PREFIX}{table}" ALTER id RESTART WITH {first_id}')

    def fill(self, table: str) -> None:
        super().fill(table)
        self.analyse(table)

    def analyse(self, table: str) -> None:
        self._run(f'ANALYZE "{PREFIX}{table}"')
