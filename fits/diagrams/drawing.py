"""A sheet to draw on, in px with y downwards, and its SVG.

Colours are attributes, so a downloaded file needs no stylesheet; the page's dark mode overrides them by class.
Nothing has an id, so any number of drawings can share a page.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from html import escape
from math import ceil, copysign, cos, hypot, radians, sin
from typing import Literal

from django.utils.safestring import SafeString

from fits.diagrams import subscripts

Colour = Literal["ink", "faint", "hole", "shaft", "accent", "good", "bad", "paper"]
Anchor = Literal["start", "middle", "end"]
Point = tuple[float, float]

COLOURS: dict[Colour, str] = {
    "ink": "#1b1f24",
    "faint": "#5b6470",
    "hole": "#1559b7",
    "shaft": "#b04a00",
    "accent": "#0b6b63",
    "good": "#17692f",
    "bad": "#b3261e",
    "paper": "#ffffff",
}
FONT_SIZE = 13
HATCH_PITCH = 9
ARROW_LENGTH = 8
_GLYPH_WIDTHS = (
    dict.fromkeys(" .,:;/|ijlíIJ'", 0.33)
    | dict.fromkeys("()frtřť-", 0.42)
    | dict.fromkeys("ABCDEFGHKNOPQRSTUVXYZČÚŘŠŽØΔ", 0.76)
    | dict.fromkeys("+−±=<>≤≥×w", 0.84)
    | dict.fromkeys("mMW%…Ⓔ", 1.0)
)


def text_width(text: str, size: float = FONT_SIZE, bold: bool = False) -> float:
    """Room enough for the text in the widest of the usual sans-serif fonts."""
    return sum([_GLYPH_WIDTHS.get(character, 0.64) for character in text]) * size * (1.13 if bold else 1)


def arc(centre: Point, radius: float, start: float, end: float) -> list[Point]:
    """Points along a circle between two angles, in degrees anticlockwise from the right."""
    steps = ceil(abs(end - start) / 5)
    angles = [radians(start + (end - start) * step / steps) for step in range(steps + 1)]
    return [(centre[0] + radius * cos(angle), centre[1] - radius * sin(angle)) for angle in angles]


def _hatch_lines(outlines: Sequence[Sequence[Point]], rising: bool) -> list[tuple[Point, Point]]:
    """Along a line at 45°, x + y or x − y stays the same. Its crossings with the outlines pair up: in, then out."""
    slope = 1 if rising else -1
    crossings: dict[int, list[Point]] = {}
    for outline in outlines:
        for (x1, y1), (x2, y2) in zip(outline, [*outline[1:], outline[0]], strict=True):
            start, end = (x1 + slope * y1) / HATCH_PITCH, (x2 + slope * y2) / HATCH_PITCH
            for line in range(ceil(min(start, end)), ceil(max(start, end))):
                share = (line - start) / (end - start)
                crossings.setdefault(line, []).append((x1 + share * (x2 - x1), y1 + share * (y2 - y1)))
    lines: list[tuple[Point, Point]] = []
    for points in crossings.values():
        points.sort()
        lines += zip(points[::2], points[1::2], strict=True)
    return lines


def _data(data: Mapping[str, str] | None) -> str:
    return "".join(f' data-{name}="{escape(value)}"' for name, value in data.items()) if data else ""


class Drawing:
    def __init__(self) -> None:
        self._elements: list[str] = []

    def line(
        self,
        start: Point,
        end: Point,
        colour: Colour = "ink",
        width: float = 1,
        dashed: bool = False,
        data: Mapping[str, str] | None = None,
    ) -> None:
        self._elements.append(
            f'<line{_data(data)} x1="{start[0]:g}" y1="{start[1]:g}" x2="{end[0]:g}" y2="{end[1]:g}"'
            f"{self._stroke(colour, width, dashed)}/>"
        )

    def polyline(self, points: Sequence[Point], colour: Colour = "ink", width: float = 1, dashed: bool = False) -> None:
        self._elements.append(f'<polyline points="{self._points(points)}"{self._stroke(colour, width, dashed)}/>')

    def polygon(self, points: Sequence[Point], colour: Colour = "ink", opacity: float = 1) -> None:
        self._elements.append(
            f'<polygon points="{self._points(points)}" class="f-{colour}" fill="{COLOURS[colour]}"'
            f' fill-opacity="{opacity:g}"/>'
        )

    def rect(
        self,
        corner: Point,
        width: float,
        height: float,
        colour: Colour = "ink",
        opacity: float = 0.1,
        dashed: bool = False,
        data: Mapping[str, str] | None = None,
    ) -> None:
        """An outline, tinted with its own colour."""
        dashes = ' stroke-dasharray="4 3"' if dashed else ""
        self._elements.append(
            f'<rect{_data(data)} x="{corner[0]:g}" y="{corner[1]:g}" width="{width:g}" height="{height:g}"'
            f' class="s-{colour} f-{colour}" stroke="{COLOURS[colour]}" stroke-width="1.4"{dashes}'
            f' fill="{COLOURS[colour]}" fill-opacity="{opacity:g}"/>'
        )

    def hatch(self, corner: Point, width: float, height: float, colour: Colour, rising: bool) -> None:
        """Lines at 45° across a rectangle."""
        left, top = corner
        strokes = []
        for offset in range(HATCH_PITCH // 2, int(width + height), HATCH_PITCH):
            start = offset - height if offset > height else 0
            run = (offset if offset < width else width) - start
            x, slope = (left + start, run) if rising else (left + width - start, -run)
            strokes.append(f"M{x:.1f} {top + offset - start:.1f}l{slope:.1f} {-run:.1f}")
        self._elements.append(f'<path d="{"".join(strokes)}"{self._stroke(colour, 0.7, False)}/>')

    def section(self, outlines: Sequence[Sequence[Point]], colour: Colour, rising: bool) -> None:
        """A cut face of any shape, outlined and hatched. An outline inside another is an opening."""
        strokes = "".join(f"M{self._points(line)}" for line in _hatch_lines(outlines, rising))
        self._elements.append(f'<path d="{strokes}"{self._stroke(colour, 0.7, False)}/>')
        for outline in outlines:
            self.polyline([*outline, outline[0]], colour, 1.4)

    def text(
        self,
        at: Point,
        text: str,
        colour: Colour = "ink",
        anchor: Anchor = "middle",
        size: float = FONT_SIZE,
        bold: bool = False,
    ) -> None:
        """`at` is on the baseline."""
        weight = ' font-weight="bold"' if bold else ""
        self._elements.append(
            f'<text x="{at[0]:.1f}" y="{at[1]:.1f}" text-anchor="{anchor}" font-size="{size:g}"{weight}'
            f' class="f-{colour}" fill="{COLOURS[colour]}">{subscripts.in_svg(text)}</text>'
        )

    def patched_text(self, at: Point, text: str, colour: Colour = "ink", bold: bool = False) -> None:
        """Centred on a patch of paper, so that no line strikes it out."""
        half, (x, y) = text_width(text, bold=bold) / 2, at
        self.polygon([(x - half, y - 13), (x + half, y - 13), (x + half, y + 3), (x - half, y + 3)], "paper")
        self.text(at, text, colour, bold=bold)

    def arrowhead(self, tip: Point, direction: Point, colour: Colour = "ink") -> None:
        scale = ARROW_LENGTH / hypot(*direction)
        along_x, along_y = direction[0] * scale, direction[1] * scale
        x, y = tip[0] - along_x, tip[1] - along_y
        self.polygon([tip, (x + along_y / 3, y - along_x / 3), (x - along_y / 3, y + along_x / 3)], colour)

    def vertical_dimension(self, x: float, y1: float, y2: float, colour: Colour = "ink") -> None:
        """A dimension line with two arrowheads, which stand outside when there is no room between them."""
        top, bottom = sorted((y1, y2))
        room = bottom - top - 2 * ARROW_LENGTH - 2
        overhang = 0 if room >= 0 else ARROW_LENGTH + 5
        self.line((x, top - overhang), (x, bottom + overhang), colour)
        self.arrowhead((x, top), (0, -copysign(1, room)), colour)
        self.arrowhead((x, bottom), (0, copysign(1, room)), colour)

    def horizontal_dimension(self, y: float, left: float, right: float, colour: Colour = "ink") -> None:
        self.line((left, y), (right, y), colour)
        self.arrowhead((left, y), (-1, 0), colour)
        self.arrowhead((right, y), (1, 0), colour)

    @contextmanager
    def link(self, address: str, label: str) -> Iterator[None]:
        """What is drawn inside becomes a link."""
        self._elements.append(f'<a href="{escape(address)}" aria-label="{escape(label)}">')
        yield
        self._elements.append("</a>")

    def svg(self, width: float, height: float, title: str, description: str) -> SafeString:
        body = "".join(self._elements)
        # The children of an image are hidden from screen readers, which links must not be.
        role = "group" if "</a>" in body else "img"
        return SafeString(
            f'<svg xmlns="http://www.w3.org/2000/svg" class="diagram" role="{role}" width="{width:.0f}"'
            f' height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}" fill="none"'
            f' font-family="system-ui, Arial, sans-serif"><title>{escape(title)}</title>'
            f"<desc>{escape(description)}</desc>"
            f'<path d="M0 0H{width:.0f}V{height:.0f}H0z" class="f-paper" fill="{COLOURS["paper"]}"/>{body}</svg>'
        )

    @staticmethod
    def _stroke(colour: Colour, width: float, dashed: bool) -> str:
        dashes = ' stroke-dasharray="3 3"' if dashed else ""
        return f' class="s-{colour}" stroke="{COLOURS[colour]}" stroke-width="{width:g}"{dashes}'

    @staticmethod
    def _points(points: Sequence[Point]) -> str:
        return " ".join([f"{x:.1f},{y:.1f}" for x, y in points])
