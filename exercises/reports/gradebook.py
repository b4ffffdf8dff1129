"""A class across its assignments: percentages, grades and progress by topic."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from exercises.kinds.registry import TOPICS
from exercises.marking.formats import Text
from exercises.marking.mistakes import Mistake
from exercises.marking.school_grades import school_grade
from exercises.marking.scoring import TaskScore
from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.models.classes import Classroom
from exercises.reports.results import Result, Total, mean_percent
from exercises.services.standing import standings

NOTABLE_CHANGE = 10  # percentage points


class Progress(NamedTuple):
    """One topic: the student's total in each assignment that had it, oldest first."""

    topic: Text
    steps: list[Total]

    @property
    def percent(self) -> int | None:
        return Total.of(self.steps).percent

    @property
    def trend(self) -> str:
        """The latest assignment against those before it."""
        before, latest = Total.of(self.steps[:-1]).percent, Total.of(self.steps[-1:]).percent
        if before is None or latest is None or abs(latest - before) < NOTABLE_CHANGE:
            return ""
        return "↑" if latest > before else "↓"


@dataclass(frozen=True)
class Record:
    """One student's line of the gradebook."""

    book: "Gradebook"
    student: User
    results: list[Result | None]  # for each assignment; None until the student was dealt it

    @cached_property
    def percent(self) -> int | None:
        """Of all the points in the work that has a score: what was not handed in does not count as zero."""
        return Total.of(result.score for result in self.results if result and result.score).percent

    @property
    def grade(self) -> int | None:
        return school_grade(self.percent, self.book.classroom.grade_bounds)

    @cached_property
    def missed(self) -> int:
        return sum(result.is_missed for result in self.results if result)

    @cached_property
    def progress(self) -> list[Progress]:
        steps = defaultdict(list)
        for merit in (result.merit for result in self.results if result and result.merit):
            scores: dict[str, list[TaskScore]] = defaultdict(list)
            for task_id, score in merit.tasks.items():
                if score.out_of:
                    scores[self.book.topic_of_task[task_id]].append(score)
            for topic, in_topic in scores.items():
                steps[topic].append(Total.of(in_topic))
        return [Progress(label, steps[topic]) for topic, label in self.book.topics.items()]

    @property
    def mistakes(self) -> list[tuple[Mistake, int]]:
        """With the number of assignments in which each was made."""
        return Counter(mistake for result in self.results if result for mistake in result.mistakes).most_common()


class Gradebook:
    def __init__(self, classroom: Classroom, student: User | None = None) -> None:
        """With a student, only that one's line."""
        self.classroom = classroom
        self.assignments: list[Assignment] = sorted(
            classroom.assignments.published(), key=lambda each: (each.opens_at or each.published_at, each.pk)
        )
        found = standings(self.assignments, **({"membership__student": student} if student else {}))
        results = {(each.student.pk, each.assignment.pk): Result(each) for each in found}
        self.topic_of_task = {setup.pk: setup.exercise.topic for each in self.assignments for setup in each.tasks.all()}
        self.topics = {topic: label for topic, label in TOPICS.items() if topic in self.topic_of_task.values()}
        self.records = [
            Record(self, each, [results.get((each.pk, assignment.pk)) for assignment in self.assignments])
            for each in ([student] if student else classroom.register())
        ]

    @property
    def means(self) -> list[int | None]:
        """The class's, overall and then for each assignment."""
        columns = zip(*(record.results for record in self.records), strict=True)
        by_assignment = [mean_percent([result.percent for result in column if result]) for column in columns]
        return [mean_percent([record.percent for record in self.records]), *by_assignment]

    @property
    def topic_means(self) -> list[int | None]:
        columns = zip(*(record.progress for record in self.records), strict=True)
        return [mean_percent([progress.percent for progress in column]) for column in columns]
