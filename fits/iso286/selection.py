"""Choose a fit for a wanted range of clearance: of those inside it, the widest span is the cheapest to make."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from heapq import nsmallest
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286.classes import CLASSES, GRADES, LETTERS, Feature
from fits.iso286.fit import EXTREME_NAMES, Basis, Extreme, Fit, FitKind, Size, extremes_by_name, is_loosest, kind_of
from fits.iso286.limits import class_size
from fits.iso286.numbers import ZERO, number
from fits.iso286.reading import check_class_size
from fits.iso286.recommended import defined_fits, fit_name, is_recommended
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables

NEAREST_COUNT = 3
RARE_LETTERS = frozenset({"cd", "ef", "fg"})
# Hole and shaft: the hole is the harder to make, so its grade is the shaft's or one coarser.
GRADE_PAIRS = tuple((hole, shaft) for index, shaft in enumerate(GRADES) for hole in GRADES[index : index + 2])


@dataclass(frozen=True, slots=True)
class Wanted:
    """Signed, so 4 to 37 µm of interference is `Wanted(-37, -4)`."""

    min_clearance_um: Decimal
    max_clearance_um: Decimal

    def __post_init__(self) -> None:
        if self.min_clearance_um > self.max_clearance_um:
            raise Refusal("min_above_max", _("The minimum is above the maximum."), "min")
        if self.min_clearance_um == self.max_clearance_um:
            raise Refusal("zero_tolerance", _("The two limits are equal, which leaves no tolerance."), "min")

    @property
    def span_um(self) -> Decimal:
        return self.max_clearance_um - self.min_clearance_um

    @property
    def kind(self) -> FitKind:
        return kind_of(self.max_clearance_um, self.min_clearance_um)

    @property
    def extremes(self) -> list[Extreme]:
        """The two bounds in the course's terms, as `Fit.extremes` names them."""
        values_um = extremes_by_name(self.max_clearance_um, self.min_clearance_um)
        return [Extreme(name, values_um[name]) for name in EXTREME_NAMES[self.kind]]

    def miss_um(self, fit: Fit) -> Decimal:
        """How far the fit reaches outside the range, both ends together."""
        too_tight_um = max(self.min_clearance_um - fit.min_clearance_um, ZERO)
        return too_tight_um + max(fit.max_clearance_um - self.max_clearance_um, ZERO)

    def holds(self, fit: Fit) -> bool:
        return self.min_clearance_um <= fit.min_clearance_um and fit.max_clearance_um <= self.max_clearance_um


def wanted_from_extremes(kind: FitKind, first_um: Decimal, second_um: Decimal) -> Wanted:
    """From the two extremes of this kind, in the order of `EXTREME_NAMES`. An interference may have a minus or not."""
    high_um = low_um = ZERO
    for name, value_um in zip(EXTREME_NAMES[kind], (first_um, second_um), strict=True):
        if name.endswith("clearance") and value_um < 0:
            message = _("A negative clearance is an interference. Choose another kind of fit.")
            raise Refusal("out_of_range", message, name)
        clearance_um = value_um if name.endswith("clearance") else -abs(value_um)
        if is_loosest(name):
            high_um = clearance_um
        else:
            low_um = clearance_um
    try:
        return Wanted(low_um, high_um)
    except Refusal as refusal:
        raise Refusal(refusal.code, refusal.message, EXTREME_NAMES[kind][1]) from None


class Selection(NamedTuple):
    fits: list[Fit]  # inside the range, best first
    nearest: list[Fit]  # only when none is inside
    reason: str  # why none is
    left_out: list[str]  # named fits of another basis, or not defined at this size


def select(
    tables: Tables, nominal_mm: Decimal, wanted: Wanted, basis: Basis = Basis.HOLE, among: Sequence[str] | None = None
) -> Selection:
    """Among all fits of the basis (`Basis.BOTH` is either), or among those named, whatever their grades."""
    check_class_size(tables, nominal_mm)
    named: list[Fit] = []
    if among is None:
        candidates = list(_basis_fits(tables, nominal_mm, basis))
    else:
        named = defined_fits(tables, nominal_mm, among)
        candidates = [fit for fit in named if basis is Basis.BOTH or fit.basis in (basis, Basis.BOTH)]
    kept = set(map(fit_name, candidates)) if among else set()
    left_out = [name for name in among or () if name not in kept]
    if inside := rank(candidates, wanted):
        return Selection(inside, [], "", left_out)
    nearest = nsmallest(NEAREST_COUNT, candidates, key=lambda fit: (wanted.miss_um(fit), _off_centre_um(fit, wanted)))
    return Selection([], nearest, _why_none(candidates, named, wanted), left_out)


def rank(fits: Iterable[Fit], wanted: Wanted) -> list[Fit]:
    """The fits inside the range, best first."""
    return sorted(filter(wanted.holds, fits), key=lambda fit: _merit(fit, wanted))


def _merit(fit: Fit, wanted: Wanted) -> tuple[Decimal, bool, bool, Decimal]:
    """The widest span; on a tie, a common letter, then a recommended fit, then the letter found by hand."""
    letters = {size.tolerance_class.letter.lower() for size in (fit.hole, fit.shaft) if size.tolerance_class}
    # By hand, the letter comes from the bound nearest the zero line.
    distance_um = _off_centre_um(fit, wanted) if wanted.kind is FitKind.TRANSITION else _off_zero_um(fit)
    return -fit.tolerance_um, not letters.isdisjoint(RARE_LETTERS), not is_recommended(fit), distance_um


def _off_zero_um(fit: Fit) -> Decimal:
    return abs(fit.max_clearance_um + fit.min_clearance_um)


def _off_centre_um(fit: Fit, wanted: Wanted) -> Decimal:
    return abs(fit.max_clearance_um + fit.min_clearance_um - wanted.max_clearance_um - wanted.min_clearance_um)


def _basis_fits(tables: Tables, nominal_mm: Decimal, basis: Basis) -> Iterator[Fit]:
    sizes: dict[str, Size] = {}
    for name, found in CLASSES.items():
        is_basic_part = basis is not Basis.BOTH and (found.feature is Feature.HOLE) == (basis is Basis.HOLE)
        if not is_basic_part or found.letter in ("H", "h"):
            with suppress(Refusal):
                sizes[name] = class_size(tables, nominal_mm, found)
    letter_pairs = dict.fromkeys(pair for letter in LETTERS for pair in (("H", letter), (letter.upper(), "h")))
    for hole_letter, shaft_letter in letter_pairs:
        for hole_grade, shaft_grade in GRADE_PAIRS:
            if (hole := sizes.get(hole_letter + hole_grade)) and (shaft := sizes.get(shaft_letter + shaft_grade)):
                yield Fit(hole, shaft)


def _why_none(candidates: list[Fit], named: list[Fit], wanted: Wanted) -> str:
    if named and not candidates:
        return _("The fits of the list are of the other basis system, or of neither. Allow either basis to try them.")
    if not candidates:
        return _("No fit of the list exists at this size.")
    narrowest_um = min(fit.tolerance_um for fit in candidates)
    values = {"wanted": number(wanted.span_um), "narrowest": number(narrowest_um)}
    if narrowest_um > wanted.span_um:
        message = _("The wanted range is %(wanted)s µm wide, and even the finest fit on offer needs %(narrowest)s µm.")
    else:
        message = _("Some fits are narrow enough for a range of %(wanted)s µm, but no letter places them inside it.")
    return message % values
