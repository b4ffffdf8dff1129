"""A test can close the calculator, the tools, Practice and the JSON to visitors while it runs."""

from datetime import UTC, datetime
from typing import Any, NamedTuple

from django.core.cache import cache
from django.db import DatabaseError
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils import timezone

from exercises.models.accounts import User
from exercises.models.assignments import Assignment, Audience, Mode
from exercises.models.attempts import Attempt, Ending, Extension
from exercises.services.answering import in_time
from exercises.services.invigilating import in_the_room

# The calculator is the busiest page, so a worker that finds no such test does not ask again for this long.
_QUIET_SECONDS = 5
_QUIET = "no-test-closes-the-tools"
_NEVER = datetime.max.replace(tzinfo=UTC)


class Closure(NamedTuple):
    assignment: Assignment
    until: datetime | None  # None while somebody writes with no time limit


def closure_for(student: User | None) -> Closure | None:
    """The test that keeps the tools closed longest. For a signed-in student only their own classes count."""
    if cache.get(_QUIET):
        return None
    try:
        tests = list(_unfinished_tests())
    except DatabaseError:
        return None  # no test can be written either, and the calculator needs no database
    if not tests:
        cache.set(_QUIET, True, _QUIET_SECONDS)
    closures = []
    for test in tests:
        if student is None or student.memberships.filter(classroom=test.classroom).exists():
            closures += [Closure(test, until) for until in _ends(test)]
    return max(closures, key=lambda closure: closure.until or _NEVER, default=None)


def _unfinished_tests() -> QuerySet[Assignment]:
    now = timezone.now()
    writing = Attempt.objects.filter(in_time(now), ending=Ending.OPEN, work__assignment=OuterRef("pk"))
    groups = Audience.objects.filter(assignment=OuterRef("pk"), due_at__gt=now)
    unfinished = Q(due_at__gt=now) | Q(late_until__gt=now) | Exists(writing) | Exists(groups)
    tests = Assignment.objects.published().filter(mode=Mode.TEST, closes_tools=True, classroom__archived=False)
    return tests.filter(unfinished).select_related("classroom")


def _ends(test: Assignment) -> list[datetime | None]:
    """When the test closes for the class or a group, if it is open now, and when each running attempt ends."""
    now = timezone.now()
    writing = Attempt.objects.filter(in_time(now), ending=Ending.OPEN, work__assignment=test)
    ends = list(writing.values_list("ends_at", flat=True).order_by().distinct())
    # Nobody waits for the due time of a test that the teacher has ended.
    if test.works.filter(ended_at__isnull=False).exists() and not in_the_room(test):
        return ends
    own_times = set(test.audiences.values_list("opens_at", "due_at")) or {(None, None)}
    for own_opens_at, own_due_at in own_times:
        opens_at, closes_at = own_opens_at or test.opens_at, own_due_at or test.closes_at
        if (opens_at is None or opens_at <= now) and closes_at and closes_at > now:
            ends.append(closes_at)
    return ends


@receiver(post_save, sender=Assignment)
@receiver(post_save, sender=Attempt)
@receiver(post_save, sender=Extension)
def ask_again(**kwargs: Any) -> None:
    cache.delete(_QUIET)
