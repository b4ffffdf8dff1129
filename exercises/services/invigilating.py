"""What a teacher does while a test runs: add time, reopen a sheet, and end it."""

from collections.abc import Sequence
from datetime import timedelta
from math import ceil

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.models.attempts import Attempt, Work
from exercises.services.deadlines import close_overdue, extend, move_ends, open_again
from exercises.services.standing import Standing, standing_of, standings
from fits.iso286.refusal import Refusal

STEP_MINUTES = 5
MAX_EXTRA_MINUTES = 600


def in_the_room(assignment: Assignment) -> list[Standing]:
    """Those who are writing or could start now. A group whose time is still to come is left alone."""
    return [each for each in standings([assignment]) if each.open_attempt or each.can_start]


@transaction.atomic
def add_time(works: Sequence[Work], minutes: int, by: User) -> None:
    for work in works:
        work.assignment.lock()
        work.refresh_from_db()
        granted = work.granted
        if granted.extra_minutes + minutes > MAX_EXTRA_MINUTES:
            message = _("That would be more than %(limit)d minutes of extra time. Give a later due time or a retake.")
            raise Refusal("too_long", message % {"limit": MAX_EXTRA_MINUTES})
        extra = {"extra_minutes": granted.extra_minutes + minutes, "extra_attempts": granted.extra_attempts}
        waived = work.waived
        extend(work, by, due_at=granted.due_at, **extra)
        Work.objects.filter(pk=work.pk).update(waived=waived)  # only new attempts undo giving up


@transaction.atomic
def reopen(work: Work, by: User) -> None:
    """The last attempt opens again with its answers, and with at least a few minutes to go."""
    work.assignment.lock()
    standing = standing_of(work)
    if standing.open_attempt:
        return
    last = standing.present_attempts[-1] if standing.present_attempts else None
    if (last and last.from_paper) or standing.assignment.classroom.archived:
        raise Refusal("cannot_start", _("This assignment cannot be started now."))
    work, now = standing.work, timezone.now()
    work.ended_at, work.waived = None, False
    work.save(update_fields=["ended_at", "waived"])
    started_at = last.started_at if last else now
    ends_at = work.end_of_attempt(started_at)
    lacking = now + timedelta(minutes=STEP_MINUTES) - ends_at if ends_at else timedelta()
    if lacking > timedelta():
        add_time([work], ceil(lacking.total_seconds() / 60), by)
    if last:
        open_again(work, Attempt.objects.filter(pk=last.pk), work.end_of_attempt(started_at))


def end_for(assignment: Assignment, works: Sequence[Work]) -> None:
    """Running attempts are handed in as they stand, extra time or not."""
    ids = [work.pk for work in works]
    with transaction.atomic():
        assignment.lock()
        assignment.works.filter(pk__in=ids).update(ended_at=timezone.now())
        move_ends(assignment, pk__in=ids)
    close_overdue(work__in=ids)
