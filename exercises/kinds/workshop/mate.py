"""The other part of a fit, from one part and the wanted clearance."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_size, store_size
from exercises.kinds.common.choosing import choose_size_mm
from exercises.kinds.common.names import class_format
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from exercises.kinds.inspection import TITLES
from exercises.kinds.workshop.common import SIZE_SETTINGS, TOPIC, by_class, drawn, gathered, numbered
from exercises.kinds.workshop.lines import MATE
from exercises.marking.mistakes import Mistake
from exercises.marking.size_parts import DEVIATIONS, LIMITS, SizeQuestions
from exercises.marking.task import Group, OwnValues, Part, Slip, Solution, Task, Values
from fits.diagrams.ranges import extremes_text
from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286 import callout
from fits.iso286.classes import HANDBOOK_HOLES, HANDBOOK_SHAFTS, Feature, read_class
from fits.iso286.fit import Size
from fits.iso286.limits import class_size, handbook_rounded
from fits.iso286.numbers import ZERO
from fits.iso286.reading import read_size
from fits.iso286.refusal import Refusal
from fits.iso286.selection import Wanted
from fits.iso286.tables import Tables
from fits.solutions.workshop.mating import class_step, widest_steps
from fits.workshop.mating import classes_inside, other_zone, paired, widest_mate

# Pins, drawn bar, ground shafts and bushes, as they are bought.
_BOUGHT = tuple(map(read_class, ("m6", "h8", "h9", "h6", "g6", "f7", "k6", "H7", "H8", "F7", "E9", "G7")))
_PARTNERS = [
    each for each in HANDBOOK_HOLES + HANDBOOK_SHAFTS if each.letter.lower() != "js" and each.grade not in ("5", "11")
]
_ROUNDED = [read_class(f"{letter}{grade}") for letter in ("JS", "js") for grade in range(7, 12)]
_MOST_TIES = 4
_LEVELS = {1: _("Limits of the mating part"), 2: _("A class for the mating part")}
_PAIR_HINT = _("The limits were paired wrongly. The loosest pair is the largest hole with the smallest shaft.")
_FINER_HINT = _("This class lies inside the zone, but a coarser grade does too, and is cheaper to make.")


@lru_cache(maxsize=256)
def _inside(tables: Tables, widest: Size) -> tuple[Size, ...]:
    return tuple(classes_inside(tables, widest))


@lru_cache(maxsize=256)
def _inside_by_handbook(tables: Tables, widest: Size) -> tuple[Size, ...]:
    """Also js and JS that fit only when rounded. They keep their exact tolerance, to rank with their grade."""
    inside = list(_inside(tables, widest))
    for candidate in _ROUNDED:
        if candidate.feature is widest.feature:
            with suppress(Refusal):
                size = class_size(tables, widest.nominal_mm, candidate)
                rounded = handbook_rounded(size)
                if rounded and widest.lower_um <= rounded.lower_um and rounded.upper_um <= widest.upper_um:
                    inside.append(size)
    return tuple(dict.fromkeys(inside))


def _of_widest_tolerance(sizes: Sequence[Size]) -> list[str]:
    most_um = max((size.tolerance_um for size in sizes), default=ZERO)
    return [str(size.tolerance_class) for size in sizes if size.tolerance_um == most_um]


def _coarsest(tables: Tables, *zones: Size) -> list[str]:
    """By the standard first, and then by a handbook."""
    found = (inside(tables, zone) for zone in zones for inside in (_inside, _inside_by_handbook))
    return list(dict.fromkeys(name for sizes in found for name in _of_widest_tolerance(sizes)))


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    bought = [read_class(name) for name in settings.classes] or _BOUGHT

    def draw(index: int) -> Data | None:
        nominal_mm = choose_size_mm(tables, settings, rng)
        known = class_size(tables, nominal_mm, rng.choice(bought))
        partner = rng.choice([each for each in _PARTNERS if each.feature is not known.feature])
        other = class_size(tables, nominal_mm, partner)
        if not known.tolerance_um / 3 <= other.tolerance_um <= known.tolerance_um * 3:
            return None
        # A little wider than a class, and too little for the next grade.
        fit, spare_um = paired(known, other), max(1, int(other.tolerance_um / 6))
        wanted = Wanted(
            fit.min_clearance_um - rng.randint(0, spare_um), fit.max_clearance_um + rng.randint(1, spare_um)
        )
        return _stored(tables, known, wanted, settings.level == 2)

    return drawn(settings, draw)


def _stored(tables: Tables, known: Size, wanted: Wanted, asks_class: bool) -> Data:
    widest, rounded = widest_mate(known, wanted), handbook_rounded(known)
    if asks_class and not _inside(tables, widest):
        raise Refusal("no_answer", str(_("No class lies inside the zone of the other part.")))
    zones = [widest, other_zone(rounded, wanted)] if rounded else [widest]
    classes = _coarsest(tables, *zones) if asks_class else []
    limits = {"min_um": f"{wanted.min_clearance_um:f}", "max_um": f"{wanted.max_clearance_um:f}"}
    return {"known": store_size(known), "classes": classes} | limits


def _wanted(problem: Data) -> Wanted:
    return Wanted(Decimal(problem["min_um"]), Decimal(problem["max_um"]))


def _deviations(known: Size, wanted: Wanted) -> dict[str, Decimal]:
    zone = other_zone(known, wanted)
    return {"upper_um": zone.upper_um, "lower_um": zone.lower_um}


def _class_part(tables: Tables, other: SizeQuestions, classes: list[str]) -> Part:
    def in_own_zone(position: int, values: Values) -> str | None:
        own = other.by_deviations(values)
        names = _coarsest(tables, own) if own and own is not other.size else classes
        return names[position] if own and position < len(names) else None

    rules = [partial(in_own_zone, position) for position in range(_MOST_TIES)]
    form = class_format(tables, other.size.nominal_mm)
    return Part(other.prefix + "class", _("tolerance class"), form, classes[0], also_right=classes[1:], rules=rules)


def _group(tables: Tables, problem: Data, prefix: str) -> Group:
    size, wanted, classes = load_size(problem["known"]), _wanted(problem), problem["classes"]
    widest = widest_mate(size, wanted)
    known, other = SizeQuestions(tables, size, prefix + "known_"), SizeQuestions(tables, widest, prefix + "mate_")

    def from_own_part(name: str, values: Values) -> Decimal | None:
        own = known.by_deviations(values)
        return _deviations(own, wanted)[name] if own else None

    looked_up = known.parts(DEVIATIONS) if size.tolerance_class else []
    found, rounded = other.parts(DEVIATIONS), handbook_rounded(size)
    for part, name in zip(found, DEVIATIONS, strict=True):
        part.rules, part.from_table, part.weight = [partial(from_own_part, name)], False, 2
    found += [_class_part(tables, other, classes)] if classes else other.parts(LIMITS)
    if rounded:
        for part, name in zip(found, DEVIATIONS if classes else DEVIATIONS + LIMITS, strict=False):
            part.also_right = [getattr(other_zone(rounded, wanted), name)]

    def slips(own_values: OwnValues) -> Iterator[Slip]:
        def as_slip(mistake: Mistake, read: Size, hint: str = "") -> Slip:
            values = {other.prefix + name: value for name, value in _deviations(read, wanted).items()}
            return Slip(mistake, values, hint=hint)

        own = known.by_deviations(own_values.filled) or size
        yield from known.slips(own_values)
        yield from SizeQuestions(tables, other_zone(own, wanted), other.prefix).slips(own_values)
        yield as_slip(Mistake.WRONG_PAIR, replace(own, upper_um=own.lower_um, lower_um=own.upper_um), str(_PAIR_HINT))
        yield as_slip(Mistake.NOMINAL_MATE, replace(own, upper_um=ZERO, lower_um=ZERO))
        if own_values.given.get(other.prefix + "class"):
            for name in (str(inside.tolerance_class) for inside in _inside_by_handbook(tables, widest)):
                if name not in classes:
                    yield Slip(Mistake.WRONG_GRADE, {other.prefix + "class": name}, hint=_FINER_HINT)

    def solution() -> Solution:
        steps = widest_steps(tables, size, wanted, widest)
        if not classes:
            return Solution(steps[:3], zero_line_diagram(paired(size, widest)))
        best = class_size(tables, size.nominal_mm, read_class(classes[0]))
        return Solution([*steps[:2], class_step(best)], zero_line_diagram(paired(size, best)))

    shown = [*(known.ids(DEVIATIONS) if looked_up else ()), *(part.id for part in found)]
    headings = {found[0].id: _("mating part")} | ({shown[0]: _("given part")} if looked_up else {})
    return Group(
        TITLES[Feature(problem["known"]["feature"])] % {"size": callout.as_diameter(size)},
        [*looked_up, *found],
        solution,
        slips,
        _("Wanted: %(extremes)s.") % {"extremes": extremes_text(wanted.extremes)},
        shown_order=shown,
        headings=headings,
    )


def task(tables: Tables, data: Data) -> Task:
    problems = data["problems"]
    prompt = str(_("One part is given. Find the widest zone of the other part that keeps the wanted extremes."))
    lookups = by_class(load_size(problem["known"]) for problem in problems)
    if any(problem["classes"] for problem in problems):
        prompt += " " + _("Then name a class of the coarsest grade that lies inside it.")
        # Any letter may be the answer, so paper gets the base tables and not one class's column.
        lookups = [replace(load_size(problem["known"]), tolerance_class=None) for problem in problems]
    return Task(
        prompt,
        [_group(tables, problem, prefix) for prefix, problem in numbered(problems)],
        _("Write down the formula of each extreme, and solve it for the deviation that is missing."),
        lookups=lookups,
    )


def _read_given(tables: Tables, query: Data, settings: Settings) -> Problem:
    size, warnings = read_size(tables, query["q"])
    if not size.feature:
        raise Refusal("missing_feature", str(_("Write “hole” or “shaft” before the size.")))
    return Problem(_stored(tables, size, Wanted(query["min"], query["max"]), settings.level == 2), warnings)


def _vary(variation: Variation, problem: Data) -> Data:
    """The kind of fit stays, and the other part keeps about its share of the range."""
    old, before = load_size(problem["known"]), _wanted(problem)
    known = variation.size(old)

    def draw() -> Data | None:
        spare_um = variation.figure(
            round((before.span_um - old.tolerance_um) * known.tolerance_um / old.tolerance_um + 1, 0)
        )
        span_um = known.tolerance_um + spare_um
        if before.min_clearance_um >= 0:
            least_um = variation.figure(before.min_clearance_um)
        else:
            least_um = variation.figure(before.max_clearance_um) - span_um
        wanted = Wanted(least_um, least_um + span_um)
        with suppress(Refusal):
            return (
                _stored(variation.tables, known, wanted, bool(problem["classes"]))
                if wanted.kind is before.kind
                else None
            )
        return None

    return variation.until(draw)


KIND = Kind(
    "mating_part",
    _("Mating part"),
    _("One part is bought. Find the limits and the class of the other."),
    TOPIC,
    generate,
    task,
    (*SIZE_SETTINGS, "classes"),
    Settings(max_size_mm=120),
    _LEVELS,
    max_count=6,
    givens=Givens(
        _read_given,
        _vary,
        gathered,
        _("mating part: 8 m6; cmin 2; cmax 30\nmating part: hole 40 +0.03/0; imin 10; imax 70"),
        MATE,
        ("level",),
    ),
)
