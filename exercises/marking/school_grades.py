"""School grades from 1 (best) to 5. The bounds apply to the percentage as it is shown, so the two never disagree."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

SCHOOL_GRADES = (1, 2, 3, 4, 5)


def percentage(points: Decimal | int, out_of: Decimal | int) -> int | None:
    """Whole per cent, halves up; None where there was nothing to earn.

    >>> percentage(Decimal("17.9"), 20), percentage(0, 0)
    (90, None)
    """
    if not out_of:
        return None
    return int((Decimal(points) * 100 / out_of).to_integral_value(ROUND_HALF_UP))


def school_grade(percent: int | None, bounds: Sequence[int]) -> int | None:
    """`bounds` are the lowest percentages of grades 1 to 4. Work that was not handed in has no grade.

    >>> [school_grade(percent, [90, 75, 60, 45]) for percent in (90, 89, 0, None)]
    [1, 2, 5, None]
    """
    if percent is None:
        return None
    return 1 + sum(percent < bound for bound in bounds)
