"""A cross-section of a shaft, its key and its hub. The shape is always the same, and the dimensions are written in."""

from math import acos, degrees

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Colour, Drawing, Point, arc, text_width
from fits.iso286 import callout
from fits.iso286.numbers import number, signed
from fits.workshop.keys import KeyJoint

_X, _Y = 146, 130
_SHAFT, _HUB = 54, 88  # radii
_HALF_WIDTH = 19
_SHAFT_TOP = _Y - _SHAFT
_FLOOR, _ROOF = _SHAFT_TOP + 26, _SHAFT_TOP - 20  # of the two keyways
_KEY_TOP = _ROOF + 5


def key_diagram(joint: KeyJoint) -> SafeString:
    row = joint.row
    drawing = Drawing()
    drawing.section([arc((_X, _Y), _HUB, 0, 360), _with_keyway(_ROOF)], "hole", rising=True)
    drawing.section([_with_keyway(_FLOOR)], "shaft", rising=False)
    drawing.rect((_X - _HALF_WIDTH, _KEY_TOP), 2 * _HALF_WIDTH, _FLOOR - _KEY_TOP, opacity=0.25)

    width, height = f"b = {number(row.width_mm)}", f"h = {number(row.height_mm)}"
    in_hub = f"t₂ = {number(row.hub_depth_mm)} {signed(row.hub_depth_upper_mm)}/0"
    in_shaft = f"t₁ = {number(row.shaft_depth_mm)} {signed(row.shaft_depth_upper_mm)}/0"
    _draw_width(drawing, width)
    _draw_height(drawing, height)
    right = _draw_depths(drawing, in_hub, in_shaft)
    diameter = f"Ø{number(joint.diameter_mm)}"
    drawing.horizontal_dimension(_Y, _X - _SHAFT, _X + _SHAFT)
    drawing.patched_text((_X, _Y + 18), diameter, bold=True)

    widths: list[tuple[str, Colour]] = [
        (_("keyway in the hub: %(size)s") % {"size": callout.designation(joint.in_hub.hole)}, "hole"),
        (_("key: %(size)s") % {"size": callout.designation(joint.in_hub.shaft)}, "ink"),
        (_("keyway in the shaft: %(size)s") % {"size": callout.designation(joint.in_shaft.hole)}, "shaft"),
    ]
    footer = _Y + _HUB + 22
    for index, (text, colour) in enumerate(widths):
        drawing.text((4, footer + 18 * index), text, colour, "start")
    drawing.text((right, _Y + _HUB), _("not to scale"), "faint", "end", 11)
    title = _("A parallel key in a shaft of %(size)s mm") % {"size": number(joint.diameter_mm)}
    description = "; ".join([width, height, in_shaft, in_hub, *(text for text, _colour in widths)])
    return drawing.svg(right + 4, footer + 44, title, description)


def _with_keyway(end_y: float) -> list[Point]:
    """The shaft's circle, with a slot that ends at this height."""
    corner = degrees(acos(_HALF_WIDTH / _SHAFT))
    circle = arc((_X, _Y), _SHAFT, 180 - corner, 360 + corner)
    return [*circle, (_X + _HALF_WIDTH, end_y), (_X - _HALF_WIDTH, end_y)]


def _draw_width(drawing: Drawing, label: str) -> None:
    y = _Y - _HUB - 16
    for x in (_X - _HALF_WIDTH, _X + _HALF_WIDTH):
        drawing.line((x, _ROOF), (x, y - 4), "ink", 0.6)
    drawing.horizontal_dimension(y, _X - _HALF_WIDTH, _X + _HALF_WIDTH)
    drawing.text((_X, y - 9), label, bold=True)


def _draw_height(drawing: Drawing, label: str) -> None:
    x = _X - _HUB - 2
    for y in (_KEY_TOP, _FLOOR):
        drawing.line((_X - _HALF_WIDTH, y), (x - 4, y), "ink", 0.6)
    drawing.vertical_dimension(x, _KEY_TOP, _FLOOR)
    drawing.text((x - 4, (_KEY_TOP + _FLOOR) / 2 + 4), label, anchor="end", bold=True)


def _draw_depths(drawing: Drawing, in_hub: str, in_shaft: str) -> float:
    """Both are measured from the top of the shaft's full circle. Returns the right edge of their labels."""
    x = _X + _HUB + 2
    for y in (_ROOF, _SHAFT_TOP, _FLOOR):
        drawing.line((_X, y), (x + 4, y), "ink", 0.6)
    drawing.vertical_dimension(x, _ROOF, _SHAFT_TOP, "hole")
    drawing.vertical_dimension(x, _SHAFT_TOP, _FLOOR, "shaft")
    drawing.text((x + 7, _SHAFT_TOP - 6), in_hub, "hole", "start", 12)
    drawing.text((x + 7, _SHAFT_TOP + 17), in_shaft, "shaft", "start", 12)
    drawing.text((x + 7, _FLOOR + 14), "DIN 6885-1", "faint", "start", 11)
    return x + 7 + max(text_width(in_hub, 12), text_width(in_shaft, 12))
