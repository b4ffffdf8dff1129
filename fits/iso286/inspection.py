"""A measured size against its limits. Material can be taken off but not put back."""

from decimal import Decimal
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from fits.iso286.classes import Feature
from fits.iso286.fit import Size
from fits.iso286.numbers import ZERO, mm_to_um
from fits.iso286.refusal import Refusal

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Outcome(StrEnum):
    GOOD = "good"
    REWORK = "rework"
    SCRAP = "scrap"


OUTCOMES: dict[Outcome, "StrOrPromise"] = {
    Outcome.GOOD: pgettext_lazy("inspection", "good"),
    Outcome.REWORK: pgettext_lazy("inspection", "rework"),
    Outcome.SCRAP: pgettext_lazy("inspection", "scrap"),
}


class Inspection(NamedTuple):
    size: Size
    measured_mm: Decimal
    outcome: Outcome
    deviation_um: Decimal  # from the nominal size
    excess_um: Decimal  # above the upper limit if positive, below the lower one if negative


def inspect(size: Size, measured_mm: Decimal) -> Inspection:
    """The limits themselves are good. A shaft too large or a hole too small can be reworked."""
    if not size.feature:
        message = _("Say whether this is a hole or a shaft: that decides between rework and scrap.")
        raise Refusal("missing_feature", message, "feature")
    if measured_mm <= 0:
        raise Refusal("size_out_of_range", _("The measured size must be greater than zero."), "measured")
    deviation_um = mm_to_um(measured_mm - size.nominal_mm)
    excess_um = max(deviation_um - size.upper_um, ZERO) + min(deviation_um - size.lower_um, ZERO)
    if not excess_um:
        outcome = Outcome.GOOD
    else:
        outcome = Outcome.REWORK if (excess_um > 0) == (size.feature is Feature.SHAFT) else Outcome.SCRAP
    return Inspection(size, measured_mm, outcome, deviation_um, excess_um)
