"""A reading as plain data: what the API and `zeroline calc --json` give."""

from typing import Any

from fits.iso286.fit import Fit, Size
from fits.iso286.grades import grade_of
from fits.iso286.notation import Reading
from fits.iso286.tables import Tables

Report = dict[str, Any]


def report(tables: Tables, reading: Reading) -> Report:
    subject = reading.subject
    common = {"read_as": reading.read_as, "nominal_mm": subject.nominal_mm, "warnings": list(reading.warnings)}
    if isinstance(subject, Size):
        return common | {"size": size_report(tables, subject) | {"feature": subject.feature}}
    return common | {
        "hole": size_report(tables, subject.hole),
        "shaft": size_report(tables, subject.shaft),
        "fit": fit_report(subject),
    }


def size_report(tables: Tables, size: Size) -> Report:
    return {
        "class": str(size.tolerance_class) if size.tolerance_class else None,
        "upper_um": size.upper_um,
        "lower_um": size.lower_um,
        "max_mm": size.max_mm,
        "min_mm": size.min_mm,
        "tolerance_um": size.tolerance_um,
        "grade": grade_of(tables, size),
    }


def fit_report(fit: Fit) -> Report:
    return {
        "kind": fit.kind,
        "max_clearance_um": fit.max_clearance_um,
        "min_clearance_um": fit.min_clearance_um,
        "tolerance_um": fit.tolerance_um,
        "basis": fit.basis,
    }
