"""The working for a fit, in the order of the course: deviations, limits, two differences, the kind."""

from django.utils.translation import gettext as _

from fits.iso286 import terms
from fits.iso286.classes import Feature
from fits.iso286.fit import Fit, FitKind, is_loosest
from fits.iso286.numbers import limit, number, signed, um_to_mm
from fits.iso286.tables import Tables
from fits.solutions.size import deviation_step, grade_step, limit_lines, lookup_step, tolerance_line
from fits.solutions.steps import Line, Step


def fit_steps(tables: Tables, fit: Fit, looked_up: bool = False) -> list[Step]:
    """With `looked_up` the deviations are read from their table, and not derived from IT."""
    hole, shaft = fit.hole, fit.shaft
    find_deviations = lookup_step if looked_up else deviation_step
    span = Line(
        str(terms.QUANTITIES["span"]),
        f"{number(fit.tolerance_um)} µm",
        "T + t",
        f"{number(hole.tolerance_um)} + {number(shaft.tolerance_um)}",
    )
    return [
        find_deviations(tables, hole),
        find_deviations(tables, shaft),
        Step(_("Limits of size"), [*limit_lines(hole), *limit_lines(shaft)]),
        kind_step(fit),
        Step(_("Extremes"), [extreme_line(fit, name) for name, _value in fit.extremes]),
        Step(_("Tolerances"), [tolerance_line(hole), tolerance_line(shaft), span]),
        *(grade_step(tables, size) for size in (hole, shaft) if not size.tolerance_class),
    ]


def _subtraction(fit: Fit, name: str) -> tuple[str, str]:
    """The formula of an extreme, and the same with the limits put in."""
    hole, shaft = terms.symbols(Feature.HOLE), terms.symbols(Feature.SHAFT)
    if is_loosest(name):
        operands = [(hole.max, fit.hole.max_mm), (shaft.min, fit.shaft.min_mm)]
    else:
        operands = [(hole.min, fit.hole.min_mm), (shaft.max, fit.shaft.max_mm)]
    (first, first_mm), (second, second_mm) = operands if name.endswith("clearance") else reversed(operands)
    return f"{first} − {second}", f"{limit(first_mm)} − {limit(second_mm)}"


def extreme_line(fit: Fit, name: str) -> Line:
    formula, numbers = _subtraction(fit, name)
    value_um = fit.extreme_um(name)
    numbers += f" = {limit(um_to_mm(value_um))} mm"
    return Line(terms.extreme_symbol(name), f"{number(value_um)} µm", formula, numbers, str(terms.QUANTITIES[name]))


def kind_step(fit: Fit) -> Step:
    notes = {
        "max_clearance": _("largest hole minus smallest shaft"),
        "min_clearance": _("smallest hole minus largest shaft"),
    }
    lines = []
    for name, note in notes.items():
        formula, numbers = _subtraction(fit, name)
        lines.append(Line(formula, f"{signed(um_to_mm(fit.extreme_um(name)), 3)} mm", numbers=numbers, note=note))
    if fit.kind is FitKind.CLEARANCE:
        explanation = _("Neither difference is negative, so the shaft is never larger than the hole: a clearance fit.")
    elif fit.kind is FitKind.INTERFERENCE:
        explanation = _(
            "Neither difference is positive, so the shaft is never smaller than the hole: an interference fit."
        )
    else:
        explanation = _("One difference is positive and the other negative, so either can happen: a transition fit.")
    return Step(_("Kind of fit"), lines, explanation)
