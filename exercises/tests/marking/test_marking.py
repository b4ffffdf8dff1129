"""Part marks, follow-through and named mistakes."""

from decimal import Decimal

import pytest
from django.utils import translation

from exercises.marking.formats import AMOUNT_UM, Choice, Quantity
from exercises.marking.marks import mark, score
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Group, Part, Slip, Task
from exercises.tests.marking_helpers import marked, outcomes

FOLLOWS = "follow_through"


def task_of_parts(*parts, slips=None):
    return Task("", [Group("", parts, None, slips)])


@pytest.mark.parametrize(
    ("text", "answers", "mistake"),
    [
        ("30 H7", {"upper_um": "+25"}, "wrong_row"),
        ("20 h7", {"lower_um": "−13"}, "wrong_grade"),
        ("45 H7", {"max_mm": "45.25"}, "wrong_unit"),
        ("45 g6", {"upper_um": "+9"}, "wrong_sign"),
        ("45 f7", {"upper_um": "-50", "lower_um": "-25"}, "swapped_limits"),
        ("45 f7", {"upper_um": "+50", "lower_um": "+25"}, "swapped_feature"),
        ("25 H7/s6", {"extreme_1": "35"}, "wrong_pair"),
        ("20 K7", {"upper_um": "-2", "lower_um": "-23"}, "missing_delta"),
        ("20 K7", {"upper_um": "-10", "lower_um": "-31"}, "delta_subtracted"),
        ("45 f7", {"upper_um": "0", "lower_um": "-25"}, "wrong_side"),
        ("45 H7", {"upper_um": "+12.5", "lower_um": "-12.5"}, "symmetric_zone"),
        ("45 js6", {"upper_um": "+16", "lower_um": "-16"}, "symmetric_zone"),
        ("45 H7", {"upper_um": "45.025 mm"}, "limit_for_deviation"),
        ("45 H7", {"upper_um": "45.025", "lower_um": "45"}, "limit_for_deviation"),
        ("45 f7", {"max_mm": "-0.025", "min_mm": "-50"}, "limit_for_deviation"),
        ("45 H7/g6", {"extreme_1": "41"}, "span_for_extreme"),
        ("45 H7/h6", {"kind": "transition"}, "zero_clearance"),
        ("45 H7", {"max_mm": "70"}, "wrong_unit"),
        ("45 H7", {"max_mm": "45025"}, "wrong_unit"),
        ("30 H7", {"max_mm": "30.025"}, "wrong_row"),
        ("45 g6", {"max_mm": "45.009"}, "wrong_sign"),
        ("45 f7", {"max_mm": "44.95", "min_mm": "44.975"}, "swapped_limits"),
        ("100 +0.05/-0.20", {"tolerance_um": "150"}, "wrong_sign"),
        ("10 +0.10/+0.02", {"grade": "IT10"}, "wrong_grade"),
        ("10 +0.10/0", {"grade": "11"}, "wrong_row"),
        ("45 H7/f7", {"extreme_1": "25", "extreme_2": "75"}, "swapped_limits"),
        ("30 H7/f7", {"extreme_1": "75", "extreme_2": "25"}, "wrong_row"),
        ("20 K7/h6", {"extreme_1": "11", "extreme_2": "23"}, "missing_delta"),
        ("45 H7/s7", {"kind": "clearance", "extreme_1": "68", "extreme_2": "18"}, "wrong_sign"),
    ],
)
def test_names_the_mistake(tables, text, answers, mistake):
    marks = marked(tables, text, **answers)
    assert marks[next(iter(answers))].verdict == "wrong"
    assert {found.mistake for found in marks.values()} == {mistake}


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("45 H7", {"upper_um": "37"}),
        ("45 H7/f7", {"kind": "transition"}),
        ("45 H7/f7", {"extreme_1": "76"}),
        ("45 H7/h6", {"kind": "interference"}),
        ("45 H7", {"min_mm": "0"}),
    ],
)
def test_invents_no_cause(tables, text, answers):
    assert outcomes(marked(tables, text, **answers)) == ["wrong"]


def test_prefers_the_cause_that_explains_more(tables):
    # Alone, +25 for 45 f7 is a lost sign. Next to +50 it is the hole F7.
    assert marked(tables, "45 f7", lower_um="+50")["lower_um"].mistake == "wrong_sign"
    assert marked(tables, "45 h7", upper_um="+25", lower_um="0")["upper_um"].mistake == "swapped_feature"
    assert outcomes(marked(tables, "45 f7", upper_um="+25", lower_um="+50")) == ["wrong wrong_sign"] * 2


def test_a_cause_must_agree_with_the_other_deviation(tables):
    # 30 f7 in the next row is −25/−50, and this student's −41 is from the right one.
    assert outcomes(marked(tables, "30 f7", upper_um="−26", lower_um="−50")) == ["wrong", "wrong"]


def test_two_slips_get_two_causes(tables):
    marks = marked(tables, "30 H7/g6", hole_upper_um="25", shaft_upper_um="+7", shaft_lower_um="−20")
    assert outcomes(marks) == ["wrong wrong_row", "wrong wrong_sign", "correct"]


@pytest.mark.parametrize("language", ["cs", "en"])
def test_a_hint_gives_no_figure(language):
    with translation.override(language):
        for mistake in Mistake:
            assert not any(map(str.isdigit, str(mistake.hint).replace("IT7", "").replace("IT8", "")))


def test_a_slip_costs_once(tables):
    marks = marked(tables, "30 H7", upper_um="25", lower_um="0", max_mm="30,025", min_mm="30", tolerance_um="25")
    assert outcomes(marks) == ["wrong wrong_row", "correct", FOLLOWS, "correct", FOLLOWS]
    assert score(marks.values()) == Decimal("0.8")
    assert score(marks.values(), follow_through_share=Decimal("0.5")) == Decimal("0.6")


def test_one_misread_cell_costs_once_though_it_holds_two_values(tables):
    marks = marked(tables, "30 f7", upper_um="−25", lower_um="−50")
    assert outcomes(marks) == ["wrong wrong_row", "follow_through wrong_row"]


def test_follows_through_to_another_kind_of_fit(tables):
    shaft = {"shaft_upper_um": "+10", "shaft_lower_um": "−15", "shaft_max_mm": "45.010", "shaft_min_mm": "44.985"}
    marks = marked(tables, "45 H7/f7", **shaft, kind="transition", extreme_1="40", extreme_2="10")
    assert outcomes(marks) == ["wrong", *[FOLLOWS] * 6]


def test_follows_through_past_a_blank(tables):
    assert outcomes(marked(tables, "45 H7/f7", hole_upper_um="27", extreme_1="77")) == ["wrong", FOLLOWS]


def test_a_second_slip_costs_again_and_is_named_from_the_students_own_value(tables):
    assert outcomes(marked(tables, "45 H7", upper_um="27", max_mm="45.27")) == ["wrong", "wrong wrong_unit"]


def test_the_right_value_is_right_after_a_slip(tables):
    assert outcomes(marked(tables, "45 H7", upper_um="27", max_mm="45.025")) == ["wrong", "correct"]


def test_nothing_follows_from_zeros(tables):
    marks = marked(tables, "45 f7", upper_um="0", lower_um="0", max_mm="45", min_mm="45", tolerance_um="0")
    assert score(marks.values()) == 0


@pytest.mark.parametrize("figure", ["0", "1", "45", "45.001"])
def test_nothing_follows_from_one_figure_for_every_limit(tables, figure):
    limits = {f"{feature}_{end}_mm": figure for feature in ("hole", "shaft") for end in ("max", "min")}
    zeros = dict.fromkeys(("hole_tolerance_um", "shaft_tolerance_um", "extreme_1", "extreme_2"), "0")
    assert score(marked(tables, "45 F8/s6", kind="clearance", **limits, **zeros).values()) == 0


def test_a_value_left_out_may_have_been_right(tables):
    for tolerance in ("27", "25"):  # from the lower deviation −50, or from the −48 that would follow
        assert marked(tables, "45 f7", upper_um="−23", tolerance_um=tolerance)["tolerance_um"].credit == 1


def test_a_negative_tolerance_follows_from_swapped_limits_only(tables):
    assert outcomes(marked(tables, "45 H7", upper_um="0", lower_um="25", tolerance_um="−25"))[2] == FOLLOWS
    assert outcomes(marked(tables, "45 H7", upper_um="25", lower_um="0", tolerance_um="−25"))[2] == "wrong wrong_sign"


def test_hole_and_shaft_written_in_each_others_place(tables):
    deviations = {"hole_upper_um": "−9", "hole_lower_um": "−25", "shaft_upper_um": "25", "shaft_lower_um": "0"}
    assert {found.mistake for found in marked(tables, "45 H7/g6", **deviations).values()} == {"swapped_feature"}


def test_the_extremes_are_those_of_the_kind_the_student_named(tables):
    marks = marked(tables, "45 H7/k6", kind="interference", extreme_1="18", extreme_2="−23")
    assert outcomes(marks) == ["wrong", "correct", FOLLOWS]
    assert [str(found.part.label) for found in marks.values()][1:] == ["maximum interference", "minimum interference"]


def test_the_grade_follows_from_the_students_tolerance(tables):
    assert outcomes(marked(tables, "10 +0.10/+0.02", tolerance_um="33", grade="it 9")) == ["wrong", FOLLOWS]


def test_parts_count_by_weight():
    task = task_of_parts(Part("a", "", AMOUNT_UM, Decimal(1), weight=3), Part("b", "", AMOUNT_UM, Decimal(2)))
    assert score(mark(task, {"a": "1", "b": "7"}).values()) == Decimal("0.75")
    assert score([]) == 0


@pytest.mark.parametrize(("text", "mistake"), [("0.0123", "wrong_unit"), ("−12", "wrong_sign"), ("0.4", None)])
def test_a_rounding_tolerance_invents_no_slip_of_the_unit(text, mistake):
    task = task_of_parts(Part("a", "", Quantity("µm", tolerance=Decimal("0.5")), Decimal("12.3")))
    assert mark(task, {"a": text})["a"].mistake == mistake


@pytest.mark.parametrize(("answers", "mistake"), [({"a": "y"}, None), ({"a": "y", "b": "x"}, "swapped_limits")])
def test_it_takes_two_wrong_choices_to_show_a_slip(answers, mistake):
    choice = Choice({"x": "X", "y": "Y"})
    slips = [Slip(Mistake.SWAPPED_LIMITS, {"a": "y", "b": "x"})]
    task = task_of_parts(Part("a", "", choice, "x"), Part("b", "", choice, "y"), slips=lambda work: slips)
    assert mark(task, answers)["a"].mistake == mistake
