"""The map of letters: every zone of one size and grade on one zero line."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Drawing
from fits.diagrams.plot import ABOVE, BELOW, ZONE_COLOURS, Scale, draw_axis, draw_zero_line, draw_zone
from fits.iso286 import callout
from fits.iso286.fit import Size
from fits.iso286.numbers import number, signed

TOP, BOTTOM = 36, 356
COLUMN = 28


def letters_diagram(sizes: Sequence[Size], address: Callable[[Size], str] | None = None) -> SafeString:
    """With `address`, the whole column of each zone is a link, since the zone itself may be a hairline."""
    scale = Scale.spanning([edge for size in sizes for edge in (size.upper_um, size.lower_um)], TOP, BOTTOM)
    drawing = Drawing()
    axis_x = draw_axis(drawing, scale)
    height = BOTTOM + 24
    sentences = []
    for index, size in enumerate(sizes):
        left, right = axis_x + 4 + COLUMN * index, axis_x + 4 + COLUMN * (index + 1)
        letter = size.tolerance_class.letter if size.tolerance_class else ""
        sentences.append(f"{size.tolerance_class}: {signed(size.upper_um)}/{signed(size.lower_um)} µm")
        with drawing.link(address(size), sentences[-1]) if address else nullcontext():
            column = [(left, 0), (right, 0), (right, height), (left, height)]
            drawing.polygon(column, ZONE_COLOURS[size.feature], 0.07 if letter in ("H", "h") else 0)
            draw_zone(drawing, scale, size, left + 4, COLUMN - 8)
            y = scale.y(size.upper_um) + ABOVE if size.middle_um >= 0 else scale.y(size.lower_um) + BELOW
            drawing.text((left + COLUMN / 2, y), letter, ZONE_COLOURS[size.feature])
    width = draw_zero_line(drawing, scale, axis_x, axis_x + 4 + COLUMN * len(sizes), sizes[0].nominal_mm)
    names = {"first": callout.tolerance(sizes[0]), "last": callout.tolerance(sizes[-1])}
    title = _("Zones %(first)s to %(last)s at %(size)s mm") % (names | {"size": number(sizes[0].nominal_mm)})
    return drawing.svg(width + 5, height, title, "; ".join(sentences))
