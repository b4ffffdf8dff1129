from decimal import Decimal

import pytest

from exercises.kinds import choose_fit
from exercises.kinds.base import load_fit
from exercises.marking.marks import mark
from exercises.marking.rule import MarkingRule
from exercises.tests.kind_helpers import generated_task, stored, variant_data, verdicts
from fits.iso286.classes import HANDBOOK_HOLES, HANDBOOK_SHAFTS
from fits.iso286.recommended import fit_name


@pytest.fixture
def wanting(tables):
    def wanting(best, low, high, in_mm=False):
        question = {"min_clearance_um": low, "max_clearance_um": high, "best": stored(tables, best), "also_right": []}
        return choose_fit.task(tables, {"questions": [question], "in_mm": in_mm})

    return wanting


@pytest.mark.parametrize(
    ("best", "low", "high", "answer", "verdict"),
    [
        ("10 H8/f8", "12", "63", "H8/f8", "correct"),
        ("10 H8/f8", "12", "63", "H8/f7", "correct"),  # 13 to 50
        ("10 H8/f8", "12", "63", "F8/h8", "wrong"),  # the other system
        ("10 F8/h8", "12", "63", "F8/h8", "correct"),
        ("10 F8/h8", "12", "63", "H7/f7", "wrong"),
        ("10 H8/f8", "-15", "75", "E9/m7", "wrong"),  # 4 to 55, in neither system
        ("10 H8/f8", "12", "63", "H7/e7", "partial"),  # 25 to 55
        ("10 H8/f8", "12", "63", "H6/f5", "partial"),
        ("10 H8/f8", "12", "63", "H8/e8", "wrong"),  # 25 to 69
        ("10 H7/r7", "-37", "-4", "H7/r7", "correct"),
        ("10 H7/r7", "-37", "-4", "H7/p6", "wrong"),  # 0 to 24
        ("10 H7/r7", "-37", "-4", "H7/g7", "wrong:wrong_sign"),  # 5 to 35 of clearance
        ("10 H8/m8", "-31", "18", "H8/m8", "correct"),
        ("10 H8/m8", "-31", "18", "H8/js7", "wrong:swapped_limits"),  # 29.5 of clearance, 7.5 of interference
        ("40 H8/f7", "24", "92", "H8/f7", "correct"),
        ("40 H8/f7", "24", "92", "H7/f7", "correct"),  # where halving the range leads
        ("30 H7/e7", "24", "85", "H7/f7", "wrong:wrong_row"),  # 25 to 75 holds over 30 mm
        ("20 N7/h6", "-35", "12", "K7/h6", "wrong:missing_delta"),  # −23 to 11 without Δ
        ("45 H8/js7", "-12", "51", "H8/js7", "correct"),  # by the handbook's ±12
    ],
)
def test_judges_any_fit(wanting, best, low, high, answer, verdict):
    assert verdicts(wanting(best, low, high), "", fit1=answer) == [verdict]


@pytest.mark.parametrize("text", ["h8/f8", "H8 / f8", "H8f8", "10 H8/f8", "Ø10H8/f8", "f8/H8", "H8/F8"])
def test_reads_a_fit_as_the_calculator_does(wanting, text):
    assert verdicts(wanting("10 H8/f8", "12", "63"), "", fit1=text) == ["correct"]


@pytest.mark.parametrize(
    "text", ["H8", "25", "12 H8/f8", "H8/q8", "H8/t8", "+0.02/0 | -0.02/-0.04", "H8/f8" + "8" * 36]
)
def test_what_is_no_fit_of_this_size_is_unreadable(wanting, text):
    assert verdicts(wanting("10 H8/f8", "12", "63"), "", fit1=text) == ["unreadable"]


def test_says_why_without_naming_the_key(wanting):
    task = wanting("10 H8/f8", "12", "63")
    fine, loose, tight, coarse = (mark(task, {"fit1": name})["fit1"] for name in ("H6/f5", "H8/e8", "H7/g6", "H9/f9"))
    assert fine.credit == Decimal("0.5")
    assert "uses only 15 of the 51 µm" in fine.feedback
    assert loose.feedback == "H8/e8 gives cmax = 69 µm, cmin = 25 µm, so it can be too loose."
    assert "too tight" in tight.feedback
    assert "add up to more" in coarse.feedback


def test_states_the_limits(wanting):
    text = wanting("10 H7/r7", "-37", "-4", in_mm=True).groups[0].text.replace("\u00a0", " ")
    assert "imax ≤ 0.037 mm, minimum interference imin ≥ 0.004 mm" in text


@pytest.mark.parametrize("basis", ["hole", "shaft"])
@pytest.mark.parametrize("level", [1, 2])
def test_three_fits_are_one_of_each_kind_with_a_solution_in_the_handbook(tables, level, basis):
    for seed in range(8):
        data = variant_data(tables, "choose_fit", seed, level=level, basis=basis)
        fits = [load_fit(question["best"]) for question in data["questions"]]
        assert {fit.kind for fit in fits} == {"clearance", "transition", "interference"}
        for fit, question in zip(fits, data["questions"], strict=True):
            assert fit.hole.tolerance_class in HANDBOOK_HOLES
            assert fit.shaft.tolerance_class in HANDBOOK_SHAFTS
            assert Decimal(question["min_clearance_um"]) <= fit.min_clearance_um
            assert fit.max_clearance_um < Decimal(question["max_clearance_um"]) or not fit.max_clearance_um


def test_keeps_to_the_teachers_list(tables):
    fits = ["H7/m6", "H11/a11", "H7/t6"]  # t begins over 24 mm
    for seed in range(8):
        questions = variant_data(tables, "choose_fit", seed, fits=fits)["questions"]
        assert {fit_name(load_fit(question["best"])) for question in questions} <= set(fits)


def test_lists_the_other_right_fits_for_export(tables):
    task = generated_task(tables, "choose_fit", count=1, fits=["H8/f7"], sizes_mm=["40"])
    (part,) = task.parts
    assert {"H7/f7", "H8/f6"} <= set(part.also_right)
    assert not {"H7/f6", "F8/h7"} & set(part.also_right)
    assert {mark(task, {"fit1": name})["fit1"].verdict for name in part.also_right} == {"correct"}


def test_a_fit_of_another_system_is_told_so_and_keeps_its_marks_only_under_the_old_rule(wanting):
    task, answers = wanting("10 H8/f8", "12", "63"), {"fit1": "F8/h8"}
    assert "not in the hole-basis system" in mark(task, answers)["fit1"].feedback
    assert [mark(task, answers, rule)["fit1"].credit for rule in MarkingRule] == [0, 0, 1]
