"""Real parts: warm, scattered and measured."""

from decimal import Decimal
from typing import Any

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema

from fits.api.encoding import Number
from fits.api.refusals import unusable
from fits.api.tools.reading import field
from fits.iso286 import callout, probability, thermal
from fits.iso286.classes import Feature
from fits.iso286.fit import Fit, FitKind
from fits.iso286.inspection import Outcome, inspect
from fits.iso286.reading import read_fit, read_length, read_size, with_feature
from fits.iso286.thermal import Condition
from fits.models import get_tables
from fits.solutions.inspection import inspection_warnings, reason
from fits.solutions.service import assembly_warnings, heat_warnings, scatter_warnings

router = Router(tags=["In service and inspection"])


class Materials(Schema):
    q: str = Field(description="A fit, such as 45 H7/s6")
    hole_material: str = "steel"
    hole_alpha: str | None = Field(None, description="In 10⁻⁶/K; replaces the material's")
    shaft_material: str = "steel"
    shaft_alpha: str | None = None

    def alpha(self, feature: Feature) -> Decimal:
        name, typed = f"{feature}_material", getattr(self, f"{feature}_alpha")
        material = field(name, thermal.find_material, get_tables(), getattr(self, name))
        return field(f"{feature}_alpha", thermal.read_alpha, typed) if typed else material.alpha_ppm_per_k


class HeatQuery(Materials):
    hole_temperature: str = Field("20", description="In °C")
    shaft_temperature: str = "20"

    def condition(self, feature: Feature) -> Condition:
        name = f"{feature}_temperature"
        return Condition(self.alpha(feature), field(name, thermal.read_temperature, getattr(self, name)))


class AssemblyQuery(Materials):
    clearance: str = Field("0", description="Wanted while the parts slide together, in µm")


class Material(Schema):
    code: str
    name: str
    alpha_ppm_per_k: Number


class MaterialList(Schema):
    materials: list[Material]


class Answer(Schema):
    read_as: str
    warnings: list[str]


class Clearances(Schema):
    kind: FitKind
    min_clearance_um: Number
    max_clearance_um: Number


class Heat(Answer):
    at_20: Clearances
    at_work: Clearances
    hole_growth_um: Number
    shaft_growth_um: Number
    kind_changes: bool


class Assembly(Answer):
    needed_um: Number = Field(description="The change of diameter; 0 when the parts go together as they are")
    heat_hub_to_c: Number | None
    cool_shaft_to_c: Number | None = Field(description="Also null where it would be below absolute zero")


class Scatter(Answer):
    sigmas: int
    mean_um: Number
    sigma_um: Number
    z: Number
    clearance_percent: Number
    interference_percent: Number


class Inspection(Answer):
    feature: Feature
    outcome: Outcome
    reason: str
    min_mm: Number
    max_mm: Number
    deviation_um: Number
    excess_um: Number = Field(description="Positive above the upper limit, negative below the lower one")


def _fit(q: str) -> tuple[Fit, tuple[str, ...]]:
    return field("q", read_fit, get_tables(), q)


@router.get("/materials", response=MaterialList, summary="Materials and their expansion")
def materials(request: HttpRequest) -> dict[str, Any]:
    return {"materials": [each._asdict() | {"name": each.name} for each in get_tables().materials.values()]}


@router.get("/heat", response=Heat, summary="A fit at working temperatures")
def heat(request: HttpRequest, query: Query[HeatQuery]) -> dict[str, Any]:
    fit, warnings = _fit(query.q)
    hole, shaft = map(query.condition, Feature)
    hot = thermal.fit_at(fit, hole, shaft)
    return {
        "read_as": callout.designation(fit),
        "warnings": [*warnings, *heat_warnings(fit, hole, shaft)],
        "at_20": fit,
        "at_work": hot,
        "hole_growth_um": thermal.growth_um(fit.nominal_mm, hole),
        "shaft_growth_um": thermal.growth_um(fit.nominal_mm, shaft),
        "kind_changes": hot.kind is not fit.kind,
    }


@router.get("/assembly", response=Assembly, summary="The temperature for assembly")
def assembly(request: HttpRequest, query: Query[AssemblyQuery]) -> dict[str, Any]:
    fit, warnings = _fit(query.q)
    clearance_um = field("clearance", thermal.read_assembly_clearance, query.clearance)
    found = thermal.assembly(fit, query.alpha(Feature.HOLE), query.alpha(Feature.SHAFT), clearance_um)
    figures = found._asdict() if found else {"needed_um": 0, "heat_hub_to_c": None, "cool_shaft_to_c": None}
    more = assembly_warnings(found) if found else []
    return figures | {"read_as": callout.designation(fit), "warnings": [*warnings, *more]}


@router.get("/scatter", response=Scatter, summary="The probability of clearance and of interference")
def scatter(request: HttpRequest, q: str, sigmas: int = 3) -> dict[str, Any]:
    """The limits lie at ±`sigmas` standard deviations: 3 or 2."""
    if sigmas not in probability.SIGMAS:
        raise unusable("sigmas")
    fit, warnings = _fit(q)
    found = probability.scatter(fit, sigmas)
    return found._asdict() | {
        "read_as": callout.designation(fit),
        "warnings": [*warnings, *scatter_warnings(fit)],
        "interference_percent": found.interference_percent,
    }


@router.get("/inspect", response=Inspection, summary="Is this part good?")
def inspection(request: HttpRequest, q: str, measured: str, feature: Feature | None = None) -> dict[str, Any]:
    """`measured` is in mm. `feature` is needed where `q` does not say whether it is a hole or a shaft."""
    size, warnings = field("q", read_size, get_tables(), q)
    found = inspect(with_feature(size, feature), field("measured", read_length, measured))
    return found._asdict() | {
        "read_as": callout.designation(size),
        "warnings": [*warnings, *inspection_warnings(found)],
        "feature": found.size.feature,
        "reason": reason(found),
        "min_mm": size.min_mm,
        "max_mm": size.max_mm,
    }
