"""The terms of the course with their meanings, in families of four that are easily confused."""

from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from exercises.marking.formats import Text
from fits.iso286.fit import Basis, FitKind
from fits.iso286.terms import BASES, FIT_KINDS, QUANTITIES


class Term(NamedTuple):
    name: Text
    meaning: Text


# Stored variants name terms by these codes.
TERMS = {
    "nominal": Term(QUANTITIES["nominal"], _("The size on the drawing from which both deviations are measured.")),
    "actual": Term(_("actual size"), _("The size found by measuring the finished part.")),
    "max": Term(QUANTITIES["max"], _("The largest size that a good part may have.")),
    "min": Term(QUANTITIES["min"], _("The smallest size that a good part may have.")),
    "upper": Term(QUANTITIES["upper"], _("The largest permitted size minus the nominal size.")),
    "lower": Term(QUANTITIES["lower"], _("The smallest permitted size minus the nominal size.")),
    "fundamental": Term(
        _("fundamental deviation"), _("It places the zone, and the letter of the class stands for it.")
    ),
    "tolerance": Term(QUANTITIES["tolerance"], _("The largest permitted size minus the smallest.")),
    "zero_line": Term(_("zero line"), _("It stands for the nominal size in a diagram.")),
    "zone": Term(_("tolerance zone"), _("The band between the two limits of size in a diagram.")),
    "class": Term(_("tolerance class"), _("A letter together with a number, such as H7 or f7.")),
    "grade": Term(_("tolerance grade"), _("The number that says how accurately a size is made, from 01 to 18.")),
    "hole_upper": Term(_("upper deviation of a hole"), _("The symbol ES stands for it.")),
    "hole_lower": Term(_("lower deviation of a hole"), _("The symbol EI stands for it.")),
    "shaft_upper": Term(_("upper deviation of a shaft"), _("The symbol es stands for it.")),
    "shaft_lower": Term(_("lower deviation of a shaft"), _("The symbol ei stands for it.")),
    "clearance": Term(FIT_KINDS[FitKind.CLEARANCE], _("The shaft is never larger than the hole.")),
    "transition": Term(FIT_KINDS[FitKind.TRANSITION], _("The shaft may turn out smaller or larger than the hole.")),
    "interference": Term(FIT_KINDS[FitKind.INTERFERENCE], _("The shaft is never smaller than the hole.")),
    "span": Term(QUANTITIES["span"], _("The tolerance of the hole plus the tolerance of the shaft.")),
    "max_clearance": Term(QUANTITIES["max_clearance"], _("The largest hole minus the smallest shaft.")),
    "min_clearance": Term(QUANTITIES["min_clearance"], _("The smallest hole minus the largest shaft.")),
    "max_interference": Term(QUANTITIES["max_interference"], _("The largest shaft minus the smallest hole.")),
    "min_interference": Term(QUANTITIES["min_interference"], _("The smallest shaft minus the largest hole.")),
    "hole_basis": Term(BASES[Basis.HOLE], _("EI is always zero, and the shaft’s letter decides the fit.")),
    "shaft_basis": Term(
        BASES[Basis.SHAFT], _("The deviation es is always zero, and the hole’s letter decides the fit.")
    ),
    "inner": Term(_("hole"), _("Any inner feature, such as the width of a keyway.")),
    "outer": Term(_("shaft"), _("Any outer feature, such as the width of a key.")),
    "most_material": Term(
        _("maximum material limit"), _("The largest permitted shaft, or the smallest permitted hole.")
    ),
    "least_material": Term(
        _("least material limit"), _("The smallest permitted shaft, or the largest permitted hole.")
    ),
    "envelope": Term(_("envelope requirement"), _("It is marked Ⓔ, and size and form are then judged together.")),
    "closing": Term(_("closing link"), _("The dimension of a chain that results from all the others.")),
}
SIZE_FAMILIES = (
    ("nominal", "actual", "max", "min"),
    ("upper", "lower", "fundamental", "tolerance"),
    ("zero_line", "zone", "class", "grade"),
    ("hole_upper", "hole_lower", "shaft_upper", "shaft_lower"),
)
FIT_FAMILIES = (
    ("clearance", "transition", "interference", "span"),
    ("max_clearance", "min_clearance", "max_interference", "min_interference"),
    ("hole_basis", "shaft_basis", "inner", "outer"),
    ("most_material", "least_material", "envelope", "closing"),
)
