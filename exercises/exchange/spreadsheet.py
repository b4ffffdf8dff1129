"""Tables as XLSX and CSV, in which a number is a number and text stays text."""

import csv
import io
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import get_language
from openpyxl import Workbook
from openpyxl.cell import Cell as SheetCell
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from fits.iso286.numbers import trim

Cell = str | int | Decimal | None

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CSV_TYPE = "text/csv; charset=utf-8"
NARROWEST_COLUMN, WIDEST_COLUMN = 12, 40
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# What a spreadsheet takes for a formula, or turns into a number, a date or a time. A hyphen alone is neither.
_NOT_TAKEN_AS_TEXT = re.compile(r"(?!-\Z)\s*[=+\-@]|[\t\r]|\s*[.,]?\d[\d\s.,:/%eE+-]*$")
# A program that splits at another separator than ours starts a new cell there, whatever the quotes say.
_FORMULA_INSIDE = re.compile(r"""(?<=[;,\t\r\n])(?<!\A\s)(?=[ "]*[=+\-@])""")


class Table(NamedTuple):
    title: str  # names the sheet, so at most 31 characters and never a user's words
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    frozen_columns: int = 0


def to_xlsx(tables: Sequence[Table]) -> bytes:
    workbook = Workbook(write_only=True)
    workbook.properties.creator = "Zeroline"
    for table in tables:
        _fill(workbook.create_sheet(table.title), table)
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()


def _fill(sheet: Worksheet, table: Table) -> None:
    for index in range(len(table.header)):
        longest = max((len(cell) for row in table.rows if isinstance(cell := row[index], str)), default=0)
        width = min(max(longest + 2, NARROWEST_COLUMN), WIDEST_COLUMN)
        sheet.column_dimensions[get_column_letter(index + 1)].width = width
    sheet.freeze_panes = f"{get_column_letter(table.frozen_columns + 1)}2"
    header = [_text_cell(sheet, text) for text in table.header]
    for heading in header:
        heading.font, heading.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
    sheet.append(header)
    for row in table.rows:
        sheet.append([_text_cell(sheet, cell) if cell and isinstance(cell, str) else cell for cell in row])


def _text_cell(sheet: Worksheet, text: str) -> SheetCell:
    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("", text))
    cell.data_type = "s"  # openpyxl would make a formula of "=1+1" and an error of "#N/A"
    if _NOT_TAKEN_AS_TEXT.match(text):
        cell.quotePrefix = True  # stays text when the cell is edited, too
    return cell


def to_csv(table: Table, czech: bool | None = None) -> bytes:
    """With a BOM, which Excel needs to see UTF-8; in Czech with semicolons and decimal commas."""
    czech = get_language() == "cs" if czech is None else czech
    file = io.StringIO()
    writer = csv.writer(file, delimiter=";" if czech else ",")
    writer.writerows([_csv_text(cell, czech) for cell in row] for row in (table.header, *table.rows))
    return file.getvalue().encode("utf-8-sig")


def _csv_text(cell: Cell, czech: bool) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        text = _NOT_IN_XML.sub("", cell)
        # CSV has no types; an apostrophe is the one mark of text that spreadsheets share.
        text = _FORMULA_INSIDE.sub("'", text)
        return "'" + text if _NOT_TAKEN_AS_TEXT.match(text) else text
    digits = f"{trim(Decimal(cell)):f}"
    return digits.replace(".", ",") if czech else digits
