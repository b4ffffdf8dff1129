"""The limit deviations of a class at a size, by the rules of ISO 286-1:2010."""

from dataclasses import replace
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286.classes import GRADE_RANK, GRADES, LETTERS, ToleranceClass, read_class
from fits.iso286.fit import Fit, Size
from fits.iso286.numbers import ZERO, limit, number
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Cell, Column, Tables

# Shafts a to h are placed by es, and their holes by EI; for the rest it is the other edge.
CLEARANCE_LETTERS = frozenset(LETTERS[: LETTERS.index("js")])


class Rule(Enum):
    """How the fundamental deviation follows from the tables."""

    TABLE = auto()  # shafts and J: printed as it is
    SYMMETRIC = auto()  # js and JS: ±IT/2
    MIRROR = auto()  # the shaft's with the sign reversed
    MIRROR_PLUS_DELTA = auto()
    FIXED = auto()  # the standard names the value outright


class Derivation(NamedTuple):
    """The limit deviations with everything that was looked up on the way."""

    upper_um: Decimal
    lower_um: Decimal
    rule: Rule
    tolerance: Cell
    deviation: Cell | None = None  # as printed: the shaft's value for a mirrored hole
    fundamental_is_upper: bool = True
    delta_um: Decimal = ZERO

    @property
    def fundamental_um(self) -> Decimal:
        return self.upper_um if self.fundamental_is_upper else self.lower_um


def class_size(tables: Tables, nominal_mm: Decimal, tolerance_class: ToleranceClass) -> Size:
    found = derive(tables, nominal_mm, tolerance_class)
    size = Size(nominal_mm, found.upper_um, found.lower_um, tolerance_class.feature, tolerance_class)
    if found.lower_um < 0 and size.min_mm <= 0:
        message = _("%(name)s would make the smallest size %(limit)s mm. Choose a finer grade or a letter nearer h.")
        name = f"{number(nominal_mm)} {tolerance_class}"
        raise Refusal("limit_not_positive", message % {"name": name, "limit": limit(size.min_mm)})
    return size


def class_fit(tables: Tables, nominal_mm: Decimal, name: str) -> Fit:
    """The fit of a clean name such as `H7/f7`. Typed text goes through `notation.read`."""
    hole, shaft = name.split("/")
    return Fit(class_size(tables, nominal_mm, read_class(hole)), class_size(tables, nominal_mm, read_class(shaft)))


def derive(tables: Tables, nominal_mm: Decimal, tolerance_class: ToleranceClass) -> Derivation:
    letter, grade = tolerance_class.letter, tolerance_class.grade
    row = tables.row(nominal_mm)
    if nominal_mm <= 1:
        _check_small_size(nominal_mm, letter, grade)
    elif row == len(tables.bounds_mm):
        message = _("Tolerance classes end at %(limit)d mm. For a larger size, write the deviations out.")
        raise Refusal("size_out_of_range", message % {"limit": tables.bounds_mm[-1]})
    tolerance = _cell(tables.tolerances[grade], row, "IT" + grade)
    width_um = tolerance.value_um
    shaft_letter = letter.lower()
    if shaft_letter == "js":
        return Derivation(width_um / 2, -width_um / 2, Rule.SYMMETRIC, tolerance)

    printed = _printed_deviation(tables, row, letter, grade)
    is_shaft = letter == shaft_letter
    delta_um = ZERO
    if is_shaft or letter == "J":
        rule, fundamental_um = Rule.TABLE, printed.value_um
    elif shaft_letter in CLEARANCE_LETTERS:
        rule, fundamental_um = Rule.MIRROR, -printed.value_um
    else:
        rule, fundamental_um, delta_um = _upper_deviation_of_hole(tables, row, letter, grade, printed)
    if is_shaft == (shaft_letter in CLEARANCE_LETTERS):
        return Derivation(fundamental_um, fundamental_um - width_um, rule, tolerance, printed, True, delta_um)
    return Derivation(fundamental_um + width_um, fundamental_um, rule, tolerance, printed, False)


def handbook_rounded(size: Size) -> Size | None:
    """js or JS as school handbooks print it, an odd IT7 to IT11 first rounded down; None where that changes nothing."""
    found = size.tolerance_class
    if found and found.letter.lower() == "js" and 7 <= GRADE_RANK[found.grade] <= 11 and size.tolerance_um % 2:
        half_um = size.tolerance_um // 2
        return replace(size, upper_um=half_um, lower_um=-half_um)
    return None


def takes_delta(tolerance_class: ToleranceClass) -> bool:
    """Whether Δ is added, at sizes over 3 to 500 mm: for holes K, M and N up to IT8, and P to ZC up to IT7."""
    letter = tolerance_class.letter
    if letter.islower() or letter.lower() in (*CLEARANCE_LETTERS, "j", "js"):
        return False
    coarsest = 8 if letter in ("K", "M", "N") else 7
    return GRADE_RANK[tolerance_class.grade] <= coarsest


def _upper_deviation_of_hole(
    tables: Tables, row: int, letter: str, grade: str, shaft: Cell
) -> tuple[Rule, Decimal, Decimal]:
    """ES of holes K to ZC: the rule, the value and the Δ in it."""
    rank, up_to_mm = GRADE_RANK[grade], tables.bounds_mm[row]
    if letter == "K" and rank > 8 and up_to_mm > 3:
        message = _("K above IT8 is defined only up to 3 mm. For this size use K8 or a finer grade.")
        if up_to_mm > 500:
            message = _("The two parts of ISO 286 disagree on K above IT8 over 500 mm. Use K8 or a finer grade.")
        raise Refusal("class_not_defined", message)
    if not 3 < up_to_mm <= 500:
        return Rule.MIRROR, -shaft.value_um, ZERO
    if not takes_delta(ToleranceClass(letter, grade)):
        return (Rule.FIXED, ZERO, ZERO) if letter == "N" else (Rule.MIRROR, -shaft.value_um, ZERO)
    if grade not in tables.deltas:
        message = _(
            "%(letter)s needs the value Δ over 3 to 500 mm, and the standard gives Δ only from IT3. "
            "Use %(letter)s3 or a coarser grade."
        )
        raise Refusal("class_not_defined", message % {"letter": letter})
    if (letter, grade) == ("M", "6") and 250 < up_to_mm <= 315:
        return Rule.FIXED, Decimal(-9), ZERO
    delta_um = _cell(tables.deltas[grade], row, "Δ").value_um
    return Rule.MIRROR_PLUS_DELTA, delta_um - shaft.value_um, delta_um


def _printed_deviation(tables: Tables, row: int, letter: str, grade: str) -> Cell:
    if letter not in ("j", "J"):
        # K mirrors k of grades 4 to 7, whatever its own grade.
        return _cell(tables.deviations[letter.lower(), "7" if letter == "K" else grade], row, letter)
    if (letter, grade) not in tables.deviations:
        defined = ", ".join(letter + other for other in GRADES if (letter, other) in tables.deviations)
        symmetric = ("JS" if letter == "J" else "js") + grade
        message = _("%(letter)s is defined only as %(defined)s. %(symmetric)s lies close to it.")
        raise Refusal("class_not_defined", message % {"letter": letter, "defined": defined, "symmetric": symmetric})
    return _cell(tables.deviations[letter, grade], row, letter + grade)


def _cell(column: Column, row: int, name: str) -> Cell:
    if cell := column[row]:
        return cell
    defined = [cell for cell in column if cell]
    if row < column.index(defined[0]):
        message = _("%(name)s is defined over %(size)d mm.") % {"name": name, "size": defined[0].over_mm}
    else:
        message = _("%(name)s is defined up to %(size)d mm.") % {"name": name, "size": defined[-1].up_to_mm}
    raise Refusal("class_not_defined", message)


def check_nominal(nominal_mm: Decimal) -> None:
    if nominal_mm <= 0:
        raise Refusal("size_out_of_range", _("The nominal size must be greater than zero."))


def _check_small_size(nominal_mm: Decimal, letter: str, grade: str) -> None:
    check_nominal(nominal_mm)
    if letter.lower() in ("a", "b"):
        name = letter
    elif GRADE_RANK[grade] >= 14:
        name = "IT" + grade
    elif letter == "N" and GRADE_RANK[grade] > 8:
        name = letter + grade
    else:
        return
    message = _("%(name)s is not used for sizes up to and including 1 mm; it is defined over 1 mm.")
    raise Refusal("class_not_defined", message % {"name": name})
