"""Where a student's wrong answers are the right ones for a classmate's variant."""

from collections.abc import Iterator

from exercises.kinds.registry import task_of
from exercises.marking.likeness import Likeness, find_likeness
from exercises.marking.task import Task
from exercises.models.accounts import User
from exercises.models.attempts import Attempt, GivenTask
from fits.models import get_tables


def likenesses(attempt: Attempt) -> dict[int, Likeness[User]]:
    """By task id, for the tasks that have one."""
    found = {}
    for given in attempt.given_tasks():
        likeness = find_likeness(given.task, given.answers(attempt.answers), _classmates_tasks(given, attempt))
        if likeness:
            found[given.setup.pk] = likeness._replace(owners=list(dict.fromkeys(likeness.owners)))
    return found


def _classmates_tasks(given: GivenTask, attempt: Attempt) -> Iterator[tuple[User, Task]]:
    others = given.setup.variants.exclude(work=attempt.work_id).select_related("work__membership__student")
    for stored in others.order_by("pk"):
        yield stored.work.student, task_of(get_tables(), stored.variant)
