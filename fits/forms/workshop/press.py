from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fits.diagrams.ranges import ranges_diagram
from fits.diagrams.workshop.press import section_diagram
from fits.forms.base import ReadField, ToolForm, basis_field, nominal_field, with_tables
from fits.forms.service import alpha_field, assembly_clearance_field, offer_materials, temperature_field
from fits.forms.workshop.press_cases import Carried, Chosen, carried_by, chosen_for
from fits.iso286.fit import Basis
from fits.iso286.numbers import number
from fits.iso286.reading import read_fit
from fits.iso286.tables import Tables
from fits.iso286.thermal import find_material
from fits.models import get_tables
from fits.solutions.listing import listed
from fits.solutions.selection import check_step
from fits.solutions.service import assembly_steps, heat_steps
from fits.solutions.steps import Step
from fits.solutions.workshop.press import holding_steps, press_steps, pressing_steps, shown, usable_steps
from fits.workshop.press import PressFit
from fits.workshop.press_input import READERS

_DRAWN, _LISTED = 5, 8
_OF_THE_LOAD = ("size", "torque", "axial", "slip_safety", "basis", "recommended", "clearance")
_IN_VIEW = {"find", "q", "size", "torque", "length", "hub_outer"}


def _number_field(name: str, label: Any, blank: str | None = None, **options: Any) -> ReadField:
    """With `blank`, which says what it stands for when left so, the field is optional."""
    field = ReadField(READERS[name], numeric=True, required=blank is None, label=label, **options)
    if blank:
        field.widget.attrs["placeholder"] = blank
    return field


def _read_material(tables: Tables, code: str) -> str:
    return find_material(tables, code).code


def _part_fields(part: str) -> dict[str, ReadField]:
    return {
        f"{part}_material": ReadField(with_tables(_read_material), widget=forms.Select, label=_("Material")),
        f"{part}_rz": _number_field(f"{part}_rz", _("Roughness Rz, µm"), "0"),
        f"{part}_temperature": temperature_field(required=False),
        f"{part}_yield": _number_field(f"{part}_yield", _("Yield strength, MPa"), ""),
        f"{part}_e": _number_field(f"{part}_e", _("Modulus E, MPa"), ""),
        f"{part}_nu": _number_field(f"{part}_nu", _("Poisson’s ratio ν"), ""),
        f"{part}_alpha": alpha_field(),
    }


class PressForm(ToolForm):
    example = {
        "find": "holds",
        "q": "40 H7/s6",
        "size": "40",
        "length": "50",
        "hub_outer": "80",
        "friction": "0.1",
        "hub_material": "steel",
        "shaft_material": "steel",
        "hub_temperature": "20",
        "shaft_temperature": "20",
        "basis": "hole",
        "recommended": "true",
    }

    find = forms.ChoiceField(
        choices={"holds": _("What a fit carries"), "fit": _("A fit for a load")},
        widget=forms.RadioSelect,
        label=_("What to find"),
    )
    q = ReadField(with_tables(read_fit), label=_("Fit"))
    size = nominal_field()
    torque = _number_field("torque", _("Torque, N·m"), "0")
    length = _number_field("length", _("Joint’s length, mm"))
    hub_outer = _number_field("hub_outer", _("Hub’s outside Ø, mm"))
    axial = _number_field("axial", _("Axial force, N"), "0")
    slip_safety = _number_field("slip_safety", _("Safety against slipping"), "1")
    basis = basis_field()
    recommended = forms.TypedChoiceField(
        choices={"true": _("recommended fits"), "false": _("all fits")},
        coerce=lambda text: text == "true",
        label=_("Choose among"),
    )
    shaft_bore = _number_field("shaft_bore", _("Shaft’s bore, mm"), "0")
    friction = _number_field("friction", _("Friction μ"), "")
    yield_safety = _number_field("yield_safety", _("Safety against yielding"), "1")
    smoothing = _number_field("smoothing", _("Own smoothing G, µm"), "")
    clearance = assembly_clearance_field()

    def __init__(self, query: Mapping[str, str]) -> None:
        super().__init__(query)
        for part in ("hub", "shaft"):
            self.fields |= _part_fields(part)
            if material := offer_materials(self, part):
                typical = get_tables().strengths[material.code]
                for name, value in (("yield", typical.strength_mpa), ("e", typical.e_mpa), ("nu", typical.poisson)):
                    self.fields[f"{part}_{name}"].widget.attrs["placeholder"] = number(value)

    def opening(self, query: Mapping[str, str]) -> Mapping[str, str]:
        """An address with a joint of its own gets the defaults of the JSON route, and nothing of the example's."""
        if "q" in query:
            return self.example
        if "size" in query:
            return {**self.example, "find": "fit"}
        return {**self.example, "hub_rz": "6", "shaft_rz": "4", "torque": "200", "slip_safety": "1.5"}

    def hidden_now(self) -> Collection[str]:
        return ("q",) if self.data["find"] == "fit" else _OF_THE_LOAD

    def has_folded_fault(self) -> bool:
        return not _IN_VIEW.issuperset(self.errors)

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        if values["find"] == "fit":
            result = _choice(chosen_for(tables, values["size"], values, Basis(values["basis"]), values["recommended"]))
            # Each fit of the list leads to what it carries in this same joint.
            kept = {name: text for name, text in self.data.items() if name in self.fields and name not in ("find", "q")}
            result["joint_query"] = urlencode(kept)
        else:
            fit, warnings = values["q"]
            result = _holding(carried_by(tables, fit, values))
            result["warnings"] = [*warnings, *result["warnings"]]
        hub, shaft = (tables.materials[values[f"{part}_material"]].name for part in ("hub", "shaft"))
        return result | {"hub_material": hub, "shaft_material": shaft}


def _holding(carried: Carried) -> dict[str, Any]:
    cold, at_work = carried.cold, carried.at_work
    states, steps = [cold], press_steps(cold)
    if at_work:
        states.append(at_work)
        steps += heat_steps(cold.fit, carried.hub, carried.shaft)
        steps += map(_at_work, [*holding_steps(at_work), pressing_steps(at_work)[0]])
    weakest = min(states, key=lambda state: state.min_pressure_mpa)
    tightest = max(states, key=lambda state: state.max_pressure_mpa)
    return {
        "found": cold,
        "at_work": at_work,
        "weakest": weakest,
        "axial_force_kn": weakest.axial_force_n / 1000,
        "press_in_force_kn": cold.press_in_force_n / 1000,
        "tightest_at_work": tightest is at_work,
        "rows": list(zip(_quantities(), *map(_column, states), strict=True)),
        "warnings": carried.warnings,
        "diagram": section_diagram(tightest),
        "steps": steps,
    }


def _at_work(step: Step) -> Step:
    return step._replace(title=gettext("%(step)s, at work") % {"step": step.title})


def _quantities() -> list[str]:
    return [
        gettext("Least pressure, MPa"),
        gettext("Greatest pressure, MPa"),
        gettext("Pressure that the hub bears, MPa"),
        gettext("Pressure that the shaft bears, MPa"),
        gettext("Von Mises stress in the hub, MPa"),
        gettext("Torque, N·m"),
    ]


def _column(found: PressFit) -> list[str]:
    """In the order of `_quantities`."""
    values: list[Decimal | None] = [
        found.min_pressure_mpa,
        found.max_pressure_mpa,
        found.hub_limit_mpa,
        found.shaft_limit_mpa,
        found.hub_von_mises_mpa,
        found.torque_nm,
    ]
    return ["–" if value is None else shown(value) for value in values]


def _choice(chosen: Chosen) -> dict[str, Any]:
    usable, selection = chosen.usable, chosen.selection
    rows = [(listed(fit), chosen.candidate(fit)) for fit in selection.fits[:_LISTED]]
    result = {
        "found": usable,
        "rows": rows,
        "reason": selection.reason,
        "warnings": chosen.warnings,
        "diagram": ranges_diagram((selection.fits or selection.nearest)[:_DRAWN], usable.wanted),
        "steps": usable_steps(usable),
    }
    if not rows:
        return result
    best, candidate = rows[0]
    assembly = assembly_steps(best.fit, candidate.assembly, chosen.hub.alpha_ppm_per_k, chosen.shaft.alpha_ppm_per_k)
    steps = [*usable_steps(usable), check_step(usable.wanted, best.fit), *assembly]
    return result | {"best": best, "assembly": candidate.assembly, "steps": steps}
