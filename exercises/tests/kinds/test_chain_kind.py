from decimal import Decimal

import pytest

from exercises.kinds import chain
from exercises.kinds.pictures.assemblies import ASSEMBLIES
from exercises.marking.marks import mark, score
from exercises.tests.kind_helpers import generated_task, stored, variant_data, verdicts


@pytest.fixture
def slider(tables):
    """The course's chain: the gap is B + X − A."""

    def slider(third="X", size="3 ±0.1", gap_mm=("0", "0.5"), first="23 f9"):
        links = [("A", first, -1), ("B", "20 ±0.1", 1), (third, size, 1)]
        links = [{"name": name, "size": stored(tables, text), "direction": way} for name, text, way in links]
        return chain.task(tables, {"chains": [{"assembly": "slider", "links": links, "gap_mm": gap_mm}]})

    return slider


def test_the_courses_unknown_link(slider):
    assert list(slider().printed_key().values()) == [
        *("narrows it", "widens it", "widens it"),
        *("3.328", "3.080", "+0.328", "+0.080", "0.248"),
    ]


def test_the_courses_closing_link(slider):
    key = slider("D", "3 +0.328/+0.080", ()).printed_key()
    assert [key[f"chain1_{name}_mm"] for name in ("max", "min", "tolerance")] == ["0.500", "0.000", "0.500"]


@pytest.mark.parametrize(
    ("high", "low", "expected"),
    [
        ("3.08", "3.328", ["wrong:swapped_limits"] * 2),
        ("3.58", "2.828", ["wrong:wrong_pair"] * 2),  # X as if it were the closing link
        ("3.38", "3.028", ["wrong:wrong_pair"] * 2),  # largest with largest
        ("3.347", "3.080", ["wrong:wrong_grade", "correct"]),  # f8
        ("3.313", "3.075", ["wrong:wrong_row", "follow_through:wrong_row"]),
        ("3.42", "3.172", ["wrong:swapped_feature"] * 2),  # F9
        ("3.5", "3.1", ["wrong"] * 2),
    ],
)
def test_names_the_slip(slider, high, low, expected):
    assert verdicts(slider(), "chain1_", max_mm=high, min_mm=low) == expected


def test_deviations_follow_from_the_students_limits(slider):
    answers = {"max_mm": "3.5", "min_mm": "3.1", "upper_mm": "500 µm", "lower_mm": "0,1", "tolerance_mm": "0.4"}
    assert verdicts(slider(), "chain1_", **answers)[2:] == ["follow_through"] * 3


def test_the_gap_follows_from_a_wrong_direction(slider):
    task = slider("D", "3 +0.3/+0.1", ())
    found = verdicts(task, "chain1_", link_d="narrows", max_mm="-5.928", min_mm="-6.38")
    assert found == ["wrong", "follow_through", "follow_through"]


def test_the_handbooks_js_is_right(slider):
    found = verdicts(slider(first="23 js7"), "chain1_", max_mm="3.39", min_mm="3.11", tolerance_mm="0.28")
    assert found == ["correct"] * 3


def test_zeros_earn_nothing(slider):
    task = slider()
    assert score(mark(task, {part.id: "0" for part in task.parts}).values()) == 0


def test_the_sketch_does_not_give_x_away(slider):
    sketch = slider().groups[0].picture()
    assert "X = 3\u2003?" in sketch
    assert not any(text in sketch for text in ("328", "widens", "narrows"))


@pytest.mark.parametrize("code", ASSEMBLIES)
def test_each_loop_leads_across_its_gap_from_face_to_face(code):
    assembly = ASSEMBLIES[code]
    starts, ends = [span.start for span in assembly.spans], [span.end for span in assembly.spans]
    assert [*starts, assembly.gap[1]] == [assembly.gap[0], *ends]
    assert {*starts, *ends} <= {x for piece in assembly.pieces for block in piece.blocks for x in block[:2]}


@pytest.mark.parametrize("level", [1, 2, 3, 4])
def test_variants_are_sensible(tables, level):
    assemblies = set()
    for seed in range(40):
        (data,) = variant_data(tables, "chain", seed, level=level)["chains"]
        keys = {part.id: part.key for part in generated_task(tables, "chain", seed, level=level).parts}
        assemblies.add(data["assembly"])
        assert len(data["links"]) == (3 if level % 2 else 4)
        assert 0 < keys["chain1_min_mm"] < keys["chain1_max_mm"] < (2 if level < 3 else 50)
        assert keys["chain1_tolerance_mm"] >= Decimal("0.05")
    assert len(assemblies) == 3


def test_uses_the_teachers_class_and_size(tables):
    sketch = generated_task(tables, "chain", classes=["c11"], sizes_mm=["25"]).groups[0].picture()
    assert "25\u2003c11" in sketch


RIGHT_WAY = {"link_a": "narrows", "link_b": "widens", "link_d": "widens"}


@pytest.mark.parametrize(
    ("answers", "mistake", "earned"),
    [
        ({"max_mm": "0", "min_mm": "0.5"}, "swapped_limits", "0.7"),
        ({"max_mm": "0.3", "min_mm": "0.2", "tolerance_mm": "0.1"}, "swapped_limits", "0.7"),  # those of B alone
        ({"max_mm": "0.4", "min_mm": "0.1", "tolerance_mm": "0.3"}, "ignored_tolerance", "0.7"),  # B as 20
        ({"max_mm": "0", "min_mm": "-0.5"}, "reversed_direction", "0.7"),
        (
            {"link_a": "widens", "link_b": "narrows", "link_d": "narrows", "max_mm": "0", "min_mm": "-0.5"},
            "reversed_direction",
            "0.7",
        ),
        # One direction guessed wrongly gives a gap of −40 mm. Only the tolerance does not depend on it.
        ({"link_b": "narrows", "max_mm": "-39.5", "min_mm": "-40"}, None, "0.1"),
    ],
)
def test_what_one_slip_costs(slider, answers, mistake, earned):
    task = slider("D", "3 +0.328/+0.080", ())
    marks = mark(
        task, {"chain1_" + name: text for name, text in (RIGHT_WAY | {"tolerance_mm": "0.5"} | answers).items()}
    )
    assert {found.mistake for found in marks.values()} - {None} == {mistake} - {None}
    assert score(marks.values()) == Decimal(earned)


def test_adding_up_the_nominal_sizes_is_named_and_earns_neither_limit(slider):
    marks = mark(slider(), {"chain1_max_mm": "3.5", "chain1_min_mm": "3"})
    assert [(marks[name].mistake, marks[name].credit) for name in ("chain1_max_mm", "chain1_min_mm")] == [
        ("ignored_tolerance", 0)
    ] * 2
