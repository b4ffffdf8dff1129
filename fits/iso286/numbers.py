"""Exact numbers as the page prints them: a true minus, and the decimal mark of the active language."""

from decimal import Decimal

from django.utils.translation import get_language

ZERO = Decimal(0)


def trim(value: Decimal) -> Decimal:
    """The same value without trailing zeros, an exponent or a negative zero.

    >>> trim(Decimal("250.0"))
    Decimal('250')
    """
    return Decimal(int(value)) if value == value.to_integral_value() else value.normalize()


def um_to_mm(value_um: Decimal) -> Decimal:
    return value_um.scaleb(-3)


def mm_to_um(value_mm: Decimal) -> Decimal:
    return trim(value_mm * 1000)


def number(value: Decimal | int, places: int = 0) -> str:
    """Every digit of the value, padded to at least `places` decimals; never rounded.

    >>> number(Decimal("-44.95"), places=3)
    '−44.950'
    """
    whole, _, decimals = f"{Decimal(value):f}".lstrip("-").partition(".")
    decimals = decimals.rstrip("0").ljust(places, "0")
    if decimals:
        whole += ("," if get_language() == "cs" else ".") + decimals
    return "−" + whole if value < 0 else whole


def signed(value: Decimal | int, places: int = 0) -> str:
    """A deviation: with its sign, and zero as a bare 0.

    >>> signed(Decimal(25)), signed(Decimal("0.000"), places=3)
    ('+25', '0')
    """
    if not value:
        return "0"
    return "+" + number(value, places) if value > 0 else number(value, places)


def limit(value_mm: Decimal) -> str:
    """A limit of size, to the micrometre at least: 45.000."""
    return number(value_mm, places=3)


def term(value: Decimal | int, places: int = 0) -> str:
    """A number to put after an operator: a negative one in brackets."""
    return f"({number(value, places)})" if value < 0 else number(value, places)
