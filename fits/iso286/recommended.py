"""The fits that ISO 286-1:2010 recommends, and a fit's counterpart in the other basis system."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal

from django.utils.translation import gettext as _

from fits.iso286.classes import Feature, ToleranceClass
from fits.iso286.fit import Basis, Fit
from fits.iso286.limits import class_fit
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables

MAX_COMPARED = 24

_SHAFTS_BY_HOLE = {
    "H6": "g5 h5 js5 k5 m5 n5 p5",
    "H7": "f6 g6 h6 js6 k6 m6 n6 p6 r6 s6 t6 u6 x6",
    "H8": "e7 f7 h7 js7 k7 m7 s7 u7 d8 e8 f8 h8",
    "H9": "d8 e8 f8 h8",
    "H10": "b9 c9 d9 e9 h9",
    "H11": "b11 c11 d10 h10",
}
_HOLES_BY_SHAFT = {
    "h5": "G6 H6 JS6 K6 M6 N6 P6",
    "h6": "F7 G7 H7 JS7 K7 M7 N7 P7 R7 S7 T7 U7 X7",
    "h7": "E8 F8 H8",
    "h8": "D9 E9 F9 H9",
    "h9": "E8 F8 H8 D9 E9 F9 H9 B11 C10 D10 H10",
}
HOLE_BASIS = tuple(f"{hole}/{shaft}" for hole, shafts in _SHAFTS_BY_HOLE.items() for shaft in shafts.split())
SHAFT_BASIS = tuple(f"{hole}/{shaft}" for shaft, holes in _HOLES_BY_SHAFT.items() for hole in holes.split())
RECOMMENDED = {
    Basis.HOLE: HOLE_BASIS,
    Basis.SHAFT: SHAFT_BASIS,
    Basis.BOTH: tuple(dict.fromkeys(HOLE_BASIS + SHAFT_BASIS)),
}
_ALL = frozenset(RECOMMENDED[Basis.BOTH])


def fit_name(fit: Fit) -> str:
    """H7/f7, or nothing where a part has written deviations."""
    hole, shaft = fit.hole.tolerance_class, fit.shaft.tolerance_class
    return f"{hole}/{shaft}" if hole and shaft else ""


def is_recommended(fit: Fit) -> bool:
    return fit_name(fit) in _ALL


def defined_fits(tables: Tables, nominal_mm: Decimal, names: Iterable[str]) -> list[Fit]:
    """Those of the named fits that exist at this size."""
    fits = []
    for name in names:
        with suppress(Refusal):
            fits.append(class_fit(tables, nominal_mm, name))
    return fits


def counterpart_name(fit: Fit) -> str:
    """The letters change places and the grades stay: H7/f6 and F7/h6. Nothing unless exactly one letter is H or h."""
    hole, shaft = fit.hole.tolerance_class, fit.shaft.tolerance_class
    if not hole or not shaft or (hole.letter == "H") == (shaft.letter == "h"):
        return ""
    new_hole = ToleranceClass(shaft.letter, hole.grade).for_feature(Feature.HOLE)
    new_shaft = ToleranceClass(hole.letter, shaft.grade).for_feature(Feature.SHAFT)
    return f"{new_hole}/{new_shaft}"


def counterpart(tables: Tables, fit: Fit) -> Fit | None:
    """The fit of `counterpart_name`, where the standard defines it at this size."""
    name = counterpart_name(fit)
    return next(iter(defined_fits(tables, fit.nominal_mm, [name])), None) if name else None


def same_extremes(first: Fit, second: Fit) -> bool:
    return (first.min_clearance_um, first.max_clearance_um) == (second.min_clearance_um, second.max_clearance_um)


def compared_fits(tables: Tables, nominal_mm: Decimal, names: Sequence[str]) -> tuple[list[Fit], dict[str, str]]:
    """The fits that exist at this size, and the reason for each that does not."""
    if len(names) > MAX_COMPARED:
        raise Refusal("too_many_fits", _("The list can have at most %(limit)d fits.") % {"limit": MAX_COMPARED}, "fits")
    fits, missing = [], {}
    for name in names:
        try:
            fits.append(class_fit(tables, nominal_mm, name))
        except Refusal as refusal:
            missing[name] = refusal.message
    if not fits:
        raise Refusal("class_not_defined", missing[names[0]], "fits")
    return fits, missing


def families(basis: Basis) -> dict[str, list[str]]:
    """The recommended fits of one system, by the class of their basic part."""
    found: dict[str, list[str]] = {}
    for name in RECOMMENDED[basis]:
        found.setdefault(name.split("/")[basis is Basis.SHAFT], []).append(name)
    return found
