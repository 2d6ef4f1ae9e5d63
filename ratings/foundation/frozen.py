"""Rows that are written once. What is issued or published is superseded, never edited or deleted."""

from typing import Any, NoReturn, TypeVar

from django.db import models

_Row = TypeVar("_Row", bound=models.Model, covariant=True)


class FrozenError(RuntimeError):
    """Code tried to change or delete a frozen row."""


class FrozenQuerySet(models.QuerySet[_Row]):
    def update(self, **kwargs: Any) -> NoReturn:
        raise FrozenError(f"{self.model.__name__} rows cannot be changed.")

    def delete(self) -> NoReturn:
        raise FrozenError(f"{self.model.__name__} rows cannot be deleted.")

    delete.queryset_only = True  # type: ignore[attr-defined]


class FrozenModel(models.Model):
    objects = FrozenQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, **kwargs: Any) -> None:
        if not self._state.adding:
            raise FrozenError(f"{type(self).__name__} rows cannot be changed.")
        super().save(**kwargs | {"force_insert": True})

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise FrozenError(f"{type(self).__name__} rows cannot be deleted.")
