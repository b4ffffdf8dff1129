import pytest
from django.utils import translation

from exercises.kinds import terms
from exercises.tests.kind_helpers import generated_task, variant_data, verdicts

QUESTION = {"term": "shaft_upper", "options": ["hole_upper", "shaft_lower", "shaft_upper", "hole_lower"]}
SIZE_ARROWS = ["hole_max", "hole_lower", "hole_nominal", "hole_tolerance", "hole_min", "hole_upper"]


@pytest.fixture
def size(tables):
    return terms.task(tables, {"zones": {"hole": [70, 28]}, "arrows": SIZE_ARROWS, "questions": [QUESTION]})


def test_each_symbol_has_the_letter_of_its_arrow(tables):
    with translation.override("cs"):
        task = terms.task(tables, {"zones": {"hole": [70, 28]}, "arrows": SIZE_ARROWS, "questions": [QUESTION]})
        key = {part.label.split()[-1]: part.printed_key for part in task.parts}
    assert key == {"JR": "M", "HMR": "K", "DMR": "P", "ES": "Q", "EI": "L", "T": "N", "es.": "horní úchylka hřídele"}


def test_the_description_says_where_arrows_run_but_not_their_names(size):
    picture = size.groups[0].picture()
    assert "K: far side of the part – top of the hole’s zone. L: zero line – bottom of the hole’s zone." in picture
    assert not any(name in picture for name in ("Dmax", "ES", "limit", "deviation", "tolerance"))


def test_names_two_swapped_limits_but_not_one_guess(size):
    assert verdicts(size, "dimension", **{"4": "l", "5": "q"}) == ["wrong:swapped_limits"] * 2
    assert verdicts(size, "dimension", **{"4": "l", "5": "k"}) == ["wrong"] * 2


@pytest.mark.parametrize(
    ("hole", "shaft", "extremes"),
    [
        ([70, 26], [-26, -60], ["cmax", "cmin"]),
        ([56, 26], [116, 84], ["imax", "imin"]),
        ([56, -28], [86, 28], ["cmax", "imax"]),
    ],
)
def test_a_fit_is_asked_for_the_extremes_of_its_kind(tables, hole, shaft, extremes):
    variants = (variant_data(tables, "terms", seed, level=2) for seed in range(100))
    task = terms.task(tables, next(data for data in variants if data["zones"] == {"hole": hole, "shaft": shaft}))
    assert [part.label.split()[-1] for part in task.groups[0].parts] == ["ES", "EI", "T", "es", "ei", "t", *extremes]
    key = task.key_answers()
    swapped = verdicts(task, "", dimension1=key["dimension4"], dimension4=key["dimension1"])
    assert swapped == ["wrong:swapped_feature"] * 2


@pytest.mark.parametrize("language", ["en", "cs"])
@pytest.mark.parametrize("level", [1, 2])
def test_the_longest_sheet_asks_each_term_once(tables, level, language):
    with translation.override(language):
        parts = generated_task(tables, "terms", level=level, count=terms.KIND.max_count).groups[1].parts
        assert len({part.printed_key for part in parts}) == len({str(part.label) for part in parts}) == 16
