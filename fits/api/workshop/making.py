"""Making and checking parts: gauges, a mating part, sorting into groups, and general tolerances."""

from decimal import Decimal
from typing import Any

from django.http import HttpRequest
from ninja import Field, Query, Router, Schema

from fits.api.encoding import Number
from fits.api.refusals import missing, unusable
from fits.api.tools.parts import Answer
from fits.api.tools.reading import field
from fits.api.tools.tables import GeneralQuery
from fits.forms.workshop.wanted import read_clearance
from fits.iso286 import callout
from fits.iso286.classes import Feature
from fits.iso286.inspection import Outcome
from fits.iso286.reading import read_fit, read_length, read_size, with_feature
from fits.iso286.selection import Wanted
from fits.models import get_tables
from fits.solutions.workshop.gauges import verdict_reason
from fits.solutions.workshop.sorting import sorting_warnings
from fits.workshop.gauges import gauge_for, verdict
from fits.workshop.general import Subject, general_for
from fits.workshop.mating import mate
from fits.workshop.sorting import groups_needed, read_group_count, sort_into

router = Router()


class Gauge(Answer):
    feature: Feature = Field(description="A hole takes a plug gauge, and a shaft a snap gauge")
    go_mm: Number = Field(description="Nominal: without the gauge-maker's tolerance or wear")
    no_go_mm: Number
    outcome: Outcome | None = Field(None, description="Where the query says what both sides did")
    reason: str | None = None


class Zone(Schema):
    min_mm: Number
    max_mm: Number
    upper_um: Number
    lower_um: Number


class Mate(Answer, Zone):
    feature: Feature = Field(description="Of the other part, like the limits")
    classes: list[str] = Field(description="Inside the limits, best first")


class SortedGroup(Schema):
    min_clearance_um: Number
    max_clearance_um: Number
    hole: Zone
    shaft: Zone


class Groups(Answer):
    groups: list[SortedGroup] = Field(description="The smallest parts first")


class SubjectQuery(GeneralQuery):
    subject: Subject = Subject.LENGTH


class GeneralTolerance(Schema):
    subject: Subject
    over_mm: Number
    up_to_mm: Number | None = Field(description="Null for the last, open range")
    plus_minus_mm: Number | None = Field(None, description="Of a length or an edge, like the limits")
    min_mm: Number | None = None
    max_mm: Number | None = None
    plus_minus_arcmin: Number | None = Field(None, description="Of an angle")


def _clearance_um(name: str, text: str | None) -> Decimal:
    if text is None:
        raise missing(name)
    return field(name, read_clearance, text)


def _wanted(least: str | None, greatest: str | None) -> Wanted:
    return Wanted(_clearance_um("min", least), _clearance_um("max", greatest))


@router.get("/gauge", response=Gauge, summary="A limit gauge")
def gauge(
    request: HttpRequest,
    q: str,
    feature: Feature | None = None,
    go_passes: bool | None = None,
    no_go_passes: bool | None = None,
) -> dict[str, Any]:
    """`feature` is needed where `q` does not say whether it is a hole or a shaft."""
    size, warnings = field("q", read_size, get_tables(), q)
    found = gauge_for(with_feature(size, feature))
    answer = found._asdict() | {"read_as": callout.designation(size), "warnings": warnings}
    if go_passes is None and no_go_passes is None:
        return answer
    if go_passes is None or no_go_passes is None:
        raise missing("go_passes" if go_passes is None else "no_go_passes")
    reason = verdict_reason(found.feature, go_passes, no_go_passes)
    return answer | {"outcome": verdict(go_passes, no_go_passes), "reason": reason}


@router.get("/mate", response=Mate, summary="The mating part")
def mating_part(request: HttpRequest, q: str, min: str, max: str, feature: Feature | None = None) -> dict[str, Any]:
    """`q` is the given part, and `min` and `max` are the wanted clearances in µm, signed."""
    size, warnings = field("q", read_size, get_tables(), q)
    found = mate(get_tables(), with_feature(size, feature), _wanted(min, max))
    return {name: getattr(found.widest, name) for name in (*Zone.model_fields, "feature")} | {
        "read_as": callout.designation(size),
        "warnings": warnings,
        "classes": [str(each.tolerance_class) for each in found.classes],
    }


@router.get("/groups", response=Groups, summary="Selective assembly")
def sorted_groups(
    request: HttpRequest, q: str, groups: str | None = None, min: str | None = None, max: str | None = None
) -> dict[str, Any]:
    """Give the number of `groups`, or else `min` and `max` to get the fewest that keep the clearance between them."""
    fit, warnings = field("q", read_fit, get_tables(), q)
    if min is None and max is None:
        if groups is None:
            raise missing("groups")
        count = field("groups", read_group_count, groups)
    elif groups is None:
        count = groups_needed(fit, _wanted(min, max))
    else:
        raise unusable("groups")
    found = sort_into(fit, count)
    return {
        "read_as": callout.designation(fit),
        "warnings": [*warnings, *sorting_warnings(found)],
        "groups": found.groups,
    }


@router.get("/general", response=GeneralTolerance, summary="General tolerance of a length, an edge or an angle")
def general_tolerance(request: HttpRequest, query: Query[SubjectQuery]) -> dict[str, Any]:
    """`class` is f, m, c or v. The `size` of an angle is its shorter leg."""
    found = general_for(get_tables(), query.subject, field("size", read_length, query.size), query.accuracy)
    if found.subject is Subject.ANGLE:
        return found._asdict() | {"plus_minus_arcmin": found.plus_minus}
    return found._asdict() | {
        "plus_minus_mm": found.plus_minus,
        "min_mm": found.size_mm - found.plus_minus,
        "max_mm": found.size_mm + found.plus_minus,
    }
