"""The seats of bought parts: rolling bearings and parallel keys."""

from typing import Any

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema

from fits.api.calc import Part
from fits.api.encoding import Number
from fits.api.tools.parts import Clearances
from fits.api.tools.reading import field
from fits.forms.workshop.bearings import read_seats, usual_classes
from fits.iso286.fit import Fit
from fits.iso286.reading import read_length
from fits.iso286.report import fit_report, size_report
from fits.models import get_tables
from fits.workshop.bearings import LoadCase
from fits.workshop.keys import Tightness, key_joint

router = Router()


class BearingQuery(Schema):
    bore: str = Field("", description="In mm; goes with `shaft`")
    shaft: str = Field("", description="A class, such as k5")
    outer: str = Field("", description="In mm; goes with `housing`")
    housing: str = Field("", description="A class, such as H7")
    load: LoadCase = Field(LoadCase.INNER, description="The ring that turns against the direction of the load")
    light: bool = False


class FittedParts(Clearances):
    hole: Part
    shaft: Part


class BearingSeat(FittedParts):
    usual: list[str] = Field(description="The seat's usual classes for the load")


class Bearing(Schema):
    inner: BearingSeat | None = Field(None, description="The ring's bore is the hole")
    outer: BearingSeat | None = Field(None, description="The ring is the shaft")


class Key(Schema):
    width_mm: Number
    height_mm: Number
    shaft_depth_mm: Number = Field(description="After DIN 6885-1, as the hub's; Czech handbooks may differ")
    shaft_depth_upper_mm: Number = Field(description="The lower deviation is 0")
    hub_depth_mm: Number
    hub_depth_upper_mm: Number
    in_shaft: FittedParts = Field(description="The keyway is the hole, and the key the shaft")
    in_hub: FittedParts


def _fitted(fit: Fit) -> dict[str, Any]:
    return fit_report(fit) | {
        "hole": size_report(get_tables(), fit.hole),
        "shaft": size_report(get_tables(), fit.shaft),
    }


@router.get("/bearing", response=Bearing, by_alias=True, summary="The seats of a rolling bearing")
def bearing(request: HttpRequest, query: Query[BearingQuery]) -> dict[str, Any]:
    """Either ring may be left out, and is then null."""
    values = query.model_dump()
    for name in ("bore", "outer"):
        values[name] = field(name, read_length, values[name]) if values[name].strip() else None
    answer = {}
    for seat in read_seats(get_tables(), values):
        usual = usual_classes(seat.ring, seat.fit.nominal_mm, query.load, query.light)
        answer[seat.ring.value] = _fitted(seat.fit) | {"usual": usual}
    return answer


@router.get("/key", response=Key, by_alias=True, summary="The parallel key for a shaft")
def key(request: HttpRequest, diameter: str, joint: Tightness = Tightness.NORMAL) -> dict[str, Any]:
    found = key_joint(get_tables(), field("diameter", read_length, diameter), joint)
    return found.row._asdict() | {"in_shaft": _fitted(found.in_shaft), "in_hub": _fitted(found.in_hub)}
