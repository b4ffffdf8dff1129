"""Write an override, or its withdrawal, into a student's log."""

from decimal import Decimal

from django.db import transaction

from exercises.models.accounts import User
from exercises.models.attempts import Work
from exercises.models.standing import standing_of
from exercises.scoring import PartKey


def override(work: Work, part: PartKey | None, new: Decimal | None, by: User, why: str) -> None:
    """Set a part's share, or with no part the total in points; None takes the override back.

    What is in force already is not logged again, so a double click is one entry.
    """
    with transaction.atomic():
        work.assignment.lock()
        standing = standing_of(work)
        score = standing.score
        if part:
            in_force, old = standing.overrides.parts.get(part), score and score.tasks[part[0]].shares.get(part[1])
        else:
            in_force, old = standing.overrides.total, score and score.points
        if new != in_force:
            task_id, part_id = part or (None, "")
            work.overrides.create(task_id=task_id, part_id=part_id, old=old, new=new, by=by, why=why)
