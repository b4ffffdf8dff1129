"""Change the points or the voided parts and mark again: first as a preview, then for good."""

from collections.abc import Mapping, Set
from copy import copy
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from hashlib import sha256
from typing import Any

from django.db import transaction

from exercises.models.accounts import User
from exercises.models.assignments import Assignment, AssignmentTask
from exercises.models.attempts import Attempt
from exercises.models.corrections import VoidedPart, fresh_marks, store_marks
from exercises.models.papers import class_standings
from exercises.models.standing import Standing, rules_of
from exercises.scoring import WHOLE_TASK, PartKey
from fits.iso286.numbers import trim


class Remarking:
    def __init__(self, assignment: Assignment, points: Mapping[int, Decimal], voided: Set[PartKey]) -> None:
        self.assignment = assignment
        self.before = rules_of(assignment)
        self.after = replace(self.before, points=points, voided=voided)
        self.standings = class_standings(assignment)
        self.marks = fresh_marks(assignment)

    @cached_property
    def affected(self) -> list[tuple[Standing, Standing]]:
        """Before and after, for each student whose score changes, in the order of the register."""
        pairs = [
            (each, replace(each, rules=self.after, attempts=list(map(self._marked_again, each.attempts))))
            for each in self.standings
        ]
        return [(old, new) for old, new in pairs if old.score and new.score and old.score[:2] != new.score[:2]]

    @property
    def overruled(self) -> list[User]:
        """The students for whom an override wins over this change: of the total, or of an answer being voided."""
        voided = self.after.voided - self.before.voided
        return [
            each.student
            for each in self.standings
            if (each.overrides.total is not None and self.after != self.before)
            or any(key in voided or (key[0], WHOLE_TASK) in voided for key in each.overrides.parts)
        ]

    def _marked_again(self, attempt: Attempt) -> Attempt:
        marked = copy(attempt)
        marked.marks = self.marks.get(attempt.pk) or attempt.marks
        return marked

    @cached_property
    def changes(self) -> dict[str, Any]:
        """As the log keeps them."""
        old, new = self.before.points, self.after.points
        return {
            "points": [[pk, f"{trim(old[pk]):f}", f"{trim(new[pk]):f}"] for pk in old if old[pk] != new[pk]],
            "voided": sorted(self.after.voided - self.before.voided),
            "restored": sorted(self.before.voided - self.after.voided),
        }

    @property
    def has_effect(self) -> bool:
        return self.after != self.before or bool(self.affected)

    @property
    def stamp(self) -> str:
        """Tells whether what is confirmed is what was previewed."""
        return sha256(repr(self.changes).encode()).hexdigest()[:16]

    def apply(self, by: User, why: str) -> None:
        changes: dict[str, Any] = self.changes | {"scores_changed": len(self.affected)}
        with transaction.atomic():
            self.assignment.lock()
            if self.after != self.before and rules_of(Assignment.objects.get(pk=self.assignment.pk)) == self.after:
                return  # a double click, whose first request was quicker
            for task_id, _old, new in changes["points"]:
                AssignmentTask.objects.filter(pk=task_id).update(points=new)
            for task_id, part_id in changes["restored"]:
                VoidedPart.objects.filter(task_id=task_id, part_id=part_id).delete()
            voided = [VoidedPart(task_id=task, part_id=part, by=by, why=why) for task, part in changes["voided"]]
            VoidedPart.objects.bulk_create(voided, ignore_conflicts=True)
            store_marks(self.marks)
            self.assignment.remarks.create(by=by, why=why, changes=changes)
