"""Drawing a fit and reading a diagram, without a browser."""

import re
from xml.etree import ElementTree

import pytest

from exercises.kinds.base import load_fit
from exercises.tests.kind_helpers import generated_task, variant_data, verdicts


@pytest.fixture
def task_of(tables):
    def task_of(slug, size, fit, level=2):
        return generated_task(tables, slug, level=level, sizes_mm=[size], fits=[fit])

    return task_of


def zones_um(svg):
    """Each drawn zone as the scale reads it: its feature, whether it is dashed, and its two deviations."""
    root = ElementTree.fromstring(svg)
    ruler = root.find("*[@data-reach]")
    top, bottom, reach = (float(ruler.get(name)) for name in ("y1", "y2", "data-reach"))

    def um(y):
        return round(reach - (y - top) / (bottom - top) * 2 * reach)

    return [
        (rect.get("data-zone"), "stroke-dasharray" in rect.attrib, um(y := float(rect.get("y"))), um(y + height))
        for rect in root.findall("*[@data-zone]")
        if (height := float(rect.get("height"))) >= 0
    ]


def test_the_key_of_a_drawing(task_of):
    assert task_of("draw_fit", "45", "H7/f7").key_answers() == {
        "fit1_hole_upper_um": "+25",
        "fit1_hole_lower_um": "0",
        "fit1_shaft_upper_um": "−25",
        "fit1_shaft_lower_um": "−50",
        "fit1_kind": "clearance",
    }
    assert "+0.025/0 mm, and the shaft −0.025/−0.050 mm" in task_of("draw_fit", "45", "H7/f7", 1).groups[0].text


def test_the_grid_is_the_same_for_every_fit_of_a_size(tables):
    groups = [generated_task(tables, "draw_fit", seed, sizes_mm=["45"], basis="any").groups[0] for seed in range(30)]
    assert len({group.title for group in groups}) > 10
    assert len({picture for group in groups for picture in (group.picture(), group.drawn({}, False))}) == 1


def test_every_default_fit_lies_on_its_grid_with_a_pixel_to_the_micrometre(tables):
    for seed in range(60):
        (drawing,) = variant_data(tables, "draw_fit", seed, basis="any")["drawings"]
        fit = load_fit(drawing["fit"])
        edges = [edge for size in (fit.hole, fit.shaft) for edge in (size.upper_um, size.lower_um)]
        assert all(edge == int(edge) and abs(edge) < int(drawing["reach_um"]) <= 160 for edge in edges)


def test_the_grid_holds_a_teachers_coarse_fit(task_of):
    assert zones_um(task_of("draw_fit", "45", "H11/a11").groups[0].drawn({}, True))[1] == ("shaft", False, -320, -480)


def test_the_students_zones_lie_over_the_right_ones_only_when_solved(task_of):
    group = task_of("draw_fit", "45", "H7/g6").groups[0]
    answers = {"fit1_shaft_upper_um": "9", "fit1_shaft_lower_um": "0,025 mm", "fit1_hole_upper_um": "<b>"}
    assert zones_um(group.drawn(answers, False)) == [("shaft", False, 25, 9)]
    right = [("hole", False, 25, 0), ("shaft", False, -9, -25)]
    assert zones_um(group.drawn(answers, True)) == [*right, ("shaft", True, 25, 9)]


def test_a_zone_on_the_wrong_side_is_named_and_the_kind_follows(task_of):
    answers = {"shaft_upper_um": "25", "shaft_lower_um": "9", "kind": "transition"}
    found = verdicts(task_of("draw_fit", "45", "H7/g6", 1), "fit1_", **answers)
    assert found == ["wrong:wrong_sign", "wrong:wrong_sign", "follow_through"]


@pytest.mark.parametrize(
    ("fit", "key"),
    [
        ("H7/k6", ["hole", "transition", "23", "18", "H7", "k6"]),
        ("P7/h6", ["shaft", "interference", "42", "1", "P7", "h6"]),
        ("H7/h6", ["both", "clearance", "41", "0", "H7", "h6"]),
        ("F7/k6", ["neither", "clearance", "48", "7", "F7", "k6"]),
    ],
)
def test_the_key_of_a_diagram_is_not_in_its_picture(task_of, fit, key):
    task = task_of("read_diagram", "45", fit)
    assert list(task.key_answers().values()) == key
    words = " ".join(ElementTree.fromstring(task.groups[0].picture()).itertext())
    assert not re.search(r"\b[A-Za-z][67]\b|basis|clearance|transition|interference|max|min", words)


@pytest.mark.parametrize(
    ("size", "fit", "answers", "expected"),
    [
        ("45", "H7/h6", {"basis": "hole"}, "correct"),
        ("45", "H7/f7", {"basis": "both"}, "wrong"),
        ("45", "H7/f7", {"shaft_class": "45 f 7"}, "correct"),
        ("2", "H6/js5", {"shaft_class": "j5"}, "correct"),  # both are ±2
        ("45", "H7/f7", {"hole_class": "h7"}, "wrong:swapped_feature"),
        ("45", "H7/f7", {"shaft_class": "f8"}, "wrong:wrong_grade"),
        ("45", "H7/f7", {"shaft_class": "d9"}, "wrong"),
        ("45", "H7/f7", {"shaft_class": "H7/f7"}, "unreadable"),
        ("25", "H7/s6", {"extreme_1": "35"}, "wrong:wrong_pair"),
    ],
)
def test_marks_a_reading(task_of, size, fit, answers, expected):
    assert verdicts(task_of("read_diagram", size, fit), "fit1_", **answers) == [expected]


@pytest.mark.parametrize("slug", ["draw_fit", "read_diagram"])
def test_three_diagrams_are_one_of_each_kind(tables, slug):
    for seed in range(20):
        keys = generated_task(tables, slug, seed, count=3).key_answers()
        assert {keys[f"fit{index}_kind"] for index in (1, 2, 3)} == {"clearance", "transition", "interference"}
