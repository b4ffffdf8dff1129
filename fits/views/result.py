"""A size or a fit as the calculator shows it."""

from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286 import callout, terms
from fits.iso286.classes import Feature
from fits.iso286.fit import Fit, Size, sizes_of
from fits.iso286.grades import match_grade
from fits.iso286.notation import Reading
from fits.iso286.numbers import limit, number, signed
from fits.iso286.tables import Tables
from fits.solutions.fit import fit_steps
from fits.solutions.size import rounding_explanation, size_steps


class Figure(NamedTuple):
    name: str
    guide: str  # where the guide explains it, below /guide/
    symbol: str
    value: str


class Row(NamedTuple):
    name: str
    guide: str
    cells: list[tuple[str, str]]  # symbol and value, for each size


def result_context(tables: Tables, reading: Reading) -> dict[str, Any]:
    subject = reading.subject
    sizes = sizes_of(subject)
    if isinstance(subject, Fit):
        context = _fit_summary(subject) | {"steps": fit_steps(tables, subject)}
        callouts = [reading.read_as]
    else:
        callouts = []
        context = _size_summary(subject) | {"steps": size_steps(tables, subject)}
    return context | {
        "read_as": reading.read_as,
        "warnings": reading.warnings,
        "explanations": list(filter(None, map(rounding_explanation, sizes))),
        "diagram": zero_line_diagram(subject),
        "columns": [(size.feature or "", terms.heading(size)) for size in sizes],
        "rows": _rows(tables, sizes),
        "callouts": callouts + [text for size in sizes for text in callout.equivalent_callouts(size)],
    }


def _figure(quantity: str, symbol: str, value: str) -> Figure:
    return Figure(str(terms.QUANTITIES[quantity]), f"terms/#{quantity}", symbol, value)


def _fit_summary(fit: Fit) -> dict[str, Any]:
    return {
        "heading": terms.FIT_KINDS[fit.kind],
        "heading_guide": "fits/",
        "figures": [_figure(name, terms.extreme_symbol(name), f"{number(value)} µm") for name, value in fit.extremes],
        "span": _figure("span", "T + t", f"{number(fit.tolerance_um)} µm"),
        "basis": terms.BASES[fit.basis],
    }


def _size_summary(size: Size) -> dict[str, Any]:
    symbols = terms.symbols(size.feature)
    return {
        "heading": terms.heading(size),
        "heading_guide": "terms/",
        "figures": [
            _figure("max", symbols.max, f"{limit(size.max_mm)} mm"),
            _figure("min", symbols.min, f"{limit(size.min_mm)} mm"),
        ],
    }


def _rows(tables: Tables, sizes: list[Size]) -> list[Row]:
    columns = [
        zip(
            terms.symbols(size.feature)[1:],
            (
                f"{signed(size.upper_um)} µm",
                f"{signed(size.lower_um)} µm",
                f"{limit(size.max_mm)} mm",
                f"{limit(size.min_mm)} mm",
                f"{number(size.tolerance_um)} µm",
            ),
            strict=True,
        )
        for size in sizes
    ]
    rows = [
        Row(str(terms.QUANTITIES[quantity]), f"terms/#{quantity}", cells)
        for quantity, *cells in zip(terms.Symbols._fields[1:], *columns, strict=True)
    ]
    rows.append(Row(_("tolerance grade"), "terms/#grade", [("", _grade(tables, size)) for size in sizes]))
    for index, name in enumerate((_("maximum material limit"), _("least material limit"))):
        rows.append(Row(name, "material/", [("", _material_limit(size, index)) for size in sizes]))
    return rows


def _grade(tables: Tables, size: Size) -> str:
    if size.tolerance_class:
        return f"IT{size.tolerance_class.grade}"
    grade, _finer, exact = match_grade(tables, size.nominal_mm, size.tolerance_um)
    if not grade:
        return _("beyond the grades")
    return f"IT{grade.name}" if exact else _("IT%(grade)s (not exactly)") % {"grade": grade.name}


def _material_limit(size: Size, index: int) -> str:
    if size.feature:
        return f"{limit(size.material_limits_mm(size.feature)[index])} mm"
    # Written deviations alone do not say which it is.
    limits = {feature.value: limit(size.material_limits_mm(feature)[index]) for feature in Feature}
    return _("%(hole)s mm for a hole, %(shaft)s mm for a shaft") % limits
