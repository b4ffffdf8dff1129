"""Where each student stands: their attempts, the one that counts, the score, and what they may do and see."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import Any

from django.db import transaction
from django.db.models import Q, prefetch_related_objects
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.marking.scoring import Overrides, Rules, Score, compute_score
from exercises.models.accounts import User
from exercises.models.assignments import Assignment, Counts, Shown
from exercises.models.attempts import Attempt, Ending, Work
from exercises.models.corrections import Override, overrides_in_force
from exercises.services.answering import repeats_previous, withdraw
from exercises.services.deadlines import close_overdue
from fits.iso286.refusal import Refusal


class Status(StrEnum):
    NOT_STARTED = "not_started"
    WORKING = "working"
    HANDED_IN = "handed_in"
    MISSED = "missed"  # time ran out with nothing to mark


@dataclass(frozen=True)
class Standing:
    """One student in one assignment at the moment `now`. All is loaded, so nothing here asks the database.

    To see the score under other rules: `dataclasses.replace(standing, rules=…).score`.
    """

    work: Work
    attempts: list[Attempt]  # oldest first
    rules: Rules
    overrides: Overrides
    now: datetime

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

    def score_of(self, attempt: Attempt) -> Score:
        """Work that the clock closed is late only if it was changed after the due time. A paper never is."""
        finished_at = attempt.saved_at if attempt.ending == Ending.TIME_UP else attempt.handed_in_at
        if attempt.from_paper or finished_at is None:
            return compute_score(attempt.marks, self.rules, overrides=self.overrides)
        return compute_score(attempt.marks, self.rules, self.work.is_late(finished_at), self.overrides)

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
        return max(0, self.work.max_attempts - len(self.attempts))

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
        return self.shows_solution or (bool(self.submissions) and self._is_time_for(self.assignment.show_feedback))

    @property
    def solution_is_due(self) -> bool:
        """Without a submission, only once the deadline has passed or the results are released."""
        earned = self.submissions or self.is_closed or self.assignment.released
        return bool(earned) and self._is_time_for(self.assignment.show_solution)

    @property
    def shows_solution(self) -> bool:
        """Never while the student could still use it."""
        return self.solution_is_due and not self.open_attempt and not self.can_start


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

    It first closes the attempts whose time ran out. `which_works` narrows it, as `membership__student=student`.
    """
    by_id = {assignment.pk: assignment for assignment in assignments}
    works = Work.objects.filter(assignment__in=list(by_id), **which_works)
    now = timezone.now()
    found = Attempt.objects.filter(work__in=works)
    if any(attempt.is_overdue(now) for attempt in found):
        close_overdue(work__in=works)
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
        overrides = overrides_in_force(logs[work.pk])
        result.append(Standing(work, attempts[work.pk], rules[work.assignment_id], overrides, now))
    return result


def standing_of(work: Work) -> Standing:
    """Read afresh, with the assignment as it is now."""
    return standings(Assignment.objects.filter(pk=work.assignment_id).select_related("classroom"), pk=work.pk)[0]


def start(work: Work) -> Attempt:
    """The open attempt, or a new one that begins with the answers of the last. Raises a `Refusal` if neither."""
    standing = standing_of(work)
    if standing.open_attempt:
        return standing.open_attempt
    if not standing.can_start:
        raise Refusal("cannot_start", _("This assignment cannot be started now."))
    last = standing.attempts[-1] if standing.attempts else Attempt(number=0)
    with transaction.atomic():
        # Under the lock, so that extra time granted in this very moment is not missed.
        standing.assignment.lock()
        work = standing.assignment.works.select_related("extension", "membership").get(pk=work.pk)
        if newer := work.attempts.filter(Q(number__gt=last.number) | Q(ending=Ending.OPEN)).last():
            return newer
        if work.waived:
            raise Refusal("cannot_start", _("This assignment cannot be started now."))
        now = timezone.now()
        return work.attempts.create(
            number=last.number + 1,
            student_id=work.membership.student_id,
            started_at=now,
            ends_at=work.end_of_attempt(now),
            answers=last.answers,
        )


def waive(work: Work) -> None:
    """Give up the remaining attempts in order to see the solution. Changed answers are never thrown away for it."""
    standing = standing_of(work)
    if standing.submissions and standing.solution_is_due:
        if (attempt := standing.open_attempt) and repeats_previous(attempt, work.given_tasks()):
            withdraw(attempt)
        with transaction.atomic():
            standing.assignment.lock()
            if not Work.objects.filter(pk=work.pk).exclude(attempts__ending=Ending.OPEN).update(waived=True):
                raise Refusal("still_open", _("You have changed some answers. Hand them in first."))
