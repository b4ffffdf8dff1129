"""What cheats and honest students score in every kind, on fewer seeds than `benchmarks/mistakes.py` takes."""

from statistics import mean

import pytest

from exercises.kinds.registry import KINDS
from exercises.marking.rule import MarkingRule
from exercises.tests.every_kind import SETUPS, for_every_kind
from exercises.tests.students import CHEATS, HONEST, flagged_shares, guesses_the_choices, invents, mean_scores

pytestmark = pytest.mark.slow


@for_every_kind()
def test_cheats_fail_and_an_honest_slip_costs_little(tables, kind, chosen):
    scores = mean_scores(tables, kind, chosen, range(40), turns=2)
    assert {student.__name__: scores[student] for student, most in CHEATS.items() if scores[student] > most} == {}
    assert {student.__name__: scores[student] for student, least in HONEST.items() if scores[student] < least} == {}


def test_these_cheats_would_pass_under_the_lenient_rule(tables):
    for slug, cheat in (("fit_steps", invents), ("heat", invents), ("chain", guesses_the_choices)):
        kind = KINDS[slug]
        assert mean_scores(tables, kind, kind.defaults, range(10), rule=MarkingRule.LENIENT)[cheat] > 0.45


def test_copying_is_pointed_out_and_honest_work_hardly_ever(tables):
    honest, copied = zip(*(flagged_shares(tables, kind, chosen, range(15)) for kind, chosen in SETUPS), strict=True)
    assert mean(honest) < 0.01
    assert min(copied) > 0.3
