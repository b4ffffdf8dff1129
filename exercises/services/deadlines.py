"""The clock's side of an attempt: closing it when its time is up, and moving its end. No worker is needed."""

from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.models.attempts import Attempt, Ending, Extension, Work
from exercises.services.answering import close, repeats_previous, withdraw


def close_overdue(**which: Any) -> None:
    """Mark the saved work of attempts whose time ran out, among `Attempt.objects.filter(**which)`."""
    overdue = Attempt.objects.filter(ending=Ending.OPEN, ends_at__lte=timezone.now(), **which)
    # A save or extra time that slips in between makes the write miss; the next round sees it.
    while attempts := list(overdue.select_related("work").prefetch_related("work__variants__task")):
        for attempt in attempts:
            tasks = attempt.work.given_tasks()
            if repeats_previous(attempt, tasks):
                withdraw(attempt)
            else:
                close(attempt, tasks, Ending.TIME_UP, attempt.ends_at, Q(ends_at=attempt.ends_at))


def extend(
    work: Work, by: User, *, due_at: datetime | None = None, extra_minutes: int = 0, extra_attempts: int = 0
) -> None:
    """Replace the student's extension; with nothing to grant, take it away."""
    with transaction.atomic():
        work.assignment.lock()
        if due_at or extra_minutes or extra_attempts:
            granted = {"due_at": due_at, "extra_minutes": extra_minutes, "extra_attempts": extra_attempts}
            Extension.objects.update_or_create(work=work, defaults={**granted, "granted_by": by})
            if extra_attempts:
                Work.objects.filter(pk=work.pk).update(waived=False)
        else:
            Extension.objects.filter(work=work).delete()
        move_ends(work.assignment, pk=work.pk)
    work.refresh_from_db()


def move_ends(assignment: Assignment, **which_works: Any) -> None:
    """Bring each student's latest attempt in line with changed times. Call it under the assignment's lock."""
    for work in assignment.works.filter(**which_works).select_related("extension").prefetch_related("attempts"):
        online = [attempt for attempt in work.attempts.all() if not attempt.from_paper]
        if online:
            _move_end(work, online[-1])


def _move_end(work: Work, attempt: Attempt) -> None:
    ends_at = work.end_of_attempt(attempt.started_at)
    if ends_at == attempt.ends_at:
        return
    if work.waived and not attempt.is_open:
        return
    row = Attempt.objects.filter(pk=attempt.pk)
    if ends_at is None or ends_at > timezone.now():
        # There is time left, so an attempt that the clock closed opens again. One that was handed in does not.
        not_handed_in = row.filter(ending__in=[Ending.OPEN, Ending.TIME_UP])
        not_handed_in.update(ends_at=ends_at, ending=Ending.OPEN, handed_in_at=None, stored_marks={})
    else:
        # An end in the past must not come before what was already saved.
        last_written_at = attempt.saved_at or attempt.started_at
        row.filter(ending=Ending.OPEN).update(ends_at=max(ends_at, last_written_at))
