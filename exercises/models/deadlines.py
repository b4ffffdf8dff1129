"""The clock's side of an attempt: closing it when its time is up, and moving its end. No worker is needed."""

from datetime import datetime
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from exercises.models.accounts import User
from exercises.models.answering import close, repeats_previous, withdraw
from exercises.models.assignments import Assignment
from exercises.models.attempts import Attempt, Ending, Extension, Work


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
    """Under the assignment's lock, after its times changed. An attempt that the clock closed opens again."""
    now = timezone.now()
    for work in assignment.works.filter(**which_works).select_related("extension").prefetch_related("attempts"):
        for attempt in [attempt for attempt in work.attempts.all() if not attempt.from_paper][-1:]:
            ends_at = work.end_of_attempt(attempt.started_at)
            running = Attempt.objects.filter(pk=attempt.pk, ending__in=[Ending.OPEN, Ending.TIME_UP])
            if ends_at == attempt.ends_at or (work.waived and not attempt.is_open):
                continue
            if ends_at is None or ends_at > now:
                running.update(ends_at=ends_at, ending=Ending.OPEN, handed_in_at=None, stored_marks={})
            else:
                running.filter(ending=Ending.OPEN).update(ends_at=max(ends_at, attempt.saved_at or attempt.started_at))
