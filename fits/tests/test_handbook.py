from decimal import Decimal

import pytest

from fits.iso286 import handbook
from fits.iso286.classes import CLASSES, Feature
from fits.iso286.general import general_tolerance
from fits.iso286.refusal import Refusal

# ISO 2768-1 as printed: the upper bound, then f, m, c and v.
GENERAL = """
    3 0.05 0.1 0.2 -
    6 0.05 0.1 0.3 0.5
    30 0.1 0.2 0.5 1
    120 0.15 0.3 0.8 1.5
    400 0.2 0.5 1.2 2.5
    1000 0.3 0.8 2 4
    2000 0.5 1.2 3 6
    4000 - 2 4 8
"""


def test_general_tolerances(tables):
    printed = [line.split() for line in GENERAL.strip().splitlines()]
    for (size, *values), row in zip(printed, handbook.general_table(tables).rows, strict=True):
        assert row.cells == [handbook.BLANK if value == "-" else f"±{value}" for value in values]
        for accuracy, value in zip("fmcv", values, strict=True):
            if value == "-":
                with pytest.raises(Refusal):
                    general_tolerance(tables, Decimal(size), accuracy)
            else:
                assert general_tolerance(tables, Decimal(size), accuracy).plus_minus_mm == Decimal(value)


@pytest.mark.parametrize(
    ("name", "rows"),
    [("f7", [(50, 80, ["−30\n−60"])]), ("s6", [(50, 65, ["+72\n+53"]), (65, 80, ["+78\n+59"])])],
)
def test_a_range_is_split_only_where_a_column_needs_it(tables, name, rows):
    assert handbook.limit_table(tables, [CLASSES[name]]).excerpt(51, 80).rows == rows


def test_rows_without_a_value_are_left_out(tables):
    assert handbook.limit_table(tables, [CLASSES["t6"]]).rows[0][:2] == (24, 30)


@pytest.mark.parametrize(
    ("size", "cells"),
    [
        (3, ["0", "0", "−2", "−2", "−4", "−4", "−6"]),
        (45, ["−2+Δ", "–", "−9+Δ", "−9", "−17+Δ", "0", "−26"]),
        (600, ["0", "–", "−26", "−26", "−44", "−44", "−78"]),
    ],
)
def test_the_holes_with_rules_of_their_own(tables, size, cells):
    [row] = handbook.fundamental_table(tables, Feature.HOLE, "kmnp").excerpt(size, size).rows
    assert row.cells[:7] == cells
