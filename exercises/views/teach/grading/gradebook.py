"""A class across its assignments, and one student across them."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from exercises.access.classes import get_taught_class, get_taught_student
from exercises.reports.gradebook import Gradebook


def _render(request: HttpRequest, template: str, book: Gradebook) -> HttpResponse:
    has_emails = any(record.student.email for record in book.records)
    return render(request, template, {"classroom": book.classroom, "book": book, "has_emails": has_emails})


@login_required
@never_cache
def gradebook(request: HttpRequest, class_id: int) -> HttpResponse:
    return _render(request, "teach/grading/gradebook.html", Gradebook(get_taught_class(request, class_id)))


@login_required
@never_cache
def topics(request: HttpRequest, class_id: int) -> HttpResponse:
    return _render(request, "teach/grading/topics.html", Gradebook(get_taught_class(request, class_id)))


@login_required
@never_cache
def progress(request: HttpRequest, class_id: int, student_id: int) -> HttpResponse:
    return _render(
        request, "teach/grading/progress.html", Gradebook(*get_taught_student(request, class_id, student_id))
    )
