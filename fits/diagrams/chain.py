"""A dimension chain as a loop of arrows, one to a row: widening links run right, narrowing ones back left."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Colour, Drawing, text_width
from fits.iso286 import callout
from fits.iso286.chain import NARROWS, WIDENS, Link

MARGIN = 8
ROW = 34
LEAST_ARROW = 14
LEAST_GAP = 36


def chain_diagram(links: Sequence[Link], closing_label: str, unknown: str = "", reveal: bool = True) -> SafeString:
    """The link named `unknown` stands out, and without `reveal` its size is a question mark."""
    widening, narrowing = ([link for link in links if link.direction == way] for way in (WIDENS, NARROWS))
    ordered = widening + narrowing
    labels = [
        f"{link.name} = {callout.designation(link.size) if reveal or link.name != unknown else '?'}" for link in ordered
    ]
    note = _("not to scale")
    span = max(
        320.0,
        LEAST_ARROW * max(len(widening), len(narrowing)) + LEAST_GAP,
        *(text_width(label, bold=True) for label in (*labels, closing_label)),
    )
    out, back = _side_lengths(widening, narrowing, span)
    drawing = Drawing()
    start = x = MARGIN + span - out
    rows: list[tuple[float, float, str, Colour]] = []
    for link, label, run in zip(ordered, labels, _runs(widening, out) + _runs(narrowing, back), strict=True):
        rows.append((x, x + link.direction * run, label, "accent" if link.name == unknown else "ink"))
        x += link.direction * run
    rows.append((start, x, closing_label, "faint" if unknown else "accent"))

    bottom = ROW * len(rows)
    drawing.line((start, ROW - 5), (start, bottom + 5), "faint", 0.7)
    for y, (_tail, tip, _label, _colour) in zip(range(ROW, bottom, ROW), rows, strict=False):
        drawing.line((tip, y - 5), (tip, y + ROW + 5), "faint", 0.7)
    for y, (tail, tip, label, colour) in zip(range(ROW, bottom + 1, ROW), rows, strict=True):
        drawing.line((tail, y), (tip, y), colour, 1.6, dashed=y == bottom)
        drawing.arrowhead((tip, y), (tip - tail, 0), colour)
        _draw_label(drawing, ((tail + tip) / 2, y - 8), label, colour, span)
    drawing.text((MARGIN + span, bottom + 22), note, "faint", "end", 11)

    effects = {WIDENS: _("widens the gap"), NARROWS: _("narrows the gap")}
    sentences = [f"{label}: {effects[link.direction]}." for link, label in zip(ordered, labels, strict=True)]
    return drawing.svg(span + 2 * MARGIN, bottom + 28, _("Dimension chain"), " ".join([*sentences, closing_label]))


def _middle_mm(links: Sequence[Link]) -> Decimal:
    return sum((link.size.min_mm + link.size.max_mm for link in links), Decimal(0)) / 2


def _side_lengths(widening: Sequence[Link], narrowing: Sequence[Link], span: float) -> tuple[float, float]:
    """The px of each direction. The shorter side leaves a visible gap, and room for each of its arrows."""
    out_mm, back_mm = _middle_mm(widening), _middle_mm(narrowing)
    count = len(narrowing if out_mm >= back_mm else widening)
    shorter = span * float(min(out_mm, back_mm) / max(out_mm, back_mm))
    shorter = min(max(shorter, LEAST_ARROW * count), span - LEAST_GAP)
    return (span, shorter) if out_mm >= back_mm else (shorter, span)


def _runs(links: Sequence[Link], length: float) -> list[float]:
    spare, total_mm = length - LEAST_ARROW * len(links), _middle_mm(links)
    return [LEAST_ARROW + spare * float(_middle_mm([link]) / total_mm) for link in links]


def _draw_label(drawing: Drawing, at: tuple[float, float], label: str, colour: Colour, span: float) -> None:
    """Kept inside the frame."""
    bold = colour == "accent"
    half = text_width(label, bold=bold) / 2
    x = min(max(at[0], MARGIN + half), MARGIN + span - half)
    drawing.patched_text((x, at[1]), label, colour, bold)
