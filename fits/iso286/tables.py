"""The standard's base tables, laid out for look-up by size."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from types import MappingProxyType
from typing import NamedTuple, Self

from django.utils.translation import get_language

from fits.iso286.classes import GRADES


class Cell(NamedTuple):
    """One printed value, which holds for over_mm < size ≤ up_to_mm."""

    over_mm: int
    up_to_mm: int
    value_um: Decimal


class GeneralTolerance(NamedTuple):
    over_mm: Decimal
    up_to_mm: Decimal
    accuracy: str
    plus_minus_mm: Decimal


class Material(NamedTuple):
    code: str
    name_en: str
    name_cs: str
    alpha_ppm_per_k: Decimal

    @property
    def name(self) -> str:
        return self.name_cs if get_language() == "cs" else self.name_en


class Strength(NamedTuple):
    """Typical values of a material. Friction is against steel, least and greatest; None where none is confirmed."""

    code: str  # of a `Material`
    example_grade: str
    e_mpa: Decimal
    poisson: Decimal
    strength_mpa: Decimal  # the yield strength; of a brittle material, the tensile one
    brittle: bool
    friction_pressed: tuple[Decimal, Decimal] | None
    friction_shrunk: tuple[Decimal, Decimal] | None


class BearingRing(NamedTuple):
    """ISO 492, class Normal: the mean bore of the `inner` ring, or the mean outside diameter of the `outer` one."""

    ring: str
    over_mm: Decimal
    up_to_mm: Decimal
    upper_um: Decimal
    lower_um: Decimal


class ParallelKey(NamedTuple):
    """DIN 6885-1, by the shaft's diameter. Both depths have the lower deviation 0."""

    over_mm: int
    up_to_mm: int
    width_mm: Decimal
    height_mm: Decimal
    shaft_depth_mm: Decimal
    shaft_depth_upper_mm: Decimal
    hub_depth_mm: Decimal
    hub_depth_upper_mm: Decimal


class EdgeOrAngle(NamedTuple):
    """ISO 2768-1: a broken `edge` by its size, in mm, or an `angle` by its shorter leg, in minutes."""

    subject: str
    over_mm: Decimal
    up_to_mm: Decimal | None  # the last range is open
    accuracy: str
    plus_minus: Decimal


# One entry for each of the finest size ranges; None where the standard defines nothing.
Column = tuple[Cell | None, ...]


@dataclass(frozen=True, eq=False)
class Tables:
    bounds_mm: tuple[int, ...]  # the upper bound of each of the finest ranges
    tolerances: Mapping[str, Column]  # by grade
    deviations: Mapping[tuple[str, str], Column]  # by letter (a to zc, and J) and grade
    deltas: Mapping[str, Column]  # by grade
    general_tolerances: tuple[GeneralTolerance, ...]
    materials: Mapping[str, Material]  # by code
    strengths: Mapping[str, Strength] = field(default_factory=dict)  # by the material's code
    bearing_rings: tuple[BearingRing, ...] = ()
    parallel_keys: tuple[ParallelKey, ...] = ()
    edges_and_angles: tuple[EdgeOrAngle, ...] = ()

    def row(self, nominal_mm: Decimal | int) -> int:
        """The index into any column; `len(bounds_mm)` for a size beyond the tables."""
        return bisect_left(self.bounds_mm, nominal_mm)

    @classmethod
    def build(
        cls,
        tolerances: Sequence[tuple[str, Cell]],
        deviations: Sequence[tuple[str, Sequence[str], Cell]],
        deltas: Sequence[tuple[str, Cell]],
        general_tolerances: Iterable[GeneralTolerance],
        materials: Iterable[Material],
    ) -> Self:
        bounds_mm = tuple(sorted({cell.up_to_mm for *_, cell in deviations}))
        tolerance_columns = _columns(tolerances, bounds_mm)
        columns = _columns(((f"{letter} {' '.join(grades)}", cell) for letter, grades, cell in deviations), bounds_mm)
        deviation_columns: dict[tuple[str, str], Column] = {}
        for heading, column in columns.items():
            letter, *grades = heading.split()
            joined = _join_equal_cells(column, tolerance_columns["7"])
            deviation_columns |= {(letter, grade): joined for grade in grades or GRADES}
        return cls(
            bounds_mm,
            MappingProxyType(tolerance_columns),
            MappingProxyType(deviation_columns),
            MappingProxyType(_columns(deltas, bounds_mm)),
            tuple(general_tolerances),
            MappingProxyType({material.code: material for material in materials}),
        )


def _columns(cells: Iterable[tuple[str, Cell]], bounds_mm: Sequence[int]) -> dict[str, Column]:
    columns: dict[str, list[Cell | None]] = defaultdict(lambda: [None] * len(bounds_mm))
    for heading, cell in cells:
        for row in range(bisect_left(bounds_mm, cell.over_mm + 1), bounds_mm.index(cell.up_to_mm) + 1):
            columns[heading][row] = cell
    return {heading: tuple(column) for heading, column in columns.items()}


def _join_equal_cells(column: Column, main_ranges: Column) -> Column:
    """A handbook prints one cell for a main range whose subranges agree: f over 30 to 50, not 40 to 50."""
    values: dict[Cell | None, set[Decimal | None]] = defaultdict(set)
    for main, cell in zip(main_ranges, column, strict=True):
        values[main].add(cell.value_um if cell else None)
    return tuple(
        Cell(main.over_mm, main.up_to_mm, cell.value_um) if main and cell and len(values[main]) == 1 else cell
        for main, cell in zip(main_ranges, column, strict=True)
    )
