"""One student's raw answers beside the key, with the marks that were stored for them."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from exercises.marking.formats import Choice, Text
from exercises.marking.marks import Mark, Verdict, mark
from exercises.marking.mistakes import Mistake
from exercises.marking.school_grades import percentage
from exercises.marking.task import Answers, Group, Part, Solution
from exercises.models.attempts import Attempt, Ending, GivenTask
from exercises.models.standing import Standing
from exercises.scoring import WHOLE_TASK, PartKey, StoredMark, TaskScore


@dataclass(frozen=True)
class Line:
    key: PartKey
    label: str
    answer: str = ""
    right_answer: str = ""
    remark: Text = ""
    stored: StoredMark | None = None  # None until the attempt is marked
    share: Decimal | None = None  # also None for a voided part
    overridden: bool = False

    @property
    def name(self) -> str:
        return f"{self.key[0]}-{self.key[1]}"

    @property
    def verdict(self) -> Verdict | None:
        return Verdict(self.stored.verdict) if self.stored else None

    @property
    def verdict_label(self) -> Text:
        if self.verdict is Verdict.FOLLOW_THROUGH:
            return _("Follows from an earlier slip")  # the verdict's own label speaks to the student
        return self.verdict.label if self.verdict else ""

    @property
    def mistake(self) -> Mistake | None:
        return Mistake(self.stored.mistake) if self.stored and self.stored.mistake else None

    @property
    def percent(self) -> int | None:
        return None if self.share is None else percentage(self.share, 1)


@dataclass(frozen=True)
class AnsweredQuestion:
    group: Group | None  # None for the points of a paper whose answers were not typed in
    answers: Answers
    lines: list[Line]

    @cached_property
    def picture(self) -> SafeString | None:
        return self._picture(solved=True)

    @cached_property
    def unsolved_picture(self) -> SafeString | None:
        return self._picture(solved=False)

    def _picture(self, solved: bool) -> SafeString | None:
        if self.group and self.group.drawn:
            return self.group.drawn(self.answers, solved)
        return self.group.picture() if self.group and self.group.picture else None

    @cached_property
    def solution(self) -> Solution | None:
        return self.group.solution() if self.group else None


class AnsweredTask(NamedTuple):
    given: GivenTask
    score: TaskScore | None
    questions: list[AnsweredQuestion]


def answered_tasks(standing: Standing, attempt: Attempt | None) -> list[AnsweredTask]:
    """Without an attempt, the student's variant with its key."""
    attempt = attempt or Attempt()
    scores = {} if attempt.is_open else standing.score_of(attempt).tasks
    return [
        _answered_task(given, attempt, scores.get(given.setup.pk), standing.overrides.parts)
        for given in standing.work.given_tasks()
    ]


def _answered_task(
    given: GivenTask, attempt: Attempt, score: TaskScore | None, overrides: Mapping[PartKey, Decimal]
) -> AnsweredTask:
    answers, stored = given.answers(attempt.answers), attempt.marks.get(given.setup.pk, {})
    marks = mark(given.task, answers)

    def line(part_id: str, *texts: str) -> Line:
        key, share = (given.setup.pk, part_id), score.shares.get(part_id) if score else None
        label, answer, right_answer, remark = texts
        return Line(key, label, answer, right_answer, remark, stored.get(part_id), share, key in overrides)

    def question(group: Group) -> AnsweredQuestion:
        right = {part.id: part for part in group.resolved({})}
        lines = [
            line(part.id, *_texts(marks[part.id], right[part.id], answers[part.id])) for part in group.shown_parts()
        ]
        return AnsweredQuestion(group, answers, lines)

    if attempt.ending == Ending.POINTS:
        whole = line(WHOLE_TASK, _("The whole task"), "", "", "")
        return AnsweredTask(given, score, [AnsweredQuestion(None, {}, [whole])])
    return AnsweredTask(given, score, [question(group) for group in given.task.groups])


def _texts(found: Mark, right: Part, answer: str) -> tuple[str, str, str, str]:
    """After a wrong kind of fit the student was asked for other extremes than the key has; it then names its own."""
    asked = found.part
    if isinstance(asked.format, Choice):
        answer = str(asked.format.options.get(answer, answer))
    named = f"{right.symbol} = " if right.symbol != asked.symbol else ""
    right_answer = f"{named}{right.printed_key}\N{NO-BREAK SPACE}{right.format.unit}".strip()
    return f"{capfirst(str(asked.label))} {asked.symbol}".strip(), answer, right_answer, str(found.remark)
