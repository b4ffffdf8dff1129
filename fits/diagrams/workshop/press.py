"""A press fit seen along its axis: on the left a section, and on the right the stresses along the radius."""

from decimal import Decimal
from typing import NamedTuple

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Colour, Drawing, Point, arc, text_width
from fits.iso286.numbers import number
from fits.workshop.measures import rounded
from fits.workshop.press import Joint, PressFit

_RADIUS = 92
_X, _Y = _RADIUS + 4, _RADIUS + 40
_LABEL_X = _X + _RADIUS + 14
_LABEL_PITCH = 38
_NAME_FONT = 11
_SAMPLES = 24


class _Wall(NamedTuple):
    """The hub or the shaft. By Lamé its hoop stress is mean + swing / r², and its radial one mean − swing / r²."""

    inner_px: float
    outer_px: float
    ratio: float  # the true inner radius over the outer one, which counts as r = 1
    mean_mpa: float
    swing_mpa: float


class _Label(NamedTuple):
    point: Point
    name: str
    value: str
    colour: Colour


def section_diagram(found: PressFit, heading: str = "") -> SafeString:
    """At the greatest interference. Tension is drawn upwards."""
    hub, shaft = _walls(found)
    drawing = Drawing()
    heading = heading or _("Stresses in the tightest pair")
    drawing.text((4, 15), heading, anchor="start", bold=True)
    _draw_section(drawing, hub, "hole")
    _draw_section(drawing, shaft, "shaft")
    drawing.line((_X, _Y - _RADIUS - 6), (_X, _Y + _RADIUS + 6), "faint", 0.7, dashed=True)
    drawing.line((_X, _Y), (_X + _RADIUS + 6, _Y), width=1.2)

    peak_mpa = float(max(found.hub_hoop_mpa, -found.shaft_hoop_mpa))
    px_per_mpa = (_RADIUS - 4) / peak_mpa if peak_mpa else 0
    hub_hoop, hub_radial = _draw_stresses(drawing, hub, px_per_mpa, "hole")
    shaft_hoop, _shaft_radial = _draw_stresses(drawing, shaft, px_per_mpa, "shaft")
    labels = [
        _Label(hub_hoop, _("hoop, in the hub"), _stress("σt", found.hub_hoop_mpa), "hole"),
        _Label(hub_radial, _("radial, at the joint"), _stress("σr", -found.max_pressure_mpa), "ink"),
        _Label(shaft_hoop, _("hoop, in the shaft"), _stress("σt", found.shaft_hoop_mpa), "shaft"),
    ]
    right = _draw_labels(drawing, labels)

    footer = _Y + _RADIUS + 24
    sizes = _sizes(found.joint)
    drawing.text((4, footer), sizes[0], "hole", "start")
    drawing.text((4, footer + 18), sizes[1], "shaft", "start")
    right = max(right, 4 + text_width(heading, bold=True), *(4 + text_width(size) for size in sizes))
    description = " ".join(f"{label.name.capitalize()}: {label.value}." for label in labels)
    return drawing.svg(right + 4, footer + 26, heading, description)


def _walls(found: PressFit) -> tuple[_Wall, _Wall]:
    """A very thin or very thick wall is drawn less so, to stay visible."""
    hub_ratio, shaft_ratio = float(found.joint.hub_ratio), float(found.joint.shaft_ratio)
    joint_px = _RADIUS * min(max(hub_ratio, 0.3), 0.85)
    bore_px = joint_px * min(max(shaft_ratio, 0.15), 0.85) if shaft_ratio else 0
    in_hub_mpa = float(found.max_pressure_mpa) * hub_ratio**2 / (1 - hub_ratio**2)
    in_shaft_mpa = -float(found.max_pressure_mpa) / (1 - shaft_ratio**2)
    hub = _Wall(joint_px, _RADIUS, hub_ratio, in_hub_mpa, in_hub_mpa)
    return hub, _Wall(bore_px, joint_px, shaft_ratio, in_shaft_mpa, in_shaft_mpa * shaft_ratio**2)


def _draw_section(drawing: Drawing, wall: _Wall, colour: Colour) -> None:
    left_half = arc((_X, _Y), wall.outer_px, 90, 270) + arc((_X, _Y), wall.inner_px, 270, 90)
    drawing.section([left_half], colour, rising=colour == "hole")
    for radius in (wall.inner_px, wall.outer_px):
        drawing.polyline(arc((_X, _Y), radius, -90, 90), "faint", 0.7)


def _draw_stresses(drawing: Drawing, wall: _Wall, px_per_mpa: float, colour: Colour) -> tuple[Point, Point]:
    """Returns where the hoop curve and the radial one start, at the wall's inner side."""
    hoop, radial = [], []
    for step in range(_SAMPLES + 1):
        x = _X + wall.inner_px + (wall.outer_px - wall.inner_px) * step / _SAMPLES
        radius = wall.ratio + (1 - wall.ratio) * step / _SAMPLES
        swing_mpa = wall.swing_mpa / radius**2 if radius else 0
        hoop.append((x, _Y - (wall.mean_mpa + swing_mpa) * px_per_mpa))
        radial.append((x, _Y - (wall.mean_mpa - swing_mpa) * px_per_mpa))
    drawing.polygon([(hoop[0][0], _Y), *hoop, (hoop[-1][0], _Y)], colour, 0.25)
    drawing.polyline(hoop, colour, 2)
    drawing.polyline(radial, "ink", 1.6, dashed=True)
    return hoop[0], radial[0]


def _draw_labels(drawing: Drawing, labels: list[_Label]) -> float:
    """From the top down, each as near its point as the one above allows. Returns their right edge."""
    y, right = 0.0, 0.0
    for index, label in enumerate(labels):
        lowest = _Y + _RADIUS - _LABEL_PITCH * (len(labels) - 1 - index) - 10
        y = min(max(label.point[1], y + _LABEL_PITCH), lowest)
        drawing.line(label.point, (_LABEL_X - 3, y), "faint", 0.6)
        drawing.text((_LABEL_X, y - 4), label.name, "faint", "start", _NAME_FONT)
        drawing.text((_LABEL_X, y + 13), label.value, label.colour, "start", bold=True)
        right = max(right, text_width(label.name, _NAME_FONT), text_width(label.value, bold=True))
    return _LABEL_X + right


def _stress(symbol: str, value_mpa: Decimal) -> str:
    return f"{symbol} = {number(rounded(value_mpa))} MPa"


def _sizes(joint: Joint) -> tuple[str, str]:
    diameter = number(joint.diameter_mm)
    hub = _("hub Ø%(outer)s, bore Ø%(bore)s") % {"outer": number(joint.hub_outer_mm), "bore": diameter}
    if joint.shaft_bore_mm:
        return hub, _("shaft Ø%(outer)s, bore Ø%(bore)s") % {"outer": diameter, "bore": number(joint.shaft_bore_mm)}
    return hub, _("solid shaft Ø%(outer)s") % {"outer": diameter}
