from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fits.iso286.classes import GRADES, LETTERS
from fits.iso286.fit import Basis, FitKind
from fits.iso286.fit_list import read_fit_list
from fits.iso286.limits import class_fit
from fits.iso286.recommended import HOLE_BASIS, SHAFT_BASIS, counterpart, defined_fits, fit_name, same_extremes
from fits.iso286.refusal import Refusal
from fits.iso286.selection import Wanted, select, wanted_from_extremes
from fits.iso286.uses import typical_use
from fits.solutions.selection import hinted_letter, selection_steps
from fits.tests.course_examples import FIRMS_LIST, SELECTIONS


def choose(tables, size, low, high, *options):
    return select(tables, Decimal(size), Wanted(Decimal(low), Decimal(high)), *options)


def working(tables, size, low, high, basis=Basis.HOLE):
    best = choose(tables, size, low, high, basis).fits[0]
    steps = selection_steps(tables, Wanted(Decimal(low), Decimal(high)), best)
    return [f"{line.lead} = {line.value}" for step in steps for line in step.lines]


@pytest.mark.parametrize(("size", "low", "high", "name", "gives_low", "gives_high"), SELECTIONS)
def test_the_courses_answers_come_first(tables, size, low, high, name, gives_low, gives_high):
    best = choose(tables, size, low, high).fits[0]
    assert (fit_name(best), best.min_clearance_um, best.max_clearance_um) == (name, gives_low, gives_high)


def test_a_rare_letter_loses_a_tie(tables):
    assert [fit_name(fit) for fit in choose(tables, 10, 12, 63).fits[:2]] == ["H8/f8", "H8/ef8"]
    assert [fit_name(fit) for fit in choose(tables, 10, 13, 68).fits[:2]] == ["H8/f8", "H8/ef8"]


@settings(max_examples=12)
@given(st.integers(1, 3150), st.integers(-200, 200), st.integers(1, 400), st.booleans())
def test_nothing_inside_the_range_is_missed_and_the_widest_leads(tables, size, low, width, on_hole):
    names = {
        f"H{hole}/{letter}{shaft}" if on_hole else f"{letter.upper()}{hole}/h{shaft}"
        for letter in LETTERS
        for shaft in GRADES
        for hole in GRADES
        if GRADES.index(hole) - GRADES.index(shaft) in (0, 1)
    }
    fits = defined_fits(tables, Decimal(size), names)
    inside = {fit for fit in fits if fit.min_clearance_um >= low and fit.max_clearance_um <= low + width}
    found = choose(tables, size, low, low + width, Basis.HOLE if on_hole else Basis.SHAFT)
    assert set(found.fits) == inside
    spans = [fit.tolerance_um for fit in found.fits]
    assert spans == sorted(spans, reverse=True)
    assert bool(found.nearest) == bool(found.reason) == (not inside)


def test_a_list_may_break_the_rule_of_grades(tables):
    found = choose(tables, 45, 80, 181, Basis.HOLE, read_fit_list(FIRMS_LIST + "; F7/h6"))
    assert [fit_name(fit) for fit in found.fits] == ["H8/d9"]
    assert found.left_out == ["F7/h6"]


@pytest.mark.parametrize(
    ("low", "high", "nearest", "reason"),
    [(15, 25, "H6/g5", "finest fit on offer needs 27 µm"), (12, 48, "H6/g5", "no letter places")],
)
def test_when_nothing_fits(tables, low, high, nearest, reason):
    found = choose(tables, 45, low, high, Basis.HOLE, HOLE_BASIS)
    assert (found.fits, fit_name(found.nearest[0])) == ([], nearest)
    assert reason in found.reason


@pytest.mark.parametrize(("pmax", "pmin"), [(37, 4), (-37, -4)])
def test_an_interference_is_read_with_or_without_its_minus(pmax, pmin):
    assert wanted_from_extremes(FitKind.INTERFERENCE, Decimal(pmax), Decimal(pmin)) == Wanted(-37, -4)


@pytest.mark.parametrize(
    ("kind", "first", "second", "code", "field"),
    [
        (FitKind.CLEARANCE, 10, 20, "min_above_max", "min_clearance"),
        (FitKind.INTERFERENCE, 10, 20, "min_above_max", "min_interference"),
        (FitKind.CLEARANCE, 10, 10, "zero_tolerance", "min_clearance"),
        (FitKind.TRANSITION, -1, 20, "out_of_range", "max_clearance"),
    ],
)
def test_impossible_ranges(kind, first, second, code, field):
    with pytest.raises(Refusal) as refusal:
        wanted_from_extremes(kind, Decimal(first), Decimal(second))
    assert (refusal.value.code, refusal.value.field) == (code, field)


def test_the_method_by_hand(tables):
    assert {
        "(T + t) / 2 = 34 µm",
        "IT8 + IT7 = 39 + 25 = 64 µm",
        "es = −cmin = −24 µm",
        "cmax = ES − ei = 39 − (−50) = 89 µm",
    } <= set(working(tables, 40, 24, 92))
    assert "ei = ES + imin = 15 + 4 = +19 µm" in working(tables, 10, -37, -4)
    assert "ES = ei − imin = −15 − 4 = −19 µm" in working(tables, 10, -40, -4, Basis.SHAFT)
    assert "cmax / imax = 18 / 31 = 0.58" in working(tables, 10, -31, 18)
    assert [hinted_letter(Decimal(ratio)) for ratio in ("2.1", "1.3", "0.58", "0.4")] == ["j", "k", "m", "n"]


def test_the_recommended_tables_are_whole(tables):
    assert len(defined_fits(tables, Decimal(45), HOLE_BASIS)) == 7 + 13 + 12 + 4 + 5 + 4
    assert len(defined_fits(tables, Decimal(45), SHAFT_BASIS)) == 7 + 13 + 3 + 4 + 11


@pytest.mark.parametrize(
    ("name", "other", "same"),
    [("H7/f6", "F7/h6", True), ("P7/h6", "H7/p6", True), ("H7/s7", "S7/h7", False), ("H7/js6", "JS7/h6", False)],
)
def test_counterparts(tables, name, other, same):
    fit = class_fit(tables, Decimal(45), name)
    found = counterpart(tables, fit)
    assert (fit_name(found), same_extremes(fit, found)) == (other, same)
    assert typical_use(found) == typical_use(fit) != ""


@pytest.mark.parametrize("name", ["H7/h6", "F8/k6", "H9/k9"])
def test_fits_without_a_counterpart(tables, name):
    assert counterpart(tables, class_fit(tables, Decimal(45), name)) is None


def test_holes_for_a_bought_pin_are_left_out_for_the_true_reason(tables):
    wanted = Wanted(Decimal(2), Decimal(42))
    assert "or of neither" in select(tables, Decimal(8), wanted, among=["E8/m6"]).reason
    assert len(select(tables, Decimal(8), wanted, Basis.BOTH, ["E8/m6"]).fits) == 1
    assert "exists at this size" in select(tables, Decimal(8), wanted, among=["H7/t6"]).reason
