import pytest

from exercises.kinds import heat
from exercises.marking.marks import mark
from exercises.tests.kind_helpers import generated_task, stored, variant_data, verdicts
from fits.iso286.refusal import Refusal

STEEL = {"code": "steel", "alpha_ppm_per_k": "12"}
BRONZE = {"code": "bronze", "alpha_ppm_per_k": "18"}


@pytest.fixture
def growth(tables):
    case = {"nominal_mm": "45", "material": STEEL, "temperature_c": "80"}
    return heat.task(tables, {"question": "growth", "cases": [case]})


@pytest.fixture
def working(tables):
    """A bronze hub on a steel shaft at 120 °C: it gains 81 − 54 = 27 µm of clearance at 45 mm."""

    def working(fit):
        case = {"fit": stored(tables, fit), "hole": BRONZE, "shaft": STEEL, "temperature_c": "120"}
        return heat.task(tables, {"question": "working", "cases": [case]})

    return working


@pytest.fixture
def shrink(tables):
    case = {"fit": stored(tables, "45 H7/s7"), "hole": STEEL, "clearance_um": "20"}
    return heat.task(tables, {"question": "shrink", "cases": [case]})


def test_the_change_of_a_size(growth):
    assert list(growth.printed_key().values()) == ["+60", "+32.4", "45.0324"]


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("32", "correct"),
        ("33.4", "correct"),
        ("33.5", "wrong"),
        ("0.032", "wrong:wrong_unit"),
        ("-32", "wrong:wrong_sign"),
    ],
)
def test_rounding_is_allowed_as_far_as_the_task_says(growth, text, verdict):
    assert "within 1 µm" in growth.prompt
    assert verdicts(growth, "case1_", change_um=text) == [verdict]


def test_counting_from_zero_degrees_costs_once(growth):
    found = verdicts(growth, "case1_", change_k="80", change_um="43", size_mm="45.043")
    assert found == ["wrong:wrong_temperature", "follow_through", "follow_through"]


def test_heat_changes_the_kind_of_fit(working):
    assert list(working("45 H7/k6").key_answers().values()) == ["+81", "+54", "clearance", "50", "9"]
    assert list(working("45 H7/p6").key_answers().values()) == ["+81", "+54", "transition", "26", "15"]


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        (("81", "54", "clearance", "103", "51"), ["correct"] * 5),
        (("54", "81", "transition", "48", "2"), ["wrong:swapped_feature"] * 2 + ["follow_through"] * 3),
        (
            ("97", "65", "clearance", "107", "57"),
            ["wrong:wrong_temperature"] * 2 + ["correct"] + ["follow_through"] * 2,
        ),
        (("81", "54", "transition", "48", "2"), ["correct"] * 2 + ["wrong:wrong_sign"] * 3),
        (("81", "54", "clearance", "52", "102"), ["correct"] * 3 + ["wrong:swapped_limits"] * 2),
        (("81", "54", "clearance", "117", "57"), ["correct"] * 3 + ["wrong:wrong_row", "follow_through:wrong_row"]),
    ],
)
def test_marks_a_fit_at_work(working, answers, expected):
    names = ("hole_change_um", "shaft_change_um", "kind", "extreme_1", "extreme_2")
    assert verdicts(working("45 H7/f7"), "case1_", **dict(zip(names, answers, strict=True))) == expected


def test_the_handbooks_js_may_be_rounded_too(working):
    assert verdicts(working("45 H8/js7"), "case1_", extreme_1="77", extreme_2="16") == ["correct"] * 2


def test_heating_a_hub(shrink):
    """0.088 / (12 · 10⁻⁶ · 45) = 162.96 K."""
    assert list(shrink.printed_key().values()) == ["0", "+68", "68", "88", "163", "183"]
    found = verdicts(shrink, "case1_", interference_um="43", needed_um="63", change_k="117", temperature_c="137 °C")
    assert found == ["wrong:wrong_pair", *["follow_through"] * 3]


def test_nothing_follows_from_zeros(growth, shrink):
    for task in (growth, shrink):
        marks = mark(task, {part.id: "0" for part in task.parts}).values()
        assert {found.verdict for found in marks if found.part.key} == {"wrong"}


def test_rounding_cannot_change_the_kind_and_hubs_stay_below_red_heat(tables):
    for seed in range(60):
        *_others, first, second = generated_task(tables, "heat", seed, level=2).parts
        assert min(first.key, second.key) >= 3
        assert 50 < list(generated_task(tables, "heat", seed, level=3).parts)[-1].key < 350


def test_a_clearance_fit_cannot_be_shrunk_on(tables):
    with pytest.raises(Refusal, match="needs a fit with interference"):
        generated_task(tables, "heat", level=3, fits=["H7/f7"])


@pytest.mark.parametrize(
    ("answers", "mistake"),
    [
        ({"change_k": "353"}, "wrong_temperature"),
        ({"change_k": "333.15"}, "wrong_temperature"),
        ({"change_um": "43"}, "wrong_temperature"),  # 12 · 45 · 80
        ({"change_um": "16"}, "radius_for_diameter"),
        ({"size_mm": "0.032"}, "limit_for_deviation"),
    ],
)
def test_names_the_mistakes_in_the_change_of_a_size(growth, answers, mistake):
    assert verdicts(growth, "case1_", **answers) == [f"wrong:{mistake}"]


@pytest.mark.parametrize(
    ("answers", "mistake"),
    [
        ({"needed_um": "68"}, "missing_clearance"),
        ({"change_k": "326"}, "radius_for_diameter"),  # 88 / (12 · 22.5)
        ({"temperature_c": "163"}, "wrong_temperature"),
        ({"temperature_c": "456"}, "wrong_temperature"),
    ],
)
def test_names_the_mistakes_in_heating_a_hub(shrink, answers, mistake):
    assert verdicts(shrink, "case1_", **answers) == [f"wrong:{mistake}"]


def test_shafts_are_of_steel_and_a_single_part_is_sometimes_cooled(tables):
    shafts = {variant_data(tables, "heat", seed, level=2)["cases"][0]["shaft"]["code"] for seed in range(40)}
    assert shafts == {"steel", "stainless_steel"}
    parts = [variant_data(tables, "heat", seed, count=1)["cases"][0] for seed in range(40)]
    assert 10 <= sum(int(part["temperature_c"]) < 20 for part in parts) <= 30
