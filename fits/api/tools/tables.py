from decimal import Decimal
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja import Field, Query, Router, Schema

from fits.api.encoding import Number
from fits.api.tools.reading import field, nominal
from fits.iso286.classes import Feature, ToleranceClass, read_class
from fits.iso286.fit_list import read_class_list
from fits.iso286.general import general_size, general_tolerance
from fits.iso286.grades import grades_at
from fits.iso286.handbook import derivations
from fits.iso286.letters import letter_map
from fits.iso286.limits import Derivation, derive
from fits.iso286.reading import read_length
from fits.iso286.refusal import Refusal
from fits.models import get_tables

router = Router(tags=["Tables"])


class GradeCell(Schema):
    grade: str
    over_mm: int
    up_to_mm: int
    tolerance_um: Number


class Grades(Schema):
    grades: list[GradeCell]


class Deviations(Schema):
    tolerance_class: str = Field(alias="class")
    upper_um: Number
    lower_um: Number
    fundamental_um: Number | None = Field(description="With Δ in it; null for js and JS")
    delta_um: Number


class LimitCell(Deviations):
    over_mm: int
    up_to_mm: int


class Limits(Schema):
    limits: list[LimitCell]


class Letters(Schema):
    nominal_mm: Number
    zones: list[Deviations]
    missing: dict[str, str] = Field(description="The classes not defined at this size, each with the reason")


class GeneralQuery(Schema):
    size: str
    accuracy: str = Field("m", alias="class")


class General(Schema):
    nominal_mm: Number
    over_mm: Number
    up_to_mm: Number
    plus_minus_mm: Number
    min_mm: Number
    max_mm: Number


def _deviations(tolerance_class: ToleranceClass, found: Derivation) -> dict[str, Any]:
    return {
        "class": str(tolerance_class),
        "upper_um": found.upper_um,
        "lower_um": found.lower_um,
        "fundamental_um": found.fundamental_um if found.deviation else None,
        "delta_um": found.delta_um,
    }


@router.get("/tables/grades", response=Grades, summary="Standard tolerances")
def grades(request: HttpRequest, size: str | None = None) -> dict[str, Any]:
    """The whole table, or the grades in use at `size`."""
    tables = get_tables()
    sizes_mm = tables.bounds_mm if size is None else [nominal(size)]
    cells = dict.fromkeys(grade for size_mm in sizes_mm for grade in grades_at(tables, Decimal(size_mm)))
    return {
        "grades": [
            {"grade": name, "over_mm": cell.over_mm, "up_to_mm": cell.up_to_mm, "tolerance_um": cell.value_um}
            for name, cell in cells
        ]
    }


@router.get("/tables/limits", response=Limits, by_alias=True, summary="Limit and fundamental deviations")
def limits(request: HttpRequest, classes: str) -> dict[str, Any]:
    """Every size range of up to 40 `classes`, such as `H7 f7`."""
    chosen = field("classes", read_class_list, classes)
    if not chosen:
        raise Refusal("empty", _("Type the classes that you want side by side, such as H7 f7 g6."), "classes")
    return {
        "limits": [
            _deviations(each, found) | {"over_mm": over_mm, "up_to_mm": up_to_mm}
            for each in chosen
            for (over_mm, up_to_mm), found in derivations(get_tables(), each).items()
        ]
    }


@router.get("/tables/general", response=General, summary="General tolerance of ISO 2768-1")
def general(request: HttpRequest, query: Query[GeneralQuery]) -> dict[str, Any]:
    """`class` is f, m, c or v."""
    nominal_mm, accuracy = field("size", read_length, query.size), query.accuracy
    row, found = general_tolerance(get_tables(), nominal_mm, accuracy), general_size(get_tables(), nominal_mm, accuracy)
    return row._asdict() | {"nominal_mm": nominal_mm, "min_mm": found.min_mm, "max_mm": found.max_mm}


@router.get("/letters", response=Letters, by_alias=True, summary="The map of letters")
def letters(request: HttpRequest, size: str, grade: str = "7", feature: Feature = Feature.SHAFT) -> dict[str, Any]:
    tables, nominal_mm = get_tables(), nominal(size)
    basic = field("grade", read_class, "H" + grade.upper().removeprefix("IT"))
    found = field("grade", letter_map, tables, nominal_mm, basic.grade, feature)
    classes = [each.tolerance_class for each in found.sizes if each.tolerance_class]
    zones = [_deviations(each, derive(tables, nominal_mm, each)) for each in classes]
    return {"nominal_mm": nominal_mm, "zones": zones, "missing": found.missing}
