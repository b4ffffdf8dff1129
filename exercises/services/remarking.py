"""Change the points, the voided parts or the rule and mark again: first as a preview, then for good."""

from collections.abc import Mapping, Set
from copy import copy
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from hashlib import sha256
from typing import Any

from django.db import transaction

from exercises.marking.rule import MarkingRule
from exercises.marking.scoring import WHOLE_TASK, Marks, PartKey
from exercises.models.accounts import User
from exercises.models.assignments import Assignment, AssignmentTask
from exercises.models.attempts import Attempt, Ending, mark_sheet
from exercises.models.corrections import VoidedPart
from exercises.services.papers import class_standings
from exercises.services.standing import Standing, rules_of
from fits.iso286.numbers import trim


def fresh_marks(assignment: Assignment, rule: MarkingRule | None = None) -> dict[int, Marks]:
    """Mark every closed attempt again from its raw answers, by attempt id. Nothing is stored."""
    marks: dict[int, Marks] = {}
    for work in assignment.works.prefetch_related("variants__task", "attempts"):
        for attempt in work.attempts.all():
            if attempt.ending not in (Ending.OPEN, Ending.POINTS):
                marks[attempt.pk] = mark_sheet(attempt.given_tasks(), attempt.answers, rule)
    return marks


def store_marks(marks: dict[int, Marks]) -> None:
    """Store what `fresh_marks` found. Call that outside a transaction and this inside, to hold the lock briefly."""
    for attempt in Attempt.objects.filter(pk__in=marks).exclude(ending=Ending.OPEN).defer("answers"):
        if attempt.marks != marks[attempt.pk]:
            attempt.marks = marks[attempt.pk]
            attempt.save(update_fields=["stored_marks"])


def _result(standing: Standing) -> tuple[Decimal, Decimal] | None:
    return (standing.score.points, standing.score.out_of) if standing.score else None


class Remarking:
    """What marking again with these points, voided parts and rule would change. Nothing is stored until `apply`."""

    def __init__(
        self,
        assignment: Assignment,
        points: Mapping[int, Decimal],
        voided: Set[PartKey],
        rule: MarkingRule | None = None,
    ) -> None:
        self.assignment = assignment
        self.old_rule, self.rule = assignment.rule, rule or assignment.rule
        self.before = rules_of(assignment)
        self.after = replace(self.before, points=points, voided=voided)
        self.standings = class_standings(assignment)
        self.marks = fresh_marks(assignment, self.rule)

    @cached_property
    def affected(self) -> list[tuple[Standing, Standing]]:
        """Before and after, for each student whose score changes, in the order of the register."""
        changed = []
        for old in self.standings:
            attempts = [self._marked_again(attempt) for attempt in old.attempts]
            new = replace(old, rules=self.after, attempts=attempts)
            if _result(old) != _result(new):
                changed.append((old, new))
        return changed

    @property
    def overruled(self) -> list[User]:
        """The students for whom an override wins over this change: of the total, or of an answer being voided."""
        return [standing.student for standing in self.standings if self._is_overruled(standing)]

    def _is_overruled(self, standing: Standing) -> bool:
        if standing.overrides.total is not None and self.after != self.before:
            return True
        newly_voided = self.after.voided - self.before.voided
        overrides = standing.overrides_for(standing.counted) if standing.counted else standing.overrides
        for task_id, part_id in overrides.parts:
            if (task_id, part_id) in newly_voided or (task_id, WHOLE_TASK) in newly_voided:
                return True
        return False

    def _marked_again(self, attempt: Attempt) -> Attempt:
        marked = copy(attempt)
        marked.marks = self.marks.get(attempt.pk) or attempt.marks
        return marked

    @cached_property
    def changes(self) -> dict[str, Any]:
        """As the log keeps them."""
        old, new = self.before.points, self.after.points
        changes: dict[str, Any] = {
            "points": [[pk, f"{trim(old[pk]):f}", f"{trim(new[pk]):f}"] for pk in old if old[pk] != new[pk]],
            "voided": sorted(self.after.voided - self.before.voided),
            "restored": sorted(self.before.voided - self.after.voided),
        }
        if self.rule is not self.old_rule:
            changes["rule"] = self.rule.value
        return changes

    @property
    def _changes_settings(self) -> bool:
        return self.after != self.before or self.rule is not self.old_rule

    @property
    def has_effect(self) -> bool:
        return self._changes_settings or bool(self.affected)

    @property
    def stamp(self) -> str:
        """Tells whether what is confirmed is what was previewed."""
        return sha256(repr(self.changes).encode()).hexdigest()[:16]

    def _marks_of_changed(self) -> dict[int, Marks]:
        """Of the attempts that were handed in or changed since this was worked out."""
        seen = {attempt.pk: attempt for standing in self.standings for attempt in standing.attempts}
        closed = Attempt.objects.filter(work__assignment=self.assignment).exclude(
            ending__in=[Ending.OPEN, Ending.POINTS]
        )
        marks = {}
        for attempt in closed:
            if attempt.pk not in self.marks or attempt.pk not in seen or attempt.revision != seen[attempt.pk].revision:
                marks[attempt.pk] = mark_sheet(attempt.given_tasks(), attempt.answers, self.rule)
        return marks

    def apply(self, by: User, why: str) -> None:
        changes: dict[str, Any] = self.changes | {"scores_changed": len(self.affected)}
        with transaction.atomic():
            self.assignment.lock()
            stored = Assignment.objects.get(pk=self.assignment.pk)
            if self._changes_settings and (rules_of(stored), stored.rule) == (self.after, self.rule):
                return  # a double click, whose first request was quicker
            for task_id, _old, new in changes["points"]:
                AssignmentTask.objects.filter(pk=task_id).update(points=new)
            for task_id, part_id in changes["restored"]:
                VoidedPart.objects.filter(task_id=task_id, part_id=part_id).delete()
            voided = [VoidedPart(task_id=task, part_id=part, by=by, why=why) for task, part in changes["voided"]]
            VoidedPart.objects.bulk_create(voided, ignore_conflicts=True)
            Assignment.objects.filter(pk=stored.pk).update(marking_rule=self.rule)
            store_marks(self.marks | self._marks_of_changed())
            self.assignment.remarks.create(by=by, why=why, changes=changes)
