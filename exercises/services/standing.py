"""Where each student stands: their attempts, the one that counts, the score, and what they may do and see."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import Any

from django.db.models import prefetch_related_objects
from django.utils import timezone

from exercises.marking.scoring import Overrides, Rules, Score, compute_score
from exercises.models.accounts import User
from exercises.models.assignments import Assignment, Counts, Shown
from exercises.models.attempts import Attempt, Ending, Work
from exercises.models.corrections import Override, overrides_in_force
from exercises.services.deadlines import close_overdue, reopen_closed_early
from exercises.services.sittings import sharing_with


class Status(StrEnum):
    NOT_STARTED = "not_started"
    WORKING = "working"
    HANDED_IN = "handed_in"
    MISSED = "missed"  # time ran out with nothing to mark


@dataclass(frozen=True)
class Standing:
    """One student in one assignment at the moment `now`. Only `solution_waits` asks the database.

    To see the score under other rules: `dataclasses.replace(standing, rules=…).score`.
    """

    work: Work
    attempts: list[Attempt]  # oldest first
    rules: Rules
    overrides: Overrides  # of the present sitting
    now: datetime
    override_log: Sequence[Override] = ()  # oldest first

    @property
    def student(self) -> User:
        return self.work.student

    @property
    def assignment(self) -> Assignment:
        return self.work.assignment

    @property
    def open_attempt(self) -> Attempt | None:
        return next((attempt for attempt in self.attempts if attempt.is_open), None)

    @cached_property
    def submissions(self) -> list[Attempt]:
        return [attempt for attempt in self.attempts if attempt.is_submission]

    @property
    def status(self) -> Status:
        if self.open_attempt:
            return Status.WORKING
        if self.submissions:
            return Status.HANDED_IN
        return Status.MISSED if self.attempts or self.is_closed else Status.NOT_STARTED

    def overrides_for(self, attempt: Attempt) -> Overrides:
        if attempt.sitting == self.work.sitting:
            return self.overrides
        return overrides_in_force(self.override_log, attempt.sitting)

    @property
    def total_hides_later_work(self) -> bool:
        """Whether the student worked on after the teacher set their total, such as 0 for missing work."""
        totals = [entry for entry in self.override_log if entry.task_id is None]
        if self.overrides.total is None or not totals:
            return False
        if totals[-1].old is None:  # set when there was nothing to mark
            return bool(self.submissions)
        return any((attempt.saved_at or attempt.started_at) > totals[-1].at for attempt in self.submissions)

    def score_of(self, attempt: Attempt) -> Score:
        """Work that the clock closed is late only if it was changed after the due time. A paper never is."""
        finished_at = attempt.saved_at if attempt.ending == Ending.TIME_UP else attempt.handed_in_at
        if attempt.from_paper or finished_at is None:
            return compute_score(attempt.marks, self.rules, overrides=self.overrides_for(attempt))
        return compute_score(attempt.marks, self.rules, self.work.is_late(finished_at), self.overrides_for(attempt))

    @cached_property
    def counted(self) -> Attempt | None:
        """The best or the last submission; of equals the later. A paper that the teacher typed in goes first."""
        candidates = [attempt for attempt in self.submissions if attempt.from_paper] or self.submissions
        if len(candidates) > 1 and self.assignment.counts == Counts.BEST:
            return max(reversed(candidates), key=lambda attempt: self.score_of(attempt).points)
        return candidates[-1] if candidates else None

    @cached_property
    def score(self) -> Score | None:
        """None for "not handed in", unless the teacher set a total."""
        if self.counted:
            return self.score_of(self.counted)
        return None if self.overrides.total is None else compute_score({}, self.rules, overrides=self.overrides)

    @property
    def has_opened(self) -> bool:
        opens_at = self.assignment.opens_at
        return self.assignment.is_published and (opens_at is None or opens_at <= self.now)

    @property
    def is_closed(self) -> bool:
        closes_at = self.work.closes_at
        return closes_at is not None and closes_at <= self.now

    @property
    def is_late(self) -> bool:
        return self.work.is_late(self.now)

    @property
    def attempts_left(self) -> int:
        """Not counting one that is open."""
        if self.work.waived or any(attempt.from_paper for attempt in self.attempts):
            return 0
        used = sum(not attempt.given_back for attempt in self.attempts)
        return max(0, self.work.max_attempts - used)

    @property
    def can_start(self) -> bool:
        barred = self.assignment.on_paper or self.assignment.classroom.archived or self.is_closed
        return self.has_opened and not barred and not self.open_attempt and self.attempts_left > 0

    def _is_time_for(self, shown: str) -> bool:
        """Whether the moment that the teacher chose, one of `Shown`, has come for this student."""
        took_part = bool(self.attempts or self.score)
        missed_it = self.is_closed and not self.assignment.on_paper
        if not self.has_opened or not (took_part or missed_it):
            return False
        if self.assignment.released or shown == Shown.HAND_IN:
            return True
        return shown == Shown.CLOSED and self.is_closed

    @property
    def shows_score(self) -> bool:
        return self.score is not None and self._is_time_for(self.assignment.show_score)

    @property
    def shows_feedback(self) -> bool:
        if self.solution_is_due and self.is_done:
            return True
        return bool(self.submissions) and self._is_time_for(self.assignment.show_feedback)

    @property
    def solution_is_due(self) -> bool:
        """Without a submission, only once the deadline has passed or the results are released."""
        earned = self.submissions or self.is_closed or self.assignment.released
        return bool(earned) and self._is_time_for(self.assignment.show_solution)

    @property
    def is_done(self) -> bool:
        return not self.open_attempt and not self.can_start

    @property
    def could_gain_from_key(self) -> bool:
        if self.open_attempt:
            return True
        has_full_marks = self.counted is not None and self.score_of(self.counted).percent == 100
        return self.can_start and not has_full_marks

    @cached_property
    def solution_waits(self) -> bool:
        """Whether a classmate who shares one of the variants can still answer it for marks."""
        others = sharing_with(self.work).filter(waived=False)
        if self.assignment.deadline_has_passed:
            others = others.filter(extension__isnull=False)  # so that a whole school is not loaded for nothing
        if not others.exists():
            return False
        return any(other.could_gain_from_key for other in standings([self.assignment], pk__in=others))

    @property
    def shows_solution(self) -> bool:
        """Never while the student, or a classmate with the same variant, could still use it."""
        return self.solution_is_due and self.is_done and not self.solution_waits


def rules_of(assignment: Assignment) -> Rules:
    prefetch_related_objects([assignment], "tasks__voided_parts")
    setups = assignment.tasks.all()
    return Rules(
        points={setup.pk: setup.points for setup in setups},
        follow_through_share=Decimal(assignment.follow_through_percent) / 100,
        voided=frozenset((setup.pk, voided.part_id) for setup in setups for voided in setup.voided_parts.all()),
        late_penalty=Decimal(assignment.late_penalty_percent) / 100,
    )


def standings(assignments: Iterable[Assignment], **which_works: Any) -> list[Standing]:
    """Of every work in these assignments, in no order and in a constant number of queries.

    It first brings the attempts in line with the clock. `which_works` narrows it, as `membership__student=student`.
    """
    by_id = {assignment.pk: assignment for assignment in assignments}
    works = Work.objects.filter(assignment__in=list(by_id), **which_works)
    now = timezone.now()
    found = Attempt.objects.filter(work__in=works)
    overdue = any(attempt.is_overdue(now) for attempt in found)
    closed_early = [attempt for attempt in found if attempt.was_closed_early(now)]
    if overdue:
        close_overdue(work__in=works)
    for attempt in closed_early:
        reopen_closed_early(attempt)
    if overdue or closed_early:
        found = found.all()
    attempts, logs = defaultdict(list), defaultdict(list)
    for attempt in found:
        attempts[attempt.work_id].append(attempt)
    for entry in Override.objects.filter(work__in=works):
        logs[entry.work_id].append(entry)
    prefetch_related_objects(list(by_id.values()), "classroom", "tasks__voided_parts")
    rules = {pk: rules_of(assignment) for pk, assignment in by_id.items()}
    result = []
    for work in works.select_related("membership__student", "extension"):
        work.assignment = by_id[work.assignment_id]
        overrides = overrides_in_force(logs[work.pk], work.sitting)
        result.append(Standing(work, attempts[work.pk], rules[work.assignment_id], overrides, now, logs[work.pk]))
    return result


def standing_of(work: Work) -> Standing:
    """Read afresh, with the assignment as it is now."""
    return standings(Assignment.objects.filter(pk=work.assignment_id).select_related("classroom"), pk=work.pk)[0]
