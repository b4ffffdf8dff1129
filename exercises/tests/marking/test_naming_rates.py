"""The two figures of the docs, on fewer seeds than `benchmarks/mistakes.py` takes, so with room for chance."""

import pytest

from exercises.marking.mistakes import Mistake
from exercises.tests.slips import false_causes, generated, named_slips

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def tasks(tables):
    return generated(tables, range(18))


def test_simulated_slips_are_named_rightly(tables, tasks):
    made, named = named_slips(tables, tasks)
    assert {mistake for mistake, _slug in made} == set(Mistake)
    assert named.total() >= 0.985 * made.total()


def test_random_wrong_answers_are_seldom_given_a_cause(tasks):
    made, caused = false_causes(tasks, reach=50)
    assert 0 < caused.total() < 0.03 * made.total()
