"""The working for a measured part: its limits, then which side of them it is on."""

from django.utils.translation import gettext as _

from fits.iso286 import terms
from fits.iso286.classes import Feature
from fits.iso286.inspection import Inspection, Outcome
from fits.iso286.numbers import limit, number, signed, um_to_mm
from fits.iso286.tables import Tables
from fits.solutions.size import deviation_step, limit_lines
from fits.solutions.steps import Line, Step


def inspection_steps(tables: Tables, found: Inspection) -> list[Step]:
    size = found.size
    return [deviation_step(tables, size), Step(_("Limits of size"), limit_lines(size)), comparison_step(found)]


def comparison_step(found: Inspection) -> Step:
    size, symbols, measured = found.size, terms.symbols(found.size.feature), limit(found.measured_mm)
    lines = [
        Line(
            _("actual size") + f" − {symbol}",
            f"{signed(found.measured_mm - limit_mm, 3)} mm",
            numbers=f"{measured} − {limit(limit_mm)}",
        )
        for symbol, limit_mm in ((symbols.max, size.max_mm), (symbols.min, size.min_mm))
    ]
    return Step(_("Compare %(measured)s mm with both limits") % {"measured": measured}, lines, reason(found))


def reason(found: Inspection) -> str:
    size, is_hole = found.size, found.size.feature is Feature.HOLE
    if found.outcome is Outcome.GOOD:
        if found.measured_mm in (size.min_mm, size.max_mm):
            return _("The size lies exactly on a limit, and the limits belong to the tolerance.")
        message = _("The size lies between the limits, %(min)s and %(max)s mm.")
        return message % {"min": limit(size.min_mm), "max": limit(size.max_mm)}
    if found.outcome is Outcome.REWORK and is_hole:
        message = _("The hole is %(excess)s mm too small. It still has material to spare, so it can be opened up.")
    elif found.outcome is Outcome.REWORK:
        message = _("The shaft is %(excess)s mm too large. It still has material to spare, so it can be machined down.")
    elif is_hole:
        message = _("The hole is %(excess)s mm too large. Too much material is gone, and it cannot be put back.")
    else:
        message = _("The shaft is %(excess)s mm too small. Too much material is gone, and it cannot be put back.")
    return message % {"excess": number(um_to_mm(abs(found.excess_um)), 3)}


def inspection_warnings(found: Inspection) -> list[str]:
    if abs(um_to_mm(found.excess_um)) * 5 < found.size.nominal_mm:
        return []
    return [_("The measured size is far from the nominal one. Type the whole size in mm, not its deviation.")]
