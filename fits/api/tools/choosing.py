from typing import Any

from django.http import HttpRequest, HttpResponse
from ninja import Field, Router, Schema

from fits.api.encoding import Number, to_json
from fits.api.tools.reading import field, nominal
from fits.iso286.fit import Basis, Fit, FitKind
from fits.iso286.fit_list import read_fit_list
from fits.iso286.recommended import (
    RECOMMENDED,
    compared_fits,
    counterpart,
    defined_fits,
    fit_name,
    is_recommended,
    same_extremes,
)
from fits.iso286.selection import Wanted, select
from fits.iso286.typed import read_quantity
from fits.iso286.uses import typical_use
from fits.models import get_tables

router = Router(tags=["Choosing a fit"])


class NamedFit(Schema):
    fit: str
    kind: FitKind
    min_clearance_um: Number = Field(description="Signed: an interference is negative")
    max_clearance_um: Number
    recommended: bool


class Counterpart(NamedFit):
    same_extremes: bool


class DescribedFit(NamedFit):
    use: str | None
    counterpart: Counterpart | None = Field(description="In the other basis system, where there is one")


class Selection(Schema):
    fits: list[NamedFit] = Field(description="Inside the range, best first")
    nearest: list[NamedFit] = Field(description="Only when none is inside")
    reason: str | None = Field(description="Why none is inside")


class Recommended(Schema):
    hole_basis: list[DescribedFit]
    shaft_basis: list[DescribedFit]


class Comparison(Schema):
    fits: list[DescribedFit]
    missing: dict[str, str] = Field(description="The fits not defined at this size, each with the reason")


def _named(fit: Fit) -> dict[str, Any]:
    return {
        "fit": fit_name(fit),
        "kind": fit.kind,
        "min_clearance_um": fit.min_clearance_um,
        "max_clearance_um": fit.max_clearance_um,
        "recommended": is_recommended(fit),
    }


def _described(fit: Fit) -> dict[str, Any]:
    other = counterpart(get_tables(), fit)
    described = other and _named(other) | {"same_extremes": same_extremes(fit, other)}
    return _named(fit) | {"use": typical_use(fit) or None, "counterpart": described}


@router.get("/select", response=Selection, summary="Choose a fit")
def choose(
    request: HttpRequest,
    size: str,
    min: str,
    max: str,
    basis: Basis = Basis.HOLE,
    recommended: bool = False,
    fits: str | None = None,
) -> HttpResponse:
    """`min` and `max` are signed clearances in µm. `recommended` and a list of `fits` each narrow the choice."""
    nominal_mm = nominal(size)
    wanted = Wanted(field("min", read_quantity, min, "µm"), field("max", read_quantity, max, "µm"))
    among = None if fits is None else field("fits", read_fit_list, fits)
    if recommended:
        among = tuple(name for name in RECOMMENDED[basis] if among is None or name in among)
    found = select(get_tables(), nominal_mm, wanted, basis, among)
    answer = {
        "fits": [_named(fit) for fit in found.fits],
        "nearest": [_named(fit) for fit in found.nearest],
        "reason": found.reason or None,
    }
    # A wide range holds two thousand fits, and checking each against the schema would double the time.
    return HttpResponse(to_json(answer), content_type="application/json; charset=utf-8")


@router.get("/recommended", response=Recommended, summary="The recommended fits at one size")
def recommended_fits(request: HttpRequest, size: str) -> dict[str, Any]:
    nominal_mm = nominal(size)
    return {
        f"{basis}_basis": [_described(fit) for fit in defined_fits(get_tables(), nominal_mm, RECOMMENDED[basis])]
        for basis in (Basis.HOLE, Basis.SHAFT)
    }


@router.get("/compare", response=Comparison, summary="Several fits of one size")
def compare(request: HttpRequest, size: str, fits: str) -> dict[str, Any]:
    """`fits` lists up to 24, such as `H7/f7, H7/g6` or `H7 with f7 g6`."""
    found, missing = compared_fits(get_tables(), nominal(size), field("fits", read_fit_list, fits))
    return {"fits": [_described(fit) for fit in found], "missing": missing}
