"""The other part of a fit, where one part is given: a hole for a bought pin, or a shaft for a bush."""

from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286.classes import CLASSES, HANDBOOK_HOLES, HANDBOOK_SHAFTS, Feature
from fits.iso286.fit import Fit, Size
from fits.iso286.limits import class_size
from fits.iso286.numbers import limit, number
from fits.iso286.refusal import Refusal
from fits.iso286.selection import RARE_LETTERS, Wanted
from fits.iso286.tables import Tables


class Mating(NamedTuple):
    known: Size
    wanted: Wanted
    widest: Size  # of the other part
    classes: list[Size]  # inside `widest`, best first


def paired(one: Size, other: Size) -> Fit:
    """A hole and a shaft, in either order."""
    return Fit(one, other) if one.feature is Feature.HOLE else Fit(other, one)


def other_zone(known: Size, wanted: Wanted) -> Size:
    """A hole has EI = es + cmin and ES = ei + cmax; a shaft has es = EI − cmin and ei = ES − cmax. Unchecked."""
    least_um, most_um = wanted.min_clearance_um, wanted.max_clearance_um
    if known.feature is Feature.SHAFT:
        return Size(known.nominal_mm, known.lower_um + most_um, known.upper_um + least_um, Feature.HOLE)
    return Size(known.nominal_mm, known.lower_um - least_um, known.upper_um - most_um, Feature.SHAFT)


def widest_mate(known: Size, wanted: Wanted) -> Size:
    """The other zone, or a refusal where no part could be made to it."""
    if not known.feature:
        message = _("Say whether this is a hole or a shaft: the mating part is the other one.")
        raise Refusal("missing_feature", message, "feature")
    if known.tolerance_um >= wanted.span_um:
        message = _(
            "The given part has a tolerance of %(used)s µm, and the wanted range is only %(span)s µm wide. Nothing is "
            "left for the other part: widen the range."
        )
        values = {"used": number(known.tolerance_um), "span": number(wanted.span_um)}
        raise Refusal("tolerance_used_up", message % values, "max")
    widest = other_zone(known, wanted)
    if widest.min_mm <= 0:
        message = _("The other part would be %(limit)s mm at its smallest, and a size must be above zero.")
        field = "max" if known.feature is Feature.HOLE else "min"
        raise Refusal("limit_not_positive", message % {"limit": limit(widest.min_mm)}, field)
    return widest


def classes_inside(tables: Tables, widest: Size) -> list[Size]:
    """The widest tolerance first, as it is the cheapest; then a common letter, a handbook's class, the most central."""
    inside = []
    for candidate in CLASSES.values():
        if candidate.feature is widest.feature:
            with suppress(Refusal):
                size = class_size(tables, widest.nominal_mm, candidate)
                if widest.lower_um <= size.lower_um and size.upper_um <= widest.upper_um:
                    inside.append(size)
    return sorted(inside, key=lambda size: _merit(size, widest))


def _merit(size: Size, widest: Size) -> tuple[Decimal, bool, bool, Decimal]:
    is_rare = bool(size.tolerance_class and size.tolerance_class.letter.lower() in RARE_LETTERS)
    in_handbook = size.tolerance_class in HANDBOOK_HOLES + HANDBOOK_SHAFTS
    return -size.tolerance_um, is_rare, not in_handbook, abs(size.middle_um - widest.middle_um)


def mate(tables: Tables, known: Size, wanted: Wanted) -> Mating:
    widest = widest_mate(known, wanted)
    return Mating(known, wanted, widest, classes_inside(tables, widest))
