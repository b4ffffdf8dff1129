"""The teacher's marking of written answers."""

from decimal import Decimal

from exercises.models.accounts import User
from exercises.models.assignments import AssignmentTask
from exercises.models.attempts import Work
from exercises.models.corrections import WrittenMark, digest_of

ON_PAPER = "📄"  # stands for an answer that the teacher read on the paper and did not retype


def mark_written(work: Work, setup: AssignmentTask, answer: str, points: Decimal, comment: str, by: User) -> None:
    """`points` are from 0 to those of the task."""
    marked = {"share": round(points / setup.points, 6), "comment": comment, "by": by}
    WrittenMark.objects.update_or_create(work=work, task=setup, digest=digest_of(answer), defaults=marked)


def points_of(mark: WrittenMark, setup: AssignmentTask) -> Decimal:
    return round(mark.share * setup.points, 2)
