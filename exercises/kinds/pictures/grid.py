"""Squared paper with a zero line, on which a student draws a fit. `static/js/draw-fit.js` makes it interactive."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Drawing, text_width
from fits.diagrams.plot import TICK_FONT, ZONE_COLOURS, Scale, draw_axis, draw_zone
from fits.iso286 import terms
from fits.iso286.classes import Feature
from fits.iso286.fit import Fit, Size
from fits.iso286.numbers import ZERO, number, signed

WIDTH, TOP, BOTTOM = 310, 56, 376
HEIGHT = BOTTOM + 36
ZONE_WIDTH = 72
ZONE_LEFTS = {Feature.HOLE: 66, Feature.SHAFT: 164}
OVERHANG = 8  # a student's zone is wider than the right one under it, so that both show


def empty_grid(nominal_mm: Decimal, reach_um: Decimal) -> SafeString:
    """From −`reach_um` to +`reach_um`, so that it does not tell on which side the zones lie."""
    return drawn_grid(nominal_mm, reach_um, {})


def drawn_grid(
    nominal_mm: Decimal, reach_um: Decimal, own: Mapping[Feature, Size], right: Fit | None = None
) -> SafeString:
    """The student's zones; dashed over the right ones, when those are given."""
    scale = Scale(reach_um, -reach_um, TOP, BOTTOM)
    drawing = Drawing()
    _draw_paper(drawing, scale, nominal_mm)
    sentences = [_("A zero line and a scale from −%(reach)s to +%(reach)s µm.") % {"reach": number(reach_um)}]
    if right:
        for feature, size in ((Feature.HOLE, right.hole), (Feature.SHAFT, right.shaft)):
            draw_zone(drawing, scale, size, ZONE_LEFTS[feature], ZONE_WIDTH)
            sentences.append(_("Right: %(edges)s.") % {"edges": ", ".join(_labels(size))})
        drawing.text((WIDTH / 2, HEIGHT + 8), _("hatched: right, dashed: as answered"), "faint", size=12)

    # The script reads the scale from this line, and replaces everything after it.
    measures = {"reach": f"{reach_um:f}", "zone-width": str(ZONE_WIDTH), "overhang": str(OVERHANG if right else 0)}
    lefts = {f"{feature}-left": str(left) for feature, left in ZONE_LEFTS.items()}
    drawing.line((0, TOP), (0, BOTTOM), width=0, data=measures | lefts)
    for feature, size in own.items():
        _draw_own_zone(drawing, scale, size, ZONE_LEFTS[feature], over_right=bool(right))
        sentences.append(_("Drawn: %(edges)s.") % {"edges": ", ".join(_labels(size))})
    return drawing.svg(WIDTH, HEIGHT + (16 if right else 0), _("Grid for the tolerance zones"), " ".join(sentences))


def _draw_paper(drawing: Drawing, scale: Scale, nominal_mm: Decimal) -> None:
    axis_x = draw_axis(drawing, scale)
    right = WIDTH - 2
    name, nominal = _("zero line"), f"{number(nominal_mm)} mm"
    name_left = right - max(text_width(name, TICK_FONT), text_width(nominal, 12, bold=True))
    ticks_um = scale.ticks_um()
    tick_um = ticks_um[1] - ticks_um[0]
    step_um = tick_um / (5 if tick_um.normalize().as_tuple().digits == (5,) else 2)
    steps = int(scale.high_um / step_um)
    for value_um in (step_um * count for count in range(-steps, steps + 1) if count):
        y = scale.y(value_um)
        end = name_left if abs(y - scale.y(ZERO)) < 20 else right
        drawing.line((axis_x, y), (end, y), "faint", 0.2 if value_um % tick_um else 0.5)
    y = scale.y(ZERO)
    drawing.line((axis_x, y), (right, y), width=1.6, data={"zero-line": ""})
    drawing.text((right, y - 6), name, "faint", "end", TICK_FONT)
    drawing.text((right, y + 15), nominal, "ink", "end", 12, bold=True)
    for feature, left in ZONE_LEFTS.items():
        drawing.text((left + ZONE_WIDTH / 2, 16), str(terms.FEATURES[feature]), ZONE_COLOURS[feature], bold=True)


def _draw_own_zone(drawing: Drawing, scale: Scale, size: Size, left: int, over_right: bool) -> None:
    """Whatever was typed: edges in either order, and beyond the scale."""
    lower_um, upper_um = sorted(min(max(edge, scale.low_um), scale.high_um) for edge in (size.lower_um, size.upper_um))
    shown = replace(size, upper_um=upper_um, lower_um=lower_um)
    if over_right:
        draw_zone(drawing, scale, shown, left - OVERHANG, ZONE_WIDTH + 2 * OVERHANG, dashed=True)
    else:
        draw_zone(drawing, scale, shown, left, ZONE_WIDTH)


def _labels(size: Size) -> tuple[str, str]:
    symbols = terms.symbols(size.feature)
    return f"{symbols.upper} = {signed(size.upper_um)}", f"{symbols.lower} = {signed(size.lower_um)}"
