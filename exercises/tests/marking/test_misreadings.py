"""What each slip with the tables gives, worked from the printed tables."""

from decimal import Decimal

import pytest

from exercises.marking.misreadings import misreadings
from exercises.tests.marking_helpers import marked
from fits.iso286.notation import read


def zones(tables, text, mistake, whole):
    found = misreadings(tables, read(tables, text).subject)
    return {(one.upper_um, one.lower_um) for one in found if (one.mistake, one.whole) == (mistake, whole)}


# The usual forms of a slip, then the rarer ones that are looked for only where the deviations are asked.
@pytest.mark.parametrize(
    ("text", "mistake", "usual", "rarer"),
    [
        ("45 f7", "wrong_row", {(-30, -60), (-20, -41)}, {(-25, -55), (-30, -55), (-25, -46), (-20, -45)}),
        ("45 n6", "wrong_row", {(39, 20), (28, 15)}, {(36, 17), (36, 20), (30, 17), (31, 15)}),
        ("45 H7", "wrong_row", {(30, 0), (21, 0)}, set()),
        ("45 f7", "wrong_grade", {(-25, -41), (-25, -64)}, set()),
        ("45 h18", "wrong_grade", {(0, -2500)}, set()),
        ("45 h0", "wrong_grade", {(0, Decimal("-0.6")), (0, Decimal("-1.5"))}, set()),
        ("45 f7", "wrong_side", {(0, -25)}, {(-25, 0)}),
        ("45 n6", "wrong_side", {(17, 1)}, {(1, 17)}),
        ("45 f7", "symmetric_zone", {(Decimal("12.5"), Decimal("-12.5"))}, {(12, -12)}),
        ("45 n6", "symmetric_zone", {(8, -8)}, set()),
        ("20 K7", "delta_subtracted", {(-10, -31)}, set()),
    ],
)
def test_the_zones_of_a_slip(tables, text, mistake, usual, rarer):
    assert (zones(tables, text, mistake, True), zones(tables, text, mistake, False)) == (usual, rarer)


@pytest.mark.parametrize(
    ("text", "grade", "mistake"),
    [
        ("8 +0.09/0", "IT12", "wrong_grade"),
        ("8 +0.09/0", "IT10", "wrong_grade"),
        ("8 +0.09/0", "IT13", None),
        ("8 +0.09/0", "IT9", None),
    ],
)
def test_only_a_neighbouring_grade_is_named(tables, text, grade, mistake):
    assert marked(tables, text, grade=grade)["grade"].mistake == mistake
