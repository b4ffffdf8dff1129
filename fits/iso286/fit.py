"""A toleranced size, and the fit of two. A clearance is signed: an interference is a negative one."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from fits.iso286.classes import Feature, ToleranceClass
from fits.iso286.numbers import um_to_mm


@dataclass(frozen=True, slots=True)
class Size:
    nominal_mm: Decimal
    upper_um: Decimal
    lower_um: Decimal
    feature: Feature | None = None  # unknown for written deviations on their own
    tolerance_class: ToleranceClass | None = None
    envelope: bool = False

    @property
    def max_mm(self) -> Decimal:
        return self.nominal_mm + um_to_mm(self.upper_um)

    @property
    def min_mm(self) -> Decimal:
        return self.nominal_mm + um_to_mm(self.lower_um)

    @property
    def tolerance_um(self) -> Decimal:
        return self.upper_um - self.lower_um

    @property
    def middle_um(self) -> Decimal:
        return (self.upper_um + self.lower_um) / 2

    def material_limits_mm(self, feature: Feature) -> tuple[Decimal, Decimal]:
        """The maximum and the least material limit, were this size that feature."""
        return (self.min_mm, self.max_mm) if feature is Feature.HOLE else (self.max_mm, self.min_mm)


class FitKind(StrEnum):
    CLEARANCE = "clearance"
    TRANSITION = "transition"
    INTERFERENCE = "interference"


class Basis(StrEnum):
    HOLE = "hole"
    SHAFT = "shaft"
    BOTH = "both"


class Extreme(NamedTuple):
    name: str  # one of `EXTREME_NAMES`
    value_um: Decimal  # never negative


EXTREME_NAMES = {
    FitKind.CLEARANCE: ("max_clearance", "min_clearance"),
    FitKind.TRANSITION: ("max_clearance", "max_interference"),
    FitKind.INTERFERENCE: ("max_interference", "min_interference"),
}


def is_loosest(extreme_name: str) -> bool:
    """Whether this extreme lies between the largest hole and the smallest shaft, and not between the other two.

    >>> [is_loosest(name) for name in EXTREME_NAMES[FitKind.INTERFERENCE]]
    [False, True]
    """
    return extreme_name in ("max_clearance", "min_interference")


def kind_of(max_clearance_um: Decimal, min_clearance_um: Decimal) -> FitKind:
    if min_clearance_um >= 0:
        return FitKind.CLEARANCE
    return FitKind.INTERFERENCE if max_clearance_um <= 0 else FitKind.TRANSITION


def extremes_by_name(max_clearance_um: Decimal, min_clearance_um: Decimal) -> dict[str, Decimal]:
    """All four by their formulas; negative where this kind of fit does not have one."""
    return {
        "max_clearance": max_clearance_um,
        "min_clearance": min_clearance_um,
        "max_interference": -min_clearance_um,
        "min_interference": -max_clearance_um,
    }


@dataclass(frozen=True, slots=True)
class Fit:
    hole: Size
    shaft: Size

    @property
    def nominal_mm(self) -> Decimal:
        return self.hole.nominal_mm

    @property
    def max_clearance_um(self) -> Decimal:
        """The largest hole less the smallest shaft: ES − ei."""
        return self.hole.upper_um - self.shaft.lower_um

    @property
    def min_clearance_um(self) -> Decimal:
        """The smallest hole less the largest shaft: EI − es."""
        return self.hole.lower_um - self.shaft.upper_um

    @property
    def tolerance_um(self) -> Decimal:
        """The span of the fit: T + t."""
        return self.hole.tolerance_um + self.shaft.tolerance_um

    @property
    def kind(self) -> FitKind:
        return kind_of(self.max_clearance_um, self.min_clearance_um)

    def extreme_um(self, name: str) -> Decimal:
        return extremes_by_name(self.max_clearance_um, self.min_clearance_um)[name]

    @property
    def extremes(self) -> tuple[Extreme, Extreme]:
        """The two extremes that this kind of fit has, under their proper names."""
        first, second = EXTREME_NAMES[self.kind]
        return Extreme(first, self.extreme_um(first)), Extreme(second, self.extreme_um(second))

    @property
    def basis(self) -> Basis | None:
        """Which part is the basic one: H or h, or written deviations that start from zero as those do."""
        if self.hole.lower_um == 0:
            return Basis.BOTH if self.shaft.upper_um == 0 else Basis.HOLE
        return Basis.SHAFT if self.shaft.upper_um == 0 else None


def sizes_of(subject: Size | Fit) -> list[Size]:
    """The hole and the shaft of a fit, or the one size."""
    return [subject.hole, subject.shaft] if isinstance(subject, Fit) else [subject]
