"""What starting and showing a sheet read of one student's work, by prepared queries."""

from django.db.models import QuerySet

from exercises.models.assignments import Assignment
from exercises.models.attempts import Attempt, Extension, Work
from exercises.models.classes import Classroom, Membership
from exercises.models.prepared import prepared


def read_work(work_id: int) -> Work:
    """Afresh, with its assignment and class."""
    works, assignments, classes = _works(work_id), _assignments_of(work_id), _classes_of(work_id)
    if not (works and assignments and classes):
        raise Work.DoesNotExist
    works[0].assignment, assignments[0].classroom = assignments[0], classes[0]
    return works[0]


def read_work_to_start(work_id: int) -> Work:
    """Also with its membership and its extension, or the knowledge that it has none."""
    work = read_work(work_id)
    (work.membership,) = _memberships_of(work_id)
    Work.extension.related.set_cached_value(work, next(iter(_extensions_of(work_id)), None))
    return work


@prepared
def _works(work_id: int) -> QuerySet[Work]:
    return Work.objects.filter(pk=work_id)


@prepared
def _assignments_of(work_id: int) -> QuerySet[Assignment]:
    return Assignment.objects.filter(works=work_id)


@prepared
def _classes_of(work_id: int) -> QuerySet[Classroom]:
    return Classroom.objects.filter(assignments__works=work_id)


@prepared
def _extensions_of(work_id: int) -> QuerySet[Extension]:
    return Extension.objects.filter(work_id=work_id)


@prepared
def _memberships_of(work_id: int) -> QuerySet[Membership]:
    return Membership.objects.filter(works=work_id)


@prepared
def attempts_of(work_id: int) -> QuerySet[Attempt]:
    return Attempt.objects.filter(work_id=work_id)
