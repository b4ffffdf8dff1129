"""A part with the length, the broken edge or the angle that a general tolerance applies to."""

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Drawing, arc
from fits.iso286.numbers import number
from fits.workshop.general import General, Subject

_WIDTH, _HEIGHT = 330, 150
_LEFT, _RIGHT, _TOP, _BOTTOM = 50, 280, 56, 116  # of the part


def general_diagram(found: General) -> SafeString:
    drawing = Drawing()
    label = f"{number(found.size_mm)} {found.printed}"
    if found.subject is Subject.LENGTH:
        _draw_length(drawing, label)
    elif found.subject is Subject.EDGE:
        _draw_edge(drawing, label)
    else:
        label = _("shorter leg %(size)s mm") % {"size": number(found.size_mm)}
        _draw_angle(drawing, label, f"α {found.printed}")
        label += f": {found.printed}"
    title = f"ISO 2768-{found.accuracy}"
    drawing.text((_WIDTH - 4, _HEIGHT - 6), title, "faint", "end", 11)
    return drawing.svg(_WIDTH, _HEIGHT, title, label)


def _draw_dimension(drawing: Drawing, left: float, right: float, down_to: tuple[float, float]) -> None:
    y = _TOP - 22
    drawing.line((left, down_to[0]), (left, y - 4), "faint", 0.7)
    drawing.line((right, down_to[1]), (right, y - 4), "faint", 0.7)
    drawing.horizontal_dimension(y, left, right, "accent")


def _draw_length(drawing: Drawing, label: str) -> None:
    drawing.section([[(_LEFT, _TOP), (_RIGHT, _TOP), (_RIGHT, _BOTTOM), (_LEFT, _BOTTOM)]], "faint", rising=True)
    _draw_dimension(drawing, _LEFT, _RIGHT, (_TOP, _TOP))
    drawing.text((_WIDTH / 2, _TOP - 32), label, "accent", bold=True)


def _draw_edge(drawing: Drawing, label: str) -> None:
    """A radius on the left, and a chamfer on the right."""
    size = 32
    chamfer = [(_RIGHT - size, _TOP), (_RIGHT, _TOP + size)]
    radius = arc((_LEFT + size, _TOP + size), size, 180, 90)
    drawing.section([[*radius, *chamfer, (_RIGHT, _BOTTOM), (_LEFT, _BOTTOM)]], "faint", rising=True)
    for edge in (radius, chamfer):
        drawing.polyline(edge, "accent", 2.5)
    _draw_dimension(drawing, _LEFT, _LEFT + size, (_TOP + size, _TOP))
    _draw_dimension(drawing, _RIGHT - size, _RIGHT, (_TOP, _TOP + size))
    drawing.text((_WIDTH / 2, _TOP - 32), label, "accent", bold=True)


def _draw_angle(drawing: Drawing, leg: str, tolerance: str) -> None:
    corner, opening = (_LEFT, _BOTTOM), 35
    leg_end = arc(corner, 140, 0, opening)[-1]
    drawing.line(corner, (_RIGHT, _BOTTOM), width=1.6)
    drawing.line(corner, leg_end, "accent", 2.5)
    drawing.text((leg_end[0], leg_end[1] - 10), leg, "accent")
    sweep = arc(corner, 100, 0, opening)
    drawing.polyline(sweep)
    for tip, before in ((sweep[0], sweep[1]), (sweep[-1], sweep[-2])):
        drawing.arrowhead(tip, (tip[0] - before[0], tip[1] - before[1]))
    drawing.text((_LEFT + 108, _BOTTOM - 26), tolerance, anchor="start", bold=True)
