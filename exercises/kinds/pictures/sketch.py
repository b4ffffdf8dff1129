"""An assembly in section, with a dimension line for each link of its chain and a list of their sizes."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from math import copysign
from typing import NamedTuple

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from exercises.kinds.pictures.assemblies import Assembly, Piece
from fits.diagrams.drawing import ARROW_LENGTH, HATCH_PITCH, Colour, Drawing, Point, text_width

WIDTH, AXIS, HALF_HEIGHT = 300, 104, 64
ROW_PITCH, LINE_HEIGHT = 26, 19

Box = tuple[int, int, int, int]  # left, right, top, bottom


class Caption(NamedTuple):
    letter: str
    size: str  # what follows the letter in the list


def assembly_sketch(assembly: Assembly, captions: Sequence[Caption], gap: Caption) -> SafeString:
    """`captions` go with the spans. The links that narrow the gap are dimensioned first, those that widen it below."""
    drawing = Drawing()
    for piece in assembly.pieces:
        _draw_piece(drawing, piece)
    if assembly.round:
        for x in range(3, WIDTH - 16, 24):
            drawing.line((x, AXIS), (x + 15, AXIS), "faint", 0.6)
            drawing.line((x + 18.5, AXIS), (x + 20.5, AXIS), "faint", 0.6)

    rows = {-1: AXIS + HALF_HEIGHT + ROW_PITCH, 1: AXIS + HALF_HEIGHT + 2 * ROW_PITCH}
    for span, caption in zip(assembly.spans, captions, strict=True):
        _draw_dimension(drawing, assembly, (span.start, span.end), rows[span.direction], caption.letter, "ink")
    _draw_dimension(drawing, assembly, assembly.gap, AXIS - HALF_HEIGHT - 16, gap.letter, "bad")

    listed = [*sorted(zip(captions, (str(span.name) for span in assembly.spans), strict=True)), (gap, _("gap"))]
    lines = [(f"{caption.letter} = {caption.size}", name) for caption, name in listed]
    names_x = 14 + max(text_width(size) for size, _name in lines)
    y = rows[1] + 10
    for size, name in lines:
        y += LINE_HEIGHT
        drawing.text((6, y), size, anchor="start")
        drawing.text((names_x, y), name, "faint", "start", 12)
    width = max(WIDTH, names_x + max(text_width(name, 12) for _size, name in lines))
    return drawing.svg(width, y + 8, str(assembly.title), " ".join(f"{size}: {name}." for size, name in lines))


def _boxes(piece: Piece) -> list[Box]:
    return [
        box
        for left, right, inner, outer in piece.blocks
        for box in ((left, right, AXIS - outer, AXIS - inner), (left, right, AXIS + inner, AXIS + outer))
    ]


def _draw_piece(drawing: Drawing, piece: Piece) -> None:
    boxes = _boxes(piece)
    for left, right, top, bottom in boxes:
        drawing.polygon([(left, top), (right, top), (right, bottom), (left, bottom)], piece.colour, 0.1)
        if piece.rising is not None:
            for start, end in _hatching((left, right, top, bottom), piece.rising):
                drawing.line(start, end, piece.colour, 0.6)
    for start, end in _outline(boxes):
        drawing.line(start, end, piece.colour, 1.4)


def _hatching(box: Box, rising: bool) -> Iterator[tuple[Point, Point]]:
    """On one lattice for the whole sheet, so that the lines run on from one block of a piece into the next."""
    left, right, top, bottom = box
    slope = -1 if rising else 1
    intercepts = [y - slope * x for x, y in product((left, right), (top, bottom))]
    for intercept in range(min(intercepts) // HATCH_PITCH * HATCH_PITCH + HATCH_PITCH, max(intercepts), HATCH_PITCH):
        first, last = sorted(slope * (y - intercept) for y in (top, bottom))
        first, last = max(first, left), min(last, right)
        yield (first, intercept + slope * first), (last, intercept + slope * last)


def _outline(boxes: Sequence[Box]) -> Iterator[tuple[Point, Point]]:
    """The edges that have the piece on one side only."""

    def inside(x: float, y: float) -> bool:
        return any(left < x < right and top < y < bottom for left, right, top, bottom in boxes)

    xs, ys = sorted({x for box in boxes for x in box[:2]}), sorted({y for box in boxes for y in box[2:]})
    for x, (top, bottom) in product(xs, pairwise(ys)):
        if inside(x - 0.5, top + 0.5) != inside(x + 0.5, top + 0.5):
            yield (x, top), (x, bottom)
    for y, (left, right) in product(ys, pairwise(xs)):
        if inside(left + 0.5, y - 0.5) != inside(left + 0.5, y + 0.5):
            yield (left, y), (right, y)


def _draw_dimension(
    drawing: Drawing, assembly: Assembly, faces: tuple[int, int], y: int, letter: str, colour: Colour
) -> None:
    left, right = sorted(faces)
    side = copysign(1, y - AXIS)
    blocks = [block for piece in assembly.pieces for block in piece.blocks]
    for x in faces:
        reach = max(block.outer for block in blocks if x in (block.left, block.right))
        drawing.line((x, AXIS + side * reach), (x, y + side * 4), "faint" if colour == "ink" else colour, 0.6)
    room = right - left - 2 * ARROW_LENGTH - 2
    overhang = 0 if room >= 0 else ARROW_LENGTH + 8
    drawing.line((left - overhang, y), (right + overhang, y), colour)
    drawing.arrowhead((left, y), (-copysign(1, room), 0), colour)
    drawing.arrowhead((right, y), (copysign(1, room), 0), colour)
    drawing.text(((left + right) / 2, y - 6), letter, colour, bold=True)
