"""Queries whose SQL is written once. Django takes several times longer to write a small query than the database does
to answer it. Only the SQL is kept: every call asks the database.

It leans on inner parts of Django, so watch `tests/site/test_prepared.py` when upgrading it.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import ForeignKey, Model, QuerySet
from django.db.models.expressions import RawSQL

from ratings.foundation.lookups import is_storable

if TYPE_CHECKING:
    from django.db.models.fields.related_descriptors import RelatedManager

_MOST_KEYS = 4096
_Row = TypeVar("_Row")
_Related = TypeVar("_Related", bound=Model)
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

    def __call__(self, *numbers: int | Sequence[int] | None, **shape: Hashable) -> list[_Row]:
        lists = [list(filter(is_storable, _listed(each))) for each in numbers]
        if not all(lists):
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


def _listed(keys: int | Sequence[int] | None) -> Sequence[int]:
    """Django lets a row hold its key as text, and "12" must not be read as 1 and 2."""
    if keys is None:
        return []
    return [int(keys)] if isinstance(keys, int | str) else keys


def _padded(numbers: list[int]) -> list[int]:
    """To a power of two, so that lists of any length need only a few forms of the SQL."""
    return numbers + numbers[-1:] * ((1 << (len(numbers) - 1).bit_length()) - len(numbers))


@Prepared
def _pointing_at(key: Any, *, link: "ForeignKey[Any, Any]") -> QuerySet[Any]:
    return link.model._default_manager.filter(**{link.name: key})


def all_of(related: "RelatedManager[_Related]") -> list[_Related]:
    """`all_of(boat.events)` gives what `list(boat.events.all())` does, also if they were prefetched."""
    row, link = related.instance, related.field  # type: ignore[attr-defined]
    if row.pk is None or link.remote_field.cache_name in vars(row).get("_prefetched_objects_cache", ()):
        return list(related.all())
    found = _pointing_at(row.pk, link=link)
    for each in found:
        link.set_cached_value(each, row)
    return found


def keep_related(row: Model, name: str, related: Sequence[Model]) -> None:
    """As `prefetch_related(name)` does, with rows that have been fetched already."""
    manager = getattr(row, name)
    for each in related:
        manager.field.set_cached_value(each, row)
    rows = manager.get_queryset()
    rows._result_cache, rows._prefetch_done = list(related), True
    vars(row).setdefault("_prefetched_objects_cache", {})[name] = rows
