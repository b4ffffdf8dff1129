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

    @property
    def label(self) -> Text:
        return _TEXTS[self][0]

    @property
    def hint(self) -> Text:
        return _TEXTS[self][1]


# One glance at the wrong cell, after which a student can work faultlessly.
LOOK_UP_SLIPS = (Mistake.WRONG_ROW, Mistake.WRONG_GRADE, Mistake.MISSING_DELTA)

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
}
