"""The press fit in both directions. What is worked out has six significant digits."""

from decimal import Decimal
from typing import Any

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema

from fits.api.encoding import Number
from fits.api.tools.parts import Answer, Clearances
from fits.api.tools.reading import field, nominal
from fits.forms.workshop.press_cases import PRESS_READERS, Candidate, carried_by, chosen_for
from fits.iso286 import callout
from fits.iso286.fit import Basis
from fits.iso286.reading import read_fit
from fits.iso286.recommended import fit_name
from fits.models import get_tables
from fits.workshop.measures import rounded
from fits.workshop.press import PressFit

router = Router()
_DIGITS = 6


class JointQuery(Schema):
    length: str = Field(description="Of the joint, in mm")
    hub_outer: str = Field(description="The hub's outside diameter, in mm")
    shaft_bore: str = Field("", description="In mm; solid if left out")
    friction: str = Field("", description="0.1 if left out")
    smoothing: str = Field("", description="Taken off the interference, in µm; replaces 0.4 · (Rz + Rz)")
    yield_safety: str = Field("", description="1 if left out")
    hub_material: str = Field("", description="A code of /materials; steel if left out")
    hub_e: str = Field("", description="In MPa; like ν, the yield strength and α, it replaces the material's")
    hub_nu: str = ""
    hub_yield: str = Field("", description="In MPa")
    hub_alpha: str = Field("", description="In 10⁻⁶/K")
    hub_rz: str = Field("", description="In µm")
    hub_temperature: str = Field("", description="At work, in °C")
    shaft_material: str = ""
    shaft_e: str = ""
    shaft_nu: str = ""
    shaft_yield: str = ""
    shaft_alpha: str = ""
    shaft_rz: str = ""
    shaft_temperature: str = ""


class PressQuery(JointQuery):
    q: str = Field(description="A fit, such as 40 H7/s6")


class LoadQuery(JointQuery):
    size: str = Field(description="The joint's diameter, in mm")
    torque: str = Field("", description="In N·m")
    axial: str = Field("", description="In N")
    slip_safety: str = Field("", description="1 if left out")
    clearance: str = Field("", description="Wanted while the heated hub slides on, in µm")
    basis: Basis = Basis.HOLE
    recommended: bool = Field(True, description="False tries all fits of the basis")


class Bounds(Schema):
    min: Number
    max: Number


class Pressed(Clearances):
    pressure_mpa: Bounds
    torque_nm: Number = Field(description="At the least pressure, with no safety factor")
    axial_force_n: Number = Field(description="Likewise, and in place of the torque")
    hub_hoop_mpa: Number = Field(description="Like the other stresses, at the greatest pressure")
    hub_von_mises_mpa: Number
    shaft_hoop_mpa: Number
    hub_yields: bool | None = Field(description="Null where the strength is not known")
    shaft_yields: bool | None


class Press(Answer, Pressed):
    """At 20 °C."""

    press_in_force_n: Number = Field(description="At the greatest pressure")
    smoothing_um: Number
    hub_limit_mpa: Number | None = Field(description="The pressure that it bears, with the safety factor")
    shaft_limit_mpa: Number | None
    at_work: Pressed | None = Field(description="Null where both parts are at 20 °C")


class CarryingFit(Pressed):
    fit: str
    press_in_force_n: Number
    heat_hub_to_c: Number
    cool_shaft_to_c: Number | None = Field(description="Null where it would be below absolute zero")


class PressChoice(Schema):
    pressure_mpa: Bounds = Field(description="What the load needs, and what the parts bear")
    interference_um: Bounds = Field(description="The usable range, at 20 °C")
    fits: list[CarryingFit] = Field(description="Inside the range, best first")
    reason: str | None = Field(description="Why none is inside")
    warnings: list[str]


def _values(query: JointQuery) -> dict[str, Any]:
    values: dict[str, Any] = {"hub_material": query.hub_material, "shaft_material": query.shaft_material}
    for name, text in query.model_dump().items():
        if name in PRESS_READERS and (text.strip() or name in ("length", "hub_outer")):
            values[name] = field(name, PRESS_READERS[name], text)
    return values


def _figure(value: Decimal | None) -> Decimal | None:
    return None if value is None else rounded(value, _DIGITS)


def _pressed(found: PressFit) -> dict[str, Any]:
    names = ("torque_nm", "axial_force_n", "press_in_force_n", "hub_hoop_mpa", "hub_von_mises_mpa", "shaft_hoop_mpa")
    return {name: _figure(getattr(found, name)) for name in (*names, "hub_limit_mpa", "shaft_limit_mpa")} | {
        "kind": found.fit.kind,
        "min_clearance_um": found.fit.min_clearance_um,
        "max_clearance_um": found.fit.max_clearance_um,
        "pressure_mpa": {"min": _figure(found.min_pressure_mpa), "max": _figure(found.max_pressure_mpa)},
        "hub_yields": None if found.hub_limit_mpa is None else found.hub_yields,
        "shaft_yields": None if found.shaft_limit_mpa is None else found.shaft_yields,
    }


def _carrying(candidate: Candidate) -> dict[str, Any]:
    return _pressed(candidate.pressed) | candidate.assembly._asdict() | {"fit": fit_name(candidate.pressed.fit)}


@router.get("/press", response=Press, summary="What a press fit carries")
def press(request: HttpRequest, query: Query[PressQuery]) -> dict[str, Any]:
    fit, warnings = field("q", read_fit, get_tables(), query.q)
    carried = carried_by(get_tables(), fit, _values(query))
    return _pressed(carried.cold) | {
        "read_as": callout.designation(fit),
        "warnings": [*warnings, *carried.warnings],
        "smoothing_um": carried.cold.joint.smoothing_um,
        "at_work": _pressed(carried.at_work) if carried.at_work else None,
    }


@router.get("/press/fits", response=PressChoice, summary="The press fits that carry a load")
def press_fits(request: HttpRequest, query: Query[LoadQuery]) -> dict[str, Any]:
    """They hold and stay elastic both at 20 °C and at work. Give a `torque`, an `axial` force or both."""
    chosen = chosen_for(get_tables(), nominal(query.size), _values(query), query.basis, query.recommended)
    usable = chosen.usable
    return {
        "pressure_mpa": {"min": _figure(usable.needed_mpa), "max": _figure(usable.allowed_mpa)},
        "interference_um": {"min": usable.min_interference_um, "max": usable.max_interference_um},
        "fits": [_carrying(chosen.candidate(fit)) for fit in chosen.selection.fits],
        "reason": chosen.selection.reason or None,
        "warnings": chosen.warnings,
    }
