"""The named mistakes. A hint says where to look and never gives the answer."""

from enum import StrEnum

from django.utils.translation import gettext_lazy as _

from exercises.marking.formats import Text


class Mistake(StrEnum):
    WRONG_ROW = "wrong_row"
    WRONG_GRADE = "wrong_grade"
    WRONG_UNIT = "wrong_unit"
    WRONG_SIGN = "wrong_sign"
    SWAPPED_LIMITS = "swapped_limits"
    SWAPPED_FEATURE = "swapped_feature"
    WRONG_PAIR = "wrong_pair"
    MISSING_DELTA = "missing_delta"
    DELTA_SUBTRACTED = "delta_subtracted"
    WRONG_SIDE = "wrong_side"
    SYMMETRIC_ZONE = "symmetric_zone"
    LIMIT_FOR_DEVIATION = "limit_for_deviation"
    SPAN_FOR_EXTREME = "span_for_extreme"
    ZERO_CLEARANCE = "zero_clearance"
    REVERSED_DIRECTION = "reversed_direction"
    IGNORED_TOLERANCE = "ignored_tolerance"
    WRONG_TEMPERATURE = "wrong_temperature"
    RADIUS_FOR_DIAMETER = "radius_for_diameter"
    MISSING_CLEARANCE = "missing_clearance"
    LIMIT_EXCLUDED = "limit_excluded"
    MISSING_SMOOTHING = "missing_smoothing"
    WRONG_LEVER = "wrong_lever"
    WRONG_PREFIX = "wrong_prefix"
    MISSING_SAFETY = "missing_safety"
    RING_AS_CLASS = "ring_as_class"
    DIAMETER_FOR_WIDTH = "diameter_for_width"
    SWAPPED_GAUGE = "swapped_gauge"
    NOMINAL_MATE = "nominal_mate"
    WRONG_GROUP = "wrong_group"
    WRONG_SUM = "wrong_sum"
    SIZE_FOR_MEAN = "size_for_mean"
    WRONG_TABLE = "wrong_table"
    LONGER_LEG = "longer_leg"

    @property
    def label(self) -> Text:
        return _TEXTS[self][0]

    @property
    def hint(self) -> Text:
        return _TEXTS[self][1]


# One glance at the wrong cell, after which a student can work faultlessly.
LOOK_UP_SLIPS = (Mistake.WRONG_ROW, Mistake.WRONG_GRADE, Mistake.MISSING_DELTA)
MISTAKES_OF_RELEASE_1 = frozenset(list(Mistake)[:8])

_TEXTS: dict[Mistake, tuple[Text, Text]] = {
    Mistake.WRONG_ROW: (
        _("Neighbouring row"),
        _("This comes from the neighbouring size range. A size on a boundary belongs to the range that ends with it."),
    ),
    Mistake.WRONG_GRADE: (
        _("Neighbouring grade"),
        _("This comes from the neighbouring grade. Check the number after the letter against the column you read."),
    ),
    Mistake.WRONG_UNIT: (
        _("µm and mm mixed up"),
        _("The digits are right, but the decimal place is not. One millimetre is a thousand micrometres."),
    ),
    Mistake.WRONG_SIGN: (
        _("Wrong sign"),
        _("A sign was lost or flipped. Above the zero line is plus, below it is minus."),
    ),
    Mistake.SWAPPED_LIMITS: (
        _("Upper and lower swapped"),
        _("Upper and lower, or largest and smallest, changed places. Compare the two with their signs."),
    ),
    Mistake.SWAPPED_FEATURE: (
        _("Hole and shaft swapped"),
        _("Hole and shaft were mixed up. Capital letters are in the table of holes, small ones in that of shafts."),
    ),
    Mistake.WRONG_PAIR: (
        _("Wrong pair of limits"),
        _("The wrong two limits were subtracted. Pair the largest of one part with the smallest of the other."),
    ),
    Mistake.MISSING_DELTA: (
        _("Δ left out"),
        _("Δ is missing. Holes K, M and N up to IT8, and P to ZC up to IT7, add it to the fundamental deviation."),
    ),
    Mistake.DELTA_SUBTRACTED: (
        _("Δ taken off"),
        _("Δ was taken off. Reverse the sign of the shaft’s fundamental deviation first, and then add Δ."),
    ),
    Mistake.WRONG_SIDE: (
        _("IT on the wrong side"),
        _(
            "IT was laid off on the wrong side of the fundamental deviation. Check whether the letter fixes the upper"
            " or the lower deviation."
        ),
    ),
    Mistake.SYMMETRIC_ZONE: (
        _("Zone halved wrongly"),
        _(
            "Only js and JS lie evenly about the zero line, with half of IT on each side. Any other letter fixes one "
            "edge of the zone."
        ),
    ),
    Mistake.LIMIT_FOR_DEVIATION: (
        _("Limit and deviation mixed up"),
        _(
            "A limit of size and a deviation were mixed up. The limit is the whole size; the deviation is only its "
            "difference from the nominal size."
        ),
    ),
    Mistake.SPAN_FOR_EXTREME: (
        _("Tolerances added up"),
        _(
            "This is the sum of the two tolerances, the span of the fit. An extreme is the difference between a limit"
            " of the hole and a limit of the shaft."
        ),
    ),
    Mistake.ZERO_CLEARANCE: (
        _("Zero clearance taken for transition"),
        _("Zones that only touch do not overlap. Ask whether the shaft can ever be larger than the hole."),
    ),
    Mistake.REVERSED_DIRECTION: (
        _("Directions reversed"),
        _(
            "Widening and narrowing links changed places. Imagine one link growing while the others stay: does the "
            "gap open or close?"
        ),
    ),
    Mistake.IGNORED_TOLERANCE: (
        _("Tolerance left out"),
        _("A link was taken at its nominal size. In the worst case every link lies at one of its limits."),
    ),
    Mistake.WRONG_TEMPERATURE: (
        _("Wrong starting temperature"),
        _(
            "Sizes hold at the reference temperature. Count the change from it, and add it back for the final "
            "temperature. A change is the same in K as in °C."
        ),
    ),
    Mistake.RADIUS_FOR_DIAMETER: (
        _("Radius for diameter"),
        _("The size was halved. The formula takes the whole diameter, and gives the change of the whole diameter."),
    ),
    Mistake.MISSING_CLEARANCE: (
        _("Assembly clearance left out"),
        _(
            "The hole must grow by more than the interference, or the shaft will not slide in. Read what else the "
            "task asks for."
        ),
    ),
    Mistake.LIMIT_EXCLUDED: (
        _("Part on its limit rejected"),
        _("The limits of size belong to the tolerance zone. Compare the measured size with them once more."),
    ),
    Mistake.MISSING_SMOOTHING: (
        _("Smoothing left out"),
        _("Pressing flattens the roughness. Only the interference that is left after the smoothing G makes pressure."),
    ),
    Mistake.WRONG_LEVER: (
        _("Diameter for radius"),
        _("The friction acts on the surface of the shaft, so the arm of the torque is the radius."),
    ),
    Mistake.WRONG_PREFIX: (
        _("Out by a thousand"),
        _("The digits are right, but the unit is not. Check N against kN, N·m against N·mm, and mm against µm."),
    ),
    Mistake.MISSING_SAFETY: (
        _("Safety factor left out"),
        _("The joint must hold more than the load itself. Multiply the load by the safety factor."),
    ),
    Mistake.RING_AS_CLASS: (
        _("Ring taken for H or h"),
        _("A bearing’s rings have a table of their own, and both of their zones lie below the zero line."),
    ),
    Mistake.DIAMETER_FOR_WIDTH: (
        _("Diameter for width"),
        _("This comes from the row of the shaft’s diameter. The class of a key or keyway belongs to its width b."),
    ),
    Mistake.SWAPPED_GAUGE: (
        _("GO and NO-GO swapped"),
        _("The two sides changed places. GO must pass on every good part, even on the one with the most material."),
    ),
    Mistake.NOMINAL_MATE: (
        _("Given part taken as exact"),
        _("The given part was taken at its nominal size. The clearance must hold at both of its limits."),
    ),
    Mistake.WRONG_GROUP: (
        _("Groups miscounted"),
        _("This is another group. The first starts at the lower deviation, and each next one a step higher."),
    ),
    Mistake.WRONG_SUM: (
        _("Worst case and RSS mixed up"),
        _("In the worst case tolerances add up as they are. Statistically their squares add up."),
    ),
    Mistake.SIZE_FOR_MEAN: (
        _("Size for the mean of its range"),
        _("The size itself went into the formula. D is the geometric mean of the ends of its size range."),
    ),
    Mistake.WRONG_TABLE: (
        _("Table of lengths for an edge"),
        _("This comes from the table of lengths. Chamfers and radii have a table of their own."),
    ),
    Mistake.LONGER_LEG: (
        _("Wrong leg of the angle"),
        _("The row of an angle goes by its shorter leg, and neither by the longer one nor by the degrees."),
    ),
}
