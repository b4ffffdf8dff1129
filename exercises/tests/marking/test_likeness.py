"""How much must match another variant before a teacher is told."""

from decimal import Decimal

import pytest

from exercises.marking.formats import AMOUNT_UM, Name
from exercises.marking.likeness import find_likeness
from exercises.marking.task import Group, Part, Task

OWN, OTHER, THIRD = (110, 220, 330, 440, 550), (1786, 2897, 3968, 4179, 5281), (9714, 8625, 7596, 6487, 7778)


def task_of(*questions):
    """Each question is the keys of its parts: numbers, or names."""
    groups, count = [], 0
    for keys in questions:
        parts = []
        for key in keys:
            form, value = (Name(str), key) if isinstance(key, str) else (AMOUNT_UM, Decimal(key))
            parts.append(Part(f"part{count}", "", form, value))
            count += 1
        groups.append(Group("", parts, None, None))
    return Task("", groups)


def likeness(own, typed, **others):
    answers = {f"part{index}": str(value) for index, value in enumerate(typed)}
    return find_likeness(own, answers, others.items())


@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ((*OTHER[:1], *OWN[1:]), False),
        ((*OTHER[:2], *OWN[2:]), True),
        ((*OTHER[:2], THIRD[2], *OWN[3:]), False),  # two of three wrong answers are too few
        ((*OTHER[:3], THIRD[3], OWN[4]), True),
        ((OTHER[0], THIRD[1], *OWN[2:]), False),
    ],
)
def test_two_numbers_and_three_quarters_of_what_is_wrong(typed, told):
    assert bool(likeness(task_of(OWN), typed, eva=task_of(OTHER))) == told


def test_wrong_answers_count_only_in_the_questions_that_match():
    own, other = task_of(OWN[:2], OWN[2:]), task_of(OTHER[:2], OTHER[2:])
    assert likeness(own, (*OTHER[:2], *THIRD[2:]), eva=other) == (["eva"], ["part0", "part1"], 5)
    assert not likeness(own, (OTHER[0], THIRD[1], OTHER[2], *OWN[3:]), eva=other)


@pytest.mark.parametrize(("copied", "told"), [(2, False), (3, True)])
def test_it_takes_three_names(copied, told):
    own, other = ("H7/f7", "H7/g6", "H7/k6"), ("D10/h9", "E9/h8", "F8/h9")
    assert bool(likeness(task_of(own), other[:copied] + own[copied:], eva=task_of(other))) == told


@pytest.mark.parametrize("explained", [(0, 0), (101, 202), (110_000, 220_000)])
def test_what_an_honest_slip_explains_tells_nothing(explained):
    assert not likeness(task_of(OWN[:2]), explained, eva=task_of(explained))


def test_everyone_who_matches_best_is_named():
    nearly = (*OTHER[:4], THIRD[4])
    others = {"ivo": task_of(THIRD), "jan": task_of(nearly), "eva": task_of(OTHER), "ota": task_of(OTHER)}
    assert likeness(task_of(OWN), OTHER, **others, mia=task_of(nearly)).owners == ["eva", "ota"]
