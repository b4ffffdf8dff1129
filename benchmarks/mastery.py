"""Whom the learning path passes, and how soon. Every student is simulated: see exercises/tests/path_students.py."""

from collections import Counter
from statistics import median

import benchmarks.harness  # noqa: F401

from exercises.kinds.registry import task_of
from exercises.kinds.skills import SKILLS, THE_SET
from exercises.marking.inviting import invites
from exercises.marking.mistakes import Mistake
from exercises.tests import path_students as students
from fits.models import get_tables

STUDENTS = 20
PATIENCE = 30  # tasks of one skill
COMMON = 0.25  # of a skill's tasks


def guessers(tables):
    mastered = []
    for skill in SKILLS.values():
        if skill.slug != THE_SET:  # it has no other task to take answers from, and earns no marks
            guess = students.guesser(tables, skill)
            mastered += [students.work_on(tables, skill, guess, seed, PATIENCE)[1].is_mastered for seed in range(8)]
    print(f"guessers, {PATIENCE} tasks a skill: mastered {sum(mastered)} of {len(mastered)}  [target: under 2 %]")


def good_students(tables):
    for student in (students.right_in_95_percent_of_tasks, students.right_in_95_percent_of_fields):
        counts = {
            slug: [len(students.work_on(tables, skill, student, seed, PATIENCE)[0]) for seed in range(STUDENTS)]
            for slug, skill in SKILLS.items()
        }
        every = sorted(count for of_skill in counts.values() for count in of_skill)
        slowest = max(counts, key=lambda slug: median(counts[slug]))
        print(
            f"{student.__name__}: median {median(every)} tasks a skill with the guided one, 90 % within "
            f"{every[len(every) * 9 // 10]}; most in {slowest}, {median(counts[slowest])}  [target: 4]"
        )


def misunderstandings(tables):
    """Each mistake in each skill of which any of 20 tasks invites it."""
    runs, passed, after_showing = Counter(), Counter(), 0
    for skill in SKILLS.values():
        tasks = [task_of(tables, skill.kind.variant(tables, seed, skill.settings)) for seed in range(20)]
        for mistake in Mistake:
            share = sum(any(invites(group, mistake) for group in task.groups) for task in tasks) / len(tasks)
            for seed in range(5 if share or mistake in skill.traps else 0):
                tries, progress = students.work_on(tables, skill, students.misunderstands(mistake), seed, 10)
                sort = "common" if share >= COMMON or mistake in skill.traps else "rare"
                runs[sort] += 1
                passed[sort] += progress.is_mastered
                after_showing += progress.is_mastered and any(mistake in one.made for one in tries)
                if progress.is_mastered and sort == "common":
                    print(f"  passed: {skill.slug} with {mistake}, which {share:.0%} of its tasks invite")
    for sort in ("common", "rare"):
        print(f"a fixed misunderstanding that is {sort} in the skill: passed {passed[sort]} of {runs[sort]}")
    print(f"passed after the misunderstanding had shown: {after_showing}  [target: 0]")


if __name__ == "__main__":
    for measure in (guessers, good_students, misunderstandings):
        measure(get_tables())
