"""Write an override, or its withdrawal, into a student's log."""

from decimal import Decimal

from django.db import transaction

from exercises.marking.scoring import PartKey
from exercises.models.accounts import User
from exercises.models.attempts import Work
from exercises.services.standing import Standing, standing_of


def override(work: Work, part: PartKey | None, new: Decimal | None, by: User, why: str) -> None:
    """Set a part's share, or with no part the total in points; None takes the override back.

    What is in force already is not logged again, so a double click is one entry.
    """
    with transaction.atomic():
        work.assignment.lock()
        standing = standing_of(work)
        in_force = standing.overrides.parts.get(part) if part else standing.overrides.total
        if new == in_force:
            return
        task_id, part_id = part or (None, "")
        old = _present_value(standing, part)
        work.overrides.create(task_id=task_id, part_id=part_id, old=old, new=new, by=by, why=why)


def _present_value(standing: Standing, part: PartKey | None) -> Decimal | None:
    """The part's share, or the total in points; None where nothing was handed in."""
    if standing.score is None:
        return None
    if part is None:
        return standing.score.points
    task_id, part_id = part
    return standing.score.tasks[task_id].shares.get(part_id)
