"""The bell curve of a fit's clearance, cut at zero."""

from math import exp

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Colour, Drawing, Point, text_width
from fits.iso286.numbers import number, signed
from fits.iso286.probability import Scatter, percent

WIDTH, MARGIN = 340, 8
PEAK, BASE = 50, 150
REACH = 4  # standard deviations drawn to each side of the mean
STEPS = 64


def scatter_diagram(scatter: Scatter) -> SafeString:
    zero = -float(scatter.z)  # everything here is in standard deviations from the mean
    drawing = Drawing()
    cut = min(max(zero, -REACH), REACH)
    sides: list[tuple[float, float, Colour]] = [(-REACH, cut, "shaft"), (cut, REACH, "hole")]
    for start, end, colour in sides:
        if start < end:
            drawing.polygon([(_x(start), BASE), *_curve(start, end), (_x(end), BASE)], colour, 0.25)
    drawing.polyline(_curve(-REACH, REACH), width=1.6)
    drawing.line((MARGIN, BASE), (WIDTH - MARGIN, BASE), "faint")
    drawing.line((_x(0), PEAK), (_x(0), BASE), "faint", dashed=True)
    if cut == zero:
        drawing.line((_x(zero), PEAK - 6), (_x(zero), BASE + 4), width=1.6)
        drawing.text((_x(zero), BASE + 17), "0")
    middle = _("mean %(mean)s µm, σ = %(sigma)s µm")
    middle %= {"mean": signed(scatter.mean_um), "sigma": number(scatter.sigma_um)}
    drawing.text((WIDTH / 2, BASE + 35), middle, "faint", size=min(12, 12 * WIDTH / text_width(middle, 12)))

    names = _("interference"), _("clearance")
    shares = percent(scatter.interference_percent), percent(scatter.clearance_percent)
    drawing.text((MARGIN, 15), names[0], "shaft", "start")
    drawing.text((MARGIN, 34), shares[0], "shaft", "start", bold=True)
    drawing.text((WIDTH - MARGIN, 15), names[1], "hole", "end")
    drawing.text((WIDTH - MARGIN, 34), shares[1], "hole", "end", bold=True)
    description = f"{names[0]} {shares[0]}, {names[1]} {shares[1]}; {middle}"
    return drawing.svg(WIDTH, BASE + 42, _("Scatter of the clearance"), description)


def _x(deviations: float) -> float:
    return WIDTH / 2 + deviations * (WIDTH / 2 - MARGIN) / REACH


def _curve(start: float, end: float) -> list[Point]:
    places = (start + (end - start) * step / STEPS for step in range(STEPS + 1))
    return [(_x(place), BASE - (BASE - PEAK) * exp(-place * place / 2)) for place in places]
