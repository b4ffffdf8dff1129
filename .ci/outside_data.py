"""Checks against outside data, which is read where it lies and is no part of the project."""

import csv
import json
import os
from decimal import Decimal
from pathlib import Path

import pytest

from exercises.exchange.class_list.reader import read_students, read_table
from fits.iso286.classes import read_class
from fits.iso286.fit import sizes_of
from fits.iso286.limits import class_size
from fits.iso286.notation import read
from fits.iso286.refusal import Refusal
from fits.tests.figures import figures

FOLDER = Path(os.environ.get("ZEROLINE_SHARED", Path(__file__).resolve().parents[2] / "shared"))


def test_every_printed_limit(tables):
    with (FOLDER / "iso286/printed_limits.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 11_841
    sizes = [class_size(tables, Decimal(row["up_to_mm"]), read_class(row["class"])) for row in rows]
    assert [
        (row, size)
        for row, size in zip(rows, sizes, strict=True)
        if (size.upper_um, size.lower_um) != (Decimal(row["upper_um"]), Decimal(row["lower_um"]))
    ] == []


def rows_of(name):
    return [line.split("\t") for line in (FOLDER / "cases" / name).read_text(encoding="utf-8").splitlines()[1:]]


@pytest.mark.parametrize("row", rows_of("notation.tsv") + rows_of("drawings.tsv"), ids=lambda row: row[0])
def test_every_spelling(tables, row):
    verdict, *numbers = row[1].split()
    if verdict == "refused":
        with pytest.raises(Refusal):
            read(tables, row[0])
        return
    subject, warnings = read(tables, row[0])
    if verdict == "warning":
        assert warnings
    elif verdict == "limits":
        assert [end for size in sizes_of(subject) for end in (size.max_mm, size.min_mm)] == list(map(Decimal, numbers))
    else:
        assert figures(subject) == list(map(Decimal, numbers))


CLASS_LISTS = list(map(json.loads, (FOLDER / "cases/class_lists.jsonl").read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("case", CLASS_LISTS, ids=lambda case: case["name"])
def test_every_class_list(case):
    data = case["text"].encode(case["encoding"])
    if case["students"] is None:
        with pytest.raises(Refusal):
            read_table(data)
        return
    students = read_students(read_table(data)[0]).students
    assert [[student.given_name, student.family_name] for student in students] == case["students"]
    assert [student.email for student in students] == case.get("emails", [""] * len(students))
