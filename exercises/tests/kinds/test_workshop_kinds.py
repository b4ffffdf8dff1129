"""The workshop's kinds on the published examples: their keys, their own mistakes, and a teacher's lines."""

import re
from decimal import Decimal

import pytest
from django.utils import translation

from exercises.forms.from_tools import tasks_from
from exercises.forms.from_workshop import WORKSHOP_TOOLS
from exercises.kinds.given.handout import kind_of_line
from exercises.kinds.registry import KINDS, task_of
from exercises.kinds.workshop import lines
from exercises.kinds.workshop.press_questions import load_joint
from exercises.marking.marks import mark
from exercises.tests.every_kind import task_for
from exercises.tests.own_tasks import given_task
from fits.iso286.refusal import Refusal

PRESS = "40 H7/s6; length 50; hub 80; friction 0.1; smoothing 4"
LOAD = "40; torque 200; safety 1.5; length 50; hub 80; friction 0.1; smoothing 4"
GRADED = "300; A = 20; B = 40; C = 60; equal grade"


def marks_of(tables, slug, line, level, answers):
    task = given_task(tables, slug, line, level=level)
    marks = mark(task, {f"problem1_{name}": text for name, text in answers.items()})
    return [marks[f"problem1_{name}"] for name in answers]


@pytest.mark.parametrize(
    ("slug", "line", "level", "answers"),
    [
        ("press_fit", PRESS, 1, {"interference_um": "18", "pressure_mpa": "27,6", "force_n": "17.3 kN"}),
        ("press_fit", PRESS, 1, {"hub_factor": "1.67", "torque_nm": "346 Nm"}),
        ("press_fit", PRESS, 2, {"pressure_mpa": "108.3 MPa", "force_n": "68 000", "hoop_mpa": "σt = 180.5"}),
        ("press_fit", LOAD, 1, {"needed_mpa": "23.9", "to_make_um": "16.1"}),
        ("bearing_seat", "bore 35; shaft k6", 1, {"hole_lower_um": "-12", "extreme_1": "30", "extreme_2": "2"}),
        ("parallel_key", "45; joint normal", 1, {"width_mm": "14", "height_mm": "9", "hole_min_mm": "13.957"}),
        ("parallel_key", "pero: Ø45; drážka v náboji", 1, {"hole_upper_um": "21", "hole_lower_um": "-21"}),
        ("limit_gauge", "25 H7", 1, {"go_mm": "25", "no_go_mm": "25.021"}),
        ("limit_gauge", "25 g6: 24.995", 1, {"go_mm": "24.993", "no_go_mm": "24.98", "piece1": "neither side passes"}),
        ("mating_part", "8 m6; vmin 2; vmax 30", 1, {"mate_max_mm": "8.036", "mate_min_mm": "8.017"}),
        ("mating_part", "8 m6; vmin 2; vmax 42", 2, {"mate_class": "E8"}),
        ("selective_assembly", "30 H8/f8; groups 3", 1, {"min_clearance_um": "42", "max_clearance_um": "64"}),
        ("selective_assembly", "30 H8/f8; cmin 42; cmax 64", 1, {"groups": "3"}),
        ("sharing_out", "300; A=20; B=40; C=60; equal tolerances; RSS", 1, {"each_um": "173"}),
        ("sharing_out", GRADED, 1, {"unit1": "1.31", "unit_count": "63.5", "common_grade": "IT9", "share3": "74"}),
        ("sharing_out", GRADED + "; statisticky", 1, {"unit_count": "108.9", "common_grade": "11"}),
        ("general_tolerance", "m; chamfer 2", 1, {"plus_minus_mm": "±0,2", "general_min_mm": "1.8"}),
        ("general_tolerance", "ISO 2768-mK; úhel 30°; rameno 150; druhé rameno 40", 1, {"minutes": "+-0°30'"}),
    ],
)
def test_the_published_answers_are_right_as_people_type_them(tables, slug, line, level, answers):
    assert [found.verdict for found in marks_of(tables, slug, line, level, answers)] == ["correct"] * len(answers)


@pytest.mark.parametrize(
    ("slug", "line", "mistake", "answers"),
    [
        ("press_fit", PRESS, "missing_smoothing", {"effective_um": "18", "pressure_mpa": "35.4", "torque_nm": "445"}),
        ("press_fit", PRESS, "wrong_lever", {"torque_nm": "693"}),
        ("press_fit", PRESS, "wrong_prefix", {"torque_nm": "346000"}),
        ("press_fit", LOAD, "missing_safety", {"needed_n": "10000", "needed_mpa": "15.9", "to_make_um": "12.1"}),
        ("bearing_seat", "bore 35; shaft k6", "ring_as_class", {"hole_upper_um": "25", "hole_lower_um": "0"}),
        ("parallel_key", "45", "diameter_for_width", {"hole_lower_um": "-62", "hole_min_mm": "13.938"}),
        ("parallel_key", "50", "wrong_row", {"width_mm": "16", "height_mm": "10", "hole_min_mm": "15.957"}),
        ("limit_gauge", "25 H7", "swapped_gauge", {"go_mm": "25.021"}),
        ("mating_part", "8 m6; vmin 2; vmax 30", "nominal_mate", {"mate_upper_um": "30", "mate_max_mm": "8.03"}),
        ("mating_part", "8 m6; vmin 2; vmax 30", "wrong_pair", {"mate_upper_um": "45", "mate_max_mm": "8.045"}),
        (
            "selective_assembly",
            "30 H8/f8; groups 3; group 2",
            "wrong_group",
            {"hole_group_lower_um": "22", "hole_group_upper_um": "33"},
        ),
        ("sharing_out", GRADED, "wrong_sum", {"units_um": "2.755", "common_grade": "IT11", "share1": "130"}),
        ("sharing_out", GRADED, "wrong_grade", {"common_grade": "IT10", "share1": "84"}),
        ("sharing_out", GRADED, "size_for_mean", {"unit1": "1.24"}),
        ("general_tolerance", "m; chamfer 2", "wrong_table", {"plus_minus_mm": "0.1", "general_max_mm": "2.1"}),
        ("general_tolerance", "m; angle 30; leg 40; other leg 150", "longer_leg", {"minutes": "10"}),
    ],
)
def test_a_slip_is_named_and_what_follows_from_it_earns(tables, slug, line, mistake, answers):
    first, *later = marks_of(tables, slug, line, 1, answers)
    assert (first.mistake, first.credit) == (mistake, 0)
    assert [(found.verdict, found.credit) for found in later] == [("follow_through", 1)] * len(later)


@pytest.mark.parametrize(
    ("slug", "line", "level", "answers"),
    [
        # IT7 is 21 µm at 25 mm and 25 µm at 40 mm, which handbooks print as ±10 and ±12.
        ("mating_part", "25 h6; cmax 23; imax 10", 2, {"mate_lower_um": "-10", "mate_class": "JS7"}),
        ("mating_part", "25 h6; cmax 23; imax 10", 2, {"mate_class": "JS6"}),  # the coarsest by the standard
        ("mating_part", "25 H6; cmax 23; imax 10", 2, {"mate_class": "js7"}),
        ("mating_part", "10 m6; cmax 1; imax 26", 2, {"mate_class": "JS7"}),  # ±7 in +7/−11
        ("mating_part", "10 m6; cmax 1; imax 26", 2, {"mate_class": "K7"}),  # +5/−10
        ("mating_part", "25 js7; cmin 10; cmax 63", 2, {"mate_upper_um": "53", "mate_class": "F8"}),  # +53/+20
        ("mating_part", "25 js7; cmin 10; cmax 70", 1, {"mate_max_mm": "25.06", "mate_min_mm": "25.02"}),
        ("mating_part", "25 js7; cmin 10; cmax 70", 1, {"mate_max_mm": "25.0595", "mate_min_mm": "25.0205"}),
        # u7 has ei = +60. With Ca = 5/3 and steel, q = U / (40 mm · (5/3 + 1) / 210 GPa).
        (
            "press_fit",
            "40 JS7/u7; length 50; hub 80; friction 0.1; smoothing 4",
            1,
            {"interference_um": "48", "effective_um": "44", "pressure_mpa": "86.6", "torque_nm": "1089"},
        ),
        # Three groups of 0…21 and −10…+10: the first has 0…7 and −10…−3.3.
        (
            "selective_assembly",
            "25 H7/js7; cmin 3; cmax 18",
            1,
            {"shaft_lower_um": "-10", "groups": "3", "min_clearance_um": "3.3", "max_clearance_um": "17"},
        ),
    ],
)
def test_a_handbooks_rounded_js_is_right_and_so_is_all_that_follows(tables, slug, line, level, answers):
    assert [found.verdict for found in marks_of(tables, slug, line, level, answers)] == ["correct"] * len(answers)


@pytest.mark.parametrize(("line", "name"), [("25 h6; cmax 22; imax 10", "JS7"), ("25 h6; cmax 23; imax 10", "JS5")])
def test_a_js_that_sticks_out_or_is_needlessly_fine_is_wrong(tables, line, name):
    [found] = marks_of(tables, "mating_part", line, 2, {"mate_class": name})
    assert found.verdict == "wrong"


@pytest.mark.parametrize(
    ("line", "grade", "words"),
    [
        # a = 64.1 allows IT10, but 84 + 100 + 120 = 304.
        ("303; A=20; B=40; C=60; equal grade", "IT10", "values in the table"),
        ("303; A=20; B=40; C=60; equal grade", "IT11", "not above a"),
        (GRADED, "IT10", "not above a"),
        ("5000; A=1; B=2; equal grade", "IT18", "values in the table"),  # 1 mm has none above IT13
    ],
)
def test_too_coarse_a_grade_is_told_the_check_that_it_fails(tables, line, grade, words):
    with translation.override("en"):
        [found] = marks_of(tables, "sharing_out", line, 1, {"common_grade": grade})
        assert found.verdict == "wrong"
        assert words in str(found.explanation)
        assert "values in the table" in given_task(tables, "sharing_out", line).prompt


def test_a_chain_whose_grade_the_table_lowers_can_be_varied(tables):
    task = given_task(tables, "sharing_out", "5000; A=1; B=2; equal grade", vary=True)
    assert task.key_answers()["problem1_common_grade"] == "IT13"


def test_a_groups_width_may_be_rounded_before_it_is_added_up(tables):
    # H8 is +33/0 and f7 is −20/−41, so the widths 8.25 and 5.25 round to 8.3 and 5.3.
    line = "30 H8/f7; groups 4; group 4"
    answers = {"hole_step_um": "8.3", "hole_group_lower_um": "24.9", "hole_group_upper_um": "33.2"}
    answers |= {"shaft_step_um": "5.3", "shaft_group_lower_um": "-25.1", "shaft_group_upper_um": "-19.8"}
    answers |= {"min_clearance_um": "44.7", "max_clearance_um": "58.3"}
    assert {found.verdict for found in marks_of(tables, "selective_assembly", line, 1, answers)} == {"correct"}
    [found] = marks_of(tables, "selective_assembly", line, 1, {"hole_group_upper_um": "33.3"})
    assert found.verdict == "wrong"


def test_a_result_is_right_within_one_per_cent_and_no_further(tables):
    verdicts = [marks_of(tables, "press_fit", PRESS, 1, {"torque_nm": text})[0].verdict for text in ("343", "342")]
    assert verdicts == ["correct", "wrong"]


def test_no_task_marks_the_depth_of_a_keyway(tables):
    for level in KINDS["parallel_key"].levels:
        keys = [part.key for part in task_for(tables, "parallel_key", level=level, sizes_mm=("45",)).parts]
        assert {Decimal("5.5"), Decimal("3.8")}.isdisjoint(keys)


def test_generated_press_fits_hold_and_are_of_sound_proportions(tables):
    for seed in range(60):
        kind = KINDS["press_fit"]
        variant = kind.variant(tables, seed, kind.defaults.updated({"level": seed % 3 + 1}))
        joint = load_joint(variant["data"]["problems"][0]["joint"])
        keys = {part.id: part.key for part in task_of(tables, variant).parts}
        assert 0.35 < joint.hub_ratio < 0.75
        assert 5 < keys.get("problem1_pressure_mpa", keys.get("problem1_needed_mpa")) < 180


@pytest.mark.parametrize(
    ("slug", "line", "cause"),
    [
        ("press_fit", "40 H7/s6; length 50", "“hub” is missing"),
        ("press_fit", "40 H7/s6; length 50; hub 30", "must be larger"),
        ("press_fit", "40 H7/f7; length 50; hub 80", "never has an interference"),
        ("press_fit", "40 H7/p6; length 50; hub 80; smoothing 4", "No interference is left"),
        ("press_fit", "40; torque 9000; length 50; hub 80", "bear only"),
        ("press_fit", "40 H7/s6; length 50; length 60; hub 80", "given twice"),
        ("press_fit", "40 H7/s6; length 50; hub 80; colour red", "not understood"),
        ("bearing_seat", "bore 35", "“shaft” is missing"),
        ("parallel_key", "5", "over 6 to 500"),
        ("limit_gauge", "25 H7: 25.021", "lies on a limit"),
        ("mating_part", "8 m6; cmin 2; cmax 10", "Nothing is left"),
        ("selective_assembly", "30 H8/f8; groups 3; group 4", "not so many"),
        ("sharing_out", "300; A = 20; B = 40", "equal tolerances / equal grade"),
        ("sharing_out", "900; " + "".join(f"{name}=20; " for name in "ABCDEFGHJ") + "equal grade", "grade can have"),
        ("general_tolerance", "m; length 20; chamfer 2", "one length"),
    ],
)
def test_a_line_without_an_answer_is_refused_with_its_cause(tables, slug, line, cause):
    with pytest.raises(Refusal, match=cause):
        given_task(tables, slug, line)


@pytest.mark.parametrize("language", ["cs", "en"])
def test_every_word_that_is_written_out_is_read_back(tables, language):
    values = {"material": "cast_iron", "e": 110000, "nu": Decimal("0.26"), "rz": 5}
    query = {f"{part}_{name}": value for part in ("hub", "shaft") for name, value in values.items()}
    query |= {"length": 50, "hub_outer": 80, "shaft_bore": 10, "friction": Decimal("0.12"), "smoothing": 4}
    query |= {"q": "40", "torque": 20, "axial": 500, "slip_safety": 2}
    queries = [(lines.PRESS_FIT.notation, query), (lines.SORTING, {"q": "30 H8/f8", "groups": 5, "group": 2})]
    queries += [(lines.KEY.notation, {"diameter": "45", "joint": joint}) for joint in ("free", "normal", "close")]
    with translation.override(language):
        for notation, query in queries:
            assert notation.query_of(notation.line_of(tables, query)) == query
        for slug in lines.HEADINGS:
            assert {kind_of_line(tables, line) for line in str(KINDS[slug].givens.example).splitlines()} == {slug}


@pytest.mark.parametrize("language", ["cs", "en"])
@pytest.mark.parametrize(
    ("tool", "query", "part", "key"),
    [
        ("workshop_press", {"q": "40 H7/s6", "smoothing": "4"}, "torque_nm", "346.4"),
        ("workshop_press", {"find": "fit", "size": "40", "torque": "200", "slip_safety": "1.5"}, "needed_n", "15000"),
        ("workshop_bearing", {"bore": "35", "shaft": "k6"}, "extreme_1", "30"),
        ("workshop_key", {"diameter": "45"}, "hole_min_mm", "13.957"),
        ("workshop_gauge", {"q": "30,5 ±0.1", "feature": "shaft"}, "go_mm", "30.6"),
        ("workshop_mate", {"q": "8 m6", "min": "2", "max": "30"}, "mate_max_mm", "8.036"),
        ("workshop_groups", {"groups": "3"}, "min_clearance_um", "42"),
        ("workshop_groups", {"min": "42", "max": "64"}, "groups", "3"),
        ("workshop_allocate", {}, "share2", "62"),
        ("workshop_general", {"subject": "angle", "size": "40.5"}, "minutes", "30"),
    ],
)
def test_a_tools_result_becomes_a_task(db, tables, language, tool, query, part, key):
    with translation.override(language):
        [setup] = tasks_from(tool, query)
    kind = KINDS[WORKSHOP_TOOLS[tool][1]]
    task = task_of(tables, kind.variant(tables, 1, kind.defaults.updated(setup.settings)))
    assert {one.id: one.key for one in task.parts}[f"problem1_{part}"] == Decimal(key)


def test_a_file_may_hold_the_body_of_the_json_route(tables):
    body = {"links": [{"nominal_mm": 20}, {"name": "A", "nominal_mm": 17, "bought_um": 120}]}
    line = lines.SHARING.line_of(tables, body | {"closing_tolerance_um": 300})
    assert list(given_task(tables, "sharing_out", line).printed_key().values()) == ["180", "180"]


def test_a_press_fit_at_another_temperature_is_not_silently_set_as_a_cold_one(db):
    with pytest.raises(Refusal, match="20 °C"):
        tasks_from("workshop_press", {"hub_temperature": "80"})


@pytest.mark.parametrize(
    ("slug", "line", "level", "zones"),
    [
        ("bearing_seat", "bearing: bore 35; shaft k6", 1, ["Inner ring", "Shaft k6"]),
        ("bearing_seat", "bearing: outside 72; housing H7", 1, ["Housing H7", "Outer ring"]),
        ("parallel_key", "key: 45; normal; shaft", 1, ["Keyway N9"]),
        ("parallel_key", "key: 45; normal; shaft", 2, ["Keyway N9", "Key h9"]),
    ],
)
def test_a_diagram_names_the_real_parts(tables, slug, line, level, zones):
    picture = given_task(tables, slug, line, level=level).groups[0].solution().picture
    assert re.findall(r"([A-Z][\w ]+): [Ee][Ss] =", picture) == zones
    assert all(f">{zone[0].lower()}{zone[1:]}<" in picture for zone in zones)
