"""What all zero-line diagrams share: one true scale, its axis, the zero line and the zones."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from math import ceil, floor
from typing import Self

from django.utils.translation import gettext as _

from fits.diagrams.drawing import Colour, Drawing, text_width
from fits.iso286.classes import Feature
from fits.iso286.fit import Size
from fits.iso286.numbers import ZERO, number, signed

TICK_FONT = 11
LABEL_ROOM = 19  # the height that a label takes beside an edge
LABEL_PITCH = 18  # from one label to the next below it
ABOVE, BELOW = -5, 15  # from an edge to the baseline of its label
ROOMY_ZONE = 30  # the least height of a zone that a label may stand in
ZONE_COLOURS: dict[Feature | None, Colour] = {Feature.HOLE: "hole", Feature.SHAFT: "shaft", None: "ink"}


@dataclass(frozen=True)
class Scale:
    """µm to y, with `high_um` at `top` and `low_um` at `bottom`."""

    high_um: Decimal
    low_um: Decimal
    top: float
    bottom: float

    @classmethod
    def spanning(cls, values_um: Iterable[Decimal], top: float, bottom: float) -> Self:
        """A scale for these values and the zero line."""
        values = [ZERO, *values_um]
        return cls(max(values), min(values), top, bottom)

    @classmethod
    def for_labelled(cls, sizes: Sequence[Size], top: float, bottom: float, *more_um: Decimal) -> Self:
        """A scale for zones with labels at their edges, drawn in where two labels need room on one side."""
        edges_um = [edge_um for size in sizes for edge_um in (size.upper_um, size.lower_um)]
        scale = cls.spanning([*edges_um, *more_um], top, bottom)
        for _side in range(2):  # making room on one side can crowd a zone on the other
            baselines = [y for size in sizes for y in scale.label_baselines(size)]
            if min(baselines) < top + ABOVE - 1:
                scale = replace(scale, top=top + LABEL_PITCH)
            if max(baselines) > bottom + BELOW + 1:
                scale = replace(scale, bottom=bottom - LABEL_PITCH)
        return scale

    def label_baselines(self, size: Size) -> tuple[float, float]:
        """Above and below the zone. A label with no room before the zero line goes into the zone, or beyond it."""
        top, bottom, zero = self.y(size.upper_um), self.y(size.lower_um), self.y(ZERO)
        upper, lower, roomy = top + ABOVE, bottom + BELOW, bottom - top >= ROOMY_ZONE
        if size.lower_um > 0 and zero - bottom < LABEL_ROOM:
            return (upper, bottom + ABOVE) if roomy else (upper - LABEL_PITCH, upper)
        if size.upper_um < 0 and top - zero < LABEL_ROOM:
            return (top + BELOW, lower) if roomy else (lower, lower + LABEL_PITCH)
        return upper, lower

    def y(self, value_um: Decimal) -> float:
        share = float(self.high_um - value_um) / float(self.high_um - self.low_um)
        return self.top + share * (self.bottom - self.top)

    def ticks_um(self) -> list[Decimal]:
        """Round values at least 28 px apart."""
        least_um = (self.high_um - self.low_um) * 28 / int(self.bottom - self.top)
        decade = Decimal(1).scaleb(least_um.adjusted())
        step_um = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= least_um)
        return [step_um * count for count in range(ceil(self.low_um / step_um), floor(self.high_um / step_um) + 1)]


def draw_axis(drawing: Drawing, scale: Scale) -> float:
    """The µm axis along the left edge. Returns its x."""
    ticks = [(scale.y(value_um), signed(value_um)) for value_um in scale.ticks_um()]
    x = ceil(max(text_width(label, TICK_FONT) for _y, label in [*ticks, (0, "µm")])) + 9
    drawing.line((x, scale.top - 16), (x, scale.bottom + 10), "faint")
    drawing.arrowhead((x, scale.top - 22), (0, -1), "faint")
    drawing.text((x - 7, scale.top - 15), "µm", "faint", "end", TICK_FONT)
    for y, label in ticks:
        drawing.line((x - 4, y), (x, y), "faint")
        drawing.text((x - 7, y + 4), label, "faint", "end", TICK_FONT)
    return x


def draw_zero_line(drawing: Drawing, scale: Scale, left: float, right: float, nominal_mm: Decimal) -> float:
    """The zero line, with its name and the nominal size beyond `right`. Returns the x where they end."""
    name, nominal = _("zero line"), f"{number(nominal_mm)} mm"
    end = right + max(text_width(name, TICK_FONT), text_width(nominal, 12, bold=True)) + 4
    y = scale.y(ZERO)
    drawing.line((left, y), (end, y), width=1.6, data={"zero-line": ""})
    drawing.text((end, y - 6), name, "faint", "end", TICK_FONT)
    drawing.text((end, y + 15), nominal, "ink", "end", 12, bold=True)
    return end


def draw_zone(drawing: Drawing, scale: Scale, size: Size, left: float, width: float, dashed: bool = False) -> None:
    """Holes and shafts are hatched in opposite directions, so that they differ without colour too."""
    top = scale.y(size.upper_um)
    height = scale.y(size.lower_um) - top
    colour = ZONE_COLOURS[size.feature]
    drawing.rect((left, top), width, height, colour, dashed=dashed, data={"zone": size.feature or "size"})
    if size.feature and not dashed:
        drawing.hatch((left, top), width, height, colour, rising=size.feature is Feature.HOLE)


def draw_edge_labels(drawing: Drawing, scale: Scale, size: Size, middle: float, labels: tuple[str, str]) -> None:
    """The upper edge's label and the lower one's, each on its own side of the zero line."""
    colour = ZONE_COLOURS[size.feature]
    top, bottom = scale.y(size.upper_um), scale.y(size.lower_um)
    for label, y in zip(labels, scale.label_baselines(size), strict=True):
        if top < y < bottom:
            left, right = middle - text_width(label) / 2 + 1, middle + text_width(label) / 2 - 1
            drawing.polygon([(left, y - 12), (right, y - 12), (right, y + 3), (left, y + 3)], "paper")
        drawing.text((middle, y), label, colour)
