"""Find the table in a sheet's rows, decide what its columns hold, and drop those that cannot be needed."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from exercises.exchange.class_list.cells import Row
from exercises.exchange.class_list.headers import (
    MERGED,
    NAMES,
    Role,
    is_given_name_first,
    role_of,
    says_full_name,
    says_position,
    says_pupil,
    vagueness,
)
from exercises.exchange.class_list.name_parts import (
    MAX_CELL_LENGTH,
    email_in,
    name_in,
    plausibility,
    scrub,
    split_name,
    words_in,
)
from exercises.exchange.class_list.others import is_teacher
from exercises.people.names import fold

SAMPLE_ROWS = 60  # the header is looked for, and the columns are judged, in this many rows
MAX_KEPT_COLUMNS = 12
_MAX_GAPS, _MAX_HEADER_COLUMNS = 50, 30  # at which, and in which, a second header is looked for

Layout = dict[int, Role]


@dataclass(frozen=True)
class Table:
    """Only columns that could hold a name, an e-mail or a class, with no long numbers left in them."""

    headers: list[str]
    roles: list[Role]
    rows: list[Row]
    order_guessed: bool
    left_out: tuple[str, ...] = ()  # what was not taken into `rows`, in words


def names_of(row: Row, layout: Layout) -> tuple[str, str]:
    """The given and the family name."""
    cells = {role: row.cell(column) for column, role in layout.items()}
    for role in MERGED:
        if role in cells:
            return split_name(cells[role], family_first=role == Role.FAMILY_GIVEN)
    return name_in(cells.get(Role.GIVEN, "")), name_in(cells.get(Role.FAMILY, ""))


def _values(rows: Sequence[Row], column: int) -> list[str]:
    return [row.cell(column) for row in rows if row.cell(column)]


def _mostly(answers: Sequence[bool]) -> bool:
    return any(answers) and sum(answers) * 2 >= len(answers)


def _holds_whole_names(rows: Sequence[Row], column: int) -> bool:
    return _mostly([len(words_in(cell)) > 1 for cell in _values(rows, column)])


def _holds_names(rows: Sequence[Row], column: int) -> bool:
    names = [name_in(row.cell(column)) for row in rows]
    return _mostly([sum(map(str.isalpha, name)) > 1 and not name[0].isdigit() for name in names])


def _header_layout(header: Row, below: Sequence[Row]) -> Layout:
    """The first column of each role. It is empty unless some column holds names."""
    columns: dict[Role, int] = {}
    known = [
        (column, role) for column, cell in enumerate(header.cells) if cell and (role := role_of(cell)) != Role.UNUSED
    ]
    for column, role in sorted(known, key=lambda entry: vagueness(header.cells[entry[0]])):
        # Beside „Vorname“ or „Prénom“, „Name“ and „Nom“ mean the family name.
        says_name = role == Role.GIVEN and vagueness(header.cells[column]) == 1
        has_given_name = Role.GIVEN in columns and not vagueness(header.cells[columns[Role.GIVEN]])
        if says_name and has_given_name and not _holds_whole_names(below, column):
            columns.setdefault(Role.FAMILY, column)
        columns.setdefault(role, column)
    if not columns.keys() & NAMES:
        pupils = (column for column, cell in enumerate(header.cells) if says_pupil(cell))
        whole = next((column for column in pupils if _holds_whole_names(below, column)), None)
        if whole is None:
            return {}
        columns[Role.GIVEN] = whole
    return {column: role for role, column in columns.items()}


def _name_layouts(rows: Sequence[Row], columns: Sequence[int]) -> Iterator[Layout]:
    """Every way the names could lie in these columns. A register's usual order comes first, to win a tie."""
    for column, following in itertools.pairwise([*columns, None]):
        assert column is not None
        if _holds_whole_names(rows, column):
            yield from ({column: role} for role in MERGED)
        if following is not None:
            yield {column: Role.FAMILY, following: Role.GIVEN}
            yield {column: Role.GIVEN, following: Role.FAMILY}


def _begins_with_given_name(row: Row, layout: Layout) -> bool:
    """Whether the row's e-mail does, as most addresses do."""
    given = fold(names_of(row, layout)[0]).partition(" ")[0]
    return bool(given) and any(email_in(cell).lower().startswith(given + ".") for cell in row.cells if "@" in cell)


def _guess_names(rows: Sequence[Row], columns: Sequence[int], header: str = "") -> Layout:
    """By known names and endings; then by a comma, the e-mails or the header's language; else as in a register."""

    def is_expected(layout: Layout) -> bool:
        column, role = next(iter(layout.items()))
        if role in MERGED and _mostly(["," in name_in(cell) for cell in _values(rows, column)]):
            return role == Role.FAMILY_GIVEN
        if role in MERGED and is_given_name_first(header):
            return role == Role.GIVEN_FAMILY
        return _mostly([_begins_with_given_name(row, layout) for row in rows])

    def signs(layout: Layout) -> tuple[int, bool, bool]:
        names = [pair for row in rows if all(pair := names_of(row, layout))]
        # A column that says the same on every line, such as the field of study, is no name.
        varied = all(len(set(_values(rows, column))) > 1 for column in layout)
        return sum(plausibility(given, family) for given, family in names), varied, is_expected(layout)

    return max(_name_layouts(rows, columns), key=signs, default={})


def _complete(stated: Layout, header: Row, rows: Sequence[Row], name_columns: Sequence[int]) -> tuple[Layout, bool]:
    """Settle the name columns, and say whether their order had to be guessed."""
    others = {column: role for column, role in stated.items() if role not in NAMES}
    named = {role: column for column, role in stated.items() if role in NAMES}
    if Role.FAMILY in named and Role.GIVEN in named:
        return others | {named[Role.FAMILY]: Role.FAMILY, named[Role.GIVEN]: Role.GIVEN}, False
    if not named:
        return others | _guess_names(rows, name_columns), True
    role = next(role for role in (*MERGED, *named) if role in named)
    column = named[role]
    if _holds_whole_names(rows, column):
        if role in MERGED:
            return others | {column: role}, False
        guess = _guess_names(rows, [column], header.cell(column))
        as_stated = says_full_name(header.cell(column)) and guess == {column: Role.GIVEN_FAMILY}
        return others | guess, not as_stated
    # One header over two columns, or the other column's header is not known.
    beside = [other for other in name_columns if abs(other - column) <= 1 and other not in others]
    return others | _guess_names(rows, beside), True


def _email_columns(rows: Sequence[Row]) -> list[int]:
    found: set[int] = set()
    for row in rows:
        for column, cell in enumerate(row.cells):
            if "@" in cell and column not in found and email_in(cell[:MAX_CELL_LENGTH]):
                found.add(column)
    return sorted(found)


def _own_rows(rows: Sequence[Row], header: Row) -> tuple[list[Row], list[str]]:
    """Those of this table that are not a teacher's, and what is to be said of the others."""
    end, notes = _end_of_table(rows, header), []
    positions = [column for column, cell in enumerate(header.cells) if cell and says_position(cell)][:1]
    own, teachers = [], []
    for row in rows[:end]:
        if any(is_teacher(row.cell(column)[:MAX_CELL_LENGTH]) for column in positions):
            teachers.append(row)
        else:
            own.append(row)
    if teachers:
        names = ", ".join(" ".join(_name_cells(row, header)) for row in teachers[:20])
        notes.append(_("Left out, because their role is not a student’s: %(names)s.") % {"names": names})
    if end < len(rows):
        notes.append(
            _("From line %(line)d on there is another table, which was not read.") % {"line": rows[end].number}
        )
    return own, notes


def _name_cells(row: Row, header: Row) -> list[str]:
    layout = _header_layout(header, [row])
    return [scrub(row.cell(column))[:60] for column, role in sorted(layout.items()) if role in NAMES]


def _end_of_table(rows: Sequence[Row], header: Row) -> int:
    """Where another header follows an empty line and perhaps a title. Teams lists everyone twice."""
    gaps = [index for index in range(1, len(rows)) if rows[index].number > rows[index - 1].number + 1]
    for index in gaps[:_MAX_GAPS]:
        for row in rows[index : index + 2]:
            cells = [scrub(cell) for cell in row.cells[:_MAX_HEADER_COLUMNS]]
            roles = [role_of(cell) for cell in cells if cell]
            if len(roles) > 1 and set(roles) & set(NAMES) and _filled(cells) != _filled(header.cells[: len(cells)]):
                return index
    return len(rows)


def _filled(cells: Sequence[str]) -> list[tuple[int, str]]:
    return [(column, cell) for column, cell in enumerate(cells) if cell]


def find_table(rows: Sequence[Row]) -> Table:
    if len(rows) == 1 and len(filled := [cell for cell in rows[0].cells if cell.strip()]) > 1:
        one_line = [Row(rows[0].number, [cell]) for cell in filled]
        if all(len(words_in(scrub(cell))) > 1 for cell in filled):
            rows = one_line
    sample = [Row(row.number, [scrub(cell) for cell in row.cells]) for row in rows[:SAMPLE_ROWS]]
    layouts = [_header_layout(row, sample[index + 1 :]) for index, row in enumerate(sample)]
    stated = max(layouts, key=len, default={})
    start = layouts.index(stated) + 1 if stated else 0
    header, sample = (sample[start - 1] if stated else Row(0, [])), sample[start:]
    body, left_out = _own_rows(rows[start:], header) if stated else (rows, [])
    own = {row.number for row in body}
    sample = [row for row in sample if row.number in own]

    columns = range(max((len(row.cells) for row in sample), default=0))
    worded = [column for column in columns if _holds_names(sample, column)]
    name_columns = [column for column in worded if not says_position(header.cell(column))][:MAX_KEPT_COLUMNS]
    email_columns = _email_columns(body)
    layout, guessed = _complete(stated, header, sample, name_columns)
    for column in email_columns:
        if Role.EMAIL not in layout.values() and column not in layout and not header.cell(column):
            layout[column] = Role.EMAIL

    kept = sorted(list(dict.fromkeys([*layout, *email_columns, *name_columns]))[:MAX_KEPT_COLUMNS])
    return Table(
        headers=[header.cell(column) for column in kept],
        roles=[layout.get(column, Role.UNUSED) for column in kept],
        rows=[Row(row.number, [scrub(row.cell(column)) for column in kept]) for row in body],
        order_guessed=guessed,
        left_out=tuple(left_out),
    )
