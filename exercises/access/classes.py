"""Fetch a person or a class and check who asks, in one call. Outsiders get 404."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from exercises.models.accounts import User
from exercises.models.classes import Classroom, Membership


def get_user(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise Http404
    return request.user


def get_teacher(request: HttpRequest) -> User:
    user = get_user(request)
    if not user.is_teacher:
        raise Http404
    return user


def get_administrator(request: HttpRequest) -> User:
    teacher = get_teacher(request)
    if not teacher.is_administrator:
        raise Http404
    return teacher


def get_student(request: HttpRequest) -> User:
    user = get_user(request)
    if user.is_teacher:
        raise Http404
    return user


def get_taught_class(request: HttpRequest, class_id: int) -> Classroom:
    return get_object_or_404(Classroom, pk=class_id, teachers=get_teacher(request))


def get_owned_class(request: HttpRequest, class_id: int) -> Classroom:
    """Its other teachers know that it exists, so they get 403."""
    classroom = get_taught_class(request, class_id)
    if classroom.owner != request.user:
        raise PermissionDenied
    return classroom


def get_taught_membership(request: HttpRequest, class_id: int, student_id: int) -> Membership:
    memberships = get_taught_class(request, class_id).memberships.select_related("student")
    return get_object_or_404(memberships, student=student_id)


def get_taught_student(request: HttpRequest, class_id: int, student_id: int) -> tuple[Classroom, User]:
    classroom = get_taught_class(request, class_id)
    return classroom, get_object_or_404(classroom.students, pk=student_id)
