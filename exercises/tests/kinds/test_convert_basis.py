import pytest

from exercises.kinds.base import load_fit
from exercises.tests.kind_helpers import generated_task, variant_data, verdicts
from fits.iso286.classes import HANDBOOK_HOLES, HANDBOOK_SHAFTS
from fits.iso286.refusal import Refusal


@pytest.fixture
def converting(tables):
    def converting(size, fit, level=1):
        return generated_task(tables, "convert_basis", count=1, level=level, sizes_mm=[size], fits=[fit])

    return converting


@pytest.mark.parametrize(
    ("fit", "system", "key"),
    [
        ("H7/k6", "shaft-basis", ["K7/h6", "transition", "23", "18"]),
        ("P7/h6", "hole-basis", ["H7/p6", "interference", "42", "1"]),
        ("H11/d11", "shaft-basis", ["D11/h11", "clearance", "400", "80"]),
    ],
)
def test_keeps_the_extremes_of_the_45_mm_set(converting, fit, system, key):
    task = converting("45", fit)
    assert list(task.key_answers().values()) == key
    assert system in task.groups[0].text


def test_a_grade_carried_over_with_its_letter_costs_once(converting):
    found = verdicts(converting("45", "H7/k6"), "fit1_", name="K6/h7", extreme_1="28", extreme_2="13")
    assert found == ["wrong:swapped_feature", "follow_through", "follow_through"]


def test_deviations_follow_from_the_students_fit(converting):
    answers = {"name": "F7/h7", "hole_upper_um": "50", "hole_lower_um": "25", "extreme_1": "75"}
    found = verdicts(converting("45", "H8/f7", level=2), "fit1_", **answers)
    assert found == ["wrong", "follow_through", "correct", "follow_through"]


def test_names_a_missing_delta(converting):
    found = verdicts(converting("20", "H7/k6", level=2), "fit1_", name="K7/h6", hole_upper_um="-2", hole_lower_um="-23")
    assert found == ["correct", "wrong:missing_delta", "follow_through:missing_delta"]


def test_the_solution_says_when_the_extremes_change(converting):
    assert "not the same" in converting("45", "H7/js6").groups[0].solution().steps[-1].explanation
    assert "same extremes" in converting("45", "H7/k6").groups[0].solution().steps[-1].explanation


def test_default_pairs_are_equivalent_and_in_the_handbook(tables):
    for seed in range(40):
        for pair in variant_data(tables, "convert_basis", seed)["pairs"]:
            given, new = load_fit(pair["given"]), load_fit(pair["new"])
            assert given.extremes == new.extremes
            assert {given.hole.tolerance_class, new.hole.tolerance_class} <= set(HANDBOOK_HOLES)
            assert {given.shaft.tolerance_class, new.shaft.tolerance_class} <= set(HANDBOOK_SHAFTS)


@pytest.mark.parametrize("fit", ["H7/h6", "F7/k6"])
def test_refuses_a_fit_without_a_counterpart(converting, fit):
    with pytest.raises(Refusal, match="either H or h"):
        converting("45", fit)
