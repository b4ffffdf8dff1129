"""A limit gauge: the sizes of its two sides, and what they say of a part."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from math import ceil, floor
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_size, store_size
from exercises.kinds.common.choosing import allowed_classes, choose_size_mm
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from exercises.kinds.inspection import OUTCOME, TITLES
from exercises.kinds.workshop.common import SIZE_SETTINGS, TOPIC, by_class, drawn, gathered, numbered
from exercises.kinds.workshop.lines import GAUGE
from exercises.marking.formats import LIMIT_MM, Choice
from exercises.marking.misreadings import misreadings
from exercises.marking.mistakes import LOOK_UP_SLIPS, Mistake
from exercises.marking.task import Group, OwnValues, Part, Slip, Solution, Task, Values
from fits.diagrams.workshop.gauges import gauge_diagram
from fits.iso286 import callout
from fits.iso286.fit import Size
from fits.iso286.inspection import Outcome, inspect
from fits.iso286.limits import class_size, handbook_rounded
from fits.iso286.numbers import limit, mm_to_um, um_to_mm
from fits.iso286.reading import read_size
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.solutions.steps import Step
from fits.solutions.workshop.gauges import gauge_steps, verdict_reason
from fits.workshop.gauges import Gauge, gauge_for

_PIECES = 2
_SIDE_WEIGHT = 3  # a third of the verdicts come by luck
# Whether GO and NO-GO pass on a part with this outcome.
_PASSES = {Outcome.GOOD: (True, False), Outcome.REWORK: (False, False), Outcome.SCRAP: (True, True)}
_SEEN = {
    Outcome.GOOD: _("only GO passes"),
    Outcome.REWORK: _("neither side passes"),
    Outcome.SCRAP: _("both sides pass"),
}
_WHAT_IT_DOES = Choice({outcome.value: label for outcome, label in _SEEN.items()})


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    classes = allowed_classes(settings)

    def draw(index: int) -> Data:
        size = class_size(tables, choose_size_mm(tables, settings, rng), rng.choice(classes))
        if settings.level == 2:
            return _stored(size, _measured_mm(size, _PIECES, rng))
        written = replace(handbook_rounded(size) or size, tolerance_class=None)
        return _stored(written, []) | {"seen": [outcome.value for outcome in rng.sample(list(Outcome), _PIECES)]}

    return drawn(settings, draw)


def _stored(size: Size, measured_mm: Sequence[Decimal]) -> Data:
    return {"size": store_size(size), "seen": [], "measured_mm": [f"{value_mm:f}" for value_mm in measured_mm]}


def _measured_mm(size: Size, count: int, rng: Random) -> list[Decimal]:
    """None lies on a limit, where a gauge of the very same size would tell nothing."""
    reach = max(3, ceil(size.tolerance_um / 2))
    sides_um = [
        [Decimal(ceil(size.upper_um) + rng.randint(1, reach))],
        [Decimal(floor(size.lower_um) - rng.randint(1, reach))],
        [Decimal(value) for value in range(ceil(size.lower_um) + 1, floor(size.upper_um))] or [size.middle_um],
    ]
    turns = rng.sample(sides_um, len(sides_um)) * count
    measured_mm = [size.nominal_mm + um_to_mm(rng.choice(side_um)) for side_um in turns[:count]]
    for value_mm in measured_mm:
        inspect(size, value_mm)  # refuses a size that is not above zero
    return measured_mm


def _by_own_sides(gauge: Gauge, side_ids: list[str], measured_mm: Decimal, values: Values) -> str | None:
    low_um, high_um = sorted(mm_to_um(Decimal(values[part_id]) - gauge.size.nominal_mm) for part_id in side_ids)
    # From sides such as 1 and 2 mm every part would follow alike, and earn its mark.
    if low_um == high_um or um_to_mm(max(abs(low_um), abs(high_um))) > gauge.size.nominal_mm / 2:
        return None
    return inspect(replace(gauge.size, upper_um=high_um, lower_um=low_um), measured_mm).outcome.value


def _group(tables: Tables, problem: Data, prefix: str) -> Group:
    size = load_size(problem["size"])
    gauge, rounded, side_ids = gauge_for(size), handbook_rounded(size), [prefix + "go_mm", prefix + "no_go_mm"]

    def sides(read: Size) -> dict[str, Decimal]:
        return dict(zip(side_ids, read.material_limits_mm(gauge.feature), strict=True))

    parts = []
    for part_id, side in zip(side_ids, (_("GO side"), _("NO-GO side")), strict=True):
        also_right = [sides(rounded)[part_id]] if rounded else []
        parts.append(
            Part(part_id, side, LIMIT_MM, sides(size)[part_id], "", _SIDE_WEIGHT, also_right, origin=size.nominal_mm)
        )
    pieces = [
        Part(f"{prefix}piece{index}", _("a part on which %(what)s") % {"what": _SEEN[Outcome(code)]}, OUTCOME, code)
        for index, code in enumerate(problem["seen"], 1)
    ]
    for index, value_mm in enumerate(map(Decimal, problem["measured_mm"]), 1):
        label, key = _("a part of %(size)s mm") % {"size": limit(value_mm)}, inspect(size, value_mm).outcome.value
        rule = partial(_by_own_sides, gauge, side_ids, value_mm)
        pieces.append(Part(f"{prefix}piece{index}", label, _WHAT_IT_DOES, key, rules=[rule]))

    def slips(own_values: OwnValues) -> Iterator[Slip]:
        for read in filter(None, (size, rounded)):
            yield Slip(Mistake.SWAPPED_GAUGE, dict(zip(side_ids, reversed(sides(read).values()), strict=True)))
        for one in misreadings(tables, size):
            yield Slip(one.mistake, sides(one.applied_to(size)), costs_once=one.mistake in LOOK_UP_SLIPS)

    def solution() -> Solution:
        steps = gauge_steps(tables, gauge)
        for piece in pieces:
            name = str(piece.label)
            reason = verdict_reason(gauge.feature, *_PASSES[Outcome(str(piece.key))])
            steps.append(Step(f"{name[0].upper()}{name[1:]}: {piece.printed_key}", explanation=reason))
        return Solution(steps, gauge_diagram(gauge))

    return Group(TITLES[gauge.feature] % {"size": callout.as_diameter(size)}, [*parts, *pieces], solution, slips)


def task(tables: Tables, data: Data) -> Task:
    problems = data["problems"]
    prompt = str(_("Give the nominal size of each side of the limit gauge, in mm."))
    if any(problem["seen"] for problem in problems):
        prompt += " " + _("Then judge each part by what the gauge did.")
    if any(problem["measured_mm"] for problem in problems):
        prompt += " " + _("Then say what the gauge does on each part.")
    return Task(
        prompt,
        [_group(tables, problem, prefix) for prefix, problem in numbered(problems)],
        _("GO checks the limit with the most material, and must pass. NO-GO checks the other limit, and must not."),
        lookups=by_class(load_size(problem["size"]) for problem in problems),
    )


def _read_given(tables: Tables, query: Data, settings: Settings) -> Problem:
    size, warnings = read_size(tables, query["q"])
    if not size.feature:
        message = _("Write “hole” or “shaft” before the size: that decides which limit the GO side checks.")
        raise Refusal("missing_feature", str(message))
    typed = query.get("measured", [])
    measured_mm = typed if isinstance(typed, list) else [typed]
    for value_mm in measured_mm:
        if value_mm in (size.min_mm, size.max_mm):
            message = _("%(value)s mm lies on a limit, where a gauge of that very size tells nothing.")
            raise Refusal("no_answer", message % {"value": limit(value_mm)})
        if abs(value_mm - size.nominal_mm) >= size.nominal_mm / 2:
            message = _("%(value)s mm is far from the nominal size. Give each measured size whole, in mm.")
            raise Refusal("out_of_range", message % {"value": limit(value_mm)})
    return Problem(_stored(size, measured_mm), warnings)


def _vary(variation: Variation, problem: Data) -> Data:
    size = variation.size(load_size(problem["size"]))
    return _stored(size, _measured_mm(size, len(problem["measured_mm"]), variation.rng))


KIND = Kind(
    "limit_gauge",
    _("Limit gauges"),
    _("What the GO and the NO-GO side check, and what they say of a part."),
    TOPIC,
    generate,
    task,
    (*SIZE_SETTINGS, "classes"),
    Settings(count=2),
    {1: _("A verdict from a gauge"), 2: _("A gauge for a class")},
    max_count=6,
    givens=Givens(_read_given, _vary, gathered, _("gauge: 25 H7\ngauge: 25 g6: 24.995; 24.975"), GAUGE),
)
