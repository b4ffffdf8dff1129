"""The working for a general tolerance."""

from django.utils.translation import gettext as _

from fits.iso286.numbers import number
from fits.solutions.steps import Line, Step
from fits.solutions.workshop.parts import range_name
from fits.workshop.general import General, Subject


def deviation_line(found: General, label: str) -> Line:
    source = {
        Subject.LENGTH: _("general tolerances of lengths, class %(name)s, row %(row)s"),
        Subject.EDGE: _("general tolerances of broken edges, class %(name)s, row %(row)s"),
        Subject.ANGLE: _("general tolerances of angles, class %(name)s, row %(row)s"),
    }[found.subject]
    row = range_name(found.over_mm, found.up_to_mm)
    return Line(label, found.printed, note=source % {"name": found.accuracy, "row": row})


def general_steps(found: General) -> list[Step]:
    lines = [deviation_line(found, _("permitted deviation"))]
    if found.subject is Subject.ANGLE:
        explanation = _("The row goes by the length of the shorter leg, and not by the angle.")
        return [Step(_("Look it up"), lines, explanation)]
    explanation = _("Chamfers and outside radii have a table of their own.") if found.subject is Subject.EDGE else ""
    size, half = number(found.size_mm), number(found.plus_minus)
    limits = [
        Line(_("upper limit of size"), f"{number(found.size_mm + found.plus_minus)} mm", numbers=f"{size} + {half}"),
        Line(_("lower limit of size"), f"{number(found.size_mm - found.plus_minus)} mm", numbers=f"{size} − {half}"),
    ]
    return [Step(_("Look it up"), lines, explanation), Step(_("Limits of size"), limits)]
