import codecs
import csv
import io
import re
from decimal import Decimal

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from exercises.exchange.download import download
from exercises.exchange.spreadsheet import Table, to_csv, to_xlsx

RISKY = ["=1+1", "+420", "-2+3", "@SUM(A1)", " =1+1", "\t=1", "007", "1/2", "1.2.", "12:30", "1e5"]


def cells(table):
    return list(load_workbook(io.BytesIO(to_xlsx([table]))).active.iter_rows())


def test_xlsx_keeps_numbers_numbers_and_text_text():
    texts = [*RISKY, "#N/A", "Žluťoučký"]
    header, *rows = cells(Table("Marks", ["=A1", "n"], [[text, Decimal("7.25")] for text in texts]))
    assert (header[0].value, header[0].data_type) == ("=A1", "s")
    assert [(row[0].value, row[0].data_type) for row in rows] == [(text, "s") for text in texts]
    assert {(row[1].value, row[1].data_type) for row in rows} == {(7.25, "n")}


def test_xlsx_tells_zero_from_nothing_and_survives_control_characters():
    _header, row = cells(Table("Marks", ["a", "b", "c"], [[0, None, "a\x00\x0b\uffffb"]]))
    assert [cell.value for cell in row] == [0, None, "ab"]


@pytest.mark.parametrize(
    ("language", "expected"),
    [("cs", 'a;b;c;d\r\nČáp;7,5;100;\r\n"x;y";-0,25;0;1\r\n'), ("en", "a,b,c,d\r\nČáp,7.5,100,\r\nx;y,-0.25,0,1\r\n")],
)
def test_csv_has_a_bom_and_follows_the_language(language, expected):
    rows = [["Čáp", Decimal("7.50"), Decimal("1E+2"), None], ["x;y", Decimal("-0.25"), 0, 1]]
    with translation.override(language):
        assert to_csv(Table("", "abcd", rows)) == codecs.BOM_UTF8 + expected.encode()


def read_csv(table):
    return list(csv.reader(io.StringIO(to_csv(table).decode("utf-8-sig"), newline="")))


@pytest.mark.parametrize("text", RISKY)
def test_csv_marks_what_a_spreadsheet_would_not_take_as_text(text):
    assert read_csv(Table("", [text], [[text]])) == [["'" + text]] * 2


@hypothesis_settings(max_examples=60)
@given(st.text(st.sampled_from("=+-@\t\r\n\x00 ;,\"'a1č"), max_size=6))
def test_no_text_leaves_its_csv_cell_or_starts_a_formula(text):
    _header, (cell, after) = read_csv(Table("", "ab", [[text, 1]]))
    assert after == "1"
    assert cell == "-" or not cell.lstrip().startswith(tuple("=+-@"))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ('2.A "x"/..\\y\r\n.csv', 'attachment; filename="2.A-x-..-y.csv"'),
        ("Lícování.csv", "attachment; filename*=utf-8''L%C3%ADcov%C3%A1n%C3%AD.csv"),
        ("???.csv", 'attachment; filename="zeroline.csv"'),
        ("a" * 81 + ".csv", f'attachment; filename="{"a" * 80}.csv"'),
    ],
)
def test_a_file_name_is_one_that_any_system_can_save(name, expected):
    assert download(b"", "text/csv", name)["Content-Disposition"] == expected


@pytest.mark.parametrize("czech", [True, False])
@pytest.mark.parametrize("name", ["Novak;=1+1;", "Novak,+1,", 'Novak;"=1+1";', "Novak\t@A1", "Novak\n-1+1", "a; =1"])
def test_no_formula_appears_whichever_separator_a_program_splits_at(name, czech):
    text = to_csv(Table("Marks", ["Given", "Family"], [["Jan", name]]), czech).decode("utf-8-sig")
    assert [cell for cell in re.split(r"[;,\t\r\n]", text) if re.match(r'[ "]*[=+\-@]', cell)] == []
