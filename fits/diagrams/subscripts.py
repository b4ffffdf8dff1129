"""Czech writes vmax and Xmin with real subscripts. Both functions escape the text."""

import re
from html import escape

from django.utils.translation import get_language

_SYMBOL = re.compile(r"\b([A-Za-z])(max|min)\b")
_AFTER_SUBSCRIPT = re.compile(r"</tspan>([^<]+)")


def in_html(text: str) -> str:
    return _lowered(text, r"\1<sub>\2</sub>")


def in_svg(text: str) -> str:
    """`dy` lasts, so what follows a subscript is raised again. Not every browser knows `baseline-shift`."""
    lowered = _lowered(text, r'\1<tspan dy="3" font-size="78%">\2</tspan>')
    return _AFTER_SUBSCRIPT.sub(r'</tspan><tspan dy="-3">\1</tspan>', lowered) if "</tspan>" in lowered else lowered


def _lowered(text: str, replacement: str) -> str:
    text = escape(text)
    if ("max" in text or "min" in text) and get_language() == "cs":
        return _SYMBOL.sub(replacement, text)
    return text
