"""Fetch an assignment or a student's work and check who asks, in one call. Outsiders get 404."""

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils import timezone

from exercises.access.classes import get_student, get_teacher
from exercises.models.assignments import Assignment
from exercises.models.attempts import Attempt, Work
from exercises.services.deadlines import close_overdue
from exercises.services.dealing import work_of


def get_taught_assignment(request: HttpRequest, assignment_id: int) -> Assignment:
    assignments = Assignment.objects.select_related("classroom")
    return get_object_or_404(assignments, pk=assignment_id, classroom__teachers=get_teacher(request))


def get_taught_work(request: HttpRequest, assignment_id: int, student_id: int) -> Work:
    return work_or_404(get_taught_assignment(request, assignment_id), student_id)


def get_own_work(request: HttpRequest, assignment_id: int) -> Work:
    student = get_student(request)
    assignments = Assignment.objects.published().select_related("classroom")
    return work_or_404(get_object_or_404(assignments, pk=assignment_id, classroom__students=student), student.pk)


def get_own_attempt(request: HttpRequest, attempt_id: int) -> Attempt:
    """Closed first, if its time has run out."""
    attempts = Attempt.objects.filter(pk=attempt_id, student=get_student(request))
    attempt = get_object_or_404(attempts)
    if attempt.is_overdue(timezone.now()):
        close_overdue(pk=attempt_id)
        return get_object_or_404(attempts)
    return attempt


def work_or_404(assignment: Assignment, student_id: int) -> Work:
    try:
        return work_of(assignment, student_id)
    except Work.DoesNotExist:
        raise Http404 from None
