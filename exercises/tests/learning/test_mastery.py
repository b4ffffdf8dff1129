from datetime import timedelta
from random import Random

import pytest

from exercises.kinds.registry import KINDS, task_of
from exercises.kinds.skills import SKILLS, THE_SET, all_needs, skill_of
from exercises.learning.mastery import Try, progress_of
from exercises.learning.next_step import Reason, next_step
from exercises.learning.notebooks import AccountNotebook
from exercises.learning.path_tasks import present_try, variant_of
from exercises.learning.practice import MAX_SEED_LENGTH
from exercises.marking.inviting import invites
from exercises.marking.mistakes import Mistake
from exercises.tests import path_students as students
from exercises.tests.coursework import new_class
from exercises.tests.path_students import START

DAY = timedelta(days=1)


def tries_of(slug, *percents, at=START, first=1, **fields):
    fields = {"avoided": SKILLS[slug].traps} | fields
    return [
        Try(slug, number, at + timedelta(seconds=number), percent=percent, **fields)
        for number, percent in enumerate(percents, first)
    ]


def mastered(*slugs):
    return [one for slug in slugs for one in tries_of(slug, 100, 100, 100)]


def step_after(tries, now=START, goals=()):
    step = next_step(progress_of(tries), now, goals)
    return step and (step.skill.slug, step.reason)


def test_every_level_of_every_kind_is_a_skill_after_what_it_needs():
    assert all(skill_of(slug, level) for slug, kind in KINDS.items() for level in kind.levels or [1])
    order = list(SKILLS)
    assert all(order.index(need) < order.index(slug) for slug in order for need in all_needs(SKILLS[slug]))


@pytest.mark.parametrize(
    ("percents", "level", "is_mastered"),
    [
        ((100, 100), 0.75, False),
        ((100, 100, 100), 0.875, True),
        ((0, 100, 100, 100), 0.875, True),
        ((100, 0, 100), 0.625, False),
        ((90, 90, 90, 90), 0.84375, False),  # one field is always wrong
        ((100, 100, 100, 90), 0.8875, True),
        ((100, 100, 100, 40), 0.6375, False),
    ],
)
def test_the_level_is_a_moving_average(percents, level, is_mastered):
    progress = progress_of(tries_of("terms-1", *percents))["terms-1"]
    assert (progress.level, progress.is_mastered) == (pytest.approx(level), is_mastered)


def test_the_order_in_which_tries_are_read_does_not_matter():
    rng = Random(0)
    tries = [one for slug in SKILLS for one in tries_of(slug, *rng.choices((0, 60, 100, 100), k=6))]
    assert progress_of(rng.sample(tries, len(tries))) == progress_of(tries)


def test_guided_and_unchecked_tries_master_nothing():
    tries = tries_of("terms-1", 100, 100, 100, guided=True) + tries_of("terms-1", None, first=4)
    assert progress_of(tries)["terms-1"].level == 0


def test_a_named_mistake_bars_mastery_and_brings_a_task_that_invites_it(tables):
    slug = "size_by_class-2"
    tries = mastered("terms-1", "size_by_class-1") + tries_of(slug, 70, at=START + DAY, made=("missing_delta",))
    tries += tries_of(slug, 100, 100, 100, at=START + DAY, first=2, avoided=())
    assert step_after(tries) == (slug, Reason.MISTAKE)
    one = present_try(tries, progress_of(tries)[slug], START)
    for secret in "abcde":
        task = task_of(tables, variant_of(tables, one, secret))
        assert any(invites(group, Mistake.MISSING_DELTA) for group in task.groups)
    assert progress_of(tries + tries_of(slug, 100, first=5))[slug].is_mastered


def test_reviews_come_after_days_and_then_weeks():
    tries, waits = mastered("terms-1"), []
    for number in range(4, 9):
        due = progress_of(tries)["terms-1"].review_at
        waits.append((due - tries[-1].at).days)
        assert step_after(tries, due - DAY) == ("size_by_class-1", Reason.NEW)
        assert step_after(tries, due) == ("terms-1", Reason.REVIEW)
        tries += tries_of("terms-1", 100, at=due, first=number)
    assert waits == [3, 7, 21, 60, 60]


def test_after_a_month_away_three_reviews_come_before_something_new():
    done, later = list(SKILLS)[:6], START + 30 * DAY
    tries = mastered(*done)
    for _review in range(3):
        slug, reason = step_after(tries, later)
        assert reason is Reason.REVIEW
        tries += tries_of(slug, 100, at=later, first=4)
    assert step_after(tries, later + DAY / 24) == (list(SKILLS)[6], Reason.NEW)


def test_a_student_skips_ahead_by_showing_it_and_comes_back_if_they_cannot():
    assert step_after(mastered("fit_table-1")) == (THE_SET, Reason.NEW)
    assert step_after(tries_of("fit_table-1", 100)) == ("fit_table-1", Reason.GO_ON)
    assert step_after(tries_of("fit_table-1", 30)) == ("terms-1", Reason.NEW)
    assert step_after(mastered(*SKILLS)) is None


def test_a_teachers_skill_comes_first_after_what_it_needs():
    assert step_after([], goals=["heat-1"]) == ("terms-1", Reason.NEW)
    begun_elsewhere = mastered("terms-1") + tries_of("size_by_class-1", 50, at=START + DAY)
    assert step_after(begun_elsewhere, goals=["heat-1"]) == ("heat-1", Reason.SET)


@pytest.mark.parametrize("slug", [slug for slug in SKILLS if slug != THE_SET])
def test_who_knows_a_skill_needs_four_tasks_and_a_guesser_never_gets_it(tables, slug):
    skill = SKILLS[slug]
    tries, progress = students.work_on(tables, skill, students.knows_it, 1, 10)
    assert (len(tries), progress.is_mastered) == (4, True)
    assert not students.work_on(tables, skill, students.guesser(tables, skill), 1, 8)[1].is_mastered


@pytest.mark.parametrize(
    ("slug", "mistake"),
    [
        *((slug, trap) for slug, skill in SKILLS.items() for trap in skill.traps),
        ("size_by_class-1", Mistake.WRONG_ROW),
        ("chain-1", Mistake.REVERSED_DIRECTION),
        ("inspection-1", Mistake.LIMIT_EXCLUDED),
    ],
)
def test_a_misunderstanding_is_not_passed_while_it_lasts(tables, slug, mistake):
    skill = SKILLS[slug]
    tries, progress = students.work_on(tables, skill, students.misunderstands(mistake), 1, 7)
    assert (progress.is_mastered, progress.is_stuck, progress.mistakes) == (False, True, (mistake,))
    assert students.work_on(tables, skill, students.knows_it, 1, 4, tries)[1].is_mastered


@pytest.mark.parametrize(
    ("slug", "mistake"), [("limit_gauge-2", Mistake.MISSING_DELTA), ("parallel_key-2", Mistake.ZERO_CLEARANCE)]
)
def test_a_task_is_found_for_a_mistake_that_few_tasks_invite(tables, slug, mistake):
    for number in range(1, 21):
        task = task_of(tables, variant_of(tables, Try(slug, number, START, focus=mistake.value), "secret"))
        assert any(invites(group, mistake) for group in task.groups)


def test_each_student_has_their_own_tasks_and_practice_cannot_be_asked_for_them(tables):
    secrets = [AccountNotebook(student).secret for student in new_class(5).register()]
    variants = [variant_of(tables, Try("chain-2", 1, START), secret) for secret in secrets]
    assert len({repr(variant) for variant in variants}) == 5
    assert all(len(secret) > MAX_SEED_LENGTH for secret in secrets)
