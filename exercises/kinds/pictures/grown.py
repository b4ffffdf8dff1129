"""A length at 20 °C above the same length at another temperature, with the change drawn far larger than it is."""

from decimal import Decimal

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Drawing
from fits.iso286.numbers import limit, number, signed, um_to_mm
from fits.iso286.thermal import REFERENCE_C

WIDTH, LEFT, LENGTH, CHANGE, THICKNESS = 300, 8, 220, 30, 24


def grown_diagram(nominal_mm: Decimal, temperature_c: Decimal, change_um: Decimal) -> SafeString:
    drawing = Drawing()
    end = LEFT + LENGTH
    new_end = end + (CHANGE if change_um > 0 else -CHANGE)
    labels = [
        f"{celsius(REFERENCE_C)}: {limit(nominal_mm)} mm",
        f"{celsius(temperature_c)}: {limit(nominal_mm + um_to_mm(change_um))} mm",
    ]
    for label, top, right in zip(labels, (24, 78), (end, new_end), strict=True):
        drawing.text((LEFT, top - 7), label, anchor="start")
        drawing.rect((LEFT, top), right - LEFT, THICKNESS, "shaft")
    for x, top in ((end, 24), (new_end, 78)):
        drawing.line((x, top + THICKNESS), (x, 124), "faint", 0.7)
    drawing.line((end, 118), (new_end, 118))
    drawing.arrowhead((new_end, 118), (new_end - end, 0))
    change = f"Δd = {signed(change_um)} µm"
    drawing.text((max(end, new_end), 142), change, anchor="end", bold=True)
    drawing.text((LEFT, 122), _("not to scale"), "faint", "start", 11)
    return drawing.svg(WIDTH, 152, _("Change of size"), "; ".join([*labels, change]))


def celsius(temperature_c: Decimal) -> str:
    return f"{number(temperature_c)}\u00a0°C"
