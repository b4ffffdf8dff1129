"""Where each student stands: their attempts, the one that counts, the score, and what they may do and see."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import Any

from django.db.models import Q, prefetch_related_objects
from django.utils import timezone

from exercises.marking.formats import WRITTEN_PART
from exercises.marking.scoring import Marks, Overrides, Rules, Score, StoredMark, compute_score
from exercises.marking.verdicts import Mark, Verdict
from exercises.models.accounts import User
from exercises.models.assignments import Assignment, Counts, Shown
from exercises.models.attempts import Attempt, Ending, GivenTask, RetakeCounts, Work
from exercises.models.corrections import Override, WrittenMark, digest_of, overrides_in_force
from exercises.services.deadlines import close_overdue, reopen_closed_early
from exercises.services.sittings import sharing_with


class Status(StrEnum):
    NOT_STARTED = "not_started"
    WORKING = "working"
    HANDED_IN = "handed_in"
    MISSED = "missed"  # time ran out with nothing to mark
    EXCUSED = "excused"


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
    written_marks: Mapping[tuple[int, str], WrittenMark] = field(default_factory=dict)  # by task id and digest

    @property
    def student(self) -> User:
        return self.work.student

    @property
    def assignment(self) -> Assignment:
        return self.work.assignment

    @property
    def open_attempt(self) -> Attempt | None:
        return next((attempt for attempt in self.attempts if attempt.is_open), None)

    @property
    def present_attempts(self) -> list[Attempt]:
        """Those of the latest retake, or all where there is none."""
        return [attempt for attempt in self.attempts if attempt.sitting >= self.work.retake_from]

    @cached_property
    def submissions(self) -> list[Attempt]:
        return [attempt for attempt in self.attempts if attempt.is_submission]

    @property
    def status(self) -> Status:
        if self.work.excused:
            return Status.EXCUSED
        if self.open_attempt:
            return Status.WORKING
        if self.submissions:
            return Status.HANDED_IN
        return Status.MISSED if self.present_attempts or self.is_closed else Status.NOT_STARTED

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

    def written_mark(self, attempt: Attempt, task_id: int) -> WrittenMark | None:
        return self.written_marks.get((task_id, digest_of(attempt.written_answer(task_id))))

    def marks_of(self, attempt: Attempt) -> Marks:
        """The automatic marks, with the teacher's for the written answers that have one."""
        marks = dict(attempt.marks)
        for task_id, _digest in self.written_marks:
            found = self.written_mark(attempt, task_id)
            if found and WRITTEN_PART in marks.get(task_id, ()):
                marks[task_id] = {
                    WRITTEN_PART: StoredMark(Verdict.of_credit(found.share).value, str(found.share), 1, "")
                }
        return marks

    def explained_marks(self, attempt: Attempt, given: GivenTask) -> dict[str, Mark]:
        """Hints come from marking again, but the verdicts that the score was made of win over a later release's."""
        marks = given.marks(attempt.answers)
        for part_id, stored in self.marks_of(attempt)[given.setup.pk].items():
            verdict, credit = Verdict(stored.verdict), Decimal(stored.credit)
            if part_id in marks and (marks[part_id].verdict, marks[part_id].credit) != (verdict, credit):
                marks[part_id] = Mark(marks[part_id].part, verdict, credit)
        if given.setup.is_written and (found := self.written_mark(attempt, given.setup.pk)):
            marks[WRITTEN_PART] = marks[WRITTEN_PART]._replace(explanation=found.comment)
        return marks

    def score_of(self, attempt: Attempt) -> Score:
        """Work that the clock closed is late only if it was changed after the due time. A paper never is."""
        finished_at = attempt.saved_at if attempt.ending == Ending.TIME_UP else attempt.handed_in_at
        can_be_late = not attempt.from_paper and not attempt.is_retake
        late = can_be_late and finished_at is not None and self.work.is_late(finished_at)
        return compute_score(self.marks_of(attempt), self.rules, late, self.overrides_for(attempt))

    @cached_property
    def contenders(self) -> list[Attempt]:
        """The submissions of which the best counts. Until a retake is handed in, the earlier result stands."""
        if self.work.excused:
            return []
        earlier = [attempt for attempt in self.submissions if attempt.sitting < self.work.retake_from]
        latest = self._eligible(self.submissions[len(earlier) :])
        first = self._eligible([attempt for attempt in earlier if not attempt.is_retake])
        earlier = first + [attempt for attempt in earlier if attempt.is_retake]
        if self.work.retake_counts == RetakeCounts.RETAKE:
            return latest or earlier
        if self.work.retake_counts == RetakeCounts.EARLIER:
            return earlier or latest
        return earlier + latest

    def _eligible(self, submissions: list[Attempt]) -> list[Attempt]:
        """By the assignment's rule, all or the last. A paper that the teacher typed in goes first."""
        candidates = [attempt for attempt in submissions if attempt.from_paper] or submissions
        return candidates if self.assignment.counts == Counts.BEST else candidates[-1:]

    @cached_property
    def _scores(self) -> dict[int, Score]:
        """Of the contenders, by their numbers."""
        return {attempt.number: self.score_of(attempt) for attempt in self.contenders}

    @cached_property
    def counted(self) -> Attempt | None:
        """The best or the last submission; of equals the later."""
        if len(self.contenders) > 1:
            return max(reversed(self.contenders), key=lambda attempt: self._scores[attempt.number].points)
        return self.contenders[0] if self.contenders else None

    @cached_property
    def score(self) -> Score | None:
        """None for "not handed in", unless the teacher set a total, and for an excused student."""
        if self.work.excused:
            return None
        if not self.counted:
            return None if self.overrides.total is None else compute_score({}, self.rules, overrides=self.overrides)
        # Another attempt may yet overtake this one, once its written answers are marked.
        is_final = all(score.is_final for score in self._scores.values())
        return self._scores[self.counted.number]._replace(is_final=is_final)

    @property
    def has_opened(self) -> bool:
        opens_at = self.work.opens_at
        return self.assignment.is_published and (opens_at is None or opens_at <= self.now)

    @property
    def is_closed(self) -> bool:
        closes_at = self.work.closes_at
        return closes_at is not None and closes_at <= self.now

    @property
    def is_late(self) -> bool:
        return not self.work.retake_from and self.work.is_late(self.now)

    @property
    def attempts_left(self) -> int:
        """Not counting one that is open."""
        if self.work.waived or any(attempt.from_paper for attempt in self.present_attempts):
            return 0
        used = sum(not attempt.given_back for attempt in self.present_attempts)
        return max(0, self.work.max_attempts - used)

    @property
    def is_expected(self) -> bool:
        """Whether the student can still begin an attempt or write the paper, now or once it opens."""
        work = self.work
        is_out = not work.assigned or work.excused or work.membership.left_at or self.assignment.classroom.archived
        return not is_out and not self.is_closed and not self.open_attempt and self.attempts_left > 0

    @property
    def is_early(self) -> bool:
        """Whether their own time, or that of their retake, is still to come."""
        starts_at = self.work.starts_at
        return starts_at is not None and starts_at > self.now

    @property
    def can_start(self) -> bool:
        return self.has_opened and not self.assignment.on_paper and not self.is_early and self.is_expected

    @property
    def retake_waits(self) -> bool:
        return bool(self.work.retake_from) and not self.present_attempts and self.is_expected

    def _is_time_for(self, shown: str) -> bool:
        """Whether the moment that the teacher chose, one of `Shown`, has come for this student."""
        took_part = bool(self.attempts or self.score)
        missed_it = self.is_closed and not self.assignment.on_paper
        if not self.has_opened or not (took_part or missed_it):
            return False
        if self.assignment.released or shown == Shown.HAND_IN:
            return True
        return shown == Shown.CLOSED and (self.is_closed or bool(self.work.retake_from))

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
        if self.assignment.on_path:
            return False
        earned = self.submissions or self.is_closed or self.assignment.released
        return bool(earned) and self._is_time_for(self.assignment.show_solution)

    @property
    def is_done(self) -> bool:
        return not self.open_attempt and not self.can_start and not self.retake_waits

    @property
    def could_gain_from_key(self) -> bool:
        if self.open_attempt:
            return True
        has_full_marks = self.counted is not None and self.score_of(self.counted).percent == 100
        return self.is_expected and not self.assignment.on_paper and not has_full_marks

    @cached_property
    def solution_waits(self) -> bool:
        """Whether a classmate who shares one of the variants can still answer it for marks."""
        others = sharing_with(self.work).filter(waived=False)
        if self.assignment.deadline_has_passed:
            # So that a whole school is not loaded for nothing.
            others = others.filter(Q(extension__isnull=False) | Q(own_due_at__isnull=False) | Q(retake_from__gt=0))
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
    written: dict[int, dict[tuple[int, str], WrittenMark]] = defaultdict(dict)
    if any(setup.is_written for assignment in by_id.values() for setup in assignment.tasks.all()):
        for mark in WrittenMark.objects.filter(work__in=works):
            written[mark.work_id][mark.task_id, mark.digest] = mark
    result = []
    for work in works.select_related("membership__student", "extension"):
        work.assignment = by_id[work.assignment_id]
        overrides = overrides_in_force(logs[work.pk], work.sitting)
        own_rules = rules[work.assignment_id]
        result.append(Standing(work, attempts[work.pk], own_rules, overrides, now, logs[work.pk], written[work.pk]))
    return result


def standing_of(work: Work) -> Standing:
    """Read afresh, with the assignment as it is now."""
    return standings(Assignment.objects.filter(pk=work.assignment_id).select_related("classroom"), pk=work.pk)[0]
