"""The inputs of a press fit by their public names, which the page, the JSON and a teacher's problems share."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import partial
from typing import Any

from fits.iso286.numbers import ZERO
from fits.iso286.reading import at_field
from fits.iso286.tables import Tables
from fits.iso286.thermal import find_material
from fits.workshop.measures import read_within
from fits.workshop.press import Elastic, Joint, smoothing_um

DEFAULT_MATERIAL = "steel"
DEFAULT_FRICTION = Decimal("0.1")


def _read_diameter(text: str, least: Decimal) -> Decimal:
    return read_within(text.strip().lstrip("Øø⌀∅"), "mm", least, 10_000)


def _within(unit: str, least: str, greatest: str) -> Callable[[str], Decimal]:
    return partial(read_within, unit=unit, least=Decimal(least), greatest=Decimal(greatest))


_OF_EACH_PART = {
    "e": _within("MPa", "500", "1000000"),
    "nu": _within("", "0", "0.5"),
    "yield": _within("MPa", "1", "5000"),
    "rz": _within("µm", "0", "200"),
}
READERS: dict[str, Callable[[str], Decimal]] = {
    "length": _within("mm", "0.1", "10000"),
    "hub_outer": partial(_read_diameter, least=Decimal("0.1")),
    "shaft_bore": partial(_read_diameter, least=ZERO),
    "friction": _within("", "0.01", "1"),
    "smoothing": _within("µm", "0", "500"),
    **{f"{part}_{name}": read for part in ("hub", "shaft") for name, read in _OF_EACH_PART.items()},
    "torque": _within("N·m", "0", "100000000"),
    "axial": _within("N", "0", "100000000"),
    "slip_safety": _within("", "1", "10"),
    "yield_safety": _within("", "1", "10"),
}


def joint_of(tables: Tables, diameter_mm: Decimal, values: Mapping[str, Any]) -> Joint:
    """`values` come from `READERS`, with `hub_material` and `shaft_material` as codes. None counts as left out.

    Only `length` and `hub_outer` are needed. A typed `smoothing` replaces what the roughness would give.
    """
    given = {name: value for name, value in values.items() if value not in (None, "")}
    from_roughness_um = smoothing_um(given.get("hub_rz", ZERO), given.get("shaft_rz", ZERO))
    return Joint(
        diameter_mm,
        given["length"],
        given["hub_outer"],
        given.get("shaft_bore", ZERO),
        given.get("friction", DEFAULT_FRICTION),
        _elastic(tables, given, "hub"),
        _elastic(tables, given, "shaft"),
        given.get("smoothing", from_roughness_um),
    )


def _elastic(tables: Tables, given: Mapping[str, Any], part: str) -> Elastic:
    with at_field(f"{part}_material"):
        typical = tables.strengths[find_material(tables, given.get(f"{part}_material", DEFAULT_MATERIAL)).code]
    # A modulus with no material's name says nothing of the strength.
    is_unnamed = f"{part}_e" in given and f"{part}_material" not in given
    return Elastic(
        given.get(f"{part}_e", typical.e_mpa),
        given.get(f"{part}_nu", typical.poisson),
        given.get(f"{part}_yield", None if is_unnamed else typical.strength_mpa),
        typical.brittle,
    )
