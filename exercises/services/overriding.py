"""Write an override, or its withdrawal, into a student's log."""

from decimal import Decimal

from django.db import transaction

from exercises.marking.scoring import PartKey
from exercises.models.accounts import User
from exercises.models.attempts import Work
from exercises.models.corrections import overrides_in_force
from exercises.services.standing import Standing, standing_of


def override(
    work: Work, part: PartKey | None, new: Decimal | None, by: User, why: str, sitting: int | None = None
) -> None:
    """Set a part's share, or with no part the total in points; None takes the override back.

    A part is of the sitting that counts, unless another is named. What is in force already is not logged again, so a
    double click is one entry.
    """
    with transaction.atomic():
        work.assignment.lock()
        standing = standing_of(work)
        sitting = sitting or (standing.counted or standing.work).sitting
        in_force = overrides_in_force(standing.override_log, sitting)
        if new == (in_force.parts.get(part) if part else in_force.total):
            return
        task_id, part_id = part or (None, "")
        old = _present_value(standing, part, sitting)
        work.overrides.create(task_id=task_id, part_id=part_id, sitting=sitting, old=old, new=new, by=by, why=why)


def _present_value(standing: Standing, part: PartKey | None, sitting: int) -> Decimal | None:
    """The part's share, or the total in points; None where nothing was handed in."""
    if part is None:
        return standing.score.points if standing.score else None
    task_id, part_id = part
    for attempt in (standing.counted, *reversed(standing.submissions)):
        if attempt and attempt.sitting == sitting:
            return standing.score_of(attempt).tasks[task_id].shares.get(part_id)
    return None
