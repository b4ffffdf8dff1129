"""A double-ended plug or snap gauge, and below it the edges of the zone that its two sides check."""

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from fits.diagrams.drawing import Colour, Drawing, arc, text_width
from fits.diagrams.plot import ZONE_COLOURS, Scale, draw_axis, draw_edge_labels, draw_zero_line, draw_zone
from fits.iso286 import callout, terms
from fits.iso286.classes import Feature
from fits.iso286.numbers import limit
from fits.workshop.gauges import Gauge

_MIDDLE, _Y = 165, 44  # of the gauge
_TOP, _BOTTOM = 182, 272  # of the plot


def gauge_diagram(gauge: Gauge) -> SafeString:
    drawing = Drawing()
    if gauge.feature is Feature.HOLE:
        _draw_plug(drawing)
    else:
        _draw_snap(drawing)
    sides: list[tuple[str, str, Colour, int]] = [
        (_("GO side"), limit(gauge.go_mm), "good", _MIDDLE - 84),
        (_("NO-GO side"), limit(gauge.no_go_mm), "bad", _MIDDLE + 84),
    ]
    for name, value, colour, x in sides:
        drawing.text((x, _Y + 56), name, colour, size=12)
        drawing.text((x, _Y + 74), value, colour, bold=True)
    right = _draw_zone(drawing, gauge)
    title = _("The limit gauge for %(name)s") % {"name": callout.designation(gauge.size)}
    description = " ".join(f"{name}: {value} mm." for name, value, _colour, _x in sides)
    return drawing.svg(max(right + 5, 2 * _MIDDLE), _BOTTOM + 24, title, description)


def _draw_plug(drawing: Drawing) -> None:
    """The GO end is the long one, because it checks the form too."""
    drawing.rect((_MIDDLE - 120, _Y - 26), 72, 52, "good", 0.2)
    drawing.rect((_MIDDLE - 48, _Y - 6), 14, 12, "faint")
    drawing.rect((_MIDDLE - 34, _Y - 14), 90, 28, "faint")
    drawing.rect((_MIDDLE + 56, _Y - 6), 14, 12, "faint")
    drawing.rect((_MIDDLE + 70, _Y - 30), 28, 60, "bad", 0.2)
    drawing.line((_MIDDLE - 128, _Y), (_MIDDLE + 106, _Y), "faint", 0.6, dashed=True)


def _draw_snap(drawing: Drawing) -> None:
    """The GO jaws are the long ones, and stand farther apart."""
    left_mouth = arc((_MIDDLE - 46, _Y), 28, 90, -90)
    right_mouth = arc((_MIDDLE + 46, _Y), 28, 270, 90)
    frame = [(_MIDDLE - 108, _Y - 38), (_MIDDLE - 108, _Y - 28), *left_mouth]
    frame += [(_MIDDLE - 108, _Y + 28), (_MIDDLE - 108, _Y + 38), (_MIDDLE + 98, _Y + 38), (_MIDDLE + 98, _Y + 28)]
    frame += [*right_mouth, (_MIDDLE + 98, _Y - 28), (_MIDDLE + 98, _Y - 38)]
    drawing.polygon(frame, "faint", 0.1)
    drawing.polyline([*frame, frame[0]], "faint", 1.4)
    for y in (_Y - 28, _Y + 22):
        drawing.rect((_MIDDLE - 108, y), 48, 6, "good", 0.4)
    for y in (_Y - 28, _Y + 18):
        drawing.rect((_MIDDLE + 70, y), 28, 10, "bad", 0.4)
    drawing.vertical_dimension(_MIDDLE - 84, _Y - 22, _Y + 22, "good")
    drawing.vertical_dimension(_MIDDLE + 84, _Y - 18, _Y + 18, "bad")


def _draw_zone(drawing: Drawing, gauge: Gauge) -> float:
    """Returns the right edge."""
    size, is_hole = gauge.size, gauge.feature is Feature.HOLE
    go = pgettext("side of a gauge", "GO") + f" {limit(gauge.go_mm)}"
    no_go = pgettext("side of a gauge", "NO-GO") + f" {limit(gauge.no_go_mm)}"
    labels, heading = (no_go, go) if is_hole else (go, no_go), terms.heading(size)
    scale = Scale.for_labelled([size], _TOP, _BOTTOM)
    axis_x = draw_axis(drawing, scale)
    left, width = axis_x + 8, max(170, *map(text_width, labels))
    drawing.text((left + width / 2, _TOP - 30), heading, ZONE_COLOURS[size.feature], bold=True)
    draw_zone(drawing, scale, size, left, width)
    right = draw_zero_line(drawing, scale, axis_x, left + width + 8, size.nominal_mm)
    go_y, no_go_y = scale.y(size.lower_um), scale.y(size.upper_um)
    if not is_hole:
        go_y, no_go_y = no_go_y, go_y
    drawing.line((left, go_y), (left + width, go_y), "good", 3)
    drawing.line((left, no_go_y), (left + width, no_go_y), "bad", 3)
    draw_edge_labels(drawing, scale, size, left + width / 2, labels)
    return right
