"""A file's rows of text, judged by its content and never by its name."""

import csv
import io
import itertools
import json
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterable
from html.parser import HTMLParser
from typing import NamedTuple

from django.utils.translation import gettext as _

from exercises.exchange.class_list import workbook
from exercises.exchange.class_list.decoding import decode
from exercises.exchange.class_list.name_parts import MAX_CELL_LENGTH
from fits.iso286.refusal import Refusal

MAX_BYTES = 2 * 1024 * 1024
MAX_UNPACKED_BYTES = 20 * 1024 * 1024
MAX_COLUMNS = 256
MAX_ROWS = 4000  # room for titles and repeated headers around the most students a list may have
WORKBOOK_SECONDS = 15  # on a busy computer; of the processor's own time the reading gets one
MAX_TAGS = 120_000
MAX_TAG_LENGTH = 100_000
MAX_LINES = 50_000
# None is a list with a name on each line, which may have a comma in it.
SEPARATORS = ("\t", ";", ",", "|", None)
_OLE = b"\xd0\xcf\x11\xe0"


class Row(NamedTuple):
    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def _filled(rows: Iterable[Iterable[str]]) -> list[Row]:
    """Stops one row past the limit, which is enough to refuse the list."""
    numbered = (Row(number, list(itertools.islice(cells, MAX_COLUMNS))) for number, cells in enumerate(rows, 1))
    return list(itertools.islice((row for row in numbered if "".join(row.cells).strip()), MAX_ROWS + 1))


def _not_a_list() -> Refusal:
    return Refusal(
        "unreadable_file",
        _("This is not an XLSX, XLS, ODS or CSV file, or it is damaged. Copy the names and paste them instead."),
    )


def too_large_to_read() -> Refusal:
    return Refusal("too_large", _("The sheet is too large to read. Copy the names and paste them instead."))


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise Refusal("too_large", _("The list is larger than 2 MB. Keep only the names and try again."))


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", _OLE))


def _check_unpacked_size(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise _not_a_list() from error
    if size > MAX_UNPACKED_BYTES:
        raise Refusal("too_large", _("Unpacked, the file is larger than 20 MB. Keep only the names and try again."))


def workbook_sheets(data: bytes) -> dict[str, list[Row]]:
    if not data.startswith(_OLE):
        _check_unpacked_size(data)
    command = [sys.executable, "-P", workbook.__file__, str(MAX_ROWS + 1), str(MAX_COLUMNS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=WORKBOOK_SECONDS, check=False)
    except subprocess.TimeoutExpired as error:
        raise too_large_to_read() from error
    if done.returncode == workbook.LOCKED:
        raise Refusal("locked_file", _("The file has a password. Open it, copy the names and paste them instead."))
    if done.returncode:
        raise _not_a_list() if done.returncode == workbook.UNREADABLE else too_large_to_read()
    return {name: [Row(*row) for row in rows] for name, rows in json.loads(done.stdout).items()}


class _MarkupTable(HTMLParser):
    """Web applications often export an HTML table, or Excel's old XML, under the name `.xls`."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.in_cell = False
        self.next_column = 0
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "row"):
            if len(self.rows) > MAX_LINES or self._cells > workbook.MAX_CELLS:
                raise too_large_to_read()
            self._cells += len(self.rows[-1]) if self.rows else 0
            self.rows.append([])
            self.in_cell, self.next_column = False, 0
        elif tag in ("td", "th", "cell") and self.rows and self.next_column < MAX_COLUMNS:
            numbers = {name: int(value) for name, value in attrs if value and re.fullmatch("[0-9]{1,3}", value)}
            column = max(self.next_column, numbers.get("ss:index", 0) - 1)
            self.rows[-1] += [""] * (column + 1 - len(self.rows[-1]))
            self.in_cell, self.next_column = True, column + max(1, numbers.get("colspan", 1))
        elif tag in ("br", "p"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "cell", "table"):
            self.in_cell = False

    def handle_data(self, data: str) -> None:
        if self.in_cell and len(self.rows[-1][-1]) < MAX_CELL_LENGTH:
            self.rows[-1][-1] += data


def _split(text: str, separator: str | None) -> list[Row]:
    if separator is None:
        return _filled([line] for line in text.split("\n"))
    try:
        return _filled(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        # An unpaired quotation mark must not swallow the students below it.
        return _filled(line.replace('"', "").split(separator) for line in text.split("\n"))


def _check_markup(text: str) -> None:
    """The parser takes its time over every tag, attribute and entity, and its memory grows with the longest tag."""
    longest_tag = max(len(piece.partition("<")[2]) for piece in text.split(">", MAX_TAGS))
    if longest_tag > MAX_TAG_LENGTH or text.count("<") + text.count("=") + text.count("&") > MAX_TAGS:
        raise too_large_to_read()


def _check_lines(text: str) -> None:
    """Reading stops at the first filled row too many, but would go through any number of empty ones."""
    lines = text.split("\n", MAX_LINES)
    if len(lines) > MAX_LINES and sum(bool(re.search(r"\w", line)) for line in lines[:-1]) <= MAX_ROWS:
        raise too_large_to_read()


def text_readings(data: bytes) -> list[list[Row]]:
    """The rows under each separator that occurs. Which is right shows in the names they give."""
    text = re.sub(r"\r\n?|[\x0b\x0c\x85\u2028\u2029]", "\n", decode(data).rstrip("\0\x1a"))
    if text.startswith(("%PDF", "{\\rtf")) or len(re.findall(r"[\x00-\x08\x0e-\x1f]", text[:2000])) > 2:
        raise _not_a_list()
    if text.lstrip().startswith("<") and re.search(r"<(table|html|\?xml)", text, re.IGNORECASE):
        _check_markup(text)
        table = _MarkupTable()
        table.feed(text.replace("<![", "<!"))  # the parser gives up on Word's conditional sections
        return [_filled(table.rows)]
    _check_lines(text)
    text = re.sub(r'\A"?sep=."?$', "", text, flags=re.MULTILINE)
    # Columns lined up with spaces are left whole, and read as one merged name.
    return [_split(text, separator) for separator in SEPARATORS if separator is None or separator in text]
