"""The working for sharing out a closing tolerance."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from fits.iso286.numbers import number
from fits.iso286.tables import Tables
from fits.solutions.size import row_name
from fits.solutions.steps import Line, Step
from fits.workshop.measures import to_places
from fits.workshop.sharing import (
    LARGE_OVER_MM,
    UNITS_OF_GRADE,
    SharedLink,
    Sharing,
    added_up,
    grade_for,
    mean_diameter_mm,
    size_range,
)


def _um(value_um: Decimal, places: int = 2) -> str:
    return f"{number(to_places(value_um, places))} µm"


def _sum(values: Sequence[Decimal], statistical: bool) -> str:
    if statistical:
        return "√(" + " + ".join(f"{number(value)}²" for value in values) + ")"
    return " + ".join(map(number, values))


def sharing_steps(tables: Tables, found: Sharing) -> list[Step]:
    free = [link for link in found.links if not link.bought]
    steps = [_bought_step(found)] if len(free) < len(found.links) else []
    if found.units is None:
        steps.append(_equal_step(found, free))
    else:
        steps += [_units_step(tables, free), _grade_step(found, found.units, free), _table_step(tables, found, free)]
    tolerances_um = [link.tolerance_um for link in found.links]
    formula = "√ΣT²" if found.statistical else "ΣT"
    total = Line(_("closing tolerance"), _um(found.total_um), formula, _sum(tolerances_um, found.statistical))
    explanation = _("It must not exceed the allowed %(allowed)s µm.") % {"allowed": number(found.closing_um)}
    return [*steps, Step(_("Check the sum"), [total], explanation)]


def _bought_step(found: Sharing) -> Step:
    bought = [number(link.tolerance_um) for link in found.links if link.bought]
    if found.statistical:
        numbers = "√(" + " − ".join(f"{value}²" for value in [number(found.closing_um), *bought]) + ")"
    else:
        numbers = " − ".join([number(found.closing_um), *bought])
    line = Line(_("left to share"), _um(found.left_um), numbers=numbers)
    return Step(_("Take off the bought parts"), [line], _("Their tolerances are given, and cannot be chosen."))


def _equal_step(found: Sharing, free: Sequence[SharedLink]) -> Step:
    root = "√" if found.statistical else ""
    numbers = f"{number(to_places(found.left_um, 2))} / {root}{len(free)}"
    line = Line(_("tolerance of each link"), _um(free[0].tolerance_um), f"T / {root}n", numbers)
    return Step(_("Equal tolerances"), [line], _("The result is rounded down, so that the sum stays within T."))


def _units_step(tables: Tables, free: Sequence[SharedLink]) -> Step:
    lines = []
    for link in free:
        cell = size_range(tables, link.nominal_mm)
        mean = number(to_places(mean_diameter_mm(cell), 2))
        if cell.up_to_mm > LARGE_OVER_MM:
            numbers = f"{number(Decimal('0.004'))} · {mean} + {number(Decimal('2.1'))}"
        else:
            numbers = f"{number(Decimal('0.45'))} · ∛{mean} + {number(Decimal('0.001'))} · {mean}"
        note = f"{row_name(cell)}: D = √({max(cell.over_mm, 1)} · {cell.up_to_mm})"
        lines.append(Line(f"i({link.name})", _um(link.unit_um or Decimal(0), 3), numbers=numbers, note=note))
    explanation = _("D is the geometric mean of the ends of the size range, and not the size itself.")
    return Step(_("The tolerance unit of each link"), lines, explanation)


def _grade_step(found: Sharing, units: Decimal, free: Sequence[SharedLink]) -> Step:
    units_um = [link.unit_um for link in free if link.unit_um]
    symbol, total_um = "√Σi²" if found.statistical else "Σi", added_up(units_um, found.statistical)
    quotient = f"{number(to_places(found.left_um, 2))} / {number(to_places(total_um, 3))}"
    lines = [
        Line(symbol, _um(total_um, 3), numbers=_sum(units_um, found.statistical)),
        Line("a", number(to_places(units, 2)), f"T / {symbol}", quotient),
    ]
    by_units = grade_for(units) or ""
    values = {"by_units": by_units, "count": UNITS_OF_GRADE[by_units], "grade": found.grade}
    explanation = _("The coarsest grade with at most a units is IT%(by_units)s, which has %(count)d.") % values
    if by_units != found.grade:
        explanation += " " + _("Its values in the table do not suit this chain, so IT%(grade)s is taken.") % values
    return Step(_("The grade"), lines, explanation)


def _table_step(tables: Tables, found: Sharing, free: Sequence[SharedLink]) -> Step:
    lines = []
    for link in free:
        note = _("standard tolerances, row %(row)s") % {"row": row_name(size_range(tables, link.nominal_mm))}
        lines.append(Line(f"T({link.name})", _um(link.tolerance_um), note=note))
    return Step(_("The tolerances of IT%(grade)s") % {"grade": found.grade}, lines)
