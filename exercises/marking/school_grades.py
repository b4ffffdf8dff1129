"""School grades from 1 (best) to 5. The bounds apply to the percentage as it is shown, so the two never disagree."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal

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


def weighted_mean(grades: Sequence[tuple[Decimal | int, int]]) -> Decimal | None:
    """Of grades with their weights, to two places, halves up.

    >>> weighted_mean([(1, 10), (3, 5), (5, 1)]), weighted_mean([])
    (Decimal('1.88'), None)
    """
    if not grades:
        return None
    mean = Decimal(sum(grade * weight for grade, weight in grades)) / sum(weight for _grade, weight in grades)
    return mean.quantize(Decimal("0.01"), ROUND_HALF_UP)


def least_points(out_of: Decimal | int, bounds: Sequence[int]) -> list[Decimal]:
    """The fewest points that earn each of the grades 1 to 4. A percentage is rounded, so 89.5 reaches 90.

    >>> [str(points) for points in least_points(20, [90, 75, 60, 45])]
    ['17.90', '14.90', '11.90', '8.90']
    """
    return [((bound - Decimal("0.5")) * out_of / 100).quantize(Decimal("0.01"), ROUND_CEILING) for bound in bounds]
