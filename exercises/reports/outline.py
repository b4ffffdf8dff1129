"""An assignment's tasks, questions and parts, under names that fit every student's variant."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from exercises.kinds.registry import task_of
from exercises.marking.task import Group, Task
from exercises.models.assignments import Assignment, AssignmentTask
from exercises.models.attempts import StoredVariant
from fits.models import get_tables

# Wording that this many students share comes from the settings, and not from chance.
COMPARED_VARIANTS = 12
_CLASS_OR_FIT = re.compile(r"[A-Za-z]+\d+(/[a-z]+\d+)?")


@dataclass(frozen=True)
class Question:
    number: int
    variants: Sequence[Group]

    @cached_property
    def name(self) -> str:
        """Its title where all have the same; H7/f7 where only the diameter differs; else its number."""
        titles = {str(group.title) for group in self.variants}
        endings = {title.rpartition(" ")[2] for title in titles}
        if len(titles) == 1 and (title := min(titles)):
            return title
        if len(endings) == 1 and _CLASS_OR_FIT.fullmatch(min(endings)):
            return min(endings)
        return _("Question %(number)d") % {"number": self.number}

    @cached_property
    def part_ids(self) -> list[str]:
        return [part.id for part in self.variants[0].shown_parts()]

    @cached_property
    def part_names(self) -> dict[str, str]:
        names = {}
        for number, part_id in enumerate(self.part_ids, 1):
            parts = [part for group in self.variants for part in group.parts if part.id == part_id]
            labels, symbols = {str(part.label) for part in parts}, {part.symbol for part in parts}
            label = min(labels) if len(labels) == 1 else _("Answer %(number)d") % {"number": number}
            names[part_id] = f"{capfirst(label)} {min(symbols) if len(symbols) == 1 else ''}".strip()
        repeats = Counter(names.values())
        return {
            part_id: name if repeats[name] == 1 else f"{name} ({number})"
            for number, (part_id, name) in enumerate(names.items(), 1)
        }


@dataclass(frozen=True)
class TaskOutline:
    number: int
    setup: AssignmentTask
    questions: list[Question]

    @property
    def name(self) -> str:
        return f"{self.number}. {self.setup}"

    @cached_property
    def part_names(self) -> dict[str, str]:
        """By part id, each with its question where the task has several."""
        return {
            part_id: f"{question.name}: {name}" if len(self.questions) > 1 else name
            for question in self.questions
            for part_id, name in question.part_names.items()
        }


def outline(assignment: Assignment) -> list[TaskOutline]:
    compared = assignment.works.filter(assigned=True, membership__left_at=None).order_by("pk")[:COMPARED_VARIANTS]
    variants: dict[int, list[Task]] = defaultdict(list)
    for task_id, variant in StoredVariant.objects.filter(work__in=compared).values_list("task_id", "variant"):
        variants[task_id].append(task_of(get_tables(), variant))
    return [
        TaskOutline(number, setup, _questions(variants[setup.pk]))
        for number, setup in enumerate(assignment.tasks.all(), 1)
    ]


def _questions(variants: Sequence[Task]) -> list[Question]:
    side_by_side = zip(*(task.groups for task in variants), strict=False)
    return [Question(number, groups) for number, groups in enumerate(side_by_side, 1)]
