"""A size given by its two limits, as 32.025/32.000: finding them, their nominal size and their class."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import ROUND_FLOOR, Decimal
from typing import NamedTuple

from fits.iso286.classes import GRADES, LETTERS, Feature, ToleranceClass
from fits.iso286.fit import Size
from fits.iso286.limits import class_size
from fits.iso286.numbers import ZERO, limit, mm_to_um, trim
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.tokens import Kind, Token

_BETWEEN = (Kind.SLASH, Kind.RANGE, Kind.DASH)
_STEPS_MM = tuple(map(Decimal, ("1", "0.5", "0.1", "0.05", "0.01")))
_FARTHEST_MM = 2  # that a zone is looked for from its nominal size; 500 a11 lies that far


class Limits(NamedTuple):
    max_mm: Decimal
    min_mm: Decimal

    @classmethod
    def of(cls, token: Token) -> "Limits":
        first, second = map(Decimal, token.text.split("/"))
        return cls(max(first, second), min(first, second))

    def __str__(self) -> str:
        return f"{limit(self.max_mm)}/{limit(self.min_mm)}"

    def around(self, nominal_mm: Decimal) -> Size:
        return Size(nominal_mm, mm_to_um(self.max_mm - nominal_mm), mm_to_um(self.min_mm - nominal_mm))


def join_limits(tokens: list[Token]) -> list[Token]:
    """The same tokens, with each two that are the limits of one size made into one."""
    joined, position = [], 0
    while position < len(tokens):
        end = _end_of_limits(tokens, position)
        if end:
            joined.append(Token(Kind.LIMITS, f"{tokens[position].value:f}/{abs(tokens[end - 1].value):f}"))
        else:
            joined.append(tokens[position])
        position = end or position + 1
    return joined


def _end_of_limits(tokens: list[Token], start: int) -> int | None:
    """Two numbers within a tenth of each other, one with decimals. So 18-0.2 has a deviation, and 24/25 is no size."""
    first, position = tokens[start], start + 1
    if first.kind is not Kind.NUMBER:
        return None
    for skipped in ((Kind.MM,), _BETWEEN, (Kind.DIAMETER,)):
        if position < len(tokens) and tokens[position].kind in skipped:
            position += 1
    if position == len(tokens):
        return None
    second, after = tokens[position], tokens[position + 1 : position + 2]
    after_a_dash = second.kind is Kind.SIGNED and second.text.startswith("-")
    if not (second.kind is Kind.NUMBER or after_a_dash) or (after and after[0].kind is Kind.UM):
        return None
    one, other = first.value, abs(second.value)
    if one == other or abs(one - other) * 10 > max(one, other) or not set(first.text + second.text) & set(".,"):
        return None
    is_nominal = tokens[position - 1].kind not in _BETWEEN and _end_of_limits(tokens, position)  # 45 45.025/45.000
    return None if is_nominal else position + 1


def assume_nominal_mm(tables: Tables, parts: Sequence[Limits]) -> Decimal:
    """The nearest whole or half size at which the limits are a class; else the roundest size close to them."""
    low_mm, high_mm = min(part.min_mm for part in parts), max(part.max_mm for part in parts)

    def distance_mm(size_mm: Decimal) -> Decimal:
        return max(low_mm - size_mm, size_mm - high_mm, ZERO)

    def multiples(step_mm: Decimal, reach_mm: Decimal) -> list[Decimal]:
        """The nearest first, and of those within the limits a limit itself."""
        below = [
            (end_mm / step_mm).to_integral_value(ROUND_FLOOR) for end_mm in (low_mm, (low_mm + high_mm) / 2, high_mm)
        ]
        sizes = {trim((count + more) * step_mm) for count in below for more in range(-2, 4)}
        near = [size_mm for size_mm in sizes if size_mm > 0 and distance_mm(size_mm) <= reach_mm]
        return sorted(near, key=lambda size_mm: (distance_mm(size_mm), size_mm not in (low_mm, high_mm), size_mm))

    for step_mm in _STEPS_MM[:2]:
        for size_mm in multiples(step_mm, _FARTHEST_MM * step_mm):
            if all(classes_of(tables, part.around(size_mm)) for part in parts):
                return size_mm
    for step_mm in _STEPS_MM:
        if near := multiples(step_mm, max(2 * (high_mm - low_mm), step_mm / 10)):
            return near[0]
    return low_mm


def classes_of(tables: Tables, size: Size, feature: Feature | None = None) -> list[ToleranceClass]:
    """Those with exactly this zone: H and h first, then the other shafts, then the other holes."""
    row = tables.row(size.nominal_mm)
    if row >= len(tables.bounds_mm):
        return []
    found: list[ToleranceClass] = []
    for grade in GRADES:
        cell = tables.tolerances[grade][row]
        if cell and cell.value_um == size.tolerance_um:
            found += _of_grade(tables, size, grade)
    wanted = [one for one in found if feature in (None, one.feature)]
    return sorted(wanted, key=lambda one: one.letter.lower() != "h")


def _of_grade(tables: Tables, size: Size, grade: str) -> Iterator[ToleranceClass]:
    for letter in (*LETTERS, *map(str.upper, LETTERS)):
        with suppress(Refusal):
            candidate = ToleranceClass(letter, grade)
            if class_size(tables, size.nominal_mm, candidate).upper_um == size.upper_um:
                yield candidate
