"""Read a class list: `read_table` finds the columns, and `read_students` gives the students and the doubts."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from exercises.exchange.class_list import cells
from exercises.exchange.class_list.cells import Row
from exercises.exchange.class_list.columns import SAMPLE_ROWS, Layout, Table, find_table, names_of
from exercises.exchange.class_list.decoding import guessed_code_page
from exercises.exchange.class_list.headers import NAMES, Role, has_header_word, role_of, says_pupil, vagueness
from exercises.exchange.class_list.name_parts import (
    MAX_CELL_LENGTH,
    email_in,
    is_caption,
    name_in,
    plausibility,
    words_in,
)
from exercises.exchange.class_list.others import is_no_student
from exercises.models.classes import MAX_STUDENTS
from exercises.people.names import MAX_NAME_LENGTH, czech_key, fold
from fits.iso286.refusal import Refusal

MAX_EMAIL_LENGTH = 254
MAX_ROW_WARNINGS = 20
_CELL_EFFORT, _MAX_EFFORT = 20, 400_000  # in characters
# A lost letter, or UTF-8 that was once read as a code page: „NovĂˇk“, „NovÃ¡k“.
_DAMAGED = re.compile(r"[?\ufffd\x80-\x9f¡-¿ˇ˘˛˝™ĂÃ]|(?<=[a-z])[ÄĹÅ]")


@dataclass(frozen=True)
class ListedStudent:
    given_name: str
    family_name: str
    email: str = ""


@dataclass
class ClassList:
    students: list[ListedStudent] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    groups: list[str] = field(default_factory=list)


def _too_many() -> Refusal:
    return Refusal("too_many_students", _("The list has more than 2,000 students. Split it by class."))


def _merit(rows: Sequence[Row]) -> tuple[bool, int, int]:
    """How good a class list these rows make: with students, then with known headers, then with more students."""
    table = find_table(rows[:SAMPLE_ROWS])
    layout = dict(enumerate(table.roles))
    students = filter(None, (_read_row(row, layout)[0] for row in table.rows))
    count = sum(not re.search(r"[;|]", student.given_name + student.family_name) for student in students)
    known = sum(role_of(header) != Role.UNUSED or says_pupil(header) for header in table.headers)
    return count > 0, known, count


def _choose_sheet(sheets: dict[str, list[Row]], class_name: str) -> tuple[list[Row], list[str]]:
    merits = {name: merit for name, rows in sheets.items() if (merit := _merit(rows))[0]}
    if not merits:
        return [], []
    chosen = max(merits, key=lambda name: (same_class(name, class_name), merits[name][1] > 0))
    if len(merits) == 1:
        return sheets[chosen], []
    warning = _("The file has several sheets, and only “%(sheet)s” was read. To use another, copy and paste it.")
    return sheets[chosen], [warning % {"sheet": chosen}]


def _check_effort(candidates: Iterable[Sequence[Row]]) -> None:
    """Every cell at the top of every sheet is looked at many times, to find the table. A real list has few."""
    effort = 0
    for rows in candidates:
        for row in rows[:SAMPLE_ROWS]:
            effort += sum(_CELL_EFFORT + min(len(cell), MAX_CELL_LENGTH) for cell in row.cells if cell) + len(row.cells)
    if effort > _MAX_EFFORT:
        raise cells.too_large_to_read()


def same_class(one: str, other: str) -> bool:
    return re.sub(r"\W", "", fold(one)) == re.sub(r"\W", "", fold(other))


def read_table(data: bytes, class_name: str = "") -> tuple[Table, list[str]]:
    """The table, and warnings about the file. Of several sheets, one named after the class is preferred."""
    cells.check_size(len(data))
    if cells.is_workbook(data):
        sheets = cells.workbook_sheets(data)
        _check_effort(sheets.values())
        rows, warnings = _choose_sheet(sheets, class_name)
    else:
        readings = cells.text_readings(data)
        _check_effort(readings)
        rows, warnings = max(readings, key=_merit), _encoding_warnings(data)
    if len(rows) > cells.MAX_ROWS:
        raise _too_many()
    table = find_table(rows)
    found = read_students(table)
    if not found.students or _is_unknown_header(rows, found):
        message = _("No students were found. Each needs a line of their own, with a family name and a given name.")
        raise Refusal("no_students", " ".join([message, *_why_none(table, found)]))
    return table, [*warnings, *table.left_out]


def _why_none(table: Table, found: ClassList) -> list[str]:
    return [] if found.students else [*table.left_out, *found.warnings][:1]


def _is_unknown_header(rows: Sequence[Row], found: ClassList) -> bool:
    """One line of three or more words, with no known name, number or address, is a template that nobody filled in."""
    if len(rows) != 1 or len(found.students) != 1:
        return False
    filled, student = [cell for cell in rows[0].cells if cell.strip()], found.students[0]
    has_data = re.search("[@0-9]", "".join(filled)) or plausibility(student.given_name, student.family_name)
    return len(filled) > 2 and not has_data


def _encoding_warnings(data: bytes) -> list[str]:
    page = guessed_code_page(data)
    if not page:
        return []
    message = _(
        "The file does not say how its letters are stored, so %(encoding)s is a guess. Check the accents; if they are "
        "wrong, copy the names and paste them."
    )
    return [message % {"encoding": page.upper()}]


def _valid_email(text: str) -> bool:
    try:
        validate_email(text)
    except ValidationError:
        return False
    return len(text) <= MAX_EMAIL_LENGTH


def _read_row(row: Row, layout: Layout) -> tuple[ListedStudent | None, str]:
    """The row's student if it has one, and what the teacher should know about the row."""
    name_cells = [row.cell(column) for column, role in layout.items() if role in NAMES]
    typed_email = next((row.cell(column) for column, role in layout.items() if role == Role.EMAIL), "")
    email = email_in(" ".join([typed_email, *name_cells]))
    text = " ".join(filter(None, map(name_in, name_cells)))
    if not (text or email) or (text and all(role_of(cell) in NAMES for cell in name_cells)):
        return None, ""  # no name at all, or the header again after a page break
    given, family = names_of(row, layout)
    about = {"line": row.number, "text": (text or email)[:60], "given": given, "family": family}
    if is_no_student(text):
        return None, _("Line %(line)d is left out: “%(text)s” is not a student.") % about
    if not (given and family) or is_caption(name_cells) or has_header_word(text):
        return None, _("Line %(line)d is left out: “%(text)s” is not a given name with a family name.") % about
    if max(len(given), len(family)) > MAX_NAME_LENGTH:
        return None, _("Line %(line)d is left out: a name may have 100 characters at most.") % about
    if (email or name_in(typed_email)) and (not _valid_email(email) or len(typed_email.split("@")[0].split()) > 1):
        return ListedStudent(given, family), _(
            "Line %(line)d: the e-mail of “%(text)s” is not valid and is left out."
        ) % about
    student = ListedStudent(given, family, email)
    if _DAMAGED.search(text):
        return student, _("Line %(line)d: some letters of “%(text)s” look damaged. Try pasting the list.") % about
    merged = len(name_cells) == 1 and "," not in text
    if merged and (len(words_in(text)) > 2 or plausibility(family, given) > plausibility(given, family) + 2):
        return student, _(
            "Line %(line)d: check that “%(given)s” is the given name and “%(family)s” the family name."
        ) % about
    return student, ""


def _list_warnings(table: Table, found: ClassList, group: str) -> list[str]:
    warnings = []
    if table.order_guessed and found.students:
        first = found.students[0]
        guess = _(
            "The order of the names is a guess: “%(given)s” is read as a given name and “%(family)s” as a family name."
        )
        warnings.append(guess % {"given": first.given_name, "family": first.family_name})
    used = {role_of(header) for header, role in zip(table.headers, table.roles, strict=True) if role in NAMES}
    for column, (header, role) in enumerate(zip(table.headers, table.roles, strict=True)):
        if vagueness(header) and len(used) > 1 and role_of(header) == Role.GIVEN and _repeats_names(table, column):
            continue  # a display name
        if role == Role.UNUSED and (role_of(header) in used - {Role.UNUSED} if header else _has_people(table, column)):
            warnings.append(
                _("Another column seems to hold names too, and it was not read. Put all names under one another.")
            )
            break
    for column, (header, role) in enumerate(zip(table.headers, table.roles, strict=True)):
        if role == Role.UNUSED and any("@" in row.cell(column) for row in table.rows):
            unread = _("The column “%(header)s” holds e-mail addresses, but was not taken for the students’ own.")
            warnings.append(unread % {"header": header[:60] or column + 1})
    if len(found.groups) > 1 and not group:
        warnings.append(_("The list holds several classes: %(classes)s.") % {"classes": ", ".join(found.groups[:30])})
    names = Counter(f"{student.family_name} {student.given_name}" for student in found.students)
    if namesakes := [name for name, count in names.items() if count > 1]:
        repeated = _("These names occur more than once, and each is taken as a different student: %(names)s.")
        warnings.append(repeated % {"names": ", ".join(namesakes[:MAX_ROW_WARNINGS])})
    return warnings


def _repeats_names(table: Table, column: int) -> bool:
    layout, rows = dict(enumerate(table.roles)), table.rows[:SAMPLE_ROWS]
    return sum(names_of(row, layout)[1] in row.cell(column) for row in rows) * 2 >= len(rows)


def _has_people(table: Table, column: int) -> bool:
    words = [words_in(row.cell(column)) for row in table.rows[:SAMPLE_ROWS]]
    return sum(any(plausibility(word, "") for word in cell) for cell in words) * 2 >= len(words) > 0


def read_students(table: Table, group: str = "") -> ClassList:
    """The students in the list's own order; with `group`, only those of that class."""
    layout = dict(enumerate(table.roles))
    group_column = next((column for column, role in layout.items() if role == Role.GROUP), None)
    found, groups, doubts = ClassList(), set(), []
    seen: set[ListedStudent] = set()
    for row in table.rows:
        student, doubt = _read_row(row, layout)
        row_group = "" if group_column is None else row.cell(group_column)
        if student and row_group:
            groups.add(row_group)
        if group and row_group != group:
            continue
        if student and student.email and student in seen:
            student, doubt = (
                None,
                _("Line %(line)d is left out: it repeats an earlier name and e-mail.") % {"line": row.number},
            )
        if student:
            found.students.append(student)
            seen.add(student)
        if doubt:
            doubts.append(doubt)
        if len(found.students) > MAX_STUDENTS:
            raise _too_many()
    found.groups = sorted(groups, key=czech_key)
    found.warnings = _list_warnings(table, found, group) + doubts[:MAX_ROW_WARNINGS]
    if len(doubts) > MAX_ROW_WARNINGS:
        found.warnings.append(_("Further lines to check: %(count)d.") % {"count": len(doubts) - MAX_ROW_WARNINGS})
    return found
