"""The lists beside the calculator's box, for someone who does not know the notation yet."""

from functools import cache
from typing import Any

from django.http import QueryDict
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from fits.iso286.classes import GRADES, LETTERS, Feature
from fits.iso286.fit import Fit, Size, sizes_of
from fits.iso286.numbers import number

COMMON_FITS = ("H7/f7", "H7/h6", "H7/k6", "H7/s6")
FIRST_SIZE = "45"
FIRST_CHOICE = {Feature.HOLE: ("H", "7"), Feature.SHAFT: ("f", "7")}
_LETTERS = {Feature.HOLE: tuple(map(str.upper, LETTERS)), Feature.SHAFT: LETTERS}


def picked_text(query: QueryDict) -> str:
    """What the lists would have typed into the box."""
    classes = [
        letter + query.get(f"{feature}_grade", "") for feature in Feature if (letter := query.get(f"{feature}_letter"))
    ]
    return f"{query.get('size', '')} {query.get('fit') or '/'.join(classes)}".strip()


def picker_context(subject: Size | Fit | None) -> dict[str, Any]:
    chosen = dict(FIRST_CHOICE)
    if subject:
        chosen = dict.fromkeys(Feature, ("", "7"))
        for size in sizes_of(subject):
            if found := size.tolerance_class:
                chosen[found.feature] = (found.letter, found.grade)
    context: dict[str, Any] = {
        "common_fits": COMMON_FITS,
        "picked_size": number(subject.nominal_mm) if subject else FIRST_SIZE,
    }
    for feature, (letter, grade) in chosen.items():
        context[f"{feature}_letters"] = _options(("", *_LETTERS[feature]), letter)
        context[f"{feature}_grades"] = _options(GRADES, grade)
    return context


@cache
def _options(values: tuple[str, ...], selected: str) -> SafeString:
    """Kept once made: a hundred options would cost a template more than the whole result does."""
    return format_html_join(
        "",
        '<option value="{}"{}>{}</option>',
        ((value, " selected" if value == selected else "", value or "—") for value in values),
    )
