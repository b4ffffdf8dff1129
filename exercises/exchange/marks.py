"""Marks as tables to export, in the order of the register. Where there is no score, the cell is empty."""

from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from exercises.exchange.spreadsheet import Cell, Table
from exercises.marking.school_grades import percentage
from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.reports import columns
from exercises.reports.gradebook import Gradebook
from exercises.reports.outline import TaskOutline
from exercises.reports.results import Result

NO_GRADE_IN_MOODLE = "-"


def _table(title: str, header: Sequence[str], rows: Sequence[tuple[User, Sequence[Cell]]]) -> Table:
    """Each row after its student's names, and their e-mail where the class has any. Namesakes bring usernames."""
    if any(student.has_namesake for student, _cells in rows):
        header, rows = [*header, _("Username")], [(student, [*cells, student.username]) for student, cells in rows]
    width = 3 if any(student.email for student, _cells in rows) else 2
    who = [pgettext("export", "Last name"), pgettext("export", "First name"), pgettext("export", "Email address")]
    lines = [[*(each.family_name, each.given_name, each.email)[:width], *cells] for each, cells in rows]
    return Table(title, [*who[:width], *header], lines, frozen_columns=2)


def assignment_table(results: Sequence[Result], tasks: Sequence[TaskOutline]) -> Table:
    """The total, each task in points, and each part in per cent of its own credit."""
    header = [
        pgettext("export", "State"),
        pgettext("export", "Points"),
        pgettext("export", "Out of"),
        pgettext("export", "Per cent"),
        pgettext("school grade", "Grade"),
        pgettext("export", "Note"),
        *(_("%(task)s (points)") % {"task": task.name} for task in tasks),
        *(f"{task.number}. {name} (%)" for task in tasks for name in task.part_names.values()),
    ]
    rows = [(result.student, [*_total_cells(result), *_task_cells(result, tasks)]) for result in results]
    return _table(pgettext("export", "Results"), header, rows)


def _total_cells(result: Result) -> list[Cell]:
    score = result.score
    if not score:
        return [result.status_label, None, None, None, None, None]
    notes = [(score.late, pgettext("result", "late")), (result.is_overridden, pgettext("result", "overridden"))]
    notes.append((result.waits, pgettext("score", "not final")))
    note = ", ".join(text for applies, text in notes if applies)
    return [result.status_label, score.points, score.out_of, result.percent, result.grade, note or None]


def _task_cells(result: Result, tasks: Sequence[TaskOutline]) -> list[Cell]:
    scores = result.score.tasks if result.score and result.standing.counted else {}
    points: list[Cell] = []
    parts: list[Cell] = []
    for task in tasks:
        score = scores.get(task.setup.pk)
        if score and score.waiting:
            score = None
        shares = score.shares if score else {}
        points.append(score.points if score and score.out_of else None)
        parts += [percentage(shares[part_id], 1) if part_id in shares else None for part_id in task.part_names]
    return points + parts


def gradebook_table(book: Gradebook) -> Table:
    titles = [*(assignment.title for assignment in book.assignments), pgettext("gradebook", "Overall")]
    header = [name for title in titles for name in (f"{title} (%)", _("%(title)s (grade)") % {"title": title})]
    header += [pgettext("state of work", "Not handed in"), _("Weighted mean")]
    header += [_("From another class")] * book.has_carried
    rows = []
    for record in book.records:
        pairs = [(each.percent, each.grade) if each else (None, None) for each in (*record.cells, record)]
        cells: list[Cell] = [*(cell for pair in pairs for cell in pair), record.missed, record.weighted_mean]
        if len(cells) < len(header):
            cells.append("; ".join(f"{mark.title}: {mark.grade} (×{mark.weight})" for mark in record.carried) or None)
        rows.append((record.student, cells))
    return _table(pgettext("export", "Gradebook"), header, rows)


def weights_table(book: Gradebook) -> Table:
    header = [pgettext("assignment", "Title"), pgettext("of a grade", "Weight"), _("Half-year")]
    rows: list[list[Cell]] = [[each.title, each.weight, each.counts_in_half] for each in book.assignments]
    return Table(pgettext("export", "Weights"), header, rows)


def topics_table(book: Gradebook) -> Table:
    rows = [(record.student, [progress.percent for progress in record.progress]) for record in book.records]
    return _table(pgettext("gradebook", "By topic"), [f"{label} (%)" for label in book.topics.values()], rows)


def moodle_table(
    assignments: Sequence[Assignment], rows: Iterable[tuple[User, Sequence[Result | columns.Cell | None]]]
) -> Table:
    """Only students with an e-mail: Moodle can give the marks of a row without one to the student above it.

    A hyphen is its sign for no grade, in a new grade item as in an existing one.
    """
    lines: list[list[Cell]] = [
        [student.email, *(NO_GRADE_IN_MOODLE if not each or each.percent is None else each.percent for each in results)]
        for student, results in rows
        if student.email
    ]
    return Table("Moodle", ["Email address", *(assignment.title for assignment in assignments)], lines)
