"""What follows from a wrong value earns only if that value is believable, and an honest slip costs once."""

from decimal import Decimal

import pytest

from exercises.kinds import fit_table, inspection
from exercises.learning.checking import own_task
from exercises.marking.believing import is_slip_of_the_pen
from exercises.marking.formats import AMOUNT_UM, DEVIATION_UM, INTERFERENCE_UM, LIMIT_MM, Name, Quantity
from exercises.marking.marks import mark, score
from exercises.marking.rule import MarkingRule
from exercises.marking.task import Part
from exercises.tests.kind_helpers import stored
from exercises.tests.marking_helpers import marked, outcomes
from fits.iso286.notation import read


def credits(marks):
    return [found.credit for found in marks.values()]


@pytest.mark.parametrize(
    ("form", "right", "origin", "slips", "others"),
    [
        (DEVIATION_UM, "9", 0, "7 11 4 0", "12 -9 90"),
        (DEVIATION_UM, "0", 0, "-2 2 7", "-3 10"),
        (DEVIATION_UM, "-25", 0, "-23 -27 -28 -85 -52", "-36 25 -250 -5 52"),
        (DEVIATION_UM, "160", 0, "144 176 610 106", "143 177 601 1"),
        (DEVIATION_UM, "12.5", 0, "12.8 15.2", "15 1255"),
        (INTERFERENCE_UM, "42", 0, "-44 -24", "-57"),
        (LIMIT_MM, "45.009", 45, "45.011 46.009 54.009", "45.012 45.1 44.991"),
        (LIMIT_MM, "45.4", 45, "45.36 45.44", "45.359 45.441"),
        (Quantity("µm", tolerance=Decimal(1)), "32.5", 0, "83", "82"),
        (AMOUNT_UM, "32.5", 0, "82.5", "83"),
    ],
)
def test_slips_of_the_pen(form, right, origin, slips, others):
    part = Part("a", "", form, Decimal(right), origin=Decimal(origin))
    found = [text for text in f"{slips} {others}".split() if is_slip_of_the_pen(part, Decimal(text), part.key)]
    assert found == slips.split()


def test_a_name_can_have_a_digit_miscopied_but_not_a_letter():
    part = Part("a", "", Name(str), "F8/h7")
    names = ("F8/h6", "F7/h8", "G8/h7", "F9/h9")
    assert [is_slip_of_the_pen(part, name, part.key) for name in names] == [True, True, False, False]


MADE_UP = {
    f"{side}_{name}": text for side in ("hole", "shaft") for name, text in (("upper_um", "+1"), ("lower_um", "0"))
}
MADE_UP |= {
    f"{side}_{name}": text for side in ("hole", "shaft") for name, text in (("max_mm", "45.001"), ("min_mm", "45"))
}
MADE_UP |= {"kind": "transition", "extreme_1": "1", "extreme_2": "1"}


@pytest.mark.parametrize(
    ("rule", "earned"), [(MarkingRule.BELIEVABLE, 2), (MarkingRule.LENIENT, 8), (MarkingRule.RELEASE_1, 8)]
)
def test_one_and_zero_added_up_earn_only_what_is_right(tables, rule, earned):
    marks = mark(own_task(tables, read(tables, "45 H7/f7").subject), MADE_UP, rule)
    assert sum(credits(marks)) == earned


def test_the_student_is_told_that_the_step_is_right(tables):
    found = marked(tables, "45 H7", upper_um="1", max_mm="45.001")["max_mm"]
    assert (found.verdict, found.credit, found.label) == ("follow_through", 0, "Right step, but no marks")
    assert "starts from a value that the task does not give" in found.feedback


def test_each_value_is_judged_by_what_it_rests_on(tables):
    answers = {"hole_upper_um": "27", "shaft_upper_um": "-3", "shaft_lower_um": "-50"}
    marks = marked(
        tables, "45 H7/f7", **answers, hole_max_mm="45.027", shaft_max_mm="44.997", extreme_1="77", extreme_2="3"
    )
    assert credits(marks) == [0, 0, 1, 1, 0, 1, 0]


@pytest.mark.parametrize(("limit", "tolerance"), [("45.104", "104"), ("46.03", "1030")])
def test_a_slip_in_a_made_up_value_does_not_make_it_believable(tables, limit, tolerance):
    assert credits(marked(tables, "45 H7", upper_um="103", max_mm=limit, tolerance_um=tolerance)) == [0, 0, 0]


def test_a_second_slip_of_the_pen_after_a_first_is_believable(tables):
    assert credits(marked(tables, "45 H7", upper_um="52", max_mm="45.053", tolerance_um="53")) == [0, 0, 1]


def test_two_values_that_changed_places_cost_once(tables):
    marks = marked(tables, "45 f7", upper_um="-50", lower_um="-25")
    assert (outcomes(marks), credits(marks)) == (["wrong swapped_limits"] * 2, [0, 1])
    assert marks["lower_um"].label == "Wrong, but this slip costs only once"


def test_swapping_made_up_values_is_not_forgiven(tables):
    assert credits(marked(tables, "45 f7", upper_um="103", lower_um="7", max_mm="45.007", min_mm="45.103")) == [0] * 4


@pytest.fixture
def table_of(tables):
    def table_of(*fits):
        return fit_table.task(tables, {"fits": [stored(tables, fit) for fit in fits], "models": []})

    return table_of


def lost(task, rule=MarkingRule.BELIEVABLE, **changed):
    return [name for name, found in mark(task, task.key_answers() | changed, rule).items() if not found.credit]


def test_a_slip_of_the_unit_costs_once_in_the_task(table_of):
    task = table_of("45 H7/f7", "45 H7/s7")
    in_mm = {"fit1_extreme_1": "0.075", "fit1_extreme_2": "0.025", "fit2_extreme_1": "0.068", "fit2_extreme_2": "0.018"}
    assert lost(task, **in_mm) == lost(task, MarkingRule.LENIENT, **in_mm) == ["fit1_extreme_1"]
    assert lost(task, MarkingRule.RELEASE_1, **in_mm) == list(in_mm)
    assert lost(task, fit1_extreme_1="0.075", fit2_extreme_1="680") == ["fit1_extreme_1", "fit2_extreme_1"]


def test_every_deviation_in_mm_costs_once(tables):
    in_mm = {"hole_upper_um": "0.05", "hole_lower_um": "0.025", "shaft_upper_um": "-0.009", "shaft_lower_um": "-0.025"}
    marks = marked(tables, "45 F7/g6", **in_mm, hole_max_mm="45.05", extreme_1="0.075", extreme_2="0.034")
    assert credits(marks) == [0, 1, 1, 1, 1, 1, 1]


def test_a_wrong_method_costs_in_each_question(table_of):
    swapped = {"fit1_extreme_1": "25", "fit1_extreme_2": "75", "fit2_extreme_1": "18", "fit2_extreme_2": "68"}
    assert lost(table_of("45 H7/f7", "45 H7/s7"), **swapped) == ["fit1_extreme_1", "fit2_extreme_1"]


def test_the_first_field_never_follows_from_an_earlier_slip(tables, table_of):
    misread = marked(tables, "30 F7", upper_um="50", lower_um="25")
    assert (outcomes(misread), credits(misread)) == (["wrong wrong_row", "follow_through wrong_row"], [0, 1])
    miscopied = marked(tables, "45 F7", upper_um="52", lower_um="27")
    assert (miscopied["upper_um"].feedback, credits(miscopied)) == ("Follows from your slip below", [1, 0])
    # H8 for H7 makes this a transition fit.
    marks = mark(table_of("45 H7/p6"), {"fit1_kind": "transition", "fit1_extreme_1": "13", "fit1_extreme_2": "42"})
    assert (outcomes(marks)[0], score(marks.values())) == ("wrong wrong_grade", Decimal(2) / 3)


def test_a_part_on_its_limit_is_named_from_that_one_choice(tables):
    task = inspection.task(tables, {"batches": [{"size": stored(tables, "45 f7"), "measured_mm": ["44.975", "44.96"]}]})
    for outcome in ("rework", "scrap"):
        marks = mark(task, {"size1_piece1": outcome, "size1_piece2": outcome})
        assert outcomes(marks)[2:] == ["wrong limit_excluded", "wrong"]
