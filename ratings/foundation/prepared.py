"""Queries whose SQL is written once. Django takes several times longer to write a small query than the database does
to answer it. Only the SQL is kept: every call asks the database.

It leans on inner parts of Django, so watch `tests/site/test_prepared.py` when upgrading it.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Any, Generic, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model, QuerySet
from django.db.models.expressions import RawSQL

from ratings.foundation.lookups import is_storable

_MOST_KEYS = 4096
_Row = TypeVar("_Row")
_Thing = TypeVar("_Thing")


@dataclass(frozen=True)
class _Slot:
    number: int


def _twin(thing: _Thing, **changes: object) -> _Thing:
    """`copy.copy` would run a query set."""
    twin = object.__new__(type(thing))
    vars(twin).update(vars(thing), **changes)
    return twin


class Prepared(Generic[_Row]):
    """Decorates a function that makes a query set of whole numbers and lists of them, and gives its rows as a list.

    The function gets stand-ins for those, which it can only hand to a filter. Keyword arguments reach it as they are,
    and the SQL is written for each combination. It may depend on nothing else, such as the date or the site's settings.
    """

    def __init__(self, query: Callable[..., QuerySet[Any, _Row]]) -> None:
        self._query = query
        self._written = lru_cache(maxsize=64)(self._write)

    def __call__(self, *numbers: int | Sequence[int], **shape: Hashable) -> list[_Row]:
        lists = [[each] if isinstance(each, int) else list(filter(is_storable, each)) for each in numbers]
        if not all(each and is_storable(each[0]) for each in lists):
            return []
        lists = [_padded(each) for each in lists]
        connection = connections[DEFAULT_DB_ALIAS]
        rows, compiler, sql, parameters = self._written(connection.vendor, tuple(map(len, lists)), **shape)
        if not sql:
            return []
        values = [value for each in lists for value in each]
        filled = tuple(values[each.number] if isinstance(each, _Slot) else each for each in parameters)
        compiler = _twin(compiler, connection=connection, as_sql=lambda: (sql, filled))
        query = _twin(rows.query, get_compiler=lambda *_args, **_options: compiler)
        return list(_twin(rows, _query=query))

    def for_all(self, keys: Sequence[int], **shape: Hashable) -> list[_Row]:
        """For more keys than one query can hold. The rows come in order only within each few thousand."""
        starts = range(0, len(keys), _MOST_KEYS)
        return [row for start in starts for row in self(keys[start : start + _MOST_KEYS], **shape)]

    def _write(
        self, vendor: str, lengths: tuple[int, ...], **shape: Hashable
    ) -> tuple[Any, Any, str, Sequence[object]]:
        slots = map(_Slot, range(sum(lengths)))
        groups = [list(islice(slots, length)) for length in lengths]
        rows = self._query(*(RawSQL(", ".join(["%s"] * len(group)), group) for group in groups), **shape)  # noqa: S611
        compiler = rows.query.get_compiler(DEFAULT_DB_ALIAS)
        try:
            return rows, compiler, *compiler.as_sql()
        except EmptyResultSet:  # Such as `rule__in=()`.
            return rows, compiler, "", ()


def _padded(numbers: list[int]) -> list[int]:
    """To a power of two, so that lists of any length need only a few forms of the SQL."""
    return numbers + numbers[-1:] * ((1 << (len(numbers) - 1).bit_length()) - len(numbers))


def keep_related(row: Model, name: str, related: Sequence[Model]) -> None:
    """As `prefetch_related(name)` does, with rows that have been fetched already."""
    manager = getattr(row, name)
    for each in related:
        manager.field.set_cached_value(each, row)
    rows = manager.get_queryset()
    rows._result_cache, rows._prefetch_done = list(related), True
    vars(row).setdefault("_prefetched_objects_cache", {})[name] = rows
