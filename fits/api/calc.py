from django.http import HttpRequest
from ninja import Field, Router, Schema

from fits.api.encoding import Number
from fits.iso286 import notation
from fits.iso286.classes import Feature
from fits.iso286.fit import Basis, FitKind
from fits.iso286.report import Report, report
from fits.models import get_tables

router = Router(tags=["Calculator"])


class Part(Schema):
    tolerance_class: str | None = Field(alias="class", description="Null where deviations were written out")
    upper_um: Number
    lower_um: Number
    max_mm: Number
    min_mm: Number
    tolerance_um: Number
    grade: str | None = Field(description="Null for a tolerance or a size beyond the grades")


class OneSize(Part):
    feature: Feature | None


class FitFigures(Schema):
    kind: FitKind
    max_clearance_um: Number = Field(description="Signed: an interference is negative")
    min_clearance_um: Number
    tolerance_um: Number
    basis: Basis | None


class Calculation(Schema):
    """One size has `size`; a fit has `hole`, `shaft` and `fit`."""

    read_as: str
    nominal_mm: Number
    warnings: list[str]
    size: OneSize | None = None
    hole: Part | None = None
    shaft: Part | None = None
    fit: FitFigures | None = None


@router.get("/calc", response=Calculation, by_alias=True, exclude_unset=True, summary="One size or fit")
def calc(request: HttpRequest, q: str = "") -> Report:
    """`q` is a designation such as `45 H7/f7`, `28 P9` or `50 +0.1/0`, of up to 200 characters."""
    return report(get_tables(), notation.read(get_tables(), q))
