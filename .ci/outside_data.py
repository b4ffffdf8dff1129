"""Checks against outside data, which is read where it lies and is no part of the project."""

import csv
import os
from decimal import Decimal
from pathlib import Path

from fits.iso286.classes import read_class
from fits.iso286.limits import class_size
from fits.iso286.refusal import Refusal
from fits.tests.figures import read_figures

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


def test_every_spelling(tables):
    rows = [line.split("\t") for line in (FOLDER / "cases/notation.tsv").read_text(encoding="utf-8").splitlines()[1:]]
    assert rows
    for typed, expected, *_note in rows:
        verdict, *numbers = expected.split()
        try:
            figures, warnings = read_figures(tables, typed)
        except Refusal:
            assert verdict == "refused", typed
        else:
            assert warnings if verdict == "warning" else figures == [Decimal(number) for number in numbers], typed
