"""A tolerance zone with several measured sizes beside it, each with its verdict."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Colour, Drawing, text_width
from fits.diagrams.plot import ZONE_COLOURS, Scale, draw_zone
from fits.iso286 import callout
from fits.iso286.fit import Size
from fits.iso286.inspection import OUTCOMES, Outcome, inspect
from fits.iso286.numbers import limit

TOP, BOTTOM, ZONE_WIDTH, LABEL_PITCH = 24, 176, 50, 20
OUTCOME_COLOURS: dict[Outcome, Colour] = {Outcome.GOOD: "good", Outcome.REWORK: "ink", Outcome.SCRAP: "bad"}


def measured_diagram(size: Size, measured_mm: Sequence[Decimal]) -> SafeString:
    found = [inspect(size, value_mm) for value_mm in sorted(measured_mm, reverse=True)]
    ends_um = [size.upper_um, size.lower_um, *(one.deviation_um for one in found)]
    scale, drawing = Scale(max(ends_um), min(ends_um), TOP, BOTTOM), Drawing()
    left = max(text_width(limit(end_mm)) for end_mm in (size.max_mm, size.min_mm)) + 10
    right = left + ZONE_WIDTH
    draw_zone(drawing, scale, size, left, ZONE_WIDTH)
    drawing.text((left - 5, scale.y(size.upper_um) - 2), limit(size.max_mm), ZONE_COLOURS[size.feature], "end")
    drawing.text((left - 5, scale.y(size.lower_um) + 12), limit(size.min_mm), ZONE_COLOURS[size.feature], "end")

    labels = [f"{limit(one.measured_mm)} {OUTCOMES[one.outcome]}" for one in found]
    label_y = 0.0
    for one, label in zip(found, labels, strict=True):
        y, colour = scale.y(one.deviation_um), OUTCOME_COLOURS[one.outcome]
        label_y = max(y, label_y + LABEL_PITCH)
        drawing.polyline([(right + 4, y), (right + 18, y), (right + 32, label_y)], colour)
        drawing.arrowhead((right, y), (-1, 0), colour)
        drawing.text((right + 36, label_y + 4), label, colour, "start")
    title = _("Measured sizes against %(name)s") % {"name": callout.designation(size)}
    return drawing.svg(right + 40 + max(map(text_width, labels)), max(label_y, BOTTOM) + 22, title, "; ".join(labels))
