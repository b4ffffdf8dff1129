"""Empty the outbox. Any number of workers may do so at once: each takes a row with one conditional update."""

import json
from datetime import UTC, datetime, timedelta
from urllib.parse import urlsplit

from django.db.models import F, QuerySet
from django.utils import timezone

from exercises.lti import names
from exercises.lti.calls import Failure
from exercises.lti.tokens import call_service, read_pages
from exercises.lti.values import id_in
from exercises.models.platforms import MAX_URL_LENGTH, Activity, Delivery, Problem
from exercises.services.platform_courses import set_column

HELD_FOR = timedelta(minutes=3)  # longer than the calls for one mark can take
FIRST_WAIT, LONGEST_WAIT = timedelta(seconds=15), timedelta(hours=1)
_AT_ONCE = 100
_MOST_FAILURES_COUNTED = 20
_SECOND = timedelta(seconds=1)


def _due() -> QuerySet[Delivery]:
    now = timezone.now()
    return Delivery.objects.filter(due_at__lte=now, held_until__lte=now)


def send_due() -> None:
    """The marks that have waited longest go first."""
    longest_untried = F("stamped_at").asc(nulls_first=True)
    waiting = _due().filter(identity__platform__is_active=True).order_by("due_at", longest_untried, "pk")
    for pk in list(waiting.values_list("pk", flat=True)[:_AT_ONCE]):
        if _due().filter(pk=pk).update(held_until=timezone.now() + HELD_FOR):
            taken = Delivery.objects.select_related("identity__platform", "activity__course").filter(pk=pk).first()
            if taken:
                _deliver(taken)


def _deliver(delivery: Delivery) -> None:
    row = Delivery.objects.filter(pk=delivery.pk)
    try:
        if delivery.points is not None and not delivery.activity.column_url:
            _find_column(delivery.activity)
            delivery.refresh_from_db(fields=["points", "out_of", "due_at"])
        if delivery.points is not None:
            _send(delivery, delivery.points)
            row.update(delivered_at=timezone.now())
            # A mark that changed meanwhile has a new due time, and so stays in the outbox.
            row.filter(due_at=delivery.due_at).update(due_at=None, failures=0, problem="")
    except Failure as failure:
        _put_off(delivery, failure.problem)
    row.update(held_until=timezone.now())


def _put_off(failed: Delivery, problem: Problem) -> None:
    """With the marks that would fail alike, each after its own time-out."""
    next_try_at = timezone.now() + min(FIRST_WAIT * 2**failed.failures, LONGEST_WAIT)
    changes = {"failures": min(failed.failures + 1, _MOST_FAILURES_COUNTED), "problem": problem}
    unchanged = Delivery.objects.filter(pk=failed.pk, due_at=failed.due_at).exclude(due_at=None)
    unchanged.update(due_at=next_try_at, **changes)
    if problem in (Problem.UNREACHABLE, Problem.NOT_ALLOWED, Problem.NO_COLUMN):
        _due().filter(activity=failed.activity_id).update(due_at=next_try_at, **changes)
    if problem is Problem.UNREACHABLE and failed.activity.column_url:
        # These go first next time, or one broken column would hold up the course for good.
        _due().filter(activity__course=failed.activity.course_id).update(due_at=next_try_at - _SECOND, **changes)


def _send(delivery: Delivery, points: int) -> None:
    """Always a number and `FullyGraded`: Moodle erases the grade for anything else."""
    score = {
        "userId": delivery.identity.subject,
        "scoreGiven": points / 100,
        "scoreMaximum": delivery.out_of / 100,
        "activityProgress": "Completed",
        "gradingProgress": "FullyGraded",
        "timestamp": _new_stamp(delivery).astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%S.000Z"),
    }
    column = urlsplit(delivery.activity.column_url)
    url = column._replace(path=column.path.rstrip("/") + "/scores").geturl()
    headers = {"Content-Type": "application/vnd.ims.lis.v1.score+json"}
    call_service(delivery.identity.platform, names.SCORE_SCOPE, "POST", url, headers, content=json.dumps(score))


def _new_stamp(delivery: Delivery) -> datetime:
    """A whole second after the last try's, and stored first, so a slow older request cannot overwrite a newer one."""
    now = timezone.now().replace(microsecond=0)
    stamp = max(now, delivery.stamped_at + _SECOND) if delivery.stamped_at else now
    Delivery.objects.filter(pk=delivery.pk).update(stamped_at=stamp)
    return stamp


def _find_column(activity: Activity) -> None:
    """For an activity that nobody has opened, such as a paper test. The platform keeps our key with the column."""
    course = activity.course
    if course.columns_url and activity.key:
        # A column that another key had is ours now: the teacher has given its link other content.
        taken = set(course.activities.filter(key=activity.key).values_list("column_url", flat=True))
        media_type = "application/vnd.ims.lis.v2.lineitemcontainer+json"
        for page in read_pages(course.platform, names.COLUMNS_SCOPE, course.columns_url, media_type):
            for column in page.json(list):
                is_ours = isinstance(column, dict) and column.get("resourceId") == activity.key
                if is_ours and id_in(column, "id", MAX_URL_LENGTH) not in {"", *taken}:
                    set_column(activity, column["id"])
                    return
    raise Failure(Problem.NO_COLUMN)
