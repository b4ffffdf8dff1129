"""Find the table in a sheet's rows, decide what its columns hold, and drop those that cannot be needed."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from exercises.exchange.class_list.cells import Row
from exercises.exchange.class_list.headers import MERGED, NAMES, Role, role_of, says_pupil
from exercises.exchange.class_list.name_parts import email_in, name_in, plausibility, scrub, split_name, words_in

SAMPLE_ROWS = 60  # the header is looked for, and the columns are judged, in this many rows
MAX_KEPT_COLUMNS = 12

Layout = dict[int, Role]


@dataclass(frozen=True)
class Table:
    """Only columns that could hold a name, an e-mail or a class, with no long numbers left in them."""

    headers: list[str]
    roles: list[Role]
    rows: list[Row]
    order_guessed: bool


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
    for column, cell in enumerate(header.cells):
        columns.setdefault(role_of(cell), column)
    columns.pop(Role.UNUSED, None)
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


def _guess_names(rows: Sequence[Row], columns: Sequence[int]) -> Layout:
    def signs(layout: Layout) -> tuple[int, bool]:
        names = [pair for row in rows if all(pair := names_of(row, layout))]
        # A column that says the same on every line, such as the field of study, is no name.
        varied = all(len(set(_values(rows, column))) > 1 for column in layout)
        return sum(plausibility(given, family) for given, family in names), varied

    return max(_name_layouts(rows, columns), key=signs, default={})


def _complete(stated: Layout, rows: Sequence[Row], name_columns: Sequence[int]) -> tuple[Layout, bool]:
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
        return (others | {column: role}, False) if role in MERGED else (others | _guess_names(rows, [column]), True)
    # One header over two columns, or the other column's header is not known.
    beside = [other for other in name_columns if abs(other - column) <= 1 and other not in others]
    return others | _guess_names(rows, beside), True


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

    columns = range(max((len(row.cells) for row in sample), default=0))
    name_columns = [column for column in columns if _holds_names(sample, column)][:MAX_KEPT_COLUMNS]
    email_columns = [column for column in columns if any(email_in(cell) for cell in _values(sample, column))]
    layout, guessed = _complete(stated, sample, name_columns)
    for column in email_columns:
        if Role.EMAIL not in layout.values() and column not in layout and not header.cell(column):
            layout[column] = Role.EMAIL

    kept = sorted(list(dict.fromkeys([*layout, *email_columns, *name_columns]))[:MAX_KEPT_COLUMNS])
    return Table(
        headers=[header.cell(column) for column in kept],
        roles=[layout.get(column, Role.UNUSED) for column in kept],
        rows=[Row(row.number, [scrub(row.cell(column)) for column in kept]) for row in rows[start:]],
        order_guessed=guessed,
    )
