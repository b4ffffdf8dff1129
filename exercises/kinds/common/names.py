"""Answers that are a tolerance class or a fit, read by the calculator's own reader."""

import re
from decimal import Decimal

from django.utils.translation import gettext as _

from exercises.marking.formats import Name
from fits.iso286.fit import Fit, Size
from fits.iso286.notation import read
from fits.iso286.numbers import number
from fits.iso286.recommended import fit_name
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.typed import plain

_STARTS_WITH_SIZE = re.compile(r"[Øø⌀∅]? ?[0-9]")


def class_format(tables: Tables, nominal_mm: Decimal) -> Name:
    """The case of the letter is kept: it tells a hole from a shaft."""

    def reader(text: str) -> str:
        subject = _read_at(tables, nominal_mm, text)
        if isinstance(subject, Size) and subject.tolerance_class:
            return str(subject.tolerance_class)
        raise Refusal("not_a_class", _("Type one tolerance class: its letter and its grade."))

    return Name(reader)


def fit_format(tables: Tables, nominal_mm: Decimal) -> Name:
    def reader(text: str) -> str:
        subject = _read_at(tables, nominal_mm, text)
        if isinstance(subject, Fit) and fit_name(subject):
            return fit_name(subject)
        raise Refusal("not_a_fit", _("Type the class of the hole, a slash and the class of the shaft."))

    return Name(reader)


def _read_at(tables: Tables, nominal_mm: Decimal, text: str) -> Size | Fit | None:
    """The nominal size may be typed or left out. None where the text names no class at all."""
    text = plain(text)
    if not re.search("[A-Za-z]", text):
        return None
    subject = read(tables, text if _STARTS_WITH_SIZE.match(text) else f"{nominal_mm:f} mm {text}").subject
    if subject.nominal_mm != nominal_mm:
        raise Refusal("other_size", _("This task is about the size %(size)s mm.") % {"size": number(nominal_mm)})
    return subject
