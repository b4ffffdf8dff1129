"""A measured size marked on its tolerance zone, with what happens to a part on either side."""

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Colour, Drawing, text_width
from fits.diagrams.plot import ZONE_COLOURS, Scale, draw_axis, draw_edge_labels, draw_zero_line, draw_zone
from fits.iso286 import callout, terms
from fits.iso286.inspection import OUTCOMES, Inspection, Outcome
from fits.iso286.numbers import ZERO, limit

TOP, BOTTOM = 52, 192


def inspection_diagram(found: Inspection) -> SafeString:
    size = found.size
    scale = Scale.for_labelled([size], TOP, BOTTOM, found.deviation_um)
    drawing = Drawing()
    axis_x = draw_axis(drawing, scale)
    symbols = terms.symbols(size.feature)
    labels = f"{symbols.max} = {limit(size.max_mm)}", f"{symbols.min} = {limit(size.min_mm)}"
    heading = terms.heading(size)
    left, width = axis_x + 8, max(text_width(heading, bold=True), *map(text_width, labels))
    drawing.text((left + width / 2, 16), heading, ZONE_COLOURS[size.feature], bold=True)
    draw_zone(drawing, scale, size, left, width)
    draw_edge_labels(drawing, scale, size, left + width / 2, labels)

    colour: Colour = "good" if found.outcome is Outcome.GOOD else "bad"
    measured, outcome = limit(found.measured_mm), str(OUTCOMES[found.outcome])
    start, y = left + width + 2, scale.y(found.deviation_um)
    end = start + 12 + max(text_width(measured, bold=True), text_width(outcome, bold=True))
    drawing.text((end, 16), outcome, colour, "end", bold=True)
    drawing.line((start, y), (end, y), colour, 2)
    drawing.arrowhead((start - 2, y), (-1, 0), colour)
    # The value goes on the side away from the zero line.
    drawing.text((end, y - 6 if y <= scale.y(ZERO) else y + 16), measured, colour, "end", bold=True)
    right = draw_zero_line(drawing, scale, axis_x, end + 4, size.nominal_mm)
    title = _("%(measured)s mm against %(name)s") % {"measured": measured, "name": callout.designation(size)}
    return drawing.svg(right + 5, BOTTOM + 24, title, f"{labels[0]} mm, {labels[1]} mm: {outcome}.")
