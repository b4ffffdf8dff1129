"""The closing tolerance as one bar, and below it the piece that each link takes. Statistically, squares add up."""

from decimal import Decimal

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fits.diagrams.drawing import Colour, Drawing, text_width
from fits.iso286.numbers import number
from fits.workshop.measures import to_places
from fits.workshop.sharing import SharedLink, Sharing

_MARGIN, _ROW, _BAR = 4, 38, 12


def sharing_diagram(found: Sharing) -> SafeString:
    closing = _("closing tolerance: %(value)s µm") % {"value": number(found.closing_um)}
    rows: list[tuple[str, Decimal, Decimal, Colour]] = [(closing, Decimal(0), Decimal(1), "accent")]
    used = Decimal(0)
    for link in found.links:
        share = (link.tolerance_um / found.closing_um) ** (2 if found.statistical else 1)
        rows.append((_link_label(link), used, share, "faint" if link.bought else "ink"))
        used += share
    if _percent(1 - used):
        rows.append((_("to spare"), used, 1 - used, "good"))

    percent_width = text_width("100 %") + 16
    span = max(320.0, *(text_width(label) + percent_width for label, *_rest in rows))
    drawing = Drawing()
    sentences = []
    for index, (label, start, share, colour) in enumerate(rows):
        y, percent = _ROW * index + 22, f"{number(_percent(share))} %"
        drawing.text((_MARGIN, y - 6), label, colour, "start")
        drawing.text((_MARGIN + span, y - 6), percent, colour, "end")
        drawing.line((_MARGIN, y + _BAR), (_MARGIN + span, y + _BAR), "faint", 0.5)
        drawing.rect((_MARGIN + span * float(start), y), span * float(share), _BAR, colour, 0.25, colour == "good")
        sentences.append(f"{label}, {percent}.")
    height = _ROW * len(rows) + 4
    if found.statistical:
        height += 16
        drawing.text((_MARGIN + span, height - 6), _("shares of the squares, T²"), "faint", "end", 11)
    return drawing.svg(span + 2 * _MARGIN, height, _("Each link’s share of the closing tolerance"), " ".join(sentences))


def _link_label(link: SharedLink) -> str:
    label = f"{link.name} ({number(link.nominal_mm)} mm): {number(link.tolerance_um)} µm"
    return label + ", " + _("bought") if link.bought else label


def _percent(share: Decimal) -> Decimal:
    return to_places(100 * share, 0)
