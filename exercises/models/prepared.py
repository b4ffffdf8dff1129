"""Queries by id whose SQL is put together once, for the few pages that a whole school asks for in one moment.

The ORM takes several times as long to write a query as the database takes to answer it.
"""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any, TypeVar

from django.db.models import BigIntegerField, Model, QuerySet

_Row = TypeVar("_Row", bound=Model)
_FIRST_STAND_IN = 2_000_286_000  # no constant in a query is near it


def prepared(build: Callable[..., QuerySet[_Row]]) -> Callable[..., list[_Row]]:
    """Turns a function from ids to a queryset into one from the same ids to its rows.

    `build` runs once, with stand-ins, so it may only hand its arguments to a filter, and must not read the clock.
    The rows are of one model, with any annotations as the database gives them: there is no `select_related`.
    """

    @cache
    def compiled(count: int) -> tuple[type[_Row], str, tuple[Any, ...]]:
        queryset = build(*range(_FIRST_STAND_IN, _FIRST_STAND_IN + count))
        return queryset.model, *queryset.query.sql_with_params()

    @wraps(build)
    def rows(*ids: int) -> list[_Row]:
        if any(abs(each) > BigIntegerField.MAX_BIGINT for each in ids):
            return []  # an address can hold any number, and SQLite fails on these
        model, sql, parameters = compiled(len(ids))
        actual = dict(enumerate(ids, _FIRST_STAND_IN))
        return list(model._default_manager.raw(sql, [actual.get(each, each) for each in parameters]))

    return rows
