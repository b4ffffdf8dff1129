"""Inspection: the material limits of a size, and measured parts as good, rework or scrap."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import cycle, islice
from math import ceil, floor
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_size, store_size
from exercises.kinds.common.choosing import allowed_classes, choose_size_mm, first_that_works
from exercises.kinds.given.measured_line import MEASURED_PARTS
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from exercises.kinds.pictures.measured import measured_diagram
from exercises.kinds.terms.glossary import TERMS
from exercises.marking.formats import LIMIT_MM, Choice
from exercises.marking.misreadings import misreadings
from exercises.marking.mistakes import LOOK_UP_SLIPS, Mistake
from exercises.marking.task import Group, OwnValues, Part, Rule, Slip, Solution, Task, Values
from fits.iso286 import callout, terms
from fits.iso286.classes import Feature, ToleranceClass
from fits.iso286.fit import Size
from fits.iso286.inspection import OUTCOMES, Outcome, inspect
from fits.iso286.limits import class_size, handbook_rounded
from fits.iso286.numbers import limit, mm_to_um, um_to_mm
from fits.iso286.reading import read_size
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.solutions.inspection import reason
from fits.solutions.size import limit_lines, lookup_step
from fits.solutions.steps import Line, Step

OUTCOME = Choice({outcome.value: label for outcome, label in OUTCOMES.items()})
MATERIAL_LIMITS = ("most_material", "least_material")
LIMIT_WEIGHT = 2  # the two limits weigh as much as the four verdicts, half of which can be told without them
TITLES = {Feature.HOLE: _("Hole %(size)s"), Feature.SHAFT: _("Shaft %(size)s")}
OTHER_WAY = {Outcome.REWORK.value: Outcome.SCRAP.value, Outcome.SCRAP.value: Outcome.REWORK.value}
MATERIAL_HINT = _(
    "The two limits changed places. Ask at which size the part is heavier: it differs for hole and shaft."
)
REWORK_HINT = _("Rework and scrap changed places. Does machining make this size larger or smaller?")


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    classes = allowed_classes(settings)
    by_feature = [[found for found in classes if found.feature is feature] for feature in rng.sample(list(Feature), 2)]

    def batch(among: Sequence[ToleranceClass]) -> Data:
        size = first_that_works(lambda: class_size(tables, choose_size_mm(tables, settings, rng), rng.choice(among)))
        if settings.level == 1:
            size = replace(handbook_rounded(size) or size, tolerance_class=None)
        return _stored(size, _measured_um(size, rng))

    return _gather([batch(among) for among in islice(cycle(filter(None, by_feature)), settings.count)], settings)


def _stored(size: Size, deviations_um: Sequence[Decimal]) -> Data:
    measured_mm = [size.nominal_mm + um_to_mm(deviation_um) for deviation_um in deviations_um]
    return {"size": store_size(size), "measured_mm": [f"{value_mm:f}" for value_mm in measured_mm]}


def _gather(batches: list[Data], settings: Settings) -> Data:
    return {"batches": batches, "limit_weight": LIMIT_WEIGHT}


def _measured_um(size: Size, rng: Random) -> list[Decimal]:
    """One too large, one too small, one on a limit and one anywhere, so that counting tells nothing.

    None lies between an exact limit of js and the handbook's rounded one.
    """
    reach = max(3, ceil(size.tolerance_um / 2))
    inner = handbook_rounded(size) or size
    above = [Decimal(floor(size.upper_um) + step) for step in range(1, reach + 1)]
    below = [Decimal(ceil(size.lower_um) - step) for step in range(1, reach + 1)]
    below = [value for value in below if size.nominal_mm + um_to_mm(value) > 0] or [size.lower_um]
    within = [Decimal(value) for value in range(floor(inner.lower_um) + 1, ceil(inner.upper_um))] or [size.middle_um]
    measured = [rng.choice(above), rng.choice(below), rng.choice((inner.upper_um, inner.lower_um))]
    others = [[value for value in side if value not in measured] for side in (above, below, within, within)]
    measured.append(rng.choice(rng.choice([side for side in others if side])))
    return rng.sample(measured, len(measured))


def _outcome_rules(size: Size, feature: Feature, limit_ids: Sequence[str], measured_mm: Decimal) -> list[Rule]:
    def rule(as_named: bool) -> Rule:
        def follow(values: Values) -> str | None:
            most_um, least_um = (mm_to_um(Decimal(values[part_id]) - size.nominal_mm) for part_id in limit_ids)
            if most_um == least_um or not _plausible(size, most_um, least_um):
                return None
            # With the two limits the wrong way round, the student takes the other side for rework.
            own_feature = (Feature.SHAFT if most_um > least_um else Feature.HOLE) if as_named else feature
            own = Size(size.nominal_mm, max(most_um, least_um), min(most_um, least_um), own_feature)
            return inspect(own, measured_mm).outcome.value

        return follow

    return [rule(as_named=False), rule(as_named=True)]


def _plausible(size: Size, *deviations_um: Decimal) -> bool:
    """From limits such as 1 and 2 mm every part would follow as scrap, and earn its mark."""
    return all(abs(um_to_mm(deviation_um)) < size.nominal_mm / 2 for deviation_um in deviations_um)


def _steps(tables: Tables, size: Size, feature: Feature, measured_mm: Sequence[Decimal]) -> list[Step]:
    symbols = terms.symbols(feature)
    ends = (symbols.min, symbols.max) if feature is Feature.HOLE else (symbols.max, symbols.min)
    lines = [
        Line(str(TERMS[name].name), f"{limit(value_mm)} mm", symbol, note=str(TERMS[name].meaning))
        for name, symbol, value_mm in zip(MATERIAL_LIMITS, ends, size.material_limits_mm(feature), strict=True)
    ]
    found = [inspect(size, value_mm) for value_mm in measured_mm]
    return [
        lookup_step(tables, size),
        Step(str(_("Limits of size")), limit_lines(size)),
        Step(str(_("Material limits")), lines),
        *(Step(f"{limit(one.measured_mm)} mm: {OUTCOMES[one.outcome]}", explanation=reason(one)) for one in found),
    ]


def _group(tables: Tables, stored: Data, prefix: str, limit_weight: int) -> Group:
    size, feature = load_size(stored["size"]), Feature(stored["size"]["feature"])
    measured_mm = [Decimal(value) for value in stored["measured_mm"]]
    limit_ids = [f"{prefix}{name}_mm" for name in MATERIAL_LIMITS]

    def limits(read: Size, of: Feature = feature) -> dict[str, Decimal]:
        return dict(zip(limit_ids, read.material_limits_mm(of), strict=True))

    rounded = handbook_rounded(size)
    parts = [
        Part(
            part_id,
            TERMS[name].name,
            LIMIT_MM,
            limits(size)[part_id],
            weight=limit_weight,
            also_right=[limits(rounded)[part_id]] if rounded else [],
            origin=size.nominal_mm,
        )
        for name, part_id in zip(MATERIAL_LIMITS, limit_ids, strict=True)
    ]
    outcomes = [
        Part(
            f"{prefix}piece{index}",
            _("measured %(size)s mm") % {"size": limit(value_mm)},
            OUTCOME,
            inspect(size, value_mm).outcome.value,
            rules=_outcome_rules(size, feature, limit_ids, value_mm),
        )
        for index, value_mm in enumerate(measured_mm, 1)
    ]

    def slips(own_values: OwnValues) -> Iterator[Slip]:
        for read in filter(None, (size, rounded)):
            yield Slip(Mistake.SWAPPED_LIMITS, limits(read, feature.other), hint=MATERIAL_HINT)
        for misreading in misreadings(tables, size):
            yield Slip(
                misreading.mistake, limits(misreading.applied_to(size)), costs_once=misreading.mistake in LOOK_UP_SLIPS
            )
        other_way = {part.id: OTHER_WAY.get(str(part.key), part.key) for part in outcomes}
        yield Slip(Mistake.SWAPPED_FEATURE, other_way, hint=REWORK_HINT)
        own_limits_mm = [own_values.filled[part_id] for part_id in limit_ids]
        for part, value_mm in zip(outcomes, measured_mm, strict=True):
            if value_mm in own_limits_mm and part.key == Outcome.GOOD:
                for rejected in OTHER_WAY:
                    yield Slip(Mistake.LIMIT_EXCLUDED, {part.id: rejected}, from_one_choice=True)

    return Group(
        TITLES[feature] % {"size": callout.as_diameter(size)},
        [*parts, *outcomes],
        lambda: Solution(_steps(tables, size, feature, measured_mm), measured_diagram(size, measured_mm)),
        slips,
    )


def task(tables: Tables, data: Data) -> Task:
    sizes = [load_size(stored["size"]) for stored in data["batches"]]
    limit_weight = data.get("limit_weight", 1)  # version 1 stored none
    return Task(
        _("Give the two material limits in mm, then judge each measured part: good, rework or scrap."),
        [_group(tables, stored, f"size{index}_", limit_weight) for index, stored in enumerate(data["batches"], 1)],
        _(
            "Work out both limits of size first; a part exactly on a limit is good. Material can be taken off, but "
            "not put back: ask which limit leaves the part heavier."
        ),
        lookups=[size for size in sizes if size.tolerance_class],
    )


def _read_given(tables: Tables, query: Data, settings: Settings) -> Problem:
    size, warnings = read_size(tables, query["q"])
    if not size.feature:
        message = _("Write “hole” or “shaft” before the size: that decides between rework and scrap.")
        raise Refusal("missing_feature", str(message))
    measured_mm = query["measured"] if isinstance(query["measured"], list) else [query["measured"]]
    deviations_um = [inspect(size, value_mm).deviation_um for value_mm in measured_mm]
    for value_mm, deviation_um in zip(measured_mm, deviations_um, strict=True):
        if not _plausible(size, deviation_um):
            message = _("%(value)s mm is far from the nominal size. Give each measured size whole, in mm.")
            raise Refusal("out_of_range", message % {"value": limit(value_mm)})
    return Problem(_stored(size, deviations_um), warnings)


def _vary(variation: Variation, stored: Data) -> Data:
    """As many parts, but with verdicts of their own, or those could be copied."""
    size, count = variation.size(load_size(stored["size"])), len(stored["measured_mm"])
    drawn_um = [value_um for _batch in range(count) for value_um in _measured_um(size, variation.rng)]
    # Different ones first; a very narrow zone has too few.
    return _stored(size, [*dict.fromkeys(drawn_um), *drawn_um][:count])


KIND = Kind(
    "inspection",
    _("Good, rework or scrap"),
    _("The material limits of a size, and a verdict on each measured part."),
    "inspection",
    generate,
    task,
    ("level", "count", "min_size_mm", "max_size_mm", "sizes_mm", "classes"),
    Settings(count=2),
    {1: _("Deviations given"), 2: _("From the tables")},
    version=2,
    max_count=6,
    givens=Givens(_read_given, _vary, _gather, _("45 f7: 44.982; 44.95\nhole 30 ±0.1: 29.85; 30.1"), MEASURED_PARTS),
)
