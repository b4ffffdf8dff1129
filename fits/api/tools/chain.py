from decimal import Decimal
from typing import Any, Literal

from django.http import HttpRequest
from ninja import Field, Router, Schema

from fits.api.encoding import Number, Typed, as_typed
from fits.api.refusals import missing
from fits.api.tools.reading import field
from fits.iso286 import callout, chain
from fits.iso286.chain import Link
from fits.iso286.fit import Size
from fits.iso286.reading import read_link
from fits.iso286.typed import checked, plain, read_quantity
from fits.models import get_tables

router = Router(tags=["Dimension chains"])


class UnknownLink(Schema):
    name: str | None = None
    direction: Literal[1, -1, "1", "+1", "-1"] = Field(description="1 widens the gap, -1 narrows it")

    @property
    def plain_name(self) -> str:
        return plain(self.name or "")


class KnownLink(UnknownLink):
    size: str = Field(
        description="As the calculator reads it, or a bare number for an exact link", examples=["20 ±0.1"]
    )


class ClosingLimits(Schema):
    min_mm: Typed
    max_mm: Typed


class ChainQuestion(Schema):
    """`unknown` and `closing` go together."""

    links: list[KnownLink]
    unknown: UnknownLink | None = None
    closing: ClosingLimits | None = None


class Length(Schema):
    min_mm: Number
    max_mm: Number
    nominal_mm: Number
    upper_um: Number
    lower_um: Number
    tolerance_um: Number
    read_as: str


class SolvedLink(Length):
    name: str
    direction: int
    share_percent: Number
    rss_share_percent: Number


class RssResult(Schema):
    mean_mm: Number
    plus_minus_mm: Number


class ChainAnswer(Schema):
    closing: Length
    rss: RssResult
    links: list[SolvedLink]
    unknown: SolvedLink | None = None
    warnings: list[str]


@router.post("/chain", response=ChainAnswer, exclude_unset=True, summary="A dimension chain")
def solve(request: HttpRequest, question: ChainQuestion) -> dict[str, Any]:
    """The closing link of up to 50 links, or the one unknown link that keeps it within `closing`."""
    chain.check_link_count(len(question.links))
    unknown_name = (question.unknown.plain_name or "X") if question.unknown else ""
    links, warnings = _read_links(question.links, unknown_name)
    if question.unknown and question.closing:
        name = field("unknown.name", chain.checked_name, unknown_name, [link.name for link in links])
        min_mm = _length_mm("closing.min_mm", question.closing.min_mm)
        max_mm = _length_mm("closing.max_mm", question.closing.max_mm)
        direction = int(question.unknown.direction)
        links.append(Link(name, chain.solve_unknown(links, direction, min_mm, max_mm), direction))
    elif question.unknown or question.closing:
        raise missing("closing" if question.unknown else "unknown")
    solved = [
        _length(size) | {"name": name, "direction": way, "share_percent": worst, "rss_share_percent": by_rss}
        for (name, size, way), (worst, by_rss) in zip(links, chain.shares(links), strict=True)
    ]
    answer = {"closing": _length(chain.closing_link(links)), "rss": chain.rss(links)._asdict(), "warnings": warnings}
    return answer | ({"links": solved[:-1], "unknown": solved[-1]} if question.unknown else {"links": solved})


def _read_links(typed: list[KnownLink], unknown_name: str) -> tuple[list[Link], list[str]]:
    spare = chain.spare_names({unknown_name, *(link.plain_name for link in typed)})
    links: list[Link] = []
    warnings = []
    for index, link in enumerate(typed):
        taken = [each.name for each in links]
        name = field(f"links.{index}.name", chain.checked_name, link.plain_name or next(spare), taken)
        size, notes = field(f"links.{index}.size", read_link, get_tables(), link.size)
        links.append(Link(name, size, int(link.direction)))
        warnings += [f"{name}: {note}" for note in notes]
    return links, warnings


def _length_mm(name: str, sent: object) -> Decimal:
    if sent is None:
        raise missing(name)
    if isinstance(sent, Decimal):
        return field(name, checked, sent)
    return field(name, read_quantity, as_typed(name, sent), "mm")


def _length(size: Size) -> dict[str, Any]:
    figures = {name: getattr(size, name) for name in Length.model_fields if name != "read_as"}
    return figures | {"read_as": callout.designation(size)}
