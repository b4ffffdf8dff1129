from decimal import Decimal
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fits.iso286.callout import designation
from fits.iso286.chain import Link, closing_link, rss, shares, solve_unknown
from fits.iso286.fit import Size
from fits.iso286.reading import read_size
from fits.iso286.refusal import Refusal
from fits.solutions.chain import closing_steps, unknown_steps

sizes = st.builds(
    lambda nominal, lower, width: Size(Decimal(nominal), Decimal(lower + width), Decimal(lower)),
    st.integers(1, 500),
    st.integers(-500, 500),
    st.integers(1, 500),
)
chains = st.lists(st.builds(Link, st.just("A"), sizes, st.sampled_from([1, -1])), min_size=2, max_size=5)


@pytest.fixture
def known(tables):
    return [Link("B", read_size(tables, "20 ±0.1")[0], 1), Link("A", read_size(tables, "23 f9")[0], -1)]


def test_the_courses_unknown_link(known):
    size = solve_unknown(known, 1, Decimal(0), Decimal("0.5"))
    assert designation(size) == "3 +0.328/+0.080"
    steps = unknown_steps(known, Link("X", size, 1), Decimal(0), Decimal("0.5"))
    assert [f"{line.lead} = {line.value}" for line in steps[3].lines] == [
        "Xmax = gmax + Amin − Bmax = 0.500 + 22.928 − 20.100 = 3.328 mm",
        "Xmin = gmin + Amax − Bmin = 0.000 + 22.980 − 19.900 = 3.080 mm",
    ]


def test_rss_is_about_the_middles_of_the_zones(known):
    # 20 − 22.954, and √(0.1² + 0.026²)
    assert rss(known) == (Decimal("-2.954"), Decimal("0.103325"))
    assert shares(known) == [(Decimal("79.4"), Decimal("93.7")), (Decimal("20.6"), Decimal("6.3"))]


def test_a_closing_size_that_is_no_gap_keeps_its_own_nominal(known):
    assert designation(solve_unknown(known, 1, Decimal("9.7"), Decimal("10.3"))) == "13 +0.128/−0.220"


@pytest.mark.parametrize(
    ("direction", "low", "high", "code", "words"),
    [
        (1, "0", "0.2", "tolerance_used_up", "0.052 mm more"),
        (1, "0", "0.252", "tolerance_used_up", "use up all 0.252 mm"),
        (1, "0.5", "0", "min_above_max", "above the maximum"),
        (-1, "0", "0.5", "limit_not_positive", "−3.328 to −3.080 mm"),
    ],
)
def test_chains_without_a_solution(known, direction, low, high, code, words):
    with pytest.raises(Refusal, match=words) as refusal:
        solve_unknown(known, direction, Decimal(low), Decimal(high))
    assert refusal.value.code == code


@given(chains)
def test_the_worst_case_is_the_extreme_of_all_combinations(links):
    ends = [(link.direction * link.size.min_mm, link.direction * link.size.max_mm) for link in links]
    gaps = [sum(combination) for combination in product(*ends)]
    closing = closing_link(links)
    assert (closing.min_mm, closing.max_mm) == (min(gaps), max(gaps))
    assert closing_steps(links)[2].lines[0].value == f"{max(gaps):.3f} mm".replace("-", "−")


@given(chains)
def test_any_link_is_found_again_from_the_others(links):
    closing, (*others, last) = closing_link(links), links
    size = solve_unknown(others, last.direction, closing.min_mm, closing.max_mm)
    assert (size.min_mm, size.max_mm) == (last.size.min_mm, last.size.max_mm)
    assert size.nominal_mm > 0
    limits = unknown_steps(others, last._replace(size=size), closing.min_mm, closing.max_mm)[3].lines
    assert [line.value for line in limits] == [f"{size.max_mm:.3f} mm", f"{size.min_mm:.3f} mm"]
