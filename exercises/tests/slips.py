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
from fits.iso286.classes import GRADES, ToleranceClass
from fits.iso286.fit import FitKind
from fits.iso286.limits import derive
from fits.iso286.refusal import Refusal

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


def named_slips(tables, tasks):
    """How many slips were made and how many named rightly, by mistake and kind.

    Rightly means that this cause is given and no other. A slip that leaves every number right is not counted.
    """
    made, named, rng = Counter(), Counter(), Random(286)
    for kind, data, task in tasks:
        slips = [
            *_in_the_tables(tables, kind, data, task, rng),
            *_in_the_working(task, rng),
            *_wrong_pair(data, task, rng),
        ]
        for mistake, answers in slips:
            marks = mark(task, answers).values()
            if any(isinstance(found.part.format, Quantity) and found.verdict == "wrong" for found in marks):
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
            for part in _numbers(group.resolved({})):
                offset = (
                    rng.choice((-1, 1)) * rng.randint(1, reach) * Decimal("0.001" if part.format.unit == "mm" else 1)
                )
                value = abs(part.key + offset) if _is_amount(part) else part.key + offset
                found = mark(replace(task, groups=[group]), key | {part.id: part.format.show(value)})[part.id]
                if found.verdict == "wrong":
                    made[kind.slug] += 1
                    caused[kind.slug] += found.mistake is not None
    return made, caused


def _numbers(parts):
    return [part for part in parts if isinstance(part.format, Quantity) and not part.judge]


def _is_amount(part):
    """A clearance or a tolerance, which nobody gives as negative by chance."""
    return not part.format.with_sign and part.key >= 0


def _stored(data, wanted_key):
    if isinstance(data, dict) and wanted_key in data:
        yield data
    elif isinstance(data, dict | list):
        for item in data.values() if isinstance(data, dict) else data:
            yield from _stored(item, wanted_key)


def _looked_up(tables, size, rng):
    """Each slip in the tables, with the upper and lower deviation and the Δ that it gives."""
    nominal_mm, found, step = size.nominal_mm, size.tolerance_class, rng.choice((-1, 1))
    right = derive(tables, nominal_mm, found)
    if right.delta_um:
        yield "missing_delta", right.upper_um - right.delta_um, right.lower_um - right.delta_um, 0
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
    sizes = [load_size(stored) for stored in _stored(data, "upper_um")]
    if any(size.tolerance_class for size in task.lookups):
        index = rng.choice([index for index, size in enumerate(sizes) if size.tolerance_class])
        for mistake, upper_um, lower_um, delta_um in _looked_up(tables, sizes[index], rng):
            misread = deepcopy(data)
            stored = list(_stored(misread, "upper_um"))[index]
            stored |= store_size(replace(sizes[index], upper_um=upper_um, lower_um=lower_um))
            stored["delta_um"] = str(delta_um)
            with suppress(Refusal):  # such as a chain that no longer closes
                yield mistake, kind.task(tables, misread).key_answers()


def _in_the_working(task, rng):
    key, parts = task.key_answers(), [part for group in task.groups for part in _numbers(group.resolved({}))]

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


def _wrong_pair(data, task, rng):
    """Largest less largest, or smallest less smallest: the largest clearance less one of the two tolerances."""
    sizes = [load_size(stored) for stored in _stored(data, "upper_um")]
    index = rng.randrange(len(task.groups))
    if extremes := [part for part in task.groups[index].parts if part.cases]:
        key, first = task.key_answers(), index * (len(sizes) // len(task.groups))
        kind = key[extremes[0].depends_on]
        largest_um = -extremes[1].key if kind == FitKind.INTERFERENCE else extremes[0].key
        difference_um = largest_um - rng.choice(sizes[first : first + 2]).tolerance_um
        yield "wrong_pair", key | {rng.choice(extremes).id: f"{abs(difference_um):f}"}
