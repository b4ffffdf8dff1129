"""The examples of the classroom rules, marked through the parts that every kind about a fit is built from."""

from decimal import Decimal

import pytest

from exercises.marking.fit_parts import FitQuestions
from exercises.marking.marks import mark, score
from exercises.marking.size_parts import SizeQuestions
from exercises.marking.task import Group, Task
from fits.iso286.fit import Fit
from fits.iso286.notation import read


@pytest.fixture
def marked(tables):
    def marked(text, **answers):
        subject = read(tables, text).subject
        if isinstance(subject, Fit):
            questions = FitQuestions(tables, subject)
            parts = [*questions.hole.parts(), *questions.shaft.parts(), *questions.parts()]
        else:
            questions = SizeQuestions(tables, subject)
            parts = questions.parts()
        return mark(Task("", [Group("", parts, None, questions.slips)]), answers)

    return marked


@pytest.mark.parametrize("text", ["25", "+25", "25,0", "25 µm", "25um", "0,025 mm", ",025 mm", "\u00a025 μm "])
def test_one_answer_has_many_spellings(marked, text):
    assert marked("45 H7", upper_um=text)["upper_um"].verdict == "correct"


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
        ("45 H7/f7", {"extreme_1": "25", "extreme_2": "75"}, "swapped_limits"),
        ("30 H7/f7", {"extreme_1": "75", "extreme_2": "25"}, "wrong_row"),
        ("45 H7", {"upper_um": "37"}, None),
    ],
)
def test_names_the_mistake(marked, text, answers, mistake):
    marks = marked(text, **answers)
    assert marks[next(iter(answers))].verdict == "wrong"
    assert {marks[part].mistake for part in answers} == {mistake}


def test_a_slip_costs_once(marked):
    marks = marked("30 H7", upper_um="25", lower_um="0", max_mm="30,025", min_mm="30", tolerance_um="25")
    assert [marks[part].verdict for part in ("upper_um", "max_mm", "tolerance_um")] == [
        "wrong",
        *["follow_through"] * 2,
    ]
    assert score(marks.values()) == Decimal("0.8")
    assert score(marks.values(), follow_through_share=Decimal("0.5")) == Decimal("0.6")


@pytest.mark.parametrize("text", ["18", "−18"])
def test_interference_has_either_sign(marked, text):
    assert marked("45 H7/k6", kind="transition", extreme_2=text)["extreme_2"].verdict == "correct"


def test_the_handbooks_js_is_right_with_all_that_follows(marked):
    answers = {"shaft_upper_um": "12", "shaft_min_mm": "44.988", "shaft_tolerance_um": "24", "extreme_1": "51"}
    marks = marked("45 H8/js7", **answers)
    assert {marks[part].verdict for part in answers} == {"correct"}
