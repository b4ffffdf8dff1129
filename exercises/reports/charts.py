"""The dashboard's charts, as SVG."""

from collections import Counter
from collections.abc import Sequence
from math import ceil

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Drawing

WIDTH = 340
BAND = 10  # per cent
LEFT, RIGHT, TOP, BASE = 14, WIDTH - 22, 22, 140


def _x(percent: float) -> float:
    return round(LEFT + (RIGHT - LEFT) * percent / 100, 1)


def spread_chart(percents: Sequence[int]) -> SafeString:
    """How many students scored in each band of ten per cent. The last band includes 100."""
    counts = Counter(min(percent // BAND * BAND, 100 - BAND) for percent in percents)
    tallest = max(counts.values(), default=1)
    drawing = Drawing()
    told = []
    for start, count in sorted(counts.items()):
        height = ceil((BASE - TOP) * count / tallest)
        corner = (_x(start) + 2, BASE - height)
        drawing.rect(corner, _x(BAND) - LEFT - 4, height, "accent", 0.25, data={"band": str(start)})
        drawing.text((_x(start + BAND / 2), BASE - height - 5), str(count), bold=True)
        told.append(f"{start}–{100 if start + BAND == 100 else start + BAND - 1} %: {count}")
    drawing.line((LEFT, BASE), (RIGHT, BASE))
    for percent in range(0, 101, BAND):
        drawing.line((_x(percent), BASE), (_x(percent), BASE + 4))
        if percent % (2 * BAND) == 0:
            drawing.text((_x(percent), BASE + 18), "100 %" if percent == 100 else str(percent), "faint", size=12)
    return drawing.svg(WIDTH, BASE + 26, _("Spread of scores"), "; ".join(told))


def share_bar(percent: int) -> SafeString:
    """A bar to stand beside its number, and so hidden from screen readers."""
    return SafeString(
        '<svg class="share-bar" viewBox="0 0 100 1" preserveAspectRatio="none" aria-hidden="true">'
        f'<rect class="f-accent" width="{percent:d}" height="1"/></svg>'
    )
