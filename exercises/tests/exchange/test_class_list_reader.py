"""Every form of one made-up list gives the same students. The files in class_lists/ were saved by LibreOffice."""

import csv
import io
import json
import zipfile
from dataclasses import astuple
from pathlib import Path

import openpyxl
import pytest
from django.core.management import call_command
from hypothesis import given, settings
from hypothesis import strategies as st

from config.cli import load_command
from exercises.exchange.class_list.reader import read_students, read_table
from exercises.tests.exchange.sprawling_lists import SPRAWLING, ods
from fits.iso286.refusal import Refusal

SAMPLES = Path(__file__).parents[1] / "class_lists"
MB = 1024 * 1024
STUDENTS = [
    ("Ľuboš", "Čermák", "cermak@example.org"),
    ("Anna Marie", "Dvořáková", "dvorakova@example.org"),
    ("Šimon", "Chalupa", ""),
    ("Jan", "Novák", "novak@example.org"),
    ("Žofie", "Šťastná", "stastna@example.org"),
    ("Jiří", "Žák", "zak@example.org"),
]
# A header, and the pattern of a student's line.
LAYOUTS = [
    ("Příjmení|Jméno|E-MAIL", "{family}|{given}|{email}"),
    ("Křestní jméno|Příjmení|E-mail", "{given}|{family}|{email}"),
    ("Priezvisko|Meno|E-mail", "{family}|{given}|{email}"),
    ("First Name|Last Name|Email Address", "{given}|{family}|{email}"),
    ("Příjmení a jméno|E-mail", "{family} {given}|{email}"),
    ("Jméno a příjmení|E-mail", "{given} {family}|{email}"),
    ("Příjmení, jméno|E-mail", "{family}, {given}|{email}"),
    ("Jméno|E-mail", "{family} {given}|{email}"),
    ("Č.|Žák|E-mail žáka", "{number}.|{family} {given}|{email}"),
    ("Č.|Třída|Příjmení|Jméno|Rodné číslo|E-MAIL", "{number}|2.A|{family}|{given}|080101/1234|{email}"),
    ("Jméno otce|E-mail otce|Příjmení|Jméno|E-mail", "Petr|otec@example.org|{family}|{given}|{email}"),
    ("", "{family}|{given}|{email}"),
    ("", "{given}|{family}|{email}"),
    ("", "{email}|{given} {family}"),
    ("", "{number}|2.A|Strojírenství|{family}|{given}|Brno|{email}"),
    ("", "{number}. {family} {given}|0801011234|{email}"),
    ("", "{number}) {family} {given} 080101/1234 (2.A) {email}"),
]


def read(data, **options):
    table, warnings = read_table(data.encode() if isinstance(data, str) else data, **options)
    found = read_students(table)
    return [astuple(student) for student in found.students], warnings + found.warnings


def refusal(data):
    with pytest.raises(Refusal) as caught:
        read(data)
    return caught.value


def rows_of(header, pattern):
    lines = [pattern.format(number=n, given=g, family=f, email=e) for n, (g, f, e) in enumerate(STUDENTS, 1)]
    return [line.split("|") for line in [header] * bool(header) + lines]


def as_csv(rows, separator=";", newline="\r\n", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=newline, quoting=quoting).writerows(rows)
    return text.getvalue()


def as_xlsx(sheets, cells=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for place, value in cells:
        sheet[place] = value
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("separator", ";,\t")
@pytest.mark.parametrize(("header", "pattern"), LAYOUTS)
def test_every_layout_gives_the_same_students(header, pattern, separator):
    assert read(as_csv(rows_of(header, pattern), separator))[0] == STUDENTS


@settings(max_examples=120)
@given(
    layout=st.sampled_from(LAYOUTS),
    separator=st.sampled_from(";,\t"),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    encoding=st.sampled_from(
        ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250", "iso8859-2", "cp852"]
    ),
    title=st.sampled_from([[], [["Seznam žáků třídy 2.A"], []], [["Střední průmyslová škola"], ["Třída:", "2.A"]]]),
    footer=st.sampled_from([[], [[], ["Celkem žáků: 6"]]]),
    padding=st.sampled_from(["", " ", "\xa0"]),
    gap=st.integers(0, 6),
)
def test_however_it_was_saved(layout, separator, newline, quoting, encoding, title, footer, padding, gap):
    rows = [[cell + padding for cell in row] for row in rows_of(*layout)]
    rows.insert(gap, [""] * len(rows[0]))
    assert read(as_csv(title + rows + footer, separator, newline, quoting).encode(encoding))[0] == STUDENTS


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
def test_real_spreadsheets(extension):
    assert read((SAMPLES / f"libreoffice.{extension}").read_bytes()) == (STUDENTS, [])


@pytest.mark.parametrize(
    ("row", "cell"), [("<tr>{}</tr>", "<td>{}</td>"), ("<Row>{}</Row>", "<Cell><Data>{}</Data></Cell>")]
)
def test_a_table_in_markup_saved_as_xls(row, cell):
    rows = "".join(row.format("".join(map(cell.format, cells))) for cells in rows_of(*LAYOUTS[0]))
    assert read(f"<table>{rows}</table>") == (STUDENTS, [])


@pytest.mark.parametrize(("header", "pattern"), LAYOUTS)
def test_only_a_guessed_order_is_reported(header, pattern):
    guessed = header in ("", "Jméno|E-mail", "Č.|Žák|E-mail žáka")
    warnings = read(as_csv(rows_of(header, pattern)))[1]
    assert any("is a guess" in warning for warning in warnings) == guessed


@pytest.mark.parametrize(("header", "pattern"), LAYOUTS)
def test_birth_numbers_do_not_get_past_the_reader(header, pattern):
    assert "080101" not in repr(read_table(as_csv(rows_of(header, pattern)).encode()))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Technická dokumentace\nNovák jan\nčerná eva", ["jan/Novák", "eva/černá"]),
        ("Příjmení;Jméno\nNovák ml.;Kvido\nŠkola;Jan Petr", ["Kvido/Novák ml.", "Jan Petr/Škola"]),
        ("Žák;Jan\nNovák;Petr", ["Jan/Žák", "Petr/Novák"]),
        ("Žák Jan\nŠkola Petr", ["Jan/Žák", "Petr/Škola"]),
        ("Novák, Jan\nPavel, Petr", ["Jan/Novák", "Petr/Pavel"]),
        ("Příjmení a jméno\nNovák, Jan", ["Jan/Novák"]),
        ("Jméno\nNovák, Jan\nČerná, Eva", ["Jan/Novák", "Eva/Černá"]),
        ("Příjmení a jméno;\nNovák;Jan", ["Jan/Novák"]),
        ("Nováková;Anna Marie", ["Anna Marie/Nováková"]),
        ("Nováková Černá Eva\nNguyen Van An", ["Eva/Nováková Černá", "Van An/Nguyen"]),
        ("Eva Nováková Černá\nJan van Dijk", ["Eva/Nováková Černá", "Jan/van Dijk"]),
        ("Jan Novák, Eva Černá, Petr Malý", ["Jan/Novák", "Eva/Černá", "Petr/Malý"]),
        ("Okoro TUNDE\nSato KENJI", ["Okoro/TUNDE", "Sato/KENJI"]),
        ("Шевченко Тарас", ["Тарас/Шевченко"]),
        ("Nova\u0301k\u200b  Jan", ["Jan/Novák"]),
        ('Příjmení;Jméno\n"Novák;Jan\nČerná;Eva', ["Jan/Novák", "Eva/Černá"]),
        ("sep=;\nNovák;Jan", ["Jan/Novák"]),
        ("Příjmení;Jméno\nNovák;Jan\nPříjmení;Jméno\nO'Neil;Eva", ["Jan/Novák", "Eva/O'Neil"]),
        ("Příjmení;Jméno\n=A1+b;<b>Jan</b>", ["<b>Jan</b>/=A1+b"]),
    ],
)
def test_awkward_lists(text, expected):
    assert [f"{given}/{family}" for given, family, _ in read(text)[0]] == expected


@pytest.mark.parametrize(
    ("lines", "count", "warning"),
    [
        ("Novák;Jan\nNovák;Jan", 2, "each is taken as a different student: Novák Jan"),
        ("Novák;Jan;a@example.org\nNovák;Jan;a@example.org", 1, "Line 3 is left out: it repeats"),
        ("Novák;Jan\nČerná;", 1, "Line 3 is left out: “Černá”"),
        ("Novák;Jan;novak@", 1, "e-mail of “Novák Jan” is not valid"),
        ("Novák;Jan;jan novak@example.org", 1, "e-mail of “Novák Jan” is not valid"),
        ("Dvo?ák;Jan", 1, "look damaged"),
        ("NovĂˇk;Jan", 1, "look damaged"),
        ("N" * 100 + ";Jan\n" + "N" * 101 + ";Jan", 1, "Line 3 is left out: a name may have 100"),
        ("Novák;Jan;;2.B\nČerná;Eva;;2.A", 2, "several classes: 2.A, 2.B"),
    ],
)
def test_doubts_are_said(lines, count, warning):
    students, [said] = read("Příjmení;Jméno;E-mail;Třída\n" + lines)
    assert len(students) == count
    assert warning in said


@pytest.mark.parametrize(
    "text", ["Příjmení;Jméno;Příjmení;Jméno\nNovák;Jan;Černá;Eva", "Novák Jan;Černá Eva\nMalý Petr;"]
)
def test_a_second_block_of_names_is_not_dropped_in_silence(text):
    assert any("Another column" in warning for warning in read(text)[1])


def test_of_several_sheets_the_one_named_after_the_class_is_read():
    data = as_xlsx({"Pokyny": [["Vyplňte prosím"]], "2.A": [["Novák", "Jan"]], "2. B": [["Černá", "Eva"]]})
    students, warnings = read(data, class_name="2.b")
    assert students == [("Eva", "Černá", "")]
    assert "only “2. B” was read" in warnings[0]


def test_warnings_name_the_row_that_the_spreadsheet_shows():
    cells = [("C5", "Příjmení"), ("D5", "Jméno"), ("C6", "Novák"), ("D6", "Jan"), ("C8", "Černá")]
    assert read(as_xlsx({"List": []}, cells))[1][0].startswith("Line 8 ")


def test_a_sheet_of_notes_is_passed_over():
    assert read(as_xlsx({"Pokyny": [["Vyplňte prosím"]], "List": [["Novák Jan"]]}))[0] == [("Jan", "Novák", "")]


def test_a_list_without_family_names_is_refused_with_an_example():
    assert "Line 2 is left out: “Jan”" in refusal("Příjmení;Jméno\n;Jan").message


def test_the_limit_of_students():
    assert len(read("Novák;Jan\n" * 2000)[0]) == 2000
    assert refusal("Novák;Jan\n" * 2001).code == refusal("Novák;Jan\n" * 150_000).code == "too_many_students"


def test_the_limit_of_rows():
    students = "Příjmení;Jméno\n" + "Novák;Jan\n" * 1999
    assert len(read(students + "Příjmení;Jméno\n" * 2000)[0]) == 1999
    assert refusal(students + "Příjmení;Jméno\n" * 2001).code == "too_many_students"


def test_the_limit_of_columns():
    def table(before):
        return f"{';' * before}Příjmení;Jméno\n{';' * before}Novák;Jan\n"

    assert read(table(254))[0] == [("Jan", "Novák", "")]
    assert refusal(table(255)).code == "no_students"


def test_the_limit_of_rows_above_the_header():
    def table(titles):
        return "2026;;\n" * titles + "Třída;Příjmení;Jméno\n2.A;Novák;Jan\n"

    assert read(table(59))[0] == [("Jan", "Novák", "")]
    assert refusal(table(60)).code == "no_students"


def test_a_workbook_that_takes_too_long_is_refused(monkeypatch):
    monkeypatch.setattr("exercises.exchange.class_list.cells.WORKBOOK_SECONDS", 0)
    assert refusal((SAMPLES / "libreoffice.xlsx").read_bytes()).code == "too_large"


def test_the_limit_of_size():
    assert len(read(b"Novak;Jan".ljust(2 * MB))[0]) == 1
    assert "2 MB" in refusal(b"Novak;Jan".ljust(2 * MB + 1)).message


def test_the_limit_of_unpacked_size():
    def padded(size):
        file = io.BytesIO((SAMPLES / "libreoffice.xlsx").read_bytes())
        with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("padding", bytes(size - sum(member.file_size for member in archive.infolist())))
        return file.getvalue()

    assert read(padded(20 * MB))[0] == STUDENTS
    assert "20 MB" in refusal(padded(20 * MB + 1)).message


@pytest.mark.parametrize("corner", ["XFD1048576", "CV900000"])
def test_a_cell_in_a_far_corner_is_refused_and_kills_nothing(corner):
    assert refusal(as_xlsx({"List": [["Novák", "Jan"]]}, [(corner, "x")])).code == "too_large"


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b"", "no_students"),
        ("Příjmení;Jméno\n", "no_students"),
        ("Novák\nČerná\n", "no_students"),
        (b"%PDF-1.7\nJan Novak", "unreadable_file"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "unreadable_file"),
        ((SAMPLES / "libreoffice.xlsx").read_bytes()[:3000], "unreadable_file"),
        ((SAMPLES / "libreoffice.xls").read_bytes()[:3000], "unreadable_file"),
    ],
    ids=["empty", "header", "surnames", "pdf", "png", "cut xlsx", "cut xls"],
)
def test_what_is_no_class_list(data, code):
    assert refusal(data).code == code


@given(st.binary(max_size=80) | st.text(' ;,\t\n"<>/tdr@.1aŽ(', max_size=60).map(str.encode))
def test_anything_is_read_or_refused(data):
    try:
        students = read(data)[0]
    except Refusal:
        return
    assert all(given and family for given, family, _ in students)


def test_the_roster_command_prints_json_and_needs_no_database(capsys):
    call_command(load_command("roster"), str(SAMPLES / "libreoffice.ods"), "--json")
    keys = ("given_name", "family_name", "email")
    students = [dict(zip(keys, student, strict=True)) for student in STUDENTS]
    assert json.loads(capsys.readouterr().out) == {"students": students, "warnings": []}


def test_the_roster_command_prints_a_table(capsys):
    call_command(load_command("roster"), str(SAMPLES / "libreoffice.xls"), "--language=cs")
    assert capsys.readouterr().out.splitlines()[:2] == [
        "Příjmení   Jméno       E-mail",
        "Čermák     Ľuboš       cermak@example.org",
    ]


def test_the_roster_command_exits_with_1_when_refused(capsys, tmp_path):
    with pytest.raises(SystemExit) as stop:
        call_command(load_command("roster"), str(tmp_path / "missing.csv"), "--json")
    assert stop.value.code == 1
    assert json.loads(capsys.readouterr().out)["error"]["code"] == "unreadable_file"


@pytest.mark.parametrize("name", [name for name in SPRAWLING if name.startswith(("ODS", "HTML"))])
def test_a_small_file_with_millions_of_cells_is_refused_before_they_are_looked_at(name):
    assert refusal(SPRAWLING[name]()).code == "too_large"


def test_repeated_cells_are_read_within_reason():
    assert len(read(ods(30, 1))[0]) == 30
