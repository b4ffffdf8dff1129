"""The written answers of a class, a question at a time, and the comments that were given before."""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Q

from exercises.marking.formats import WRITTEN_PART
from exercises.marking.verdicts import Verdict
from exercises.models.accounts import User
from exercises.models.assignments import AssignmentTask
from exercises.models.attempts import Attempt
from exercises.models.corrections import WrittenMark, digest_of
from exercises.services.standing import Standing

OFFERED_COMMENTS = 9  # one for each digit


class WrittenAnswer(NamedTuple):
    standing: Standing
    attempt: Attempt
    text: str
    mark: WrittenMark | None
    waits: bool  # not once it is marked, voided or overridden

    @property
    def name(self) -> str:
        """In an address. It changes with the words, so a mark never lands on an answer that was not read."""
        return f"{self.standing.student.pk}-{digest_of(self.text)}"


def written_answers(standings: Iterable[Standing], setup: AssignmentTask) -> list[WrittenAnswer]:
    """Each different answer in the attempts that may count. A blank one earns nothing and needs no reading."""
    found: dict[str, WrittenAnswer] = {}
    for standing in standings:
        for attempt in standing.contenders:
            stored = attempt.marks.get(setup.pk, {}).get(WRITTEN_PART)
            if stored is None or stored.verdict != Verdict.WAITING:
                continue
            score = standing.score_of(attempt)
            waits = not score.is_final and score.tasks[setup.pk].waiting > 0
            text, mark = attempt.written_answer(setup.pk), standing.written_mark(attempt, setup.pk)
            answer = WrittenAnswer(standing, attempt, text, mark, waits)
            if waits or answer.name not in found:
                found[answer.name] = answer
    return list(found.values())


def count_waiting(standings: Sequence[Standing], setups: Iterable[AssignmentTask]) -> int:
    written = [setup for setup in setups if setup.is_written]
    return sum(answer.waits for setup in written for answer in written_answers(standings, setup))


def earlier_comments(teacher: User, setup: AssignmentTask) -> list[tuple[str, Decimal]]:
    """With the points that last went with each. The teacher's own for this question in other classes count too.

    They stand in the order in which they were first given, so that each keeps its key.
    """
    marks = WrittenMark.objects.filter(Q(task=setup) | Q(by=teacher, task__text=setup.text)).exclude(comment="")
    given = list(marks.order_by("pk").values_list("comment", "share"))
    commonest = dict(Counter(comment for comment, _share in reversed(given)).most_common(OFFERED_COMMENTS))
    return [(comment, round(share * setup.points, 2)) for comment, share in dict(given).items() if comment in commonest]
