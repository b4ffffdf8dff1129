from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

from fits.iso286.reading import at_field, read_nominal
from fits.models import get_tables

Value = TypeVar("Value")


def field(name: str, read: Callable[..., Value], *arguments: object) -> Value:
    """`read(*arguments)`, with a refusal laid at the parameter of this name."""
    with at_field(name):
        return read(*arguments)


def nominal(size: str) -> Decimal:
    return field("size", read_nominal, get_tables(), size)
