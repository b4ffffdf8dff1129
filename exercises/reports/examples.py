"""A mistake as somebody in the class made it, with nothing that tells who."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from exercises.marking.formats import Text
from exercises.marking.mistakes import Mistake
from exercises.marking.verdicts import Verdict
from exercises.models.assignments import AssignmentTask
from exercises.models.attempts import GivenTask
from exercises.reports.answers import AnsweredQuestion, answered_tasks
from exercises.reports.results import Result


@dataclass(frozen=True)
class Example:
    mistake: Mistake
    result: Result

    @cached_property
    def _found(self) -> tuple[GivenTask, AnsweredQuestion]:
        standing, key = self.result.standing, self.result.mistakes[self.mistake]
        return next(
            (task.given, question)
            for task in answered_tasks(standing, standing.counted)
            for question in task.questions
            if any(line.key == key for line in question.lines)
        )

    @property
    def prompt(self) -> Text:
        return self._found[0].task.prompt

    @property
    def setup(self) -> AssignmentTask:
        return self._found[0].setup

    @cached_property
    def question(self) -> AnsweredQuestion:
        """Without unreadable answers: those can be any text, a name too."""
        question = self._found[1]
        lines = [
            replace(line, answer="", explanation="") if line.verdict is Verdict.UNREADABLE else line
            for line in question.lines
        ]
        return replace(question, lines=lines)

    @property
    def hint(self) -> Text:
        explanations = (line.explanation for line in self.question.lines if line.mistake is self.mistake)
        return next(explanations, "") or self.mistake.hint


def examples_of(mistake: Mistake, results: Iterable[Result]) -> list[Example]:
    """The clearest first: from work with few other mistakes. The register's order would give the names away."""
    made = [result for result in results if mistake in result.mistakes]
    made.sort(key=lambda result: (len(result.mistakes), hash((result.standing.work.pk, 0))))
    return [Example(mistake, result) for result in made]
