"""Sharing out the tolerance of a chain's closing link among the other links."""

from collections.abc import Iterable, Sequence
from decimal import ROUND_FLOOR, Decimal
from enum import StrEnum
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fits.iso286.grades import grades_at
from fits.iso286.numbers import ZERO, number
from fits.iso286.reading import check_class_size
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Cell, Tables
from fits.workshop.measures import read_within, to_places

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

LARGE_OVER_MM = 500  # where the formula of the tolerance unit changes
_UNIT_COUNTS = (7, 10, 16, 25, 40, 64, 100, 160, 250, 400, 640, 1000, 1600, 2500)
UNITS_OF_GRADE = {str(grade): units for grade, units in enumerate(_UNIT_COUNTS, start=5)}


class Method(StrEnum):
    EQUAL_TOLERANCE = "equal_tolerance"
    EQUAL_GRADE = "equal_grade"


METHODS: dict[Method, "StrOrPromise"] = {
    Method.EQUAL_TOLERANCE: gettext_lazy("equal tolerances"),
    Method.EQUAL_GRADE: gettext_lazy("an equal grade"),
}


class OpenLink(NamedTuple):
    name: str
    nominal_mm: Decimal
    bought_um: Decimal | None = None  # the tolerance of a bought part, which cannot be chosen


class SharedLink(NamedTuple):
    name: str
    nominal_mm: Decimal
    tolerance_um: Decimal
    bought: bool
    unit_um: Decimal | None = None  # i, where a grade was chosen for it


class Sharing(NamedTuple):
    method: Method
    statistical: bool
    closing_um: Decimal
    left_um: Decimal  # after the bought parts
    links: list[SharedLink]
    tolerance_um: Decimal | None = None  # of each link with equal tolerances, rounded down to 0.01 µm
    units: Decimal | None = None  # a, with an equal grade
    grade: str | None = None

    @property
    def total_um(self) -> Decimal:
        return added_up([link.tolerance_um for link in self.links], self.statistical)


def read_tolerance(text: str) -> Decimal:
    """Of the closing link or of a bought part."""
    return read_within(text, "µm", Decimal("0.1"), 1_000_000)


def added_up(values_um: Iterable[Decimal], statistical: bool) -> Decimal:
    """The sum, or the root of the sum of squares."""
    if statistical:
        return sum((value**2 for value in values_um), ZERO).sqrt()
    return sum(values_um, ZERO)


def size_range(tables: Tables, nominal_mm: Decimal) -> Cell:
    """The main range of the standard that holds the size."""
    check_class_size(tables, nominal_mm)
    return grades_at(tables, nominal_mm)[-1].cell


def mean_diameter_mm(cell: Cell) -> Decimal:
    """D, the geometric mean of the range's ends. The first range counts from 1."""
    return Decimal(max(cell.over_mm, 1) * cell.up_to_mm).sqrt()


@lru_cache(maxsize=64)  # a cube root is slow, and the ranges are few
def unit_at(mean_mm: Decimal) -> Decimal:
    """i = 0.45 · ∛D + 0.001 · D, and over 500 mm I = 0.004 · D + 2.1; in µm, to three places.

    >>> unit_at(Decimal(18 * 30).sqrt())
    Decimal('1.307')
    """
    if mean_mm > LARGE_OVER_MM:
        return to_places(Decimal("0.004") * mean_mm + Decimal("2.1"), 3)
    return to_places(Decimal("0.45") * mean_mm ** (Decimal(1) / 3) + mean_mm / 1000, 3)


def tolerance_unit_um(tables: Tables, nominal_mm: Decimal) -> Decimal:
    return unit_at(mean_diameter_mm(size_range(tables, nominal_mm)))


def grade_for(units: Decimal) -> str | None:
    """The coarsest grade with at most so many units.

    >>> grade_for(Decimal("63.5")), grade_for(Decimal(64)), grade_for(Decimal(6))
    ('9', '10', None)
    """
    within = [grade for grade, count in UNITS_OF_GRADE.items() if count <= units]
    return within[-1] if within else None


def standard_tolerance_um(tables: Tables, nominal_mm: Decimal, grade: str) -> Decimal | None:
    """None where the grade is not used at this size."""
    return next((found.cell.value_um for found in grades_at(tables, nominal_mm) if found.name == grade), None)


def share_out(
    tables: Tables, links: Sequence[OpenLink], closing_um: Decimal, method: Method, statistical: bool = False
) -> Sharing:
    free = [link for link in links if link.bought_um is None]
    if not free:
        raise Refusal("empty", _("Give at least one link whose tolerance is still open."), "links")
    start = Sharing(method, statistical, closing_um, _left_um(links, closing_um, statistical), [])
    if method is Method.EQUAL_GRADE:
        return _with_equal_grade(tables, links, start)
    each_um = to_places(start.left_um / added_up([Decimal(1)] * len(free), statistical), 2, ROUND_FLOOR)
    if not each_um:
        raise _too_little()
    shared = [_bought(link) or SharedLink(link.name, link.nominal_mm, each_um, False) for link in links]
    return start._replace(links=shared, tolerance_um=each_um)


def _left_um(links: Sequence[OpenLink], closing_um: Decimal, statistical: bool) -> Decimal:
    used_um = added_up([link.bought_um for link in links if link.bought_um], statistical)
    if used_um >= closing_um:
        message = _("The bought parts take %(used)s µm, which leaves nothing of the closing tolerance.")
        raise Refusal("tolerance_used_up", message % {"used": number(to_places(used_um, 2))}, "closing_tolerance_um")
    if not used_um:
        return closing_um
    return (closing_um**2 - used_um**2).sqrt() if statistical else closing_um - used_um


def _bought(link: OpenLink) -> SharedLink | None:
    return None if link.bought_um is None else SharedLink(link.name, link.nominal_mm, link.bought_um, True)


def _with_equal_grade(tables: Tables, links: Sequence[OpenLink], start: Sharing) -> Sharing:
    units_um = [tolerance_unit_um(tables, link.nominal_mm) for link in links if link.bought_um is None]
    units = start.left_um / added_up(units_um, start.statistical)
    # The table's values are rounded, so the grade that the units allow can still add up to too much.
    for grade in reversed([grade for grade, count in UNITS_OF_GRADE.items() if count <= units]):
        shared = [_bought(link) or _in_grade(tables, link, grade) for link in links]
        found = start._replace(links=[link for link in shared if link], units=units, grade=grade)
        if all(shared) and found.total_um <= start.closing_um:
            return found
    raise _too_little()


def _in_grade(tables: Tables, link: OpenLink, grade: str) -> SharedLink | None:
    tolerance_um = standard_tolerance_um(tables, link.nominal_mm, grade)
    if tolerance_um is None:
        return None
    return SharedLink(link.name, link.nominal_mm, tolerance_um, False, tolerance_unit_um(tables, link.nominal_mm))


def _too_little() -> Refusal:
    message = _("This leaves each link less than IT5. Allow a wider closing tolerance, or use fewer links.")
    return Refusal("tolerance_used_up", message, "closing_tolerance_um")
