from decimal import Decimal

import pytest

from exercises.marking.school_grades import percentage, school_grade
from exercises.models.classes import default_grade_bounds


@pytest.mark.parametrize(
    ("percent", "grade"), [(100, 1), (90, 1), (89, 2), (75, 2), (74, 3), (60, 3), (59, 4), (45, 4), (44, 5), (0, 5)]
)
def test_default_bounds(percent, grade):
    assert school_grade(percent, default_grade_bounds()) == grade


@pytest.mark.parametrize(("points", "shown", "grade"), [("89.5", 90, 1), ("89.49", 89, 2), ("44.5", 45, 4)])
def test_bounds_apply_to_the_percentage_as_shown(points, shown, grade):
    percent = percentage(Decimal(points), 100)
    assert (percent, school_grade(percent, default_grade_bounds())) == (shown, grade)


def test_nothing_to_earn_gives_no_grade():
    assert school_grade(percentage(0, 0), default_grade_bounds()) is None
