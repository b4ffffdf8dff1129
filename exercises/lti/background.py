"""All that is said to platforms while nobody waits. Each worker of `serve` runs it in a thread of its own."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.db import connection
from django.utils import timezone

from exercises.lti.calls import Failure
from exercises.lti.keys import refresh_keys
from exercises.lti.launches import forget_old_nonces
from exercises.lti.outbox import collect
from exercises.lti.roster import read_roster
from exercises.lti.sending import send_due
from exercises.models.platforms import CourseLink, Platform

ROUND_SECONDS = 3
# Comparing a year's marks is not free, so a course is looked at often only while something is going on in it.
BUSY_FOR = timedelta(hours=2)
MARKS_WHEN_BUSY, MARKS_WHEN_QUIET = timedelta(seconds=15), timedelta(minutes=5)
MARKS_WHEN_ARCHIVED = timedelta(days=1)  # or the years would add up
ROSTER_EVERY, ROSTER_AFTER_FAILURE = timedelta(hours=12), timedelta(minutes=15)
KEYS_EVERY = timedelta(hours=1)  # so that a key which the platform withdraws stops counting

_log = logging.getLogger(__name__)


def work_for_good() -> None:
    while True:
        time.sleep(ROUND_SECONDS)
        with _logged():
            work_once()
        connection.close()  # so that a database that was restarted is found again


@contextmanager
def _logged() -> Iterator[None]:
    """A fault in one course must not stop the others, or the next round."""
    try:
        yield
    except Exception:
        _log.exception("The work for a platform failed, and will be tried again.")


def work_once() -> None:
    platforms = list(Platform.objects.filter(is_active=True))
    if not platforms:
        return
    for platform in platforms:
        if platform.keys_asked_at is None or platform.keys_asked_at < timezone.now() - KEYS_EVERY:
            forget_old_nonces()
            with suppress(Failure):
                refresh_keys(platform, KEYS_EVERY)
    courses = CourseLink.objects.filter(platform__in=platforms).select_related("platform", "classroom")
    for course in courses.filter(marks_due_at__lte=timezone.now()):
        with _logged():
            _look_at_marks(course)
    send_due()
    rosters = courses.filter(roster_due_at__lte=timezone.now(), classroom__archived=False).exclude(roster_url="")
    # One a round, so that a platform that is down keeps no marks waiting for long.
    for course in rosters.order_by("roster_due_at")[:1]:
        _look_at_roster(course)


def _take(course: CourseLink, field: str, next_in: timedelta) -> bool:
    """False if another worker was quicker."""
    due = CourseLink.objects.filter(pk=course.pk, **{f"{field}__lte": timezone.now()})
    return bool(due.update(**{field: timezone.now() + next_in}))


def _look_at_marks(course: CourseLink) -> None:
    is_busy = timezone.now() - course.busy_at < BUSY_FOR
    when_quiet = MARKS_WHEN_ARCHIVED if course.classroom.archived else MARKS_WHEN_QUIET
    if _take(course, "marks_due_at", MARKS_WHEN_BUSY if is_busy else when_quiet) and collect(course):
        now = timezone.now()
        CourseLink.objects.filter(pk=course.pk).update(busy_at=now, marks_due_at=now + MARKS_WHEN_BUSY)


def _look_at_roster(course: CourseLink) -> None:
    if not _take(course, "roster_due_at", ROSTER_AFTER_FAILURE):
        return
    row = CourseLink.objects.filter(pk=course.pk)
    try:
        read_roster(course)
    except Failure as failure:
        row.update(roster_problem=failure.problem)
    else:
        row.update(roster_problem="", roster_read_at=timezone.now(), roster_due_at=timezone.now() + ROSTER_EVERY)


def hurry(course: CourseLink) -> None:
    """The next round looks at this course's marks and roster, and tries all that waits."""
    now = timezone.now()
    CourseLink.objects.filter(pk=course.pk).update(busy_at=now, marks_due_at=now, roster_due_at=now)
    for activity in course.activities.all():
        activity.deliveries.filter(due_at__gt=now).update(due_at=now, failures=0)
