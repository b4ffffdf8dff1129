"""Marks as files, as a plain list to retype, and one student's whole data."""

from collections.abc import Sequence

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import pgettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from exercises.access.classes import get_taught_student
from exercises.access.grading import get_published_assignment
from exercises.exchange.download import download
from exercises.exchange.marks import assignment_table, gradebook_table, moodle_table, topics_table, weights_table
from exercises.exchange.spreadsheet import CSV_TYPE, XLSX_TYPE, Table, to_csv, to_xlsx
from exercises.exchange.student_data import student_data
from exercises.models.assignments import HALF_YEARS
from exercises.reports.outline import outline
from exercises.reports.results import results_of
from exercises.views.teach.grading.gradebook import gradebook_of, render_book


def _file(tables: Sequence[Table], name: str, form: str) -> HttpResponse:
    if form == "xlsx":
        return download(to_xlsx(tables), XLSX_TYPE, f"{name}.xlsx")
    if form == "moodle":
        return download(to_csv(tables[0], czech=False), CSV_TYPE, f"{name} Moodle.csv")
    return download(to_csv(tables[0]), CSV_TYPE, f"{name}.csv")


@login_required
def results_file(request: HttpRequest, assignment_id: int, form: str) -> HttpResponse:
    assignment = get_published_assignment(request, assignment_id)
    results = results_of(assignment)
    if form == "moodle":
        table = moodle_table([assignment], [(result.student, [result]) for result in results])
    else:
        table = assignment_table(results, outline(assignment))
    return _file([table], f"{assignment.classroom} {assignment}", form)


@login_required
@require_safe
def gradebook_file(request: HttpRequest, class_id: int, form: str) -> HttpResponse:
    book = gradebook_of(request, class_id)
    if form == "moodle":
        tables = [moodle_table(book.assignments, [(record.student, record.cells) for record in book.records])]
    elif form == "xlsx":
        tables = [gradebook_table(book), topics_table(book)]
        if any(assignment.weight != 1 for assignment in book.assignments):
            tables.append(weights_table(book))
    else:
        tables = [gradebook_table(book)]
    title = HALF_YEARS[book.half_year] if book.half_year else pgettext("export", "Gradebook")
    return _file(tables, f"{book.classroom} {title}", form)


@login_required
@never_cache
def results_list(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = get_published_assignment(request, assignment_id)
    return render(
        request, "teach/grading/results_list.html", {"assignment": assignment, "rows": results_of(assignment)}
    )


@login_required
@require_safe
@never_cache
def gradebook_list(request: HttpRequest, class_id: int) -> HttpResponse:
    return render_book(request, "teach/grading/gradebook_list.html", gradebook_of(request, class_id))


@login_required
def student_export(request: HttpRequest, class_id: int, student_id: int) -> HttpResponse:
    classroom, student = get_taught_student(request, class_id, student_id)
    return download(student_data(classroom, student), "application/json", f"{student.register_name}.json")
