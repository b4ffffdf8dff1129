"""Sensible sizes for the links of an assembly: in the proportions of its sketch, and with a gap that never closes."""

from dataclasses import replace
from decimal import Decimal
from math import ceil
from random import Random

from exercises.kinds.base import Data, Settings, store_size
from exercises.kinds.common.choosing import choose_size_mm
from exercises.kinds.pictures.assemblies import ASSEMBLIES, Assembly, Span
from fits.iso286.chain import Link, closing_link, solve_unknown
from fits.iso286.classes import read_class
from fits.iso286.fit import Size
from fits.iso286.limits import class_size
from fits.iso286.numbers import ZERO, um_to_mm
from fits.iso286.tables import Tables

NAMES = "ABDE"  # C would be mistaken for c, the English symbol of the gap
UNKNOWN = "X"
# Not d11: its IT is twice its es, so two mistakes would give one answer.
CLASSES = ("h9", "h11", "d9", "f7", "f8", "e8")
# Upper and lower deviation in µm.
SYMMETRIC = ((50, -50), (100, -100), (150, -150), (200, -200))
OUTER = ((0, -50), (0, -100), (0, -120), (0, -200), (-50, -150), (-100, -200))
INNER = ((100, 0), (150, 0), (200, 0), (300, 100), (200, 50))
SMALLEST_GAPS_MM = ("0", "0.05", "0.1", "0.2")
GAP_STEP_MM = Decimal("0.05")


def choose_chain(tables: Tables, settings: Settings, rng: Random) -> Data | None:
    """Levels 1 and 3 have three links, 2 and 4 four; 3 and 4 ask for X. All but the first have one link by class."""
    count, with_unknown = 3 if settings.level % 2 else 4, settings.level > 2
    code = rng.choice([code for code, assembly in ASSEMBLIES.items() if len(assembly.spans) == count])
    assembly = ASSEMBLIES[code]
    names = rng.sample(NAMES[: count - with_unknown], count - with_unknown)
    if with_unknown:
        names.insert(assembly.unknown, UNKNOWN)
    nominals_mm = _nominals_mm(assembly, choose_size_mm(tables, settings, rng), rng)
    if min(nominals_mm) <= 0:
        return None
    symmetric = rng.choice([index for index in range(count) if index not in (assembly.main, assembly.unknown)])
    links = [
        Link(name, _written(nominal_mm, span, index == symmetric, rng), span.direction)
        for index, (name, nominal_mm, span) in enumerate(zip(names, nominals_mm, assembly.spans, strict=True))
    ]
    if settings.level > 1 or settings.classes:
        by_class = class_size(tables, nominals_mm[assembly.main], read_class(rng.choice(settings.classes or CLASSES)))
        links[assembly.main] = links[assembly.main]._replace(size=by_class)

    gap_mm = []
    if with_unknown:
        unknown = links.pop(assembly.unknown)
        smallest_mm = Decimal(rng.choice(SMALLEST_GAPS_MM))
        steps = ceil(um_to_mm(closing_link(links).tolerance_um) / GAP_STEP_MM) + rng.randint(1, 5)
        gap_mm = [smallest_mm, smallest_mm + steps * GAP_STEP_MM]
        nominal_mm = solve_unknown(links, unknown.direction, *gap_mm).nominal_mm
        links.insert(assembly.unknown, unknown._replace(size=Size(nominal_mm, ZERO, ZERO)))
    else:
        balancing = links[assembly.balancing]
        room_mm = Decimal(int(-closing_link(links).min_mm * 2 // 1) + rng.randint(1, 2)) / 2
        size = replace(balancing.size, nominal_mm=balancing.size.nominal_mm + max(room_mm, ZERO))
        links[assembly.balancing] = balancing._replace(size=size)
    if any(link.size.min_mm <= 0 for link in links):
        return None
    return {
        "assembly": code,
        "links": [{"name": name, "size": store_size(size), "direction": direction} for name, size, direction in links],
        "gap_mm": [f"{end_mm:f}" for end_mm in gap_mm],
    }


def _nominals_mm(assembly: Assembly, main_mm: Decimal, rng: Random) -> list[Decimal]:
    """They add up to a gap of zero."""
    spans = assembly.spans
    mm_per_px = float(main_mm) / abs(spans[assembly.main].end - spans[assembly.main].start)
    nominals_mm = [
        Decimal(max(1, round(abs(span.end - span.start) * mm_per_px * rng.uniform(0.6, 1.1)))) for span in spans
    ]
    nominals_mm[assembly.main] = main_mm
    nominals_mm[assembly.balancing] -= sum(span.direction * size for span, size in zip(spans, nominals_mm, strict=True))
    return nominals_mm


def _written(nominal_mm: Decimal, span: Span, symmetric: bool, rng: Random) -> Size:
    upper_um, lower_um = rng.choice(SYMMETRIC if symmetric else INNER if span.inner else OUTER)
    return Size(nominal_mm, Decimal(upper_um), Decimal(lower_um))
