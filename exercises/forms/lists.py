"""Fields for lists of sizes, classes and fits, read as teachers type them."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from exercises.forms.base import LinesField
from fits.iso286.classes import read_class
from fits.iso286.numbers import number
from fits.iso286.refusal import Refusal
from fits.iso286.typed import plain, read_quantity

MAX_LENGTH = 600
MAX_ITEMS = 60
MIN_SIZE_MM, MAX_SIZE_MM = 1, 3150
_ONE_SIZE_OR_TWO = re.compile(r"[0-9]+,[1-9][0-9]+")


class ListField(LinesField):
    """Cleans to a tuple of clean names, which `reader` takes from the text and `show` prints one by one."""

    def __init__(
        self, reader: Callable[[str], tuple[str, ...]], show: Callable[[str], str] = str, **options: Any
    ) -> None:
        self.reader, self.show = reader, show
        widget = forms.TextInput({"autocapitalize": "off", "spellcheck": "false"})
        super().__init__(required=False, max_length=MAX_LENGTH, widget=widget, **options)

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(map(self.show, value)) if isinstance(value, tuple) else value

    def clean(self, value: Any) -> tuple[str, ...]:
        text = super().clean(self.prepare_value(value))
        try:
            items = tuple(dict.fromkeys(self.reader(text))) if plain(text) else ()
        except Refusal as refusal:
            raise forms.ValidationError(refusal.message, refusal.code) from None
        if len(items) > MAX_ITEMS:
            raise forms.ValidationError(_("The list can have at most %(limit)d entries.") % {"limit": MAX_ITEMS})
        return items

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), self.prepare_value(data))


def read_sizes(text: str) -> tuple[str, ...]:
    """
    >>> read_sizes("Ø25, 12,5; 40 mm"), read_sizes("10,20,30")
    (('25', '12.5', '40'), ('10', '20', '30'))
    """
    sizes_mm = []
    for word in re.findall(r"[^ ;]+", re.sub(r"(?i)[ø⌀∅φ]|mm|,(?![0-9])|\b(?:and|a)\b", " ", plain(text))):
        if _ONE_SIZE_OR_TWO.fullmatch(word) and ";" not in text:
            message = _("“%(text)s” could be one size or two. Write %(one)s for one, or %(two)s for two.")
            spellings = {"text": word, "one": word.replace(",", "."), "two": word.replace(",", "; ")}
            raise Refusal("ambiguous", message % spellings)
        is_list = word.count(",") > 1 or ("," in word and "." in word)
        sizes_mm += [read_quantity(size, "mm") for size in (word.split(",") if is_list else [word])]
    if not all(MIN_SIZE_MM <= size_mm <= MAX_SIZE_MM for size_mm in sizes_mm):
        message = _("Sizes must be from %(least)d to %(most)d mm.")
        raise Refusal("size_out_of_range", message % {"least": MIN_SIZE_MM, "most": MAX_SIZE_MM})
    if any(size_mm != round(size_mm, 3) for size_mm in sizes_mm):
        raise Refusal("too_precise", _("A number can have at most %(limit)d decimal places.") % {"limit": 3})
    return tuple(f"{size_mm:f}" for size_mm in sizes_mm)


def show_size(size_mm: str) -> str:
    shown = number(Decimal(size_mm))
    return size_mm if _ONE_SIZE_OR_TWO.fullmatch(shown) else shown


def read_classes(text: str) -> tuple[str, ...]:
    """
    >>> read_classes("H7, f 7; Js6 a g6/h6")
    ('H7', 'f7', 'JS6', 'g6', 'h6')
    """
    words = re.findall(r"[A-Za-z]+ ?[0-9]+|[^ ,;/]+", plain(text))
    return tuple(str(read_class(word.replace(" ", ""))) for word in words if word not in ("a", "and"))
