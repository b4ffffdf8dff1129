"""The working for the other part of a fit."""

from django.utils.translation import gettext as _

from fits.iso286 import terms
from fits.iso286.classes import Feature
from fits.iso286.fit import Size, is_loosest
from fits.iso286.numbers import number, signed
from fits.iso286.selection import Wanted
from fits.iso286.tables import Tables
from fits.solutions.size import limit_lines, lookup_step, tolerance_line
from fits.solutions.steps import Line, Step
from fits.workshop.mating import Mating


def widest_steps(tables: Tables, known: Size, wanted: Wanted, widest: Size) -> list[Step]:
    given, other = terms.symbols(known.feature), terms.symbols(widest.feature)
    is_hole, lines = widest.feature is Feature.HOLE, []
    for name, value_um in wanted.extremes:
        # The loosest pair has the largest hole, and the tightest the largest shaft.
        if is_loosest(name) == is_hole:
            symbol, result_um, start, start_um = other.upper, widest.upper_um, given.lower, known.lower_um
        else:
            symbol, result_um, start, start_um = other.lower, widest.lower_um, given.upper, known.upper_um
        operator = "+" if name.endswith("clearance") == is_hole else "−"
        formula = f"{start} {operator} {terms.extreme_symbol(name)}"
        lines.append(
            Line(symbol, f"{signed(result_um)} µm", formula, f"{number(start_um)} {operator} {number(value_um)}")
        )
    explanation = _("Each extreme pairs the largest of one part with the smallest of the other.")
    return [
        lookup_step(tables, known),
        Step(_("The widest zone of the other part"), lines, explanation),
        Step(_("Limits of size"), limit_lines(widest)),
        Step(_("Tolerance"), [tolerance_line(widest)]),
    ]


def class_step(best: Size) -> Step:
    lines = [Line(str(best.tolerance_class), f"{signed(best.upper_um)}/{signed(best.lower_um)} µm")]
    explanation = _("Of the classes that lie inside the zone, the one with the widest tolerance is cheapest to make.")
    return Step(_("A class inside the zone: %(name)s") % {"name": best.tolerance_class}, lines, explanation)


def mating_steps(tables: Tables, found: Mating) -> list[Step]:
    steps = widest_steps(tables, found.known, found.wanted, found.widest)
    return [*steps, class_step(found.classes[0])] if found.classes else steps
