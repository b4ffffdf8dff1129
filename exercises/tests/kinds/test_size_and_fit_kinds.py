"""The fit table, a size by class, a size with written deviations and a fit step by step, against the course."""

from collections import Counter
from decimal import Decimal

import pytest

from exercises.kinds import fit_steps, fit_table, size_by_class, size_written
from exercises.kinds.base import load_fit, load_size, store_fit, store_size
from exercises.kinds.common.choosing import TRIES, first_that_works
from exercises.marking.marks import mark, score
from exercises.tests.marking_helpers import outcomes, task_with, variant_of
from fits.iso286.classes import HANDBOOK_HOLES, HANDBOOK_SHAFTS
from fits.iso286.grades import match_grade
from fits.iso286.notation import read
from fits.iso286.refusal import Refusal

THE_SET = [
    ("45 H11/d11", "clearance", 400, 80),
    ("45 H8/e8", "clearance", 128, 50),
    ("45 H7/f7", "clearance", 75, 25),
    ("45 H7/g6", "clearance", 50, 9),
    ("45 H7/h6", "clearance", 41, 0),
    ("45 H7/k6", "transition", 23, 18),
    ("45 H7/p6", "interference", 42, 1),
    ("45 H7/s7", "interference", 68, 18),
]


def keys(group):
    return [part.key for part in group.shown_parts()]


def one_size(tables, text, level):
    size_mm, name = text.split()
    return task_with(tables, size_by_class.KIND, level=level, count=1, sizes_mm=(size_mm,), classes=(name,))


def test_the_45_mm_set(tables):
    task = task_with(tables, fit_table.KIND, **vars(fit_table.THE_45_MM_SET))
    assert [(group.title, *keys(group)) for group in task.groups] == THE_SET


def test_another_like_it_has_the_same_fits_and_other_answers(tables):
    the_set = task_with(tables, fit_table.KIND, **vars(fit_table.THE_45_MM_SET))
    for seed in range(60):
        task = task_with(tables, fit_table.KIND, seed, **vars(fit_table.LIKE_THE_45_MM_SET))
        assert [group.title.split()[1] for group in task.groups] == [row[0].split()[1] for row in THE_SET]
        assert task.fingerprint() != the_set.fingerprint()


def test_the_models_are_the_handouts(tables):
    task = task_with(tables, fit_table.KIND, **vars(fit_table.THE_45_MM_SET) | {"models": 3})
    assert [group.title for group in task.models] == ["45 H7/f7", "45 H7/k6", "45 H7/s7"]
    assert len(task.groups) == 5


def test_every_table_holds_the_three_kinds_alike(tables):
    for seed in range(40):
        fits = map(load_fit, variant_of(tables, fit_table.KIND, seed)["data"]["fits"])
        assert list(Counter(fit.kind for fit in fits).values()) == [2, 2, 2]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("36 F6", "41 25 36.041 36.025 16"),
        ("64 f7", "-30 -60 63.970 63.940 30"),
        ("90 F7", "71 36 90.071 90.036 35"),
    ],
)
def test_a_size_by_class(tables, text, expected):
    assert keys(one_size(tables, text, 1).groups[0]) == list(map(Decimal, expected.split()))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("90 f7", "35 0 -36 -71 89.964 89.929"),
        ("28 P9", "52 0 -22 -74 27.978 27.926"),
        ("20 K7", "21 8 6 -15 20.006 19.985"),
    ],
)
def test_a_size_from_the_base_tables(tables, text, expected):
    assert keys(one_size(tables, text, 2).groups[0]) == list(map(Decimal, expected.split()))


@pytest.mark.parametrize(
    ("text", "typed", "expected"),
    [
        ("20 K7", "21 0 -2 -23", ["correct", "wrong missing_delta", *["follow_through missing_delta"] * 2]),
        ("20 K7", "21 8 -2 -23", ["correct", "correct", "wrong missing_delta", "follow_through missing_delta"]),
        ("90 f7", "22 0 -36 -58", ["wrong wrong_grade", "correct", "correct", "follow_through wrong_grade"]),
        ("90 f7", "37 0 -36 -73", ["wrong", "correct", "correct", "follow_through"]),
        ("28 P9", "52 8 -14 -66", ["correct", "wrong", "follow_through", "follow_through"]),
        ("45 js7", "26 0 13 -13", ["wrong", "correct", "follow_through", "follow_through"]),
        ("45 js7", "25 0 12 -12", ["correct"] * 4),
    ],
)
def test_a_slip_in_the_base_tables_costs_once(tables, text, typed, expected):
    task = one_size(tables, text, 2)
    answers = dict(zip(task.groups[0].shown_order, typed.split(), strict=False))
    marks = mark(task, answers)
    assert outcomes({part_id: marks[part_id] for part_id in answers}) == expected


@pytest.mark.parametrize(
    ("text", "grade", "typed"),
    [("10 +0.10/+0.02", "11", "10,1 10,02 80 IT11"), ("500 0/-0.8", "13", "500 499.2 0,8mm 13")],
)
def test_a_size_with_written_deviations(tables, text, grade, typed):
    task = size_written.task(tables, {"sizes": [store_size(read(tables, text).subject) | {"grade": grade}]})
    assert score(mark(task, dict(zip(task.printed_key(), typed.split(), strict=True))).values()) == 1


@pytest.mark.parametrize("level", [1, 2])
def test_written_deviations_match_a_grade_only_at_the_first_level(tables, level):
    for seed in range(60):
        variant = variant_of(tables, size_written.KIND, seed, level=level, min_size_mm=1, max_size_mm=3150)
        for stored in variant["data"]["sizes"]:
            size = load_size(stored)
            match = match_grade(tables, size.nominal_mm, size.tolerance_um)
            assert (match.exact, match.grade.name) == (level == 1, stored["grade"])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("10 0/-0.003 | 10 +0.10/+0.05", ["interference", 103, 50]),
        ("50 +0.10/+0.05 | 50 0/-0.2", ["clearance", 300, 50]),
        ("100 +0.05/-0.20 | 100 ±0.1", ["transition", 150, 300]),
        ("50 +0.20/+0.15 | 50 +0.1/0", ["clearance", 200, 50]),
    ],
)
def test_a_fit_with_written_deviations(tables, text, expected):
    task = fit_steps.task(tables, {"fits": [store_fit(read(tables, text).subject)]})
    assert keys(task.groups[0])[-3:] == expected


@pytest.mark.parametrize("settings", [{}, {"basis": "shaft"}, {"level": 2}])
def test_variants_of_a_fit_cover_the_three_kinds_evenly(tables, settings):
    variants = [variant_of(tables, fit_steps.KIND, seed, **settings) for seed in range(300)]
    counts = Counter(load_fit(variant["data"]["fits"][0]).kind for variant in variants)
    assert len(counts) == 3
    assert min(counts.values()) >= 80


@pytest.mark.parametrize("basis", ["hole", "shaft"])
def test_written_fits_keep_to_the_chosen_system(tables, basis):
    variant = variant_of(tables, fit_steps.KIND, level=2, count=6, basis=basis)
    assert {load_fit(stored).basis for stored in variant["data"]["fits"]} <= {basis, "both"}


def test_a_teachers_fits_can_be_written_out(tables):
    task = task_with(tables, fit_steps.KIND, level=2, sizes_mm=("45",), fits=("H7/f7",))
    assert task.groups[0].title == "45 +0.025/0 | 45 −0.025/−0.050"


def test_the_standards_exception_is_not_set_for_deriving(tables):
    with pytest.raises(Refusal):
        one_size(tables, "300 M6", 2)


def test_a_teachers_fits_need_not_hold_every_kind(tables):
    task = task_with(tables, fit_steps.KIND, count=3, fits=("H7/f7",))
    assert len({group.title for group in task.groups}) == 3


def test_the_tries_of_nested_searches_do_not_multiply():
    draws = []
    with pytest.raises(Refusal, match="No task"):
        first_that_works(lambda: first_that_works(lambda: draws.append(1)))
    assert len(draws) == TRIES


def test_no_question_is_asked_twice(tables):
    with pytest.raises(Refusal, match="too few different questions"):
        variant_of(tables, size_by_class.KIND, count=2, sizes_mm=("45",), classes=("H7",))


@pytest.mark.parametrize("kind", [fit_table.KIND, fit_steps.KIND, size_by_class.KIND], ids=lambda kind: kind.slug)
@pytest.mark.parametrize("basis", ["hole", "shaft"])
def test_defaults_keep_to_the_handbook_and_the_range(tables, kind, basis):
    for seed in range(50):
        for size in task_with(tables, kind, seed, basis=basis, min_size_mm=20, max_size_mm=60).lookups:
            assert size.tolerance_class in HANDBOOK_HOLES + HANDBOOK_SHAFTS
            assert 20 <= size.nominal_mm <= 60


def test_written_deviations_give_an_interference_that_a_hub_survives(tables):
    """At 25 mm the press fit H7/s7 has 56 µm at the most."""
    tasks = [task_with(tables, fit_steps.KIND, seed, level=2, sizes_mm=("25",), count=3) for seed in range(30)]
    extremes = [part for task in tasks for part in task.resolved({}) if str(part.label) == "maximum interference"]
    assert len(extremes) == 60
    assert max(part.key for part in extremes) <= 56
