"""Simulated attempts, dated as a class would have made them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from itertools import cycle
from random import Random
from typing import Literal

from exercises.demo.people import Learner
from exercises.models.accounts import User
from exercises.models.assignments import Assignment, Mode
from exercises.models.attempts import Attempt, Ending, GivenTask, Work, mark_sheet

Way = Literal["on_time", "twice", "late", "out_of_time", "working", "absent"]

# How many students in a round work in each way. The one whose password is given out takes the first.
WAYS: dict[str, Counter[Way]] = {
    Mode.HOMEWORK: Counter({"twice": 4, "late": 1, "absent": 1, "on_time": 16}),
    Mode.TEST: Counter({"on_time": 17, "absent": 1, "out_of_time": 2}),
    Mode.PAPER: Counter({"on_time": 19, "absent": 1}),
}
WAYS_WHILE_OPEN: Counter[Way] = Counter({"absent": 2, "working": 2, "twice": 1, "on_time": 5})


def simulate(
    assignment: Assignment, learners: Sequence[Learner], difficulty: float, teacher: User, now: datetime
) -> None:
    rng = Random(f"{assignment.mode} {assignment.tasks.count()} {difficulty}")
    works = assignment.works.select_related("membership", "extension").prefetch_related("variants__task")
    by_student = {work.membership.student_id: work for work in works}
    ways = WAYS_WHILE_OPEN if assignment.due_at and assignment.due_at > now else WAYS[assignment.mode]
    in_turn = [learners[0], *rng.sample(learners[1:], len(learners) - 1)]
    Attempt.objects.bulk_create(
        attempt
        for learner, way in zip(in_turn, cycle(ways.elements()))
        for attempt in Sitting(by_student[learner.student.pk], learner, difficulty, rng, now).attempts(way, teacher)
    )


@dataclass
class Sitting:
    work: Work
    learner: Learner
    difficulty: float
    rng: Random
    now: datetime

    @cached_property
    def tasks(self) -> list[GivenTask]:
        return self.work.given_tasks()

    def attempts(self, way: Way, teacher: User) -> Iterator[Attempt]:
        if way == "absent":
            return
        answers = self._answers(self.difficulty)
        if way in ("working", "out_of_time"):
            reached = self.rng.uniform(0.2, 0.8) if way == "working" else 0.8
            answers = dict(list(answers.items())[: round(len(answers) * reached)])
        first = self._attempt(1, self._start(way), answers, way)
        if self.work.assignment.on_paper:
            first.ending, first.entered_by = Ending.PAPER, teacher
        yield first
        if way == "twice" and (better := self._answers(self.difficulty / 2)) != answers:
            yield self._attempt(2, first.started_at + timedelta(hours=1), better, way)

    def retake(self, started_at: datetime) -> Attempt:
        attempt = self._attempt(self.work.attempts.count() + 1, started_at, self._answers(self.difficulty), "on_time")
        attempt.sitting, attempt.is_retake = self.work.sitting, True
        return attempt

    def in_the_room(self, started_at: datetime, is_done: bool) -> Attempt:
        """In a test that is running now."""
        answers = list(self._answers(self.difficulty).items())
        reached = len(answers) if is_done else round(len(answers) * self.rng.uniform(0.2, 0.9))
        attempt = self._attempt(1, started_at, dict(answers[:reached]), "on_time" if is_done else "working")
        attempt.saved_at = self.now - timedelta(minutes=3)
        attempt.handed_in_at = attempt.saved_at if is_done else None
        return attempt

    def _answers(self, difficulty: float) -> dict[str, str]:
        return {
            given.setup.prefix + part_id: text
            for given in self.tasks
            for part_id, text in self.learner.answers(given.task, self.rng, difficulty).items()
        }

    def _start(self, way: Way) -> datetime:
        assignment = self.work.assignment
        opened_at = assignment.published_at
        assert opened_at
        if way == "working":
            return self.now - timedelta(minutes=self.rng.randint(38, 50))
        if assignment.mode != Mode.HOMEWORK:
            return opened_at + timedelta(minutes=self.rng.randint(1, 4))
        days = 7 if way == "late" else self.rng.randrange(min(6, (self.now - opened_at).days))
        return opened_at + timedelta(days=days, hours=self.rng.uniform(5, 10))

    def _attempt(self, number: int, started_at: datetime, answers: dict[str, str], way: Way) -> Attempt:
        ends_at = self.work.end_of_attempt(started_at)
        saved_at = started_at + timedelta(minutes=self.rng.randint(18, 38))
        attempt = Attempt(work=self.work, student=self.learner.student, number=number, answers=answers)
        attempt.started_at, attempt.saved_at, attempt.ends_at = started_at, saved_at, ends_at
        attempt.revision = len(answers)
        if way != "working":
            attempt.marks = mark_sheet(self.tasks, answers)
            timed_out = way == "out_of_time"
            attempt.ending = Ending.TIME_UP if timed_out else Ending.HANDED_IN
            attempt.handed_in_at = ends_at if timed_out else saved_at
        return attempt
