"""The zero-line diagram of a size or a fit.

Labels cannot collide, because each has a place of its own: the axis, each zone and the name of the zero line get
columns as wide as their text, and the dimensions are named in a footer under their arrows.
"""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Drawing, text_width
from fits.diagrams.plot import ZONE_COLOURS, Scale, draw_axis, draw_edge_labels, draw_zero_line, draw_zone
from fits.iso286 import callout, terms
from fits.iso286.fit import Fit, Size, is_loosest, sizes_of
from fits.iso286.numbers import number, signed

TOP, BOTTOM = 46, 186
FOOTER = BOTTOM + 40
ARROW_PITCH = 17
NAME_FONT = 12


class Dimension(NamedTuple):
    name: str
    value: str
    first_um: Decimal  # an edge of the first zone
    second_um: Decimal  # an edge of the last zone

    @property
    def label_width(self) -> float:
        return max(text_width(self.name, NAME_FONT), text_width(self.value, bold=True))


def zero_line_diagram(subject: Size | Fit, dimensions: bool = True, headings: Sequence[str] = ()) -> SafeString:
    """Without `dimensions`, neither the picture nor its description names the extremes, the tolerance or the kind.

    `headings` name the zones where the parts are not called a hole and a shaft.
    """
    sizes = sizes_of(subject)
    headings = headings or [terms.heading(size) for size in sizes]
    arrows = _dimensions(subject) if dimensions else []
    scale = Scale.for_labelled(sizes, TOP, BOTTOM)
    drawing = Drawing()
    axis_x = draw_axis(drawing, scale)

    # The first footer label runs leftwards from its arrow, and must not leave the frame.
    least_right = arrows[0].label_width - ARROW_PITCH if arrows else 0
    first_right = _draw_column(drawing, scale, sizes[0], headings[0], axis_x + 8, least_right)
    right = second_left = first_right + ARROW_PITCH * (len(sizes) + 1)
    if len(sizes) == 2:
        right = _draw_column(drawing, scale, sizes[1], headings[1], second_left, 0)
    width = draw_zero_line(drawing, scale, axis_x, right, subject.nominal_mm)

    for index, arrow in enumerate(arrows):
        x = first_right + ARROW_PITCH * (index + 1)
        _draw_dimension(drawing, scale, arrow, x, (first_right, second_left if len(sizes) == 2 else first_right))
        label_x = x + (-4 if index else 4)
        drawing.text((label_x, FOOTER), arrow.name, "faint", "start" if index else "end", NAME_FONT)
        drawing.text((label_x, FOOTER + 18), arrow.value, "ink", "start" if index else "end", bold=True)
        width = max(width, label_x + arrow.label_width if index else 0)

    title = _("Tolerance zones of %(name)s") % {"name": callout.designation(subject)}
    height = FOOTER + 25 if arrows else BOTTOM + 24
    return drawing.svg(width + 5, height, title, _describe(subject, headings, arrows))


def _edge_labels(size: Size) -> tuple[str, str]:
    symbols = terms.symbols(size.feature)
    return f"{symbols.upper} = {signed(size.upper_um)}", f"{symbols.lower} = {signed(size.lower_um)}"


def _draw_column(drawing: Drawing, scale: Scale, size: Size, heading: str, left: float, least_right: float) -> float:
    """A zone under its heading. Returns its right edge."""
    labels = _edge_labels(size)
    width = round(max(64, least_right - left, text_width(heading, bold=True), *map(text_width, labels)))
    drawing.text((left + width / 2, 16), heading, ZONE_COLOURS[size.feature], bold=True)
    draw_zone(drawing, scale, size, left, width)
    draw_edge_labels(drawing, scale, size, left + width / 2, labels)
    return left + width


def _dimensions(subject: Size | Fit) -> list[Dimension]:
    if isinstance(subject, Size):
        value = f"{terms.symbols(subject.feature).tolerance} = {number(subject.tolerance_um)} µm"
        return [Dimension(str(terms.QUANTITIES["tolerance"]), value, subject.upper_um, subject.lower_um)]
    hole, shaft = subject.hole, subject.shaft
    loosest, tightest = (hole.upper_um, shaft.lower_um), (hole.lower_um, shaft.upper_um)
    return [
        Dimension(
            str(terms.QUANTITIES[name]),
            f"{terms.extreme_symbol(name)} = {number(value_um)} µm",
            *(loosest if is_loosest(name) else tightest),
        )
        for name, value_um in subject.extremes
    ]


def _draw_dimension(drawing: Drawing, scale: Scale, arrow: Dimension, x: float, edges: tuple[float, float]) -> None:
    ys = scale.y(arrow.first_um), scale.y(arrow.second_um)
    for edge_x, y in zip(edges, ys, strict=True):
        drawing.line((edge_x, y), (x + (4 if edge_x < x else -4), y), "faint", 0.7)
    drawing.line((x, max(ys)), (x, FOOTER - 13), "faint", 0.6, dashed=True)
    drawing.vertical_dimension(x, *ys)


def _describe(subject: Size | Fit, headings: Sequence[str], arrows: list[Dimension]) -> str:
    zones = zip(headings, sizes_of(subject), strict=True)
    sentences = [f"{heading}: {' µm, '.join(_edge_labels(size))} µm." for heading, size in zones]
    if arrows and isinstance(subject, Fit):
        sentences.append(f"{terms.FIT_KINDS[subject.kind]}.")
    sentences += [f"{arrow.name} {arrow.value}." for arrow in arrows]
    return " ".join(sentence[0].upper() + sentence[1:] for sentence in sentences)
