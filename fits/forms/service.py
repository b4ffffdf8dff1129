from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fits.diagrams.comparison import comparison_diagram
from fits.diagrams.scatter import scatter_diagram
from fits.forms.base import ReadField, ToolForm, with_tables
from fits.iso286 import terms, thermal
from fits.iso286.classes import Feature
from fits.iso286.fit import Fit
from fits.iso286.numbers import ZERO, number
from fits.iso286.probability import SIGMAS, percent, scatter
from fits.iso286.reading import read_fit
from fits.iso286.tables import Material, Tables
from fits.iso286.thermal import REFERENCE_C, Condition
from fits.models import get_tables
from fits.solutions.listing import listed
from fits.solutions.service import (
    assembly_steps,
    assembly_warnings,
    heat_steps,
    heat_warnings,
    scatter_steps,
    scatter_warnings,
)

MATERIAL_FIELDS = ("hole_material", "hole_alpha", "shaft_material", "shaft_alpha")
FIELDS_BY_TOPIC = {
    "heat": (*MATERIAL_FIELDS, "hole_temperature", "shaft_temperature"),
    "assembly": (*MATERIAL_FIELDS, "clearance"),
    "scatter": ("sigmas",),
}
EXAMPLE_FITS = {"heat": "45 H7/p6", "assembly": "45 H7/s6", "scatter": "55 H8/m7"}


def _material_field() -> ReadField:
    return ReadField(with_tables(thermal.find_material), widget=forms.Select, label=_("Material"))


def alpha_field() -> ReadField:
    return ReadField(thermal.read_alpha, numeric=True, required=False, label=_("Own α, 10⁻⁶/K"))


def temperature_field(required: bool = True) -> ReadField:
    return ReadField(thermal.read_temperature, numeric=True, signed=True, required=required, label=_("Temperature, °C"))


def assembly_clearance_field() -> ReadField:
    return ReadField(
        thermal.read_assembly_clearance,
        numeric=True,
        required=False,
        label=_("Assembly clearance, µm"),
        help_text=_("The play wanted while the parts slide together, such as the minimum clearance of H7/g6."),
    )


def offer_materials(form: ToolForm, part: str) -> Material | None:
    """Fills the list of a part's materials, and shows the α of the chosen one, which it returns."""
    materials = get_tables().materials
    choices = [(code, material.name) for code, material in materials.items()]
    code, select = form.data[f"{part}_material"], form.fields[f"{part}_material"].widget
    if code not in materials:
        # An unknown material in an address stays in the list, beside its fault.
        select.choices = [*choices, (code, code[:40])]
        return None
    select.choices = choices
    form.fields[f"{part}_alpha"].widget.attrs["placeholder"] = number(materials[code].alpha_ppm_per_k)
    return materials[code]


class ServiceForm(ToolForm):
    example = {
        "topic": "heat",
        "hole_material": "steel",
        "shaft_material": "steel",
        "hole_temperature": "20",
        "shaft_temperature": "20",
        "clearance": "0",
        "sigmas": "3",
    }

    topic = forms.ChoiceField(
        choices={"heat": _("Working temperature"), "assembly": _("Assembly by heat"), "scatter": _("Scatter")},
        widget=forms.RadioSelect,
        label=_("What to find"),
    )
    q = ReadField(with_tables(read_fit), label=_("Fit"))
    hole_material, hole_alpha, hole_temperature = _material_field(), alpha_field(), temperature_field()
    shaft_material, shaft_alpha, shaft_temperature = _material_field(), alpha_field(), temperature_field()
    clearance = assembly_clearance_field()
    sigmas = forms.TypedChoiceField(
        choices=dict(zip(SIGMAS, (_("±3σ (most books)"), _("±2σ (the school course)")), strict=True)),
        coerce=int,
        label=_("The limits lie at"),
    )

    def __init__(self, query: Mapping[str, str]) -> None:
        super().__init__(query)
        for feature in Feature:
            offer_materials(self, feature)

    def opening(self, query: Mapping[str, str]) -> Mapping[str, str]:
        if "q" in query:
            return self.example
        fit = EXAMPLE_FITS.get(query.get("topic", ""), EXAMPLE_FITS["heat"])
        hot = {"hole_material": "aluminium", "hole_temperature": "80", "shaft_temperature": "80"}
        return {**self.example, **hot, "q": fit}

    def hidden_now(self) -> Collection[str]:
        return set(self.fields) - {"topic", "q", *FIELDS_BY_TOPIC.get(self.data["topic"], ())}

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        fit, warnings = values["q"]
        result = {"heat": _heat, "assembly": _assembly, "scatter": _scatter}[values["topic"]](fit, values)
        return result | {"topic": values["topic"], "cold": listed(fit), "warnings": [*warnings, *result["warnings"]]}


def _alpha(values: dict[str, Any], feature: Feature) -> Decimal:
    alpha: Decimal = values[f"{feature}_alpha"] or values[f"{feature}_material"].alpha_ppm_per_k
    return alpha


def _heat(fit: Fit, values: dict[str, Any]) -> dict[str, Any]:
    hole, shaft = (Condition(_alpha(values, feature), values[f"{feature}_temperature"]) for feature in Feature)
    hot = thermal.fit_at(fit, hole, shaft)
    return {
        "hot": listed(hot),
        "warnings": heat_warnings(fit, hole, shaft),
        "diagram": comparison_diagram([("20 °C", fit), (gettext("at work"), hot)], gettext("At working temperature")),
        "steps": heat_steps(fit, hole, shaft),
    }


def _assembly(fit: Fit, values: dict[str, Any]) -> dict[str, Any]:
    hole_alpha, shaft_alpha = (_alpha(values, feature) for feature in Feature)
    found = thermal.assembly(fit, hole_alpha, shaft_alpha, values["clearance"] or ZERO)
    if not found:
        return {"warnings": [], "diagram": comparison_diagram([("20 °C", fit)])}
    heated = thermal.fit_at(fit, Condition(hole_alpha, found.heat_hub_to_c), Condition(shaft_alpha, REFERENCE_C))
    heading = f"{terms.FEATURES[Feature.HOLE]} {number(found.heat_hub_to_c)} °C"
    return {
        "assembly": found,
        "warnings": assembly_warnings(found),
        "diagram": comparison_diagram([("20 °C", fit), (heading, heated)], gettext("Assembly by heat")),
        "steps": assembly_steps(fit, found, hole_alpha, shaft_alpha),
    }


def _scatter(fit: Fit, values: dict[str, Any]) -> dict[str, Any]:
    found = scatter(fit, values["sigmas"])
    return {
        "clearance": percent(found.clearance_percent),
        "interference": percent(found.interference_percent),
        "warnings": scatter_warnings(fit),
        "diagram": scatter_diagram(found),
        "steps": scatter_steps(fit, found),
    }
