"""A teacher's own chain: any number of links under their own names, and no sketch."""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Settings, load_size, store_size
from exercises.kinds.given.chain_line import CHAIN
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from fits.iso286.chain import Link, check_link_count, closing_link, solve_unknown
from fits.iso286.fit import Size
from fits.iso286.numbers import ZERO, mm_to_um, um_to_mm
from fits.iso286.reading import read_link
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables


def _read(tables: Tables, query: Data, settings: Settings) -> Problem:
    check_link_count(len(query["links"]))
    links, warnings = [], []
    for typed in query["links"]:
        try:
            size, notes = read_link(tables, typed["size"])
        except Refusal as refusal:
            raise Refusal(refusal.code, f"{typed['name']}: {refusal.message}") from None
        links.append(Link(typed["name"], size, typed["direction"]))
        warnings += [f"{typed['name']}: {note}" for note in notes]
    names = {"closing": query["closing_name"], "unknown": "", "from_drawing": settings.from_drawing}
    if "unknown" not in query:
        if closing_link(links).max_mm < 0:
            warnings.append(
                str(_("The gap is always negative, so the parts overlap. If that is not meant, check the directions."))
            )
        return Problem(names | _figures(links), tuple(warnings))
    unknown, gap_mm = query["unknown"], (query["closing"]["min_mm"], query["closing"]["max_mm"])
    figures = _with_unknown(links, unknown["name"], unknown["direction"], gap_mm)
    return Problem(names | figures | {"unknown": unknown["name"]}, tuple(warnings))


def _figures(links: list[Link], gap_mm: tuple[Decimal, ...] = ()) -> Data:
    return {
        "links": [{"name": name, "size": store_size(size), "direction": direction} for name, size, direction in links],
        "gap_mm": [f"{end_mm:f}" for end_mm in gap_mm],
    }


def _with_unknown(known: list[Link], name: str, direction: int, gap_mm: tuple[Decimal, Decimal]) -> Data:
    """The unknown link comes last, and only its nominal size is stored."""
    nominal_mm = solve_unknown(known, direction, *gap_mm).nominal_mm
    return _figures([*known, Link(name, Size(nominal_mm, ZERO, ZERO), direction)], gap_mm)


def _vary(variation: Variation, stored: Data) -> Data:
    links = [Link(link["name"], load_size(link["size"]), link["direction"]) for link in stored["links"]]

    def draw() -> Data | None:
        varied = _varied_links(variation, links)
        if varied is None:
            return None
        if not stored["gap_mm"]:
            return _figures(varied) if _closes_alike(closing_link(links), closing_link(varied)) else None
        low_mm, high_mm = map(Decimal, stored["gap_mm"])
        left_um = mm_to_um(high_mm - low_mm) - closing_link(links).tolerance_um
        width_um = closing_link(varied).tolerance_um + variation.figure(left_um)
        # The gap keeps its lower limit, and gets a round width as a designer would give it.
        step_um = 50 if (high_mm - low_mm) * 1000 % 50 == 0 else 1
        width_mm = um_to_mm((width_um // step_um + 1) * step_um)
        return _with_unknown(varied[:-1], varied[-1].name, varied[-1].direction, (low_mm, low_mm + width_mm))

    return stored | variation.until(draw)


def _varied_links(variation: Variation, links: list[Link]) -> list[Link] | None:
    """The longest link takes up the changes of the others, so that the nominal gap stays as it was."""
    nominals_mm = [variation.figure(link.size.nominal_mm) for link in links]
    if len(links) > 1:
        longest = max(range(len(links)), key=lambda index: links[index].size.nominal_mm)
        gap_mm = sum(link.direction * size_mm for link, size_mm in zip(links, nominals_mm, strict=True))
        nominals_mm[longest] -= links[longest].direction * (gap_mm - closing_link(links).nominal_mm)
    if min(nominals_mm) <= 0:
        return None
    sizes = [variation.at(link.size, size_mm) for link, size_mm in zip(links, nominals_mm, strict=True)]
    return [link._replace(size=size) for link, size in zip(links, sizes, strict=True)]


def _closes_alike(old: Size, new: Size) -> bool:
    """Other limits, on the same sides of zero."""
    same_sides = (old.min_mm < 0, old.max_mm < 0) == (new.min_mm < 0, new.max_mm < 0)
    return same_sides and (old.min_mm, old.max_mm) != (new.min_mm, new.max_mm)


def _gather(chains: list[Data], settings: Settings) -> Data:
    return {"chains": chains}


GIVENS = Givens(
    _read,
    _vary,
    _gather,
    _("g = A − B − C; A = 50 ±0.1; B = 23 f9; C = 20 0/-0.1\ng = B + X − A; A = 23 f9; B = 20 ±0.1; g = 0 … 0.5"),
    CHAIN,
    ("from_drawing",),
)
