"""A size or a fit, not to scale, whose dimension arrows carry letters in place of their names."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Drawing, text_width
from fits.diagrams.plot import TICK_FONT, ZONE_COLOURS
from fits.iso286 import terms
from fits.iso286.classes import Feature

ZONE_WIDTH, MARGIN, WALL = 44, 6, 14
ZERO, BASE = "zero", "base"  # the levels besides `hole_upper` and its like

# Upper and lower edge in px above the zero line.
Zones = Mapping[Feature, Sequence[int]]


class Arrow(NamedTuple):
    label: str
    first: str  # the level at each end
    second: str


def lettered_diagram(zones: Zones, arrows: Sequence[Arrow]) -> SafeString:
    """One zone is drawn on its workpiece, with the far side as `BASE`; two zones stand either side of the arrows."""
    heights = {ZERO: 0} | {
        f"{feature}_{edge}": height
        for feature, edges in zones.items()
        for edge, height in zip(("upper", "lower"), edges, strict=True)
    }
    if len(zones) == 1:
        heights[BASE] = min(heights.values()) - 60
    ys = {level: 48 + max(heights.values()) - height for level, height in heights.items()}
    pitch = max(25, *(text_width(arrow.label, 12, bold=True) + 3 for arrow in arrows))
    xs = [MARGIN + ZONE_WIDTH + pitch * (index + 0.6) for index in range(len(arrows))]
    right = xs[-1] + pitch * 0.6
    drawing = Drawing()

    for (feature, _edges), left in zip(zones.items(), (MARGIN, right), strict=False):
        top, bottom, colour = ys[f"{feature}_upper"], ys[f"{feature}_lower"], ZONE_COLOURS[feature]
        drawing.text((left + ZONE_WIDTH / 2, 16), str(terms.FEATURES[feature]), colour, size=12)
        drawing.rect((left, top), ZONE_WIDTH, bottom - top, colour)
        drawing.hatch((left, top), ZONE_WIDTH, bottom - top, colour, rising=feature is Feature.HOLE)
        for y in (top, bottom):
            drawing.line((MARGIN + ZONE_WIDTH, y), (right, y), colour, 0.6)
        if BASE in ys:
            _draw_workpiece(drawing, feature, top, bottom, ys[BASE])
            drawing.line((MARGIN, ys[BASE]), (right, ys[BASE]), "faint", 0.7)
    name = _("zero line")
    width = right + max(ZONE_WIDTH, text_width(name, TICK_FONT)) + MARGIN
    drawing.line((2, ys[ZERO]), (width - 2, ys[ZERO]), width=1.6, data={"zero-line": ""})
    # The name goes on the side of the line that the second zone leaves free.
    drawing.text((right + 2, ys[ZERO] + (-5 if heights.get("shaft_upper", 0) < 0 else 14)), name, "faint", "start", 11)
    for arrow, x in zip(arrows, xs, strict=True):
        drawing.text((x, 16), arrow.label, size=12, bold=True)
        drawing.line((x, 22), (x, min(ys[arrow.first], ys[arrow.second])), "faint", 0.5, dashed=True)
        drawing.vertical_dimension(x, ys[arrow.first], ys[arrow.second])
    return drawing.svg(width, max(ys.values()) + WALL + 8, _("Diagram with marked dimensions"), _describe(ys, arrows))


def _draw_workpiece(drawing: Drawing, feature: Feature, top: float, bottom: float, base: float) -> None:
    blocks = [(top - WALL, WALL), (base, WALL)] if feature is Feature.HOLE else [(bottom, base - bottom)]
    for y, height in blocks:
        drawing.rect((MARGIN, y), ZONE_WIDTH, height, "faint", 0.25)


def _describe(ys: Mapping[str, int], arrows: Sequence[Arrow]) -> str:
    names = {
        ZERO: _("zero line"),
        BASE: _("far side of the part"),
        "hole_upper": _("top of the hole’s zone"),
        "hole_lower": _("bottom of the hole’s zone"),
        "shaft_upper": _("top of the shaft’s zone"),
        "shaft_lower": _("bottom of the shaft’s zone"),
    }
    return " ".join(f"{arrow.label}: {names[arrow.first]} – {names[arrow.second]}." for arrow in arrows)
