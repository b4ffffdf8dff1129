"""Simulated students on the learning path. Each takes a task and gives raw answers."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal
from random import Random

from exercises.kinds.registry import task_of
from exercises.learning.mastery import progress_of
from exercises.learning.path_tasks import checked, present_try, task_of_try, variant_of
from exercises.marking.formats import Choice, Quantity
from exercises.marking.inviting import with_mistake

START = datetime(2030, 9, 2, 8, tzinfo=UTC)


def work_on(tables, skill, student, seed, most_tasks, tries=()):
    """Task after task as the path deals them, until the skill is mastered. Gives the tries and the progress."""
    tries, rng = list(tries), Random(f"{skill.slug} {seed}")
    progress = progress_of(tries)[skill.slug]
    for _task in range(most_tasks):
        now = START + timedelta(minutes=len(tries))
        one = present_try(tries, progress, now)
        task = task_of_try(tables, one, variant_of(tables, one, f"student {seed}"))
        tries.append(checked(one, task, student(task, rng), progress, now))
        progress.add(tries[-1])
        if progress.is_mastered:
            break
    return tries, progress


def guesser(tables, skill):
    """Tosses a coin for every choice. For anything else they give the right answer to another task of the skill."""
    others = [task_of(tables, skill.kind.variant(tables, seed, skill.settings)).key_answers() for seed in range(40)]

    def guess(task, rng):
        answers = {}
        for part in task.parts:
            is_choice = isinstance(part.format, Choice)
            answers[part.id] = rng.choice(list(part.format.options)) if is_choice else rng.choice(others)[part.id]
        return answers

    return guess


def knows_it(task, rng):
    return task.key_answers()


def _wrong(part, rng):
    if isinstance(part.format, Choice):
        return rng.choice([code for code in part.format.options if code != part.key])
    if isinstance(part.format, Quantity):
        return f"{part.key + Decimal('0.001' if part.format.unit == 'mm' else 1) * rng.choice((3, 7, 10)):f}"
    return ""


def right_in_95_percent_of_fields(task, rng):
    return task.key_answers() | {part.id: _wrong(part, rng) for part in task.parts if rng.random() >= 0.95}


def right_in_95_percent_of_tasks(task, rng):
    wrong = {part.id: _wrong(part, rng) for part in task.parts}
    return task.key_answers() if rng.random() < 0.95 else wrong


def misunderstands(mistake):
    """Makes this mistake in every question that gives it a chance, and is otherwise faultless."""

    def answer(task, rng):
        answers = task.key_answers()
        for group in task.groups:
            answers |= with_mistake(group, mistake, rng) or {}
        return answers

    return answer
