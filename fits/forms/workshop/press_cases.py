"""A press fit in both directions, with its temperatures, as the page and the JSON both put it together.

`values` are those of `PRESS_READERS`, with the codes of the two materials. None counts as left out.
"""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from fits.iso286 import thermal
from fits.iso286.fit import Basis, Fit
from fits.iso286.numbers import ZERO
from fits.iso286.recommended import RECOMMENDED
from fits.iso286.selection import Selection, select
from fits.iso286.tables import Tables
from fits.iso286.thermal import REFERENCE_C, Assembly, Condition
from fits.solutions.service import assembly_warnings, heat_warnings
from fits.solutions.workshop.press import material_warnings, press_warnings
from fits.workshop.press import ONE, Load, PressFit, Usable, check_interference, press_fit, usable_interference
from fits.workshop.press_input import DEFAULT_MATERIAL, READERS, joint_of

PRESS_READERS = READERS | {
    "hub_alpha": thermal.read_alpha,
    "shaft_alpha": thermal.read_alpha,
    "hub_temperature": thermal.read_temperature,
    "shaft_temperature": thermal.read_temperature,
    "clearance": thermal.read_assembly_clearance,
}


class Carried(NamedTuple):
    cold: PressFit  # at 20 °C, as it is pressed together
    at_work: PressFit | None  # only where a part has another temperature
    hub: Condition
    shaft: Condition

    @property
    def warnings(self) -> list[str]:
        warnings = press_warnings(self.cold)
        if self.at_work:
            new = [warning for warning in press_warnings(self.at_work) if warning not in warnings]
            warnings += [_("At working temperature") + ": " + warning for warning in new]
            warnings += heat_warnings(self.cold.fit, self.hub, self.shaft)
        return warnings


class Candidate(NamedTuple):
    """A fit that carries the load, at 20 °C."""

    pressed: PressFit
    assembly: Assembly


class Chosen(NamedTuple):
    usable: Usable
    selection: Selection
    hub: Condition
    shaft: Condition
    clearance_um: Decimal  # wanted while the parts slide together

    def candidate(self, fit: Fit) -> Candidate:
        assembly = thermal.assembly(fit, self.hub.alpha_ppm_per_k, self.shaft.alpha_ppm_per_k, self.clearance_um)
        assert assembly  # a fit that carries a load has an interference
        return Candidate(press_fit(self.usable.joint, fit, self.usable.safety), assembly)

    @property
    def warnings(self) -> list[str]:
        warnings = material_warnings(self.usable.joint)
        if self.selection.fits:
            best = self.selection.fits[0]
            warnings += heat_warnings(best, self.hub, self.shaft) + assembly_warnings(self.candidate(best).assembly)
        return warnings


def carried_by(tables: Tables, fit: Fit, values: Mapping[str, Any]) -> Carried:
    check_interference(fit)
    joint, safety = joint_of(tables, fit.nominal_mm, values), values.get("yield_safety") or ONE
    hub, shaft = _condition(tables, values, "hub"), _condition(tables, values, "shaft")
    at_work = None
    if (hub.temperature_c, shaft.temperature_c) != (REFERENCE_C, REFERENCE_C):
        at_work = press_fit(joint, thermal.fit_at(fit, hub, shaft), safety)
    return Carried(press_fit(joint, fit, safety), at_work, hub, shaft)


def chosen_for(
    tables: Tables, diameter_mm: Decimal, values: Mapping[str, Any], basis: Basis, recommended: bool
) -> Chosen:
    joint = joint_of(tables, diameter_mm, values)
    load = Load(values.get("torque") or ZERO, values.get("axial") or ZERO, values.get("slip_safety") or ONE)
    hub, shaft = _condition(tables, values, "hub"), _condition(tables, values, "shaft")
    loosening_um = thermal.growth_um(diameter_mm, hub) - thermal.growth_um(diameter_mm, shaft)
    usable = usable_interference(joint, load, values.get("yield_safety") or ONE, loosening_um)
    selection = select(tables, diameter_mm, usable.wanted, basis, RECOMMENDED[basis] if recommended else None)
    return Chosen(usable, selection, hub, shaft, values.get("clearance") or ZERO)


def _condition(tables: Tables, values: Mapping[str, Any], part: str) -> Condition:
    material = tables.materials[values.get(f"{part}_material") or DEFAULT_MATERIAL]
    temperature_c = values.get(f"{part}_temperature")
    alpha = values.get(f"{part}_alpha") or material.alpha_ppm_per_k
    return Condition(alpha, REFERENCE_C if temperature_c is None else temperature_c)
