"""The task of a try, and what its first check says of the student."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from math import floor

from exercises.kinds.base import Variant
from exercises.kinds.fit_table import LIKE_THE_45_MM_SET
from exercises.kinds.registry import task_of
from exercises.kinds.skills import SKILLS, THE_SET
from exercises.learning.mastery import Progress, Try
from exercises.learning.practice import inviting_settings
from exercises.marking.inviting import invites
from exercises.marking.marks import mark
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Answers, Task
from exercises.marking.verdicts import Verdict
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables

_DRAWS = 15  # with each of two settings, in search of a task that invites the mistake
_MOST_DRAWS = 75  # with the plain ones, for a mistake that only one task in ten invites


def present_try(tries: Sequence[Try], progress: Progress, now: datetime, known: bool = False, focus: str = "") -> Try:
    """The skill's unchecked try, or else a new one. A student who says that it is `known` gets no guided task."""
    slug = progress.skill.slug
    last = max((one for one in tries if one.skill == slug), key=lambda one: one.number, default=None)
    if last and last.percent is None:
        return last
    number = last.number + 1 if last else 1
    if slug == THE_SET:
        return Try(slug, number, now)
    if last is None and not known and not focus:
        return Try(slug, number, now, guided=True)
    # A trap waits for the second whole task, so that the first is an ordinary one.
    waiting = progress.open_mistakes if progress.level else progress.mistakes
    return Try(slug, number, now, focus=focus or next(iter(waiting), ""))


def variant_of(tables: Tables, one: Try, secret: str) -> Variant:
    """The same every time, so a reload brings no easier task. Without the `secret`, Practice cannot show its key."""
    first = None
    for variant in _candidates(tables, one, secret):
        first = first or variant
        if not one.focus or any(invites(group, Mistake(one.focus)) for group in task_of(tables, variant).groups):
            return variant
    assert first  # the skill's own settings always give a task
    return first


def _candidates(tables: Tables, one: Try, secret: str) -> Iterator[Variant]:
    skill = SKILLS[one.skill]
    plain = skill.first_settings if one.guided else skill.settings
    if one.skill == THE_SET and one.number > 1:
        plain = LIKE_THE_45_MM_SET
    searches = [(plain, range(_DRAWS))]
    if one.focus:
        inviting = inviting_settings(skill.kind, plain, one.focus)
        searches = [(inviting, range(_DRAWS)), (plain, range(_MOST_DRAWS))]
    for settings, draws in searches:
        for draw in draws:
            with suppress(Refusal):
                yield skill.kind.variant(tables, f"{secret} {one.skill} {one.number} {one.guided} {draw}", settings)


def task_of_try(tables: Tables, one: Try, variant: Variant) -> Task:
    task = task_of(tables, variant)
    return replace(task, groups=task.groups[:1]) if one.guided else task


def checked(one: Try, task: Task, answers: Answers, progress: Progress, now: datetime) -> Try:
    """The try after its first check. Only a right field earns, and nothing in a question that had a hint."""
    marks = mark(task, answers)
    earned, faultless = 0, []
    for index, group in enumerate(task.groups):
        right = [part for part in group.parts if marks[part.id].verdict is Verdict.CORRECT]
        if index not in one.helped:
            earned += sum(part.weight for part in right)
            if len(right) == len(group.parts):
                faultless.append(group)
    percent = floor(100 * earned / sum(part.weight for part in task.parts))
    made = tuple(dict.fromkeys(found.mistake.value for found in marks.values() if found.mistake))
    avoided = []
    for code in () if one.guided else progress.open_mistakes:
        # A mistake that no task could be found to invite must not bar the way for ever.
        was_the_aim = percent == 100 and (code == one.focus or one.skill == THE_SET)
        if code not in made and (was_the_aim or any(invites(group, Mistake(code)) for group in faultless)):
            avoided.append(str(code))
    return one._replace(at=now, percent=percent, made=made, avoided=tuple(avoided))
