"""A teacher's published assignment, or one student's standing in it. A draft has no results, and gives 404."""

from django.http import Http404, HttpRequest

from exercises.access.assignments import get_taught_assignment, work_or_404
from exercises.models.assignments import Assignment
from exercises.services.standing import Standing, standing_of


def get_published_assignment(request: HttpRequest, assignment_id: int) -> Assignment:
    assignment = get_taught_assignment(request, assignment_id)
    if not assignment.is_published:
        raise Http404
    return assignment


def get_taught_standing(request: HttpRequest, assignment_id: int, student_id: int) -> Standing:
    return standing_of(work_or_404(get_published_assignment(request, assignment_id), student_id))
