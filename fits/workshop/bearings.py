"""The seats of a radial rolling bearing. Its rings have tolerances of their own, and are no H or h."""

from decimal import Decimal
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from fits.iso286.classes import Feature, read_class
from fits.iso286.fit import Fit, Size
from fits.iso286.limits import class_size
from fits.iso286.numbers import number
from fits.iso286.reading import at_field
from fits.iso286.refusal import Refusal
from fits.iso286.tables import BearingRing, Tables
from fits.iso286.typed import MAX_QUANTITY_LENGTH, plain

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Ring(StrEnum):
    INNER = "inner"
    OUTER = "outer"

    @property
    def feature(self) -> Feature:
        """The inner ring's bore is the hole of its fit, and the outer ring is the shaft of its own."""
        return Feature.HOLE if self is Ring.INNER else Feature.SHAFT

    @property
    def fields(self) -> tuple[str, str]:
        """The public names of its diameter and of its seat's class."""
        return ("bore", "shaft") if self is Ring.INNER else ("outer", "housing")


class LoadCase(StrEnum):
    """Which ring turns against the direction of the load."""

    INNER = "inner"
    OUTER = "outer"
    UNKNOWN = "unknown"


RINGS: dict[Ring, "StrOrPromise"] = {Ring.INNER: gettext_lazy("inner ring"), Ring.OUTER: gettext_lazy("outer ring")}
# Shafts under a rotating load, for ball bearings: over and up to mm, and the classes.
_LIGHT = ((18, 100, ("j6",)), (100, 200, ("k6",)))
_NORMAL = ((0, 18, ("j5",)), (18, 100, ("k5", "k6")), (100, 140, ("m5",)), (140, 200, ("m6",)), (200, 500, ("n6",)))


class Seat(NamedTuple):
    ring: Ring
    row: BearingRing
    fit: Fit

    @property
    def ring_size(self) -> Size:
        return self.fit.hole if self.ring is Ring.INNER else self.fit.shaft

    @property
    def seat_size(self) -> Size:
        """The shaft, or the housing's bore."""
        return self.fit.shaft if self.ring is Ring.INNER else self.fit.hole


def ring_row(tables: Tables, ring: Ring, diameter_mm: Decimal) -> BearingRing:
    rows = [row for row in tables.bearing_rings if row.ring == ring]
    if not rows[0].over_mm <= diameter_mm <= rows[-1].up_to_mm:
        limits = {"least": number(rows[0].over_mm), "greatest": number(rows[-1].up_to_mm)}
        message = _("The table of this ring covers diameters from %(least)s to %(greatest)s mm.")
        raise Refusal("size_out_of_range", message % limits, ring.fields[0])
    return next(row for row in rows if diameter_mm <= row.up_to_mm)


def seat(tables: Tables, ring: Ring, diameter_mm: Decimal, class_name: str) -> Seat:
    """The fit of a ring with its seat, whose class may be typed in either case: the field says which part it is."""
    row = ring_row(tables, ring, diameter_mm)
    name = plain(class_name).replace(" ", "")[:MAX_QUANTITY_LENGTH]
    with at_field(ring.fields[1]):
        seat_size = class_size(tables, diameter_mm, read_class(name.lower() if ring is Ring.INNER else name.upper()))
    ring_size = Size(diameter_mm, row.upper_um, row.lower_um, ring.feature)
    return Seat(ring, row, Fit(ring_size, seat_size) if ring is Ring.INNER else Fit(seat_size, ring_size))


def check_diameters(bore_mm: Decimal, outer_mm: Decimal) -> None:
    if outer_mm <= bore_mm:
        raise Refusal("impossible_geometry", _("The outside diameter must be larger than the bore."), "outer")


def usual_shafts(case: LoadCase, light: bool, bore_mm: Decimal) -> tuple[str, ...]:
    """For a solid steel shaft. Empty where the makers' tables name none."""
    if case is LoadCase.OUTER:
        return ("g6", "h6")
    for over_mm, up_to_mm, classes in _LIGHT if light else _NORMAL:
        if over_mm < bore_mm <= up_to_mm:
            return classes
    return ()


def usual_housings(case: LoadCase, light: bool) -> tuple[str, ...]:
    """For steel or iron. G7 is for a shaft that runs hot, and P7 for shocks in a thin wall."""
    if case is LoadCase.INNER:
        return ("H7", "H8", "G7")
    if case is LoadCase.UNKNOWN:
        return ("J7", "K7", "M7")
    return ("M7",) if light else ("N7", "P7")
