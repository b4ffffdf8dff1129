from random import Random

import pytest

from exercises.demo.simulation import simulated_answers
from exercises.kinds import size_by_class
from exercises.kinds.registry import KINDS
from exercises.marking.marks import mark, score
from exercises.marking.mistakes import Mistake
from exercises.tests.marking_helpers import task_with
from fits.iso286.typed import read_quantity


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_any_kind_can_be_answered_well_or_badly(tables, kind):
    for seed, mistake in enumerate(Mistake):
        task, rng = task_with(tables, kind, seed), Random(seed)
        assert score(mark(task, simulated_answers(task, rng)).values()) == 1
        assert score(mark(task, simulated_answers(task, rng, blank=1)).values()) == 0
        marks = mark(task, simulated_answers(task, rng, mistake, careless=0.5))
        assert "unreadable" not in {found.verdict for found in marks.values()}


MADE_IN = {
    "zero_clearance": ("fit_steps", {"fits": ("H7/h6",)}),
    "reversed_direction": ("chain", {}),
    "ignored_tolerance": ("chain", {}),
    "wrong_temperature": ("heat", {}),
    "radius_for_diameter": ("heat", {}),
    "missing_clearance": ("heat", {"level": 3}),
    "limit_excluded": ("inspection", {}),
    **dict.fromkeys(("missing_smoothing", "wrong_lever", "wrong_prefix"), ("press_fit", {})),
    "missing_safety": ("press_fit", {"level": 3}),
    "ring_as_class": ("bearing_seat", {}),
    "diameter_for_width": ("parallel_key", {"sizes_mm": ("45",)}),
    "swapped_gauge": ("limit_gauge", {"count": 1}),
    "nominal_mate": ("mating_part", {"classes": ("m6",)}),
    "wrong_group": ("selective_assembly", {}),
    "wrong_sum": ("sharing_out", {}),
    "size_for_mean": ("sharing_out", {"level": 2, "count": 1}),
    **dict.fromkeys(("wrong_table", "longer_leg"), ("general_tolerance", {"level": 2})),
}


@pytest.mark.parametrize("mistake", Mistake)
def test_the_slip_is_the_one_asked_for_and_is_carried_through(tables, mistake):
    slug, settings = MADE_IN.get(mistake, ("fit_steps", {"sizes_mm": ("30",), "fits": ("K7/g6",)}))
    task = task_with(tables, KINDS[slug], **settings)
    marks = mark(task, simulated_answers(task, Random(1), mistake)).values()
    assert {found.mistake for found in marks} == {None, mistake}
    assert 1 <= sum(found.verdict == "wrong" for found in marks) <= 3


def test_a_slip_that_the_task_gives_no_chance_is_not_made(tables):
    task = task_with(tables, size_by_class.KIND)
    assert simulated_answers(task, Random(1), Mistake.WRONG_PAIR) == task.key_answers()


def test_a_misread_row_gives_deviations_that_agree_with_the_students_it(tables):
    for seed in range(30):
        task = task_with(tables, size_by_class.KIND, seed, level=2, count=1)
        answers = simulated_answers(task, Random(seed), Mistake.WRONG_ROW)
        upper, lower, width = (read_quantity(answers[f"size1_{name}_um"]) for name in ("upper", "lower", "it"))
        assert upper - lower == width, answers
