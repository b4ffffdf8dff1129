"""Limit gauges by Taylor's principle, at their nominal sizes: no gauge-maker's tolerance, and no wear."""

from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286.classes import Feature
from fits.iso286.fit import Size
from fits.iso286.inspection import Outcome
from fits.iso286.refusal import Refusal


class Gauge(NamedTuple):
    size: Size
    feature: Feature  # a hole takes a plug gauge, and a shaft a snap gauge
    go_mm: Decimal  # the maximum material limit
    no_go_mm: Decimal  # the least material limit


def gauge_for(size: Size) -> Gauge:
    if not size.feature:
        message = _("Say whether this is a hole or a shaft: that decides which limit the GO side checks.")
        raise Refusal("missing_feature", message, "feature")
    return Gauge(size, size.feature, *size.material_limits_mm(size.feature))


def verdict(go_passes: bool, no_go_passes: bool) -> Outcome:
    """Where NO-GO passes, material is missing for good, even if an error of form keeps GO out.

    >>> [verdict(go, no_go).value for go in (True, False) for no_go in (False, True)]
    ['good', 'scrap', 'rework', 'scrap']
    """
    if no_go_passes:
        return Outcome.SCRAP
    return Outcome.GOOD if go_passes else Outcome.REWORK
