"""Marks as files, as a plain list to retype, and one student's whole data."""

from collections.abc import Sequence

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import pgettext
from django.views.decorators.cache import never_cache

from exercises.access.classes import get_taught_class, get_taught_student
from exercises.access.grading import get_published_assignment
from exercises.exchange.download import download
from exercises.exchange.marks import assignment_table, gradebook_table, moodle_table, topics_table
from exercises.exchange.spreadsheet import CSV_TYPE, XLSX_TYPE, Table, to_csv, to_xlsx
from exercises.exchange.student_data import student_data
from exercises.reports.gradebook import Gradebook
from exercises.reports.outline import outline
from exercises.reports.results import results_of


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
def gradebook_file(request: HttpRequest, class_id: int, form: str) -> HttpResponse:
    book = Gradebook(get_taught_class(request, class_id))
    if form == "moodle":
        tables = [moodle_table(book.assignments, [(record.student, record.results) for record in book.records])]
    else:
        tables = [gradebook_table(book), topics_table(book)] if form == "xlsx" else [gradebook_table(book)]
    title = pgettext("export", "Gradebook")
    return _file(tables, f"{book.classroom} {title}", form)


@login_required
@never_cache
def results_list(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = get_published_assignment(request, assignment_id)
    return render(
        request, "teach/grading/results_list.html", {"assignment": assignment, "rows": results_of(assignment)}
    )


@login_required
@never_cache
def gradebook_list(request: HttpRequest, class_id: int) -> HttpResponse:
    book = Gradebook(get_taught_class(request, class_id))
    return render(request, "teach/grading/gradebook_list.html", {"classroom": book.classroom, "book": book})


@login_required
def student_export(request: HttpRequest, class_id: int, student_id: int) -> HttpResponse:
    classroom, student = get_taught_student(request, class_id, student_id)
    return download(student_data(classroom, student), "application/json", f"{student.register_name}.json")
