"""Both zones of a fit cut into groups, with a line from each group of holes to its shafts."""

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Drawing, text_width
from fits.diagrams.plot import ZONE_COLOURS, Scale, draw_axis, draw_edge_labels, draw_zero_line, draw_zone
from fits.iso286 import callout, terms
from fits.iso286.fit import Size
from fits.iso286.numbers import signed
from fits.workshop.sorting import Sorting

_TOP, _BOTTOM = 46, 246
_GAP = 76  # between the zones: a number, the line and a number
_NUMBER_FONT = 11
_NUMBER_PITCH = 16


def sorting_diagram(found: Sorting) -> SafeString:
    fit = found.fit
    holes, shafts = [group.hole for group in found.groups], [group.shaft for group in found.groups]
    scale = Scale.for_labelled([fit.hole, fit.shaft], _TOP, _BOTTOM)
    drawing = Drawing()
    axis_x = draw_axis(drawing, scale)
    hole_right = _draw_cut_zone(drawing, scale, fit.hole, holes, axis_x + 8)
    shaft_left = hole_right + _GAP
    shaft_right = _draw_cut_zone(drawing, scale, fit.shaft, shafts, shaft_left)
    right = draw_zero_line(drawing, scale, axis_x, shaft_right, fit.nominal_mm)
    for hole, shaft in zip(holes, shafts, strict=True):
        ends = (hole_right + 20, scale.y(hole.middle_um)), (shaft_left - 20, scale.y(shaft.middle_um))
        drawing.line(*ends, "accent")
    _draw_numbers(drawing, scale, holes, hole_right + 10)
    _draw_numbers(drawing, scale, shafts, shaft_left - 10)

    sentences = []
    for position, group in enumerate(found.groups, 1):
        name = _("Group %(number)d") % {"number": position}
        sentences.append(f"{name}: {signed(group.min_clearance_um)} … {signed(group.max_clearance_um)} µm.")
    title = _("The zones of %(name)s, cut into groups") % {"name": callout.designation(fit)}
    return drawing.svg(right + 5, _BOTTOM + 24, title, " ".join(sentences))


def _draw_cut_zone(drawing: Drawing, scale: Scale, size: Size, slices: list[Size], left: float) -> float:
    """Returns its right edge."""
    colour, heading = ZONE_COLOURS[size.feature], terms.heading(size)
    labels = signed(size.upper_um), signed(size.lower_um)
    width = max(60, text_width(heading, bold=True), *map(text_width, labels))
    drawing.text((left + width / 2, 16), heading, colour, bold=True)
    draw_zone(drawing, scale, size, left, width)
    for each in slices[1:]:
        y = scale.y(each.lower_um)
        drawing.line((left, y), (left + width, y), colour, 1.4)
    draw_edge_labels(drawing, scale, size, left + width / 2, labels)
    return left + width


def _draw_numbers(drawing: Drawing, scale: Scale, slices: list[Size], x: float) -> None:
    """From the bottom up, leaving out those that have no room."""
    last_y = float("inf")
    for position, each in enumerate(slices, 1):
        y = scale.y(each.middle_um)
        if last_y - y >= _NUMBER_PITCH:
            drawing.text((x, y + 4), str(position), ZONE_COLOURS[each.feature], size=_NUMBER_FONT, bold=True)
            last_y = y
