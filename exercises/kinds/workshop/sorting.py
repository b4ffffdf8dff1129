"""Selective assembly: the limits and the fit of one group, and how many groups a wanted clearance needs."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import product
from math import ceil, floor
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_fit, store_fit
from exercises.kinds.common.choosing import choose_size_mm
from exercises.kinds.common.mixing import fits_at
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from exercises.kinds.workshop.common import SIZE_SETTINGS, TOPIC, by_class, drawn, gathered, joined, numbered
from exercises.kinds.workshop.lines import SORTING
from exercises.marking.fit_parts import FitQuestions
from exercises.marking.formats import Quantity
from exercises.marking.mistakes import Mistake
from exercises.marking.size_parts import DEVIATIONS
from exercises.marking.task import Group, OwnValues, Part, Slip, Solution, Task, Values
from fits.diagrams.workshop.sorting import sorting_diagram
from fits.iso286 import callout, terms
from fits.iso286.fit import Fit, Size, sizes_of
from fits.iso286.limits import handbook_rounded
from fits.iso286.numbers import number, signed
from fits.iso286.reading import read_fit
from fits.iso286.refusal import Refusal
from fits.iso286.selection import Wanted
from fits.iso286.tables import Tables
from fits.solutions.workshop.sorting import count_step, sorting_steps
from fits.workshop.measures import to_places
from fits.workshop.sorting import MAX_GROUPS, Sorting, groups_needed, sort_into

# With one grade for both parts, every group has the same fit. All have clearance, so no sign is needed.
_EQUAL_GRADES = ("H7/f7", "H8/f8", "H8/e8", "H9/d9", "H11/d11", "F8/h8", "E9/h9", "F7/h7", "D11/h11")
_OTHERS = ("H7/g6", "H8/f7", "F7/h6", "F8/h7")
_TENTH = Decimal("0.1")
_AMOUNT, _DEVIATION = Quantity("µm", tolerance=_TENTH), Quantity("µm", with_sign=True, tolerance=_TENTH)
_CLEARANCES = ("min_clearance", "max_clearance")
_PROMPTS = {
    "group": _("Find the deviations and the clearances of one group. Group 1 holds the smallest parts."),
    "count": _("Find the fewest groups that keep every pair in the wanted range, and the clearances of group 1."),
}
_ROUNDING = _("An interference is a negative clearance. You may round to 0.1 µm.")
_COUNT_HINT = _("With so few groups some pairs leave the range. Round the number of groups up.")


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    def draw(index: int) -> Data:
        names = settings.fits or (_EQUAL_GRADES if settings.level == 2 else _EQUAL_GRADES + _OTHERS)
        fit = rng.choice(fits_at(tables, choose_size_mm(tables, settings, rng), names))
        if settings.level == 2:
            return _needing(fit, rng.randint(2, 7))
        count = rng.randint(3, 5)
        return _of_group(fit, count, rng.randint(2, count))

    return drawn(settings, draw)


def _of_group(fit: Fit, count: int, position: int) -> Data:
    return {"question": "group", "fit": store_fit(fit), "groups": count, "group": position}


def _of_range(fit: Fit, wanted: Wanted) -> Data:
    limits = {"min_um": f"{wanted.min_clearance_um:f}", "max_um": f"{wanted.max_clearance_um:f}"}
    return {"question": "count", "fit": store_fit(fit), "groups": groups_needed(fit, wanted)} | limits


def _needing(fit: Fit, count: int) -> Data:
    """A range in whole µm, a little wider than so many groups give."""
    found = sort_into(fit, count)
    problem = _of_range(
        fit, Wanted(Decimal(ceil(found.min_clearance_um) - 1), Decimal(floor(found.max_clearance_um) + 1))
    )
    if problem["groups"] == 1:
        raise Refusal("no_variant", str(_("This fit stays in the range without sorting.")), "fits")
    return problem


def _clearance(prefix: str, name: str, key_um: Decimal) -> Part:
    return Part(f"{prefix}{name}_um", terms.QUANTITIES[name], _AMOUNT, key_um, terms.extreme_symbol(name))


def _drift_um(size: Size, count: int) -> Decimal:
    """How far a width rounded to 0.1 µm can move an edge. At most half a width, or the next group would pass."""
    step_um = size.tolerance_um / count
    return min(abs(to_places(step_um, 1) * count - size.tolerance_um), to_places(step_um / 2, 2))


def _allowing(form: Quantity, drift_um: Decimal) -> Quantity:
    return replace(form, tolerance=max(form.tolerance, drift_um + Decimal("0.01")))  # the key is rounded too


def _edge_parts(fit: Fit, side: str, count: int, position: int, prefix: str) -> list[Part]:
    """The width of a group, and its lower and its upper deviation."""
    size, found = getattr(fit, side), sort_into(fit, count)
    symbols, cut = terms.symbols(size.feature), getattr(found.groups[position - 1], side)
    step_um = getattr(found, f"{side}_step_um")
    step = Part(f"{prefix}{side}_step_um", _("width of a group"), _AMOUNT, step_um, f"{symbols.tolerance} / n")
    form = _allowing(_DEVIATION, _drift_um(size, count))
    lower = Part(f"{prefix}{side}_group_lower_um", terms.QUANTITIES["lower"], form, cut.lower_um, symbols.lower)
    upper = Part(f"{prefix}{side}_group_upper_um", terms.QUANTITIES["upper"], form, cut.upper_um, symbols.upper)

    def counted(steps: int, values: Values) -> Decimal | None:
        edge_um: Decimal = size.lower_um + steps * Decimal(values[step.id])
        return edge_um if values[step.id] else None

    lower.rules = [partial(counted, position - 1)]
    upper.rules = [partial(_sum_of, lower.id, step.id, 1), partial(counted, position)]
    return [step, lower, upper]


def _sum_of(first_id: str, second_id: str, sign: int, values: Values) -> Decimal | None:
    """Nothing follows from two zeros."""
    first, second = Decimal(values[first_id]), Decimal(values[second_id])
    return first + sign * second if first or second else None


def _one_group(tables: Tables, problem: Data, prefix: str) -> Group:
    fit, count, position = load_fit(problem["fit"]), problem["groups"], problem["group"]
    found = sort_into(fit, count)
    hole_step, hole_lower, hole_upper = _edge_parts(fit, "hole", count, position, prefix)
    shaft_step, shaft_lower, shaft_upper = _edge_parts(fit, "shaft", count, position, prefix)
    least, most = (_clearance(prefix, name, getattr(found.groups[position - 1], f"{name}_um")) for name in _CLEARANCES)
    least.format = most.format = _allowing(_AMOUNT, _drift_um(fit.hole, count) + _drift_um(fit.shaft, count))
    least.rules = [partial(_sum_of, hole_lower.id, shaft_upper.id, -1)]
    most.rules = [partial(_sum_of, hole_upper.id, shaft_lower.id, -1)]

    def slips(own_values: OwnValues) -> Iterator[Slip]:
        own = {part_id: Decimal(value) for part_id, value in own_values.filled.items()}
        for lower, upper in ((hole_lower, hole_upper), (shaft_lower, shaft_upper), (least, most)):
            yield Slip(Mistake.SWAPPED_LIMITS, {lower.id: upper.key, upper.id: lower.key})
        for shift in dict.fromkeys((count + 1 - 2 * position, 1, -1)):  # counted from the top, or one off
            values = {edge.id: Decimal(edge.key) + shift * found.hole_step_um for edge in (hole_lower, hole_upper)}
            values |= {edge.id: Decimal(edge.key) + shift * found.shaft_step_um for edge in (shaft_lower, shaft_upper)}
            yield Slip(Mistake.WRONG_GROUP, values, separately=True, costs_once=True)
        like_with_like = {
            least.id: own[hole_lower.id] - own[shaft_lower.id],
            most.id: own[hole_upper.id] - own[shaft_upper.id],
        }
        yield Slip(Mistake.WRONG_PAIR, like_with_like, separately=True)

    values: Data = {"count": count, "position": position}
    for side, size in zip(("hole", "shaft"), sizes_of(fit), strict=True):
        values[side] = f"{signed(size.upper_um)}/{signed(size.lower_um)}"
    text = _(
        "The hole has %(hole)s µm and the shaft %(shaft)s µm. Number of groups: %(count)d. Take group %(position)d."
    )
    return Group(
        callout.as_diameter(fit),
        [hole_step, hole_lower, hole_upper, shaft_step, shaft_lower, shaft_upper, least, most],
        lambda: Solution(sorting_steps(tables, found, (position,))[2:], sorting_diagram(found)),
        slips,
        text % values,
        headings={
            hole_step.id: _("holes of the group"),
            shaft_step.id: _("shafts of the group"),
            least.id: _("fit of the group"),
        },
    )


def _by_handbook(fit: Fit, wanted: Wanted) -> list[Sorting]:
    """The fewest groups with a handbook's rounded js and JS."""
    _exact, *rounded = product(*(filter(None, (size, handbook_rounded(size))) for size in (fit.hole, fit.shaft)))
    found = []
    for hole, shaft in rounded:
        with suppress(Refusal):
            found.append(sort_into(Fit(hole, shaft), groups_needed(Fit(hole, shaft), wanted)))
    return found


def _how_many(tables: Tables, problem: Data, prefix: str) -> Group:
    fit, wanted = load_fit(problem["fit"]), Wanted(Decimal(problem["min_um"]), Decimal(problem["max_um"]))
    questions, found = FitQuestions(tables, fit, prefix), sort_into(fit, problem["groups"])

    def own_fit(values: Values) -> Fit | None:
        hole, shaft = questions.hole.by_deviations(values), questions.shaft.by_deviations(values)
        return Fit(hole, shaft) if hole and shaft and hole.tolerance_um > 0 and shaft.tolerance_um > 0 else None

    def own_count(values: Values) -> Decimal | None:
        own = own_fit(values)
        if own is None:
            return None
        with suppress(Refusal):
            return Decimal(groups_needed(own, wanted))
        return Decimal(ceil(own.tolerance_um / wanted.span_um))

    def own_clearance(name: str, values: Values) -> Decimal | None:
        own, groups = own_fit(values), Decimal(values[count.id])
        if own is None or groups != int(groups) or not 1 <= groups <= MAX_GROUPS:
            return None
        clearance_um: Decimal = getattr(sort_into(own, int(groups)).groups[0], f"{name}_um")
        return clearance_um

    count = Part(
        prefix + "groups", _("number of groups"), Quantity(""), Decimal(problem["groups"]), "n", rules=[own_count]
    )
    least, most = (_clearance(prefix, name, getattr(found.groups[0], f"{name}_um")) for name in _CLEARANCES)
    rounded = _by_handbook(fit, wanted)
    count.also_right = [Decimal(len(other.groups)) for other in rounded]
    for part, name in zip((least, most), _CLEARANCES, strict=True):
        part.rules, part.weight = [partial(own_clearance, name)], 2
        part.also_right = [getattr(other.groups[0], f"{name}_um") for other in rounded]

    def slips(own_values: OwnValues) -> Iterator[Slip]:
        yield from questions.hole.slips(own_values)
        yield from questions.shaft.slips(own_values)
        yield Slip(Mistake.WRONG_GROUP, {count.id: Decimal(count.key) - 1}, hint=_COUNT_HINT)
        yield Slip(Mistake.SWAPPED_LIMITS, {least.id: most.key, most.id: least.key})

    def solution() -> Solution:
        steps = sorting_steps(tables, found, (1,))
        return Solution([*steps[:2], count_step(found, wanted), *steps[2:]], sorting_diagram(found))

    shown = [*questions.hole.ids(DEVIATIONS), *questions.shaft.ids(DEVIATIONS), count.id, least.id, most.id]
    limits = {"least": number(wanted.min_clearance_um), "greatest": number(wanted.max_clearance_um)}
    return Group(
        callout.as_diameter(fit),
        [*questions.hole.parts(DEVIATIONS), *questions.shaft.parts(DEVIATIONS), count, least, most],
        solution,
        slips,
        _("Wanted: a clearance from %(least)s to %(greatest)s µm.") % limits,
        shown_order=shown,
        headings={shown[0]: _("hole"), shown[2]: _("shaft"), count.id: _("groups")},
    )


def task(tables: Tables, data: Data) -> Task:
    problems, build = data["problems"], {"group": _one_group, "count": _how_many}
    counted = [load_fit(problem["fit"]) for problem in problems if problem["question"] == "count"]
    return Task(
        f"{joined(_PROMPTS[problem['question']] for problem in problems)} {_ROUNDING}",
        [build[problem["question"]](tables, problem, prefix) for prefix, problem in numbered(problems)],
        _("Cut both zones into equal groups, starting from their lower deviations. Each group is a fit of its own."),
        lookups=by_class(size for fit in counted for size in sizes_of(fit)),
    )


def _read_given(tables: Tables, query: Data, settings: Settings) -> Problem:
    fit, warnings = read_fit(tables, query["q"])
    if "groups" not in query:
        return Problem(_of_range(fit, Wanted(query["min"], query["max"])), warnings)
    position: int = query.get("group") or query["groups"]
    if position > query["groups"]:
        raise Refusal("out_of_range", str(_("There are not so many groups.")))
    return Problem(_of_group(fit, query["groups"], position), warnings)


def _vary(variation: Variation, problem: Data) -> Data:
    fit, count = variation.fit(load_fit(problem["fit"])), problem["groups"]
    if problem["question"] == "group":
        return _of_group(fit, count, problem["group"])
    return _needing(fit, min(max(count + variation.rng.randint(-1, 2), 2), MAX_GROUPS))


KIND = Kind(
    "selective_assembly",
    _("Selective assembly"),
    _("Sort coarse parts into groups, and get a fine fit."),
    TOPIC,
    generate,
    task,
    (*SIZE_SETTINGS, "fits"),
    Settings(min_size_mm=10),
    {1: _("One group of sorted parts"), 2: _("How many groups")},
    max_count=4,
    givens=Givens(
        _read_given,
        _vary,
        gathered,
        _("sorting: 30 H8/f8; groups 3; group 2\nsorting: 45 H7/f7; cmin 43; cmax 57"),
        SORTING,
    ),
)
