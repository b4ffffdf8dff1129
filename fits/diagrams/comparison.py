"""Several fits of one size on one zero line, to one scale."""

from collections.abc import Sequence

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Drawing, text_width
from fits.diagrams.plot import LABEL_ROOM, ZONE_COLOURS, Scale, draw_axis, draw_edge_labels, draw_zero_line, draw_zone
from fits.diagrams.ranges import extremes_text
from fits.iso286 import terms
from fits.iso286.fit import Fit, Size
from fits.iso286.numbers import number, signed

TOP = 46
FOOTER_FONT = 11


def comparison_diagram(fits: Sequence[tuple[str, Fit]], title: str = "") -> SafeString:
    """Each fit under its heading: the hole on the left, the shaft on the right, the extremes below."""
    bottom = TOP + (150 if len(fits) <= 2 else 280)
    sizes = [size for _heading, fit in fits for size in (fit.hole, fit.shaft)]
    scale = Scale.for_labelled(sizes, TOP, bottom)
    drawing = Drawing()
    axis_x = left = draw_axis(drawing, scale)
    footer = bottom + LABEL_ROOM + 16
    for index, (heading, fit) in enumerate(fits):
        if index:
            drawing.line((left, 4), (left, footer + 18), "faint", 0.5, dashed=True)
        extremes = [f"{terms.extreme_symbol(name)} {number(value_um)} µm" for name, value_um in fit.extremes]
        zone = max(30, *(text_width(label) for size in (fit.hole, fit.shaft) for label in _labels(size))) + 2
        width = 14 + max(
            2 * zone, text_width(heading, bold=True), *(text_width(line, FOOTER_FONT) for line in extremes)
        )
        middle = left + width / 2
        drawing.text((middle, 16), heading, bold=True)
        for size, zone_left in ((fit.hole, middle - zone - 1), (fit.shaft, middle + 1)):
            draw_zone(drawing, scale, size, zone_left, zone)
            draw_edge_labels(drawing, scale, size, zone_left + zone / 2, _labels(size))
        for row, line in enumerate(extremes):
            drawing.text((middle, footer + 16 * row), line, ZONE_COLOURS[None], size=FOOTER_FONT)
        left += width
    nominal_mm = fits[0][1].nominal_mm
    right = draw_zero_line(drawing, scale, axis_x, left, nominal_mm)
    description = " ".join(f"{name}: {terms.FIT_KINDS[fit.kind]}, {extremes_text(fit.extremes)}." for name, fit in fits)
    title = title or _("Fits of %(size)s mm compared") % {"size": number(nominal_mm)}
    return drawing.svg(right + 5, footer + 24, title, description)


def _labels(size: Size) -> tuple[str, str]:
    return signed(size.upper_um), signed(size.lower_um)
