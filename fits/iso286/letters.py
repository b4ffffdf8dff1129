"""All the letters at one size and grade."""

from decimal import Decimal
from typing import NamedTuple

from fits.iso286.classes import LETTERS, Feature, ToleranceClass
from fits.iso286.fit import Fit, Size
from fits.iso286.limits import class_size
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables


class LetterMap(NamedTuple):
    basic: Size  # the other part, as H or h of the same grade
    sizes: list[Size]
    missing: dict[str, str]  # the classes that do not exist here, each with the reason

    def fit(self, size: Size) -> Fit:
        return Fit(size, self.basic) if size.feature is Feature.HOLE else Fit(self.basic, size)


def letter_map(tables: Tables, nominal_mm: Decimal, grade: str, feature: Feature) -> LetterMap:
    basic = class_size(tables, nominal_mm, ToleranceClass("h", grade).for_feature(feature.other))
    sizes, missing = [], {}
    for letter in LETTERS:
        tolerance_class = ToleranceClass(letter, grade).for_feature(feature)
        try:
            sizes.append(class_size(tables, nominal_mm, tolerance_class))
        except Refusal as refusal:
            missing[str(tolerance_class)] = refusal.message
    return LetterMap(basic, sizes, missing)
