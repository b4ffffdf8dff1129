"""The grade of a size: its class's, or the finest one whose IT is not smaller than the written tolerance."""

from decimal import Decimal
from typing import NamedTuple

from fits.iso286.classes import GRADE_RANK, GRADES
from fits.iso286.fit import Size
from fits.iso286.tables import Cell, Tables


class Grade(NamedTuple):
    name: str
    cell: Cell


class GradeMatch(NamedTuple):
    grade: Grade | None  # None when the tolerance is wider than every grade, or the size beyond the tables
    finer: Grade | None  # the grade just too narrow for it
    exact: bool


def grades_at(tables: Tables, nominal_mm: Decimal) -> list[Grade]:
    """The grades in use at this size, finest first."""
    row = tables.row(nominal_mm)
    if row == len(tables.bounds_mm):
        return []
    in_use = (name for name in GRADES if nominal_mm > 1 or GRADE_RANK[name] < 14)
    return [Grade(name, cell) for name in in_use if (cell := tables.tolerances[name][row])]


def match_grade(tables: Tables, nominal_mm: Decimal, tolerance_um: Decimal) -> GradeMatch:
    finer = None
    for grade in grades_at(tables, nominal_mm):
        if grade.cell.value_um >= tolerance_um:
            return GradeMatch(grade, finer, grade.cell.value_um == tolerance_um)
        finer = grade
    return GradeMatch(None, finer, False)


def grade_of(tables: Tables, size: Size) -> str | None:
    if size.tolerance_class:
        return size.tolerance_class.grade
    grade = match_grade(tables, size.nominal_mm, size.tolerance_um).grade
    return grade.name if grade else None
