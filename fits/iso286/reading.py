"""Typed input for tools that take only one size, only a fit, or a bare nominal size."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal

from django.utils.translation import gettext as _

from fits.iso286 import notation, terms
from fits.iso286.classes import CLASSES, Feature
from fits.iso286.fit import Fit, Size
from fits.iso286.limits import check_nominal, derive
from fits.iso286.numbers import ZERO, number
from fits.iso286.phrase_sizes import check_magnitude
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.tokens import cleaned
from fits.iso286.typed import NUMBER, read_quantity

_ZERO = r"0(?:[.,]0+)?"
_EXACT = re.compile(rf"[Øø⌀∅]? ?({NUMBER}) ?(?:mm)?(?: ?± ?{_ZERO}|(?: | ?\+){_ZERO} ?/ ?-?{_ZERO})?(?: ?mm)?")


@contextmanager
def at_field(name: str) -> Iterator[None]:
    """A refusal raised inside is laid at this input, unless it names one already."""
    try:
        yield
    except Refusal as refusal:
        refusal.field = refusal.field or name
        raise


def read_size(tables: Tables, text: str) -> tuple[Size, tuple[str, ...]]:
    """With the warnings about how it was read."""
    subject, warnings = notation.read(tables, text)
    if isinstance(subject, Fit):
        raise Refusal("not_a_size", _("This is a fit of two parts. Give one size, such as 23 f9 or 20 ±0.1."))
    return subject, warnings


def read_link(tables: Tables, text: str) -> tuple[Size, tuple[str, ...]]:
    """As `read_size`, but a link of a chain may also be exact: `20`, `20 ±0` or `20 0/0`."""
    exact = _EXACT.fullmatch(cleaned(text)) if len(text) <= notation.MAX_LENGTH else None
    if not exact:
        return read_size(tables, text)
    nominal_mm = read_quantity(exact[1], "mm")
    check_nominal(nominal_mm)
    check_magnitude(nominal_mm)
    note = _("It has no tolerance, so it was taken as exactly %(size)s mm.") % {"size": number(nominal_mm)}
    return Size(nominal_mm, ZERO, ZERO), (note,)


def read_fit(tables: Tables, text: str) -> tuple[Fit, tuple[str, ...]]:
    """With the warnings about how it was read."""
    subject, warnings = notation.read(tables, text)
    if isinstance(subject, Size):
        raise Refusal("not_a_fit", _("This is one size. Give a hole and a shaft, such as 45 H7/s6."))
    return subject, warnings


def read_length(text: str) -> Decimal:
    """A size in mm, with or without the diameter sign."""
    return read_quantity(text.strip().lstrip("Øø⌀∅φΦ"), "mm")


def read_nominal(tables: Tables, text: str) -> Decimal:
    """A size that tolerance classes cover."""
    nominal_mm = read_length(text)
    check_class_size(tables, nominal_mm)
    return nominal_mm


def check_class_size(tables: Tables, nominal_mm: Decimal) -> None:
    check_nominal(nominal_mm)
    derive(tables, nominal_mm, CLASSES["H7"])


def with_feature(size: Size, feature: Feature | None) -> Size:
    """Written deviations do not say whether they belong to a hole or a shaft, so the user may."""
    if feature and size.feature not in (None, feature):
        message = _("The designation says “%(feature)s”, which contradicts this choice.")
        raise Refusal("feature_conflict", message % {"feature": terms.FEATURES[size.feature]}, "feature")
    return replace(size, feature=size.feature or feature)
