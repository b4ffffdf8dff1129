"""Mark raw answers against a task: a pure function, so any score can be computed again."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from exercises.marking.causes import find_causes
from exercises.marking.formats import Text, Value
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Answers, Group, OwnValues, Part, Task, Values
from fits.iso286.numbers import ZERO
from fits.iso286.refusal import Refusal
from fits.iso286.typed import plain

ONE = Decimal(1)


class Verdict(StrEnum):
    CORRECT = "correct"
    FOLLOW_THROUGH = "follow_through"
    PARTIAL = "partial"
    WRONG = "wrong"
    UNREADABLE = "unreadable"
    BLANK = "blank"

    @classmethod
    def of_credit(cls, credit: Decimal) -> "Verdict":
        if credit == ONE:
            return cls.CORRECT
        return cls.PARTIAL if credit else cls.WRONG

    @property
    def label(self) -> Text:
        return _VERDICTS[self][0]

    @property
    def sign(self) -> str:
        """So that no verdict is told by colour alone."""
        return _VERDICTS[self][1]


_VERDICTS: dict[Verdict, tuple[Text, str]] = {
    Verdict.CORRECT: (_("Correct"), "✓"),
    Verdict.FOLLOW_THROUGH: (_("Follows from your earlier slip"), "↳"),
    Verdict.PARTIAL: (_("Partly right"), "½"),
    Verdict.WRONG: (_("Wrong"), "✗"),
    Verdict.UNREADABLE: (_("Cannot be read"), "?"),
    Verdict.BLANK: (_("Not answered"), "–"),
}


class Mark(NamedTuple):
    part: Part  # as this student was asked it
    verdict: Verdict
    credit: Decimal = ZERO  # 0 to 1, before the teacher's share for following through
    mistake: Mistake | None = None
    explanation: Text = ""

    @property
    def feedback(self) -> str:
        return str(self.explanation or (self.mistake.hint if self.mistake else self.verdict.label))

    def earned(self, follow_through_share: Decimal = ONE) -> Decimal:
        """The share of the part's weight, 0 to 1."""
        return self.credit * follow_through_share if self.verdict is Verdict.FOLLOW_THROUGH else self.credit


def mark(task: Task, answers: Answers) -> dict[str, Mark]:
    """A mark for every part, by its id."""
    return {part_id: found for group in task.groups for part_id, found in _mark_group(group, answers).items()}


def score(marks: Iterable[Mark], follow_through_share: Decimal = ONE) -> Decimal:
    """The weighted share earned, 0 to 1."""
    weighed = [(found.part.weight, found.earned(follow_through_share)) for found in marks]
    total = sum(weight for weight, _earned in weighed)
    return sum((weight * earned for weight, earned in weighed), ZERO) / total if total else ZERO


def unreadable(task: Task, answers: Answers) -> dict[str, str]:
    """Why each unreadable answer cannot be read. It reveals nothing about any answer's rightness."""
    return _read((part for group in task.groups for part in group.resolved(answers)), answers)[1]


def _read(parts: Iterable[Part], answers: Answers) -> tuple[dict[str, Value], dict[str, str]]:
    values, problems = {}, {}
    for part in parts:
        text = answers.get(part.id, "")
        if plain(text):
            try:
                values[part.id] = part.format.read(text)
            except Refusal as refusal:
                problems[part.id] = refusal.message
    return values, problems


def _mark_group(group: Group, answers: Answers) -> dict[str, Mark]:
    parts = group.resolved(answers)
    given, problems = _read(parts, answers)
    # A value that was left out may have followed from a slip, or have been right all the same.
    filled: dict[str, Value] = {}
    filled_by_key: dict[str, Value] = {}
    marks = {}
    for part in parts:
        if part.id in given:
            marks[part.id] = _compare(part, given[part.id], _following(part, filled, filled_by_key))
            filled[part.id] = given[part.id]
        else:
            filled[part.id] = next(_following(part, filled), part.key)
            verdict = Verdict.UNREADABLE if part.id in problems else Verdict.BLANK
            marks[part.id] = Mark(part, verdict, explanation=problems.get(part.id, ""))
        filled_by_key[part.id] = given.get(part.id, part.key)

    wrong = [found.part for found in marks.values() if found.verdict is Verdict.WRONG and not found.part.judge]
    if wrong:
        following_on = [
            found.part for found in marks.values() if found.verdict is Verdict.FOLLOW_THROUGH and found.part.from_table
        ]
        for cause in find_causes(group, parts, OwnValues(given, filled), wrong, following_on):
            for index, part in enumerate(cause.parts):
                forgiven = index > 0 and cause.slip.costs_once
                found = Mark(part, Verdict.FOLLOW_THROUGH, ONE) if forgiven else marks[part.id]
                marks[part.id] = found._replace(mistake=cause.slip.mistake, explanation=cause.slip.hint)
    return marks


def _following(part: Part, *workings: Values) -> Iterator[Value]:
    for index, values in enumerate(workings):
        if values not in workings[:index]:
            yield from (value for rule in part.rules if (value := rule(values)) is not None)


def _compare(part: Part, value: Value, following: Iterable[Value]) -> Mark:
    if part.judge:
        credit, feedback, mistake = part.judge(value)
        return Mark(part, Verdict.of_credit(credit), credit, mistake, feedback)
    same = part.format.same
    if any(same(value, right) for right in (part.key, *part.also_right)):
        return Mark(part, Verdict.FOLLOW_THROUGH if part.only_follows else Verdict.CORRECT, ONE)
    if any(same(value, follows) for follows in following):
        return Mark(part, Verdict.FOLLOW_THROUGH, ONE)
    return Mark(part, Verdict.WRONG)
