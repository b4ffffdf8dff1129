from typing import Any

from django.http import HttpRequest
from ninja import Field, Router, Schema

from fits.api.encoding import Number, Typed, as_typed
from fits.api.tools.reading import field
from fits.iso286 import chain
from fits.iso286.reading import read_nominal
from fits.iso286.typed import plain
from fits.models import get_tables
from fits.workshop.measures import to_places
from fits.workshop.sharing import Method, OpenLink, read_tolerance, share_out

router = Router()


class LinkToShare(Schema):
    name: str | None = None
    nominal_mm: Typed
    bought_um: Typed = Field(None, description="The tolerance of a bought part, which is taken off first")


class SharingQuestion(Schema):
    links: list[LinkToShare]
    closing_tolerance_um: Typed
    method: Method = Method.EQUAL_TOLERANCE
    statistical: bool = Field(False, description="The squares of the tolerances add up")


class SharedLink(Schema):
    name: str
    nominal_mm: Number
    tolerance_um: Number
    bought: bool
    unit_um: Number | None = Field(description="The tolerance unit i, with an equal grade")


class Shares(Schema):
    tolerance_um: Number | None = Field(description="Of each link, with equal tolerances")
    units: Number | None = Field(description="With an equal grade")
    grade: str | None
    total_um: Number = Field(description="What the links add up to")
    links: list[SharedLink]


@router.post("/allocate", response=Shares, summary="Share out a chain's tolerance")
def allocate(request: HttpRequest, question: SharingQuestion) -> dict[str, Any]:
    """Among up to 50 links."""
    links = _read_links(question.links)
    name = "closing_tolerance_um"
    closing_um = field(name, read_tolerance, as_typed(name, question.closing_tolerance_um))
    found = share_out(get_tables(), links, closing_um, question.method, question.statistical)
    units = None if found.units is None else to_places(found.units, 2)
    return found._asdict() | {"units": units, "total_um": to_places(found.total_um, 2)}


def _read_links(sent: list[LinkToShare]) -> list[OpenLink]:
    if sent:  # `share_out` has its own words for none
        chain.check_link_count(len(sent))
    names = [plain(link.name or "") for link in sent]
    spare = chain.spare_names(names)
    links: list[OpenLink] = []
    for index, link in enumerate(sent):
        taken = [each.name for each in links]
        name = field(f"links.{index}.name", chain.checked_name, names[index] or next(spare), taken)
        nominal, bought = f"links.{index}.nominal_mm", f"links.{index}.bought_um"
        nominal_mm = field(nominal, read_nominal, get_tables(), as_typed(nominal, link.nominal_mm))
        bought_um = None if link.bought_um is None else field(bought, read_tolerance, as_typed(bought, link.bought_um))
        links.append(OpenLink(name, nominal_mm, bought_um))
    return links
