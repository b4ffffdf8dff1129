"""Who may see a score or a solution, and who may give up attempts for it."""

from datetime import UTC, datetime, timedelta

import pytest

from exercises.models.assignments import Mode, Shown
from exercises.services.attempting import may_waive, start
from exercises.services.standing import standing_of
from exercises.tests.coursework import clock_at, first_work, new_assignment, submit

DUE = datetime(2030, 3, 4, 12, tzinfo=UTC)
AFTER = DUE + timedelta(hours=1)

pytestmark = pytest.mark.usefixtures("tables")


@pytest.mark.parametrize(
    ("mode", "shown", "before", "after"),
    [
        (Mode.HOMEWORK, Shown.HAND_IN, False, True),
        (Mode.HOMEWORK, Shown.CLOSED, False, False),
        (Mode.TEST, Shown.CLOSED, False, True),
    ],
)
def test_attempts_can_be_given_up_only_where_that_brings_something(mode, shown, before, after):
    work = first_work(new_assignment(mode=mode, max_attempts=2, show_solution=shown, due_at=DUE))
    start(work)
    assert may_waive(standing_of(work)) == before
    assert may_waive(submit(work.assignment, work.student, fit1_extreme_1="777")) == after
    with clock_at(AFTER):
        assert not may_waive(standing_of(work))


@pytest.mark.parametrize("mode", [Mode.HOMEWORK, Mode.PAPER])
def test_who_took_no_part_sees_the_solution_after_the_deadline_unless_it_was_on_paper(mode):
    work = first_work(new_assignment(due_at=DUE, show_solution=Shown.HAND_IN, mode=mode))
    assert not standing_of(work).solution_is_due
    with clock_at(AFTER):
        assert standing_of(work).solution_is_due == (mode == Mode.HOMEWORK)


def test_a_release_shows_nothing_to_who_can_still_begin():
    work = first_work(new_assignment(due_at=DUE, released=True))
    assert not standing_of(work).solution_is_due
    assert not standing_of(work).shows_score
    assert submit(work.assignment, work.student).shows_score


def test_a_score_waits_for_its_moment():
    work = first_work(new_assignment(due_at=DUE, show_score=Shown.CLOSED))
    assert not submit(work.assignment, work.student).shows_score
    with clock_at(AFTER):
        assert standing_of(work).shows_score
