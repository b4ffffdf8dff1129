"""Fits as bars on one axis of clearance, with interference to the left of zero."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Colour, Drawing, text_width
from fits.iso286 import terms
from fits.iso286.fit import Extreme, Fit
from fits.iso286.numbers import ZERO, number, signed
from fits.iso286.recommended import fit_name
from fits.iso286.selection import Wanted

TOP, ROW, BAR = 26, 38, 12
PLOT_WIDTH = 250
LABEL_FONT = 12


def extremes_text(extremes: Sequence[Extreme]) -> str:
    return ", ".join(f"{terms.extreme_symbol(name)} = {number(value_um)} µm" for name, value_um in extremes)


def ranges_diagram(fits: Sequence[Fit], wanted: Wanted) -> SafeString:
    """Each fit against the wanted band; one that leaves the band is drawn dashed."""
    rows: list[tuple[str, Fit | Wanted]] = [(_("wanted"), wanted), *((fit_name(fit), fit) for fit in fits)]
    ends_um = [ZERO, *(end for _name, row in rows for end in (row.min_clearance_um, row.max_clearance_um))]
    low_um, high_um = min(ends_um), max(ends_um)
    left = max(text_width(name, bold=True) for name, _row in rows) + 14
    labels = [f"{signed(row.min_clearance_um)} … {signed(row.max_clearance_um)} µm" for _name, row in rows]
    plot_width = max(PLOT_WIDTH, *(text_width(label, LABEL_FONT) for label in labels))

    def x(value_um: Decimal) -> float:
        return left + plot_width * float((value_um - low_um) / (high_um - low_um))

    drawing = Drawing()
    bottom, right = TOP + ROW * len(rows) + 4, left + plot_width
    band = x(wanted.min_clearance_um), x(wanted.max_clearance_um)
    drawing.polygon([(band[0], TOP), (band[1], TOP), (band[1], bottom), (band[0], bottom)], "accent", 0.1)
    drawing.line((left, bottom), (right, bottom), "faint")
    drawing.line((x(ZERO), bottom - 4), (x(ZERO), bottom + 5), width=1.6)
    drawing.text((x(ZERO), bottom + 18), "0")
    if low_um < 0:
        drawing.text((left, TOP - 9), "← " + _("interference"), "faint", "start", LABEL_FONT)
    if high_um > 0:
        drawing.text((right, TOP - 9), _("clearance") + " →", "faint", "end", LABEL_FONT)
    for index, ((name, row), label) in enumerate(zip(rows, labels, strict=True)):
        y = TOP + ROW * (index + 1) - BAR - 4
        colour: Colour = "accent" if isinstance(row, Wanted) else "ink" if wanted.holds(row) else "bad"
        start, end = x(row.min_clearance_um), x(row.max_clearance_um)
        drawing.line((x(ZERO), y - 3), (x(ZERO), y + BAR + 3), width=1.6)
        drawing.rect((start, y), end - start, BAR, colour, 0.25, dashed=colour == "bad")
        drawing.text((2, y + BAR - 1), name, colour, "start", bold=True)
        half = text_width(label, LABEL_FONT) / 2
        drawing.text((min(max((start + end) / 2, left + half), right - half), y - 6), label, colour, size=LABEL_FONT)
    description = " ".join(f"{name}: {extremes_text(row.extremes)}." for name, row in rows)
    return drawing.svg(right + 8, bottom + 24, _("Fits against the wanted range"), description)
