import pytest

from exercises.kinds import inspection
from exercises.marking.marks import mark, score
from exercises.tests.kind_helpers import generated_task, stored, variant_data, verdicts


@pytest.fixture
def batch(tables):
    def batch(size, *measured_mm):
        return inspection.task(tables, {"batches": [{"size": stored(tables, size), "measured_mm": measured_mm}]})

    return batch


@pytest.mark.parametrize(
    ("size", "key"),
    [
        ("shaft 30 ±0.1", ["30.100", "29.900", "rework", "good", "scrap"]),
        ("hole 30 ±0.1", ["29.900", "30.100", "scrap", "good", "rework"]),
    ],
)
def test_the_courses_material_limits(batch, size, key):
    assert list(batch(size, "30.101", "29.9", "29.899").key_answers().values()) == key


def test_a_verdict_follows_from_limits_of_the_wrong_row(batch):
    found = verdicts(
        batch("30 H7", "30.023"), "size1_", most_material_mm="30", least_material_mm="30.025", piece1="good"
    )
    assert found == ["correct", "wrong:wrong_row", "follow_through"]


def test_swapped_limits_cost_once(batch):
    answers = {"most_material_mm": "36.041", "least_material_mm": "36.025", "piece1": "rework", "piece2": "rework"}
    found = verdicts(batch("36 F6", "36.05", "36.02"), "size1_", **answers)
    assert found == ["wrong:swapped_limits", "wrong:swapped_limits", "follow_through", "correct"]


def test_names_rework_and_scrap_swapped(batch):
    found = verdicts(
        batch("64 f7", "63.98", "63.93", "63.95"), "size1_", piece1="scrap", piece2="rework", piece3="good"
    )
    assert found == ["wrong:swapped_feature", "wrong:swapped_feature", "correct"]


def test_nothing_follows_from_absurd_limits(batch):
    answers = {"size1_most_material_mm": "1", "size1_least_material_mm": "2", "size1_piece1": "scrap"}
    assert score(mark(batch("30 H7", "30.01"), answers).values()) == 0


@pytest.mark.parametrize("level", [1, 2])
def test_every_sheet_has_a_hole_and_a_shaft_with_all_three_outcomes(tables, level):
    for seed in range(40):
        groups = generated_task(tables, "inspection", seed, level=level).groups
        assert sorted(group.title.split()[0] for group in groups) == ["Hole", "Shaft"]
        assert all({part.key for part in group.parts[2:]} == {"good", "rework", "scrap"} for group in groups)


def test_no_part_lies_between_the_exact_js_and_the_handbooks(tables):
    for seed in range(40):
        data = variant_data(tables, "inspection", seed, level=2, classes=["js7"], sizes_mm=["45"], count=1)
        assert not {"45.0125", "44.9875"} & set(data["batches"][0]["measured_mm"])
