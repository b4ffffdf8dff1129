"""The course's worked examples, the standard's exceptions, and identities over the whole tables."""

from decimal import Decimal
from itertools import pairwise

import pytest

from fits.iso286.classes import CLASSES, GRADE_RANK, GRADES, LETTERS, Feature
from fits.iso286.grades import match_grade
from fits.iso286.limits import class_size, handbook_rounded
from fits.iso286.notation import read
from fits.iso286.refusal import Refusal


def decimals(text):
    return [Decimal(word) for word in text.split()]


@pytest.mark.parametrize(
    ("text", "kind", "extremes"),
    [
        ("45 H11/d11", "clearance", "400 80"),
        ("45 H8/e8", "clearance", "128 50"),
        ("45 H7/f7", "clearance", "75 25"),
        ("45 H7/g6", "clearance", "50 9"),
        ("45 H7/h6", "clearance", "41 0"),
        ("45 H7/k6", "transition", "23 18"),
        ("45 H7/p6", "interference", "42 1"),
        ("45 H7/s7", "interference", "68 18"),
        ("10 0/-0.003 | 10 +0.10/+0.05", "interference", "103 50"),
        ("50 +0.10/+0.05 | 50 0/-0.2", "clearance", "300 50"),
        ("100 +0.05/-0.20 | 100 ±0.1", "transition", "150 300"),
        ("50 +0.20/+0.15 | 50 +0.1/0", "clearance", "200 50"),
        ("10 H8/f8", "clearance", "57 13"),
        ("10 H7/r7", "interference", "34 4"),
        ("10 H8/m8", "transition", "16 28"),
        ("40 H8/f7", "clearance", "89 25"),
        ("3 H7/p6", "transition", "4 12"),
        ("5 H7/p6", "interference", "20 0"),
    ],
)
def test_fits_of_the_course(tables, text, kind, extremes):
    fit = read(tables, text).subject
    assert (fit.kind, [extreme.value_um for extreme in fit.extremes]) == (kind, decimals(extremes))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("36 F6", "41 25 36.041 36.025 16"),
        ("64 f7", "-30 -60 63.970 63.940 30"),
        ("90 F7", "71 36 90.071 90.036 35"),
        ("90 f7", "-36 -71 89.964 89.929 35"),
        ("28 P9", "-22 -74 27.978 27.926 52"),
        ("23 f9", "-20 -72 22.980 22.928 52"),
        ("32 H7", "25 0 32.025 32 25"),
    ],
)
def test_sizes_of_the_course(tables, text, expected):
    size = read(tables, text).subject
    assert [size.upper_um, size.lower_um, size.max_mm, size.min_mm, size.tolerance_um] == decimals(expected)


@pytest.mark.parametrize(
    ("text", "upper_um"),
    [
        *[("3 K7", 0), ("3 K9", 0), ("20 K7", 6), ("20 K3", "-0.5"), ("20 K8", 10), ("600 K7", 0)],
        *[("3 M7", -2), ("3 M9", -2), ("20 M8", 4), ("20 M9", -8), ("600 M7", -26)],
        *[("250 M6", -8), ("251 M6", -9), ("315 M6", -9), ("316 M6", -10)],
        *[("3 N7", -4), ("3 N9", -4), ("20 N8", -3), ("20 N9", 0), ("600 N7", -44), ("600 N9", -44)],
        *[("3 P7", -6), ("20 P7", -14), ("20 P8", -22), ("600 P7", -78), ("2 P1", -6)],
        *[("20 ef7", -28), ("50 cd7", -100), ("20 J7", 12), ("45 js7", "12.5"), ("20 k8", 33), ("20 k7", 23)],
    ],
)
def test_rules_and_exceptions(tables, text, upper_um):
    assert read(tables, text).subject.upper_um == Decimal(upper_um)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("24 t6", "t is defined over 24 mm"),
        ("14 V7", "V is defined over 14 mm"),
        ("18 y7", "y is defined over 18 mm"),
        ("501 a11", "a is defined up to 500 mm"),
        ("51 cd7", "cd is defined up to 50 mm"),
        ("501 H01", "IT01 is defined up to 500 mm"),
        ("4 j8", "j8 is defined up to 3 mm"),
        ("20 j9", "only as j5, j6, j7, j8"),
        ("20 J5", "only as J6, J7, J8"),
        ("4 K9", "only up to 3 mm"),
        ("501 K9", "disagree"),
        ("4 P2", "only from IT3"),
        ("500 M01", "only from IT3"),
        ("1 B11", "over 1 mm"),
        ("1 h14", "over 1 mm"),
        ("1 N9", "over 1 mm"),
        ("1.5 a18", "−0.170 mm"),
        ("3150.001 H7", "end at 3150 mm"),
    ],
)
def test_undefined_is_refused_with_what_would_work(tables, text, words):
    with pytest.raises(Refusal, match=words):
        read(tables, text)


@pytest.mark.parametrize(
    ("nominal_mm", "tolerance_um", "expected"),
    [(10, 80, ("11", "10", False)), (500, 800, ("13", "12", False)), (45, 25, ("7", "6", True))],
)
def test_grade_of_written_deviations(tables, nominal_mm, tolerance_um, expected):
    match = match_grade(tables, Decimal(nominal_mm), Decimal(tolerance_um))
    assert (match.grade.name, match.finer.name, match.exact) == expected


def test_material_limits(tables):
    size = read(tables, "30 ±0.1").subject
    assert list(size.material_limits_mm(Feature.SHAFT)) == decimals("30.1 29.9")
    assert list(size.material_limits_mm(Feature.HOLE)) == decimals("29.9 30.1")


@pytest.mark.parametrize(("text", "half_um"), [("45 js7", 12), ("45 JS8", 19), ("45 js5", None), ("45 js9", None)])
def test_handbook_rounding(tables, text, half_um):
    rounded = handbook_rounded(read(tables, text).subject)
    assert (rounded and rounded.upper_um) == half_um


@pytest.fixture(scope="module")
def every_size(tables):
    """Each defined class at the top of each range."""
    sizes = {}
    for up_to_mm in tables.bounds_mm:
        for found in CLASSES.values():
            try:
                sizes[up_to_mm, found.letter, found.grade] = class_size(tables, Decimal(up_to_mm), found)
            except Refusal:
                continue
    return sizes


def test_every_letter_and_grade_is_answered(every_size):
    assert len({letter for _, letter, _ in every_size}) == 56
    assert len({grade for _, _, grade in every_size}) == 20


def test_a_range_is_one_from_just_over_its_lower_bound(tables, every_size):
    over_mm = {upper: lower for lower, upper in pairwise(tables.bounds_mm)}
    for (up_to_mm, _, _), size in every_size.items():
        if up_to_mm > 3:
            lowest = class_size(tables, over_mm[up_to_mm] + Decimal("0.001"), size.tolerance_class)
            assert (lowest.upper_um, lowest.lower_um) == (size.upper_um, size.lower_um)


def test_a_grade_is_as_wide_under_every_letter(every_size):
    for (up_to_mm, _, grade), size in every_size.items():
        assert size.tolerance_um == every_size[up_to_mm, "H", grade].upper_um > 0


def test_tolerances_grow_with_grade_and_size(tables, every_size):
    widths = {(mm, grade): size.tolerance_um for (mm, letter, grade), size in every_size.items() if letter == "H"}
    for (mm, grade), width in widths.items():
        assert all(width < widths[mm, coarser] for coarser in GRADES[GRADES.index(grade) + 1 :])
        assert all(width <= widths.get((larger, grade), width) for larger in tables.bounds_mm if larger > mm)
        if 7 <= GRADE_RANK[grade] <= 13:
            assert widths[mm, str(int(grade) + 5)] == 10 * width


def test_holes_a_to_h_mirror_their_shafts(every_size):
    for (mm, letter, grade), shaft in every_size.items():
        if letter in LETTERS[: LETTERS.index("j")]:
            hole = every_size[mm, letter.upper(), grade]
            assert (hole.upper_um, hole.lower_um) == (-shaft.lower_um, -shaft.upper_um)


def test_delta_makes_both_systems_give_one_fit(every_size):
    """P7/h6 equals H7/p6: what Δ is for."""
    compared = 0
    for (mm, letter, grade), hole in every_size.items():
        if letter.isupper() and letter >= "M" and 3 < mm <= 500 and grade in ("5", "6", "7"):
            if (letter, grade) == ("M", "6") and 250 < mm <= 315:
                continue
            finer = str(int(grade) - 1)
            shaft_basis = hole.upper_um - every_size[mm, "h", finer].lower_um
            assert shaft_basis == every_size[mm, "H", grade].upper_um - every_size[mm, letter.lower(), finer].lower_um
            compared += 1
    assert compared > 900


def test_letters_rise_in_the_order_of_the_alphabet(tables, every_size):
    for mm in tables.bounds_mm:
        zones = [every_size.get((mm, letter, "7")) for letter in LETTERS if letter not in ("j", "js")]
        assert all(low.lower_um < high.lower_um for low, high in pairwise(filter(None, zones)))
