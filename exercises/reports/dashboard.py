"""The class's results in one assignment: the grid, the spread, success by task and the commonest mistakes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from statistics import median
from typing import NamedTuple

from django.utils.safestring import SafeString

from exercises.marking.mistakes import Mistake
from exercises.marking.school_grades import SCHOOL_GRADES, percentage, school_grade
from exercises.marking.scoring import WHOLE_TASK, TaskScore
from exercises.marking.verdicts import ONE
from exercises.reports.charts import spread_chart
from exercises.reports.outline import Question, TaskOutline
from exercises.reports.results import Result, Total, mean_percent

RIGHT, PARTLY, WRONG, VOIDED = "✓", "◐", "✗", "·"
WAITING = "…"
_LEVELS = {1: "good", 2: "good", 3: "fair", 4: "fair", 5: "poor", None: "voided"}


class Cell(NamedTuple):
    points: Decimal | None  # None for a voided task, and for one that waits to be marked
    level: str  # by the grade that the task alone would get
    signs: str  # one for each question, so that nothing is told by colour alone


class Success(NamedTuple):
    task: TaskOutline
    percent: int | None
    questions: list[tuple[str, int | None]]  # the per cent of students who had each wholly right


class Lesson(NamedTuple):
    mistake: Mistake
    results: list[Result]


def _sign(shares: Iterable[Decimal]) -> str:
    distinct = set(shares)
    if not distinct:
        return VOIDED
    return RIGHT if distinct == {ONE} else PARTLY if any(distinct) else WRONG


def _question_sign(question: Question, score: TaskScore) -> str:
    return _sign(score.shares[part_id] for part_id in question.part_ids if part_id in score.shares)


def _cell(task: TaskOutline, score: TaskScore, merit: TaskScore, bounds: Sequence[int]) -> Cell:
    if score.waiting:
        return Cell(None, _LEVELS[None], WAITING)
    if WHOLE_TASK in merit.shares:  # a paper of which only the points were typed in
        signs = _sign(merit.shares.values())
    else:
        signs = "".join([_question_sign(question, merit) for question in task.questions])
    level = _LEVELS[school_grade(percentage(merit.points, merit.out_of), bounds)]
    return Cell(score.points if score.out_of else None, level, signs)


def lessons(results: Iterable[Result]) -> list[Lesson]:
    """The named mistakes, first the one that most students made."""
    made = defaultdict(list)
    for result in results:
        for mistake in result.mistakes:
            made[mistake].append(result)
    return sorted((Lesson(*entry) for entry in made.items()), key=lambda lesson: (-len(lesson.results), lesson.mistake))


@dataclass(frozen=True)
class Dashboard:
    results: Sequence[Result]
    tasks: Sequence[TaskOutline]

    @cached_property
    def percents(self) -> list[int]:
        return [result.percent for result in self.results if result.percent is not None]

    @property
    def has_marks(self) -> bool:
        return any(result.score for result in self.results)

    @property
    def mean(self) -> int | None:
        return mean_percent(self.percents)

    @property
    def median(self) -> int | None:
        return percentage(median(map(Decimal, self.percents)), 100) if self.percents else None

    @property
    def spread(self) -> SafeString:
        return spread_chart(self.percents)

    @property
    def grade_counts(self) -> list[tuple[int, int]]:
        counts = Counter(result.grade for result in self.results)
        return [(grade, counts[grade]) for grade in SCHOOL_GRADES]

    @cached_property
    def lessons(self) -> list[Lesson]:
        return lessons(self.results)

    @property
    def is_running(self) -> bool:
        return any(result.standing.open_attempt or result.standing.can_start for result in self.results)

    @cached_property
    def grid(self) -> list[tuple[Result, list[Cell]]]:
        return [(result, self._cells(result)) for result in self.results]

    def _cells(self, result: Result) -> list[Cell]:
        if not (result.score and result.merit):
            return []
        bounds = result.standing.assignment.classroom.grade_bounds
        scores, merits = result.score.tasks, result.merit.tasks
        return [_cell(task, scores[task.setup.pk], merits[task.setup.pk], bounds) for task in self.tasks]

    @cached_property
    def successes(self) -> list[Success]:
        return [self._success(task) for task in self.tasks]

    def _success(self, task: TaskOutline) -> Success:
        scores = [result.merit.tasks[task.setup.pk] for result in self.results if result.merit]
        scores = [score for score in scores if not score.waiting]
        questions = []
        for question in task.questions if len(task.questions) > 1 else ():
            signs = Counter(_question_sign(question, score) for score in scores)
            questions.append((question.name, percentage(signs[RIGHT], signs.total() - signs[VOIDED])))
        return Success(task, Total.of(scores).percent, questions)
