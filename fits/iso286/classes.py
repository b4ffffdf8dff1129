"""Tolerance classes: a letter that places the zone and a grade that sizes it."""

import re
from dataclasses import dataclass
from enum import StrEnum

from django.utils.translation import gettext as _

from fits.iso286.refusal import Refusal

LETTERS = tuple("a b c cd d e ef f fg g h js j k m n p r s t u v x y z za zb zc".split())  # noqa: SIM905
GRADES = ("01", "0", *map(str, range(1, 19)))
# IT01 is finer than IT0, so grades compare by rank, not as numbers.
GRADE_RANK = {grade: rank for rank, grade in enumerate(GRADES, start=-1)}


class Feature(StrEnum):
    HOLE = "hole"
    SHAFT = "shaft"

    @property
    def other(self) -> "Feature":
        return Feature.SHAFT if self is Feature.HOLE else Feature.HOLE


@dataclass(frozen=True, slots=True)
class ToleranceClass:
    letter: str  # capitals for a hole
    grade: str

    def __str__(self) -> str:
        return self.letter + self.grade

    @property
    def feature(self) -> Feature:
        return Feature.HOLE if self.letter.isupper() else Feature.SHAFT

    def for_feature(self, feature: Feature) -> "ToleranceClass":
        return ToleranceClass(self.letter.upper() if feature is Feature.HOLE else self.letter.lower(), self.grade)


CLASSES = {
    letter + grade: ToleranceClass(letter, grade) for letter in (*map(str.upper, LETTERS), *LETTERS) for grade in GRADES
}


def read_class(name: str) -> ToleranceClass:
    """The class of this name, whether or not any size has it. `Js7` is an older spelling of JS7."""
    if found := CLASSES.get(name.upper() if name.istitle() else name):
        return found
    match = re.fullmatch(r"([A-Za-z]+)([0-9]*)", name)
    if not match:
        raise Refusal("not_understood", _("“%(text)s” is not a tolerance class, such as H7 or f7.") % {"text": name})
    letter, grade = match.groups()
    if letter.upper() == "IT":
        message = _("A grade alone does not place the zone. Put a letter before it, as in H7 or h7.")
        raise Refusal("missing_letter", message)
    if letter.lower() not in LETTERS:
        message = _("ISO 286 has no letter “%(letter)s”. It uses A to ZC, without I, L, O, Q and W.")
        raise Refusal("unknown_letter", message % {"letter": letter})
    if not grade:
        raise Refusal("missing_grade", _("“%(letter)s” needs a grade, as in %(letter)s7.") % {"letter": letter})
    if grade not in GRADES:
        message = _("There is no grade IT%(grade)s. The grades are 01, 0 and 1 to 18.")
        raise Refusal("unknown_grade", message % {"grade": grade})
    message = _("Write “%(letter)s” in capitals for a hole or in small letters for a shaft.")
    raise Refusal("mixed_case", message % {"letter": letter})


def _named(names: str) -> tuple[ToleranceClass, ...]:
    return tuple(CLASSES[name] for name in names.split())


# What a student's printed handbook holds.
HANDBOOK_HOLES = _named("H5 G6 H6 JS6 K6 N6 P6 F7 H7 JS7 K7 N7 P7 F8 H8 E9 H9 D11 H11")
HANDBOOK_SHAFTS = _named("h5 js5 g6 h6 js6 k6 n6 p6 r6 s6 f7 h7 js7 s7 u7 e8 f8 h8 d9 h9 d11 h11")
