"""What a student finds in the tables after a slip, got by looking the class up again with that slip."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from exercises.marking.mistakes import Mistake
from fits.iso286.classes import GRADES, ToleranceClass
from fits.iso286.fit import Size
from fits.iso286.limits import Derivation, derive, handbook_rounded
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables


class Misreading(NamedTuple):
    mistake: Mistake
    upper_um: Decimal
    lower_um: Decimal
    step: int = 0  # −1 or 1: towards which neighbour the eye slid
    whole: bool = True  # False where only one of the two base tables was misread

    def applied_to(self, size: Size) -> Size:
        return replace(size, upper_um=self.upper_um, lower_um=self.lower_um)


@lru_cache(maxsize=1024)  # most fits of a sheet share their basic part
def misreadings(tables: Tables, size: Size, whole_only: bool = False) -> tuple[Misreading, ...]:
    """Every slip that changes the deviations of this size, likeliest first."""
    found = list(_of_class(tables, size.nominal_mm, size.tolerance_class, whole_only)) if size.tolerance_class else []
    if size.tolerance_class and size.tolerance_class.letter.lower() == "js":
        # A student's handbook prints these rounded.
        found += [
            one._replace(upper_um=rounded.upper_um, lower_um=rounded.lower_um)
            for one in found
            if (rounded := handbook_rounded(_as_read(one, size, size.tolerance_class)))
        ]
    found.append(Misreading(Mistake.WRONG_SIGN, -size.lower_um, -size.upper_um))
    return tuple(one for one in found if (one.upper_um, one.lower_um) != (size.upper_um, size.lower_um))


def _as_read(misreading: Misreading, size: Size, tolerance_class: ToleranceClass) -> Size:
    if misreading.mistake is Mistake.WRONG_GRADE:
        size = replace(size, tolerance_class=_neighbouring_grade(tolerance_class, misreading.step))
    return misreading.applied_to(size)


def _neighbouring_grade(tolerance_class: ToleranceClass, step: int) -> ToleranceClass:
    index = min(max(GRADES.index(tolerance_class.grade) + step, 0), len(GRADES) - 1)
    return ToleranceClass(tolerance_class.letter, GRADES[index])


def neighbouring_lookups(
    tables: Tables, nominal_mm: Decimal, tolerance_class: ToleranceClass
) -> Iterator[tuple[Mistake, int, Derivation]]:
    """The class as found in a neighbouring row or grade, or in the other feature's table; with the step taken."""
    right = derive(tables, nominal_mm, tolerance_class)
    # A boundary size is usually misread into the range above, so that neighbour comes first.
    cells = dict.fromkeys((right.deviation or right.tolerance, right.tolerance))
    attempts = [
        *((Mistake.WRONG_ROW, 1, Decimal(cell.up_to_mm + 1), tolerance_class) for cell in cells),
        *((Mistake.WRONG_ROW, -1, Decimal(cell.over_mm), tolerance_class) for cell in cells if cell.over_mm),
        *((Mistake.WRONG_GRADE, step, nominal_mm, _neighbouring_grade(tolerance_class, step)) for step in (-1, 1)),
        (Mistake.SWAPPED_FEATURE, 0, nominal_mm, tolerance_class.for_feature(tolerance_class.feature.other)),
    ]
    for mistake, step, read_mm, read_class in attempts:
        try:
            read = derive(tables, read_mm, read_class)
        except Refusal:
            continue  # nothing is printed there
        yield mistake, step, read


def _of_class(
    tables: Tables, nominal_mm: Decimal, tolerance_class: ToleranceClass, whole_only: bool
) -> Iterator[Misreading]:
    right = derive(tables, nominal_mm, tolerance_class)
    if right.delta_um:
        yield Misreading(Mistake.MISSING_DELTA, right.upper_um - right.delta_um, right.lower_um - right.delta_um)
    lookups = list(neighbouring_lookups(tables, nominal_mm, tolerance_class))
    yield from (Misreading(mistake, read.upper_um, read.lower_um, step) for mistake, step, read in lookups)
    for mistake, step, read in () if whole_only else lookups:
        if step and right.deviation and right.fundamental_um != read.fundamental_um:
            yield _mixed(mistake, step, placed_by=right, sized_by=read)
            yield _mixed(mistake, step, placed_by=read, sized_by=right)


def _mixed(mistake: Mistake, step: int, placed_by: Derivation, sized_by: Derivation) -> Misreading:
    edge_um, width_um = placed_by.fundamental_um, sized_by.tolerance.value_um
    upper_um = edge_um if placed_by.fundamental_is_upper else edge_um + width_um
    return Misreading(mistake, upper_um, upper_um - width_um, step, whole=False)
