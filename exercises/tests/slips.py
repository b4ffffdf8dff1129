"""Simulated slips and random wrong answers, for measuring how well mistakes are named.

Nothing here uses the code that names a mistake. A slip in the tables is made by putting the misread deviations into
the stored variant and taking the key of that other task as the student's answers. The other slips change the key.
"""

from collections import Counter
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from decimal import Decimal
from random import Random

from exercises.kinds.base import load_size, store_size
from exercises.kinds.registry import KINDS
from exercises.marking.formats import Quantity
from exercises.marking.marks import mark
from exercises.tests.workshop_slips import in_the_workshop
from fits.iso286.classes import GRADES, ToleranceClass
from fits.iso286.fit import FitKind
from fits.iso286.limits import derive
from fits.iso286.refusal import Refusal

MADE_IN_A_CHOICE = ("zero_clearance", "limit_excluded", "reversed_direction")
PAIRS = (("upper_um", "lower_um"), ("max_mm", "min_mm"), ("most_material_mm", "least_material_mm"))


def generated(tables, seeds):
    """Every kind at every level; with both systems of fits, since only holes have Δ."""
    made = []
    for kind in KINDS.values():
        for level in kind.levels or [1]:
            for seed in seeds:
                settings = replace(kind.defaults, level=level, basis="shaft" if seed % 3 == 2 else "hole")
                data = kind.variant(tables, seed, settings)["data"]
                made.append((kind, data, kind.task(tables, data)))
    return made


def slipped(tables, kind, data, task, rng):
    """Each mistake that this task gives a chance for, with the answers of a student who makes it and works on."""
    return [
        *_in_the_tables(tables, kind, data, task, rng),
        *_in_the_working(task, rng),
        *_limit_for_deviation(task, rng),
        *_about_a_fit(data, task, rng),
        *_in_a_chain(tables, kind, data, task, rng),
        *_about_heat(tables, kind, data, task),
        *_limit_excluded(data, task, rng),
        *in_the_workshop(tables, kind, data, task),
    ]


def shows(mistake, marks):
    """A slip is counted only if it makes a number wrong, or is one of those that are made in a choice."""
    wrong = [found for found in marks if found.verdict == "wrong"]
    return any(isinstance(found.part.format, Quantity) or mistake in MADE_IN_A_CHOICE for found in wrong)


def named_slips(tables, tasks):
    """How many slips were made and how many named rightly, by mistake and kind: with this cause and no other."""
    made, named, rng = Counter(), Counter(), Random(286)
    for kind, data, task in tasks:
        for mistake, answers in slipped(tables, kind, data, task, rng):
            marks = mark(task, answers).values()
            if shows(mistake, marks):
                made[mistake, kind.slug] += 1
                named[mistake, kind.slug] += {found.mistake for found in marks} - {None} == {mistake}
    return made, named


def false_causes(tasks, reach):
    """How many random wrong answers were made and how many were given a cause, by kind.

    Each number in turn is moved from the key by a whole 1 to `reach` µm (or degrees), while all else stays right.
    """
    made, caused, rng = Counter(), Counter(), Random(286)
    for kind, _data, task in tasks:
        key = task.key_answers()
        for group in task.groups:
            for part in numbers(group.resolved({})):
                offset = (
                    rng.choice((-1, 1)) * rng.randint(1, reach) * Decimal("0.001" if part.format.unit == "mm" else 1)
                )
                value = abs(part.key + offset) if _is_amount(part) else part.key + offset
                found = mark(replace(task, groups=[group]), key | {part.id: part.format.show(value)})[part.id]
                if found.verdict == "wrong":
                    made[kind.slug] += 1
                    caused[kind.slug] += found.mistake is not None
    return made, caused


def numbers(parts):
    return [part for part in parts if isinstance(part.format, Quantity) and not part.judge]


def _is_amount(part):
    """A clearance or a tolerance, which nobody gives as negative by chance."""
    return not part.format.with_sign and part.key >= 0


def stored_with(data, wanted_key):
    if isinstance(data, dict) and wanted_key in data:
        yield data
    elif isinstance(data, dict | list):
        for item in data.values() if isinstance(data, dict) else data:
            yield from stored_with(item, wanted_key)


def _looked_up(tables, size, rng):
    """Each slip in the tables, with the upper and lower deviation and the Δ that it gives."""
    nominal_mm, found, step = size.nominal_mm, size.tolerance_class, rng.choice((-1, 1))
    right = derive(tables, nominal_mm, found)
    if right.delta_um:
        yield "missing_delta", right.upper_um - right.delta_um, right.lower_um - right.delta_um, 0
        twice_um = 2 * right.delta_um
        yield "delta_subtracted", right.upper_um - twice_um, right.lower_um - twice_um, right.delta_um
    width_um = right.upper_um - right.lower_um
    half_um = width_um if found.letter.lower() == "js" else width_um / 2
    yield "symmetric_zone", half_um, -half_um, right.delta_um
    if found.letter.lower() != "js" and right.fundamental_um:
        shift_um = width_um if right.fundamental_is_upper else -width_um
        yield "wrong_side", right.upper_um + shift_um, right.lower_um + shift_um, right.delta_um
    # The row above or below is the nearest one that prints other figures.
    row = tables.row(nominal_mm)
    others = tables.bounds_mm[row + 1 :] if step > 0 else tables.bounds_mm[:row][::-1]
    lookups = {
        "wrong_row": [(Decimal(bound_mm), found) for bound_mm in others],
        "wrong_grade": [(nominal_mm, ToleranceClass(found.letter, GRADES[GRADES.index(found.grade) + step]))],
        "swapped_feature": [(nominal_mm, ToleranceClass(found.letter.swapcase(), found.grade))],
    }
    for mistake, places in lookups.items():
        with suppress(Refusal):
            for read in (derive(tables, *place) for place in places):
                if read[:2] != right[:2]:
                    yield mistake, read.upper_um, read.lower_um, read.delta_um
                    break


def _in_the_tables(tables, kind, data, task, rng):
    sizes = [load_size(stored) for stored in stored_with(data, "upper_um")]
    if any(size.tolerance_class for size in task.lookups):
        index = rng.choice([index for index, size in enumerate(sizes) if size.tolerance_class])
        for mistake, upper_um, lower_um, delta_um in _looked_up(tables, sizes[index], rng):
            if mistake == "wrong_side" and data.get("question") == "shrink":
                continue  # one deviation is asked, and this slip gives the other: that is `swapped_limits`
            misread = deepcopy(data)
            stored = list(stored_with(misread, "upper_um"))[index]
            stored |= store_size(replace(sizes[index], upper_um=upper_um, lower_um=lower_um))
            stored["delta_um"] = str(delta_um)
            with suppress(Refusal):  # such as a chain that no longer closes
                answers = kind.task(tables, misread).key_answers()
                if mistake == "symmetric_zone":  # IT itself was looked up rightly
                    answers |= {name: text for name, text in task.key_answers().items() if name.endswith("_it_um")}
                yield mistake, answers


def _in_the_working(task, rng):
    key, parts = task.key_answers(), [part for group in task.groups for part in numbers(group.resolved({}))]

    def scaled(part, factor):
        return key | {part.id: part.format.show(part.origin + (part.key - part.origin) * factor)}

    if lengths := [part for part in parts if part.format.unit in ("mm", "µm") and part.key != part.origin]:
        part = rng.choice(lengths)
        # 45.25 or 70 for 45.025; 0.025, 2.5 or 250 for 25
        yield "wrong_unit", scaled(part, Decimal(rng.choice(("10", "0.1", "1000" if part.origin else "0.001"))))
    if signed := [part for part in lengths if part.format.with_sign or part.origin]:
        yield "wrong_sign", scaled(rng.choice(signed), -1)
    pairs = [
        (part_id, part_id.removesuffix(first) + second)
        for part_id in key
        for first, second in (*PAIRS, ("extreme_1", "extreme_2"))
        if part_id.endswith(first) and part_id.removesuffix(first) + second in key
    ]
    if pairs:
        one, other = rng.choice(pairs)
        yield "swapped_limits", key | {one: key[other], other: key[one]}


def _limit_for_deviation(task, rng):
    limits = [part for part in numbers(task.resolved({})) if part.origin and part.key != part.origin]
    if not limits:
        return
    limit, key = rng.choice(limits), task.key_answers()
    deviation_id = limit.id.replace("max_mm", "upper_um").replace("min_mm", "lower_um")
    if deviation_id != limit.id and deviation_id in key and rng.random() < 0.5:
        yield "limit_for_deviation", key | {deviation_id: f"{limit.key:f}" + rng.choice(("", " mm"))}
    else:
        yield "limit_for_deviation", key | {limit.id: f"{limit.key - limit.origin:f}"}


def _about_a_fit(data, task, rng):
    sizes = [load_size(stored) for stored in stored_with(data, "upper_um")]
    index = rng.randrange(len(task.groups))
    if extremes := [part for part in task.groups[index].parts if part.cases]:
        key, first = task.key_answers(), index * (len(sizes) // len(task.groups))
        kind = key[extremes[0].depends_on]
        largest_um = -extremes[1].key if kind == FitKind.INTERFERENCE else extremes[0].key
        # Largest less largest, or smallest less smallest: the largest clearance less one of the two tolerances.
        difference_um = largest_um - rng.choice(sizes[first : first + 2]).tolerance_um
        yield "wrong_pair", key | {rng.choice(extremes).id: f"{abs(difference_um):f}"}
        span_um = sum(size.tolerance_um for size in sizes[first : first + 2])
        yield "span_for_extreme", key | {extremes[0].id: f"{span_um:f}"}
        if kind == FitKind.CLEARANCE and extremes[1].key == 0:
            yield "zero_clearance", key | {extremes[0].depends_on: "transition"}


def chain_answers(chain, prefix, directions, task):
    """A chain worked out rightly from its figures, with any directions."""
    largest = smallest = Decimal(0)
    answers = {}
    for link, direction in zip(chain["links"], directions, strict=True):
        answers[f"{prefix}link_{link['name'].lower()}"] = "widens" if direction > 0 else "narrows"
        size = load_size(link["size"])
        if link["name"] == "X":
            unknown, nominal_mm = direction, size.nominal_mm
        else:
            largest += size.max_mm if direction > 0 else -size.min_mm
            smallest += size.min_mm if direction > 0 else -size.max_mm
    if chain["gap_mm"]:
        gap_min, gap_max = map(Decimal, chain["gap_mm"])
        ends = [unknown * (gap_max - largest), unknown * (gap_min - smallest)]
        largest, smallest = ends if unknown > 0 else ends[::-1]
        answers |= {prefix + "upper_mm": f"{largest - nominal_mm:f}", prefix + "lower_mm": f"{smallest - nominal_mm:f}"}
    limits = {"max_mm": largest, "min_mm": smallest, "tolerance_mm": abs(largest - smallest)}
    return task.key_answers() | answers | {prefix + name: f"{value:f}" for name, value in limits.items()}


def _in_a_chain(tables, kind, data, task, rng):
    for chain in data.get("chains", [])[:1]:
        directions = [link["direction"] for link in chain["links"]]
        yield "reversed_direction", chain_answers(chain, "chain1_", [-way for way in directions], task)
        index = rng.choice([index for index, link in enumerate(chain["links"]) if link["name"] != "X"])
        changed = deepcopy(chain)
        changed["links"][index]["size"] |= {"upper_um": "0", "lower_um": "0"}
        yield "ignored_tolerance", chain_answers(changed, "chain1_", directions, task)


def _about_heat(tables, kind, data, task):
    if not data.get("cases"):
        return
    case, key = data["cases"][0], task.key_answers()

    def worked_with(changed):
        return kind.task(tables, data | {"cases": [changed, *data["cases"][1:]]}).key_answers()

    halved = deepcopy(case)
    for material in stored_with(halved, "alpha_ppm_per_k"):
        material["alpha_ppm_per_k"] = str(Decimal(material["alpha_ppm_per_k"]) / 2)  # as d / 2 does in α · d · Δt
    yield "radius_for_diameter", worked_with(halved)
    if "clearance_um" in case:
        yield "missing_clearance", worked_with(case | {"clearance_um": "0"})
        yield "wrong_temperature", key | {"case1_temperature_c": key["case1_change_k"]}
    else:
        for added in (20, 273):  # counted from 0 °C; in kelvins
            yield "wrong_temperature", worked_with(case | {"temperature_c": str(int(case["temperature_c"]) + added)})


def _limit_excluded(data, task, rng):
    for batch in data.get("batches", [])[:1]:
        size = load_size(batch["size"])
        for number, measured in enumerate(batch["measured_mm"], 1):
            if Decimal(measured) in (size.max_mm, size.min_mm):
                yield "limit_excluded", task.key_answers() | {f"size1_piece{number}": rng.choice(("rework", "scrap"))}
