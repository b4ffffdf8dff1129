"""Hints for one field, in steps, and a question with part of its working given. Both come from its worked solution."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exercises.kinds.asking import field_of
from exercises.marking.formats import Quantity, Text
from exercises.marking.task import Group, Part, Task
from fits.iso286.refusal import Refusal
from fits.solutions.steps import Line, Step

MOST_HINTS = 4
# By `asking.field_of`, with or without the part that it is about. Other fields get the hint of their task.
_WHAT_TO_DO: dict[str, Text] = {
    "upper_um": _("The upper deviation is the top edge of the zone, in µm. Keep its sign."),
    "lower_um": _("The lower deviation is the bottom edge of the zone, in µm. Keep its sign."),
    "max_mm": _("Change the upper deviation to mm, and add it with its sign to the nominal size."),
    "min_mm": _("Change the lower deviation to mm, and add it with its sign to the nominal size."),
    "tolerance_um": _("Take the lower limit of size from the upper one, and change mm to µm."),
    "it_um": _("IT is the width of the zone. It depends only on the size and on the number of the class."),
    "delta_um": _("Only holes K, M and N up to IT8, and P to ZC up to IT7, have a Δ. For any other class write 0."),
    "grade": _("In the row of the size, find the finest grade whose IT is not smaller than the tolerance."),
    "kind": _("Take the largest hole minus the smallest shaft, and the smallest hole minus the largest shaft."),
    "extreme": _("Pair the largest of one part with the smallest of the other, subtract, and change mm to µm."),
    "basis": _("Look for the zone that has EI = 0 or es = 0."),
    "class": _("The height of the zone gives the grade, and its edge nearer the zero line gives the letter."),
    "link": _("Imagine this link growing while the others stay. Does the gap open or close?"),
    "tolerance_mm": _("The tolerance of the gap is the sum of the tolerances of all links."),
    "upper_mm": _("Take the nominal size from the upper limit of size."),
    "lower_mm": _("Take the nominal size from the lower limit of size."),
    "most_material_mm": _("A shaft has the most material when it is largest, and a hole when it is smallest."),
    "least_material_mm": _("A shaft has the least material when it is smallest, and a hole when it is largest."),
    "piece": _("Compare it with both limits. Material can be taken off, but not put back."),
    "term": _("Rule out the terms that cannot fit. Capital symbols belong to the hole, small ones to the shaft."),
    "change_um": _("Multiply α by the diameter and by the change of temperature. Then change mm to µm."),
    "general_max_mm": _("Add the permitted deviation to the size."),
    "general_min_mm": _("Take the permitted deviation from the size."),
    "go_mm": _("GO checks the limit with the most material: the smallest hole, or the largest shaft."),
    "no_go_mm": _("NO-GO checks the limit with the least material: the largest hole, or the smallest shaft."),
    "mate_class": _("The grade is the coarsest whose IT fits into the zone. Then find a letter that places it there."),
    "width_mm": _("Find the row of the shaft’s diameter in the table of keys."),
    "step_um": _("Divide the part’s tolerance by the number of groups."),
    "group_lower_um": _("Start at the part’s lower deviation, and go up one width for each group before this one."),
    "group_upper_um": _("The group ends one width above its start."),
    "min_clearance_um": _("Take the group’s largest shaft from its smallest hole."),
    "max_clearance_um": _("Take the group’s smallest shaft from its largest hole."),
    "groups": _("Sorting into n groups makes the span of the fit n times narrower. It must fit into the wanted range."),
    "unit": _("Find the size range of the link. Its tolerance unit is in the table, or follows from the range’s ends."),
    "unit_count": _("Divide the tolerance to share by all the units together."),
    "common_grade": _(
        "IT5 has 7 units, IT6 10, IT7 16, IT8 25, IT9 40 and IT10 64. Five grades on, it is ten times as many."
    ),
    "share": _("Look the grade up in the table of standard tolerances, in the row of the link."),
    "effective_um": _("Take the smoothing off the interference."),
    "pressure_mpa": _("Work out K first. With the interference in mm, the pressure comes out in MPa."),
    "torque_nm": _("The force acts at the radius of the shaft. Take the radius in metres."),
    "hoop_mpa": _("Multiply the pressure by the factor of the hub."),
    "needed_n": _("Divide the torque by the radius in metres, and multiply by the safety."),
    "elastic_um": _("Work out K, solve q = U / (d · K) for U, and change mm to µm."),
    "to_make_um": _("The smoothing will be lost, so the parts must be made with that much more interference."),
    "height_mm": _("Find the row of the shaft’s diameter in the table of keys."),
}
# Where a choice or a name is explained: the index of the step.
_STEP_OF = {"link": 0, "basis": 0, "name": 0, "fit": 2, "grade": -1, "hole_class": -2, "shaft_class": -1}
_STEP_OF |= {"mate_class": -1, "common_grade": -3}
_A_LAST_STEP_EACH = ("dimension", "term", "piece")


class Hint(NamedTuple):
    label: Text
    lines: list[Text]


class _Place(NamedTuple):
    """In the solution. A choice or a name has a whole step, and so no line."""

    step: int
    line: int = -1


def hints_of(task: Task, group: Group) -> dict[str, list[Hint]]:
    """By part id: what to do, where in the table, the formula with the task's numbers, and the answer."""
    steps = list(group.solution().steps)
    places = _places(group, steps)
    hints = {}
    for part in group.resolved({}):
        place = places.get(part.id)
        found = [
            Hint(_("What to do"), [_what_to_do(task, part)]),
            Hint(_("Where in the tables"), _sources(steps, place, places) if place else []),
            Hint(_("How"), _working(part, steps, place) if place else []),
            Hint(_("The answer"), [_answer(part)]),
        ]
        hints[part.id] = [hint for hint in found if any(hint.lines)]
    return hints


def part_of_the_working(group: Group) -> tuple[list[Step], list[str]]:
    """The solution up to about half of the fields, and the ids of those that it fills in."""
    steps = list(group.solution().steps)
    places = _places(group, steps)
    in_order = sorted(places.values())
    end = in_order[(len(in_order) - 1) // 2]
    if end.step == 0 and end.line <= 0:
        end = _Place(1)
    given = steps[: end.step]
    if end.line > 0:
        given.append(Step(steps[end.step].title, steps[end.step].lines[: end.line]))
    return given, [part_id for part_id, place in places.items() if place < end]


def _what_to_do(task: Task, part: Part) -> Text:
    if part.id.startswith("chain") and part.symbol:  # a limit of a gap or a link, which has no deviation to add
        return task.hint
    field = field_of(part.id)
    if field in ("mate_upper_um", "mate_lower_um"):  # worked out, and not looked up
        return task.hint
    return _WHAT_TO_DO.get(field) or _WHAT_TO_DO.get(re.sub(r"\A(hole|shaft|known|mate)_", "", field), task.hint)


def _answer(part: Part) -> str:
    named = f"{part.symbol} = " if part.symbol and isinstance(part.format, Quantity) else ""
    return f"{named}{part.printed_key} {part.format.unit}".strip()


def _places(group: Group, steps: list[Step]) -> dict[str, _Place]:
    """Where the solution finds each part. One that it does not mention, such as a Δ of 0, has no place."""
    lines = {_Place(i, j): line for i, step in enumerate(steps) for j, line in enumerate(step.lines)}
    parts, places = group.resolved({}), {}
    # Those with a symbol first: an upper deviation and a tolerance can have one value.
    for part in sorted(parts, key=lambda each: not each.symbol):
        if not isinstance(part.format, Quantity):
            places[part.id] = _Place(_step_of_choice(part, parts, steps) % len(steps))
            continue
        holding = [place for place, line in lines.items() if _holds(line, part) and place not in places.values()]
        named = [place for place in holding if lines[place].symbol in (part.symbol, str(part.label))]
        if named:
            places[part.id] = named[-1]
        elif holding and not part.symbol:
            places[part.id] = holding[0]
    return places


def _holds(line: Line, part: Part) -> bool:
    with suppress(Refusal):
        return part.format.same(part.format.read(line.value), part.key)
    return False


def _step_of_choice(part: Part, parts: list[Part], steps: list[Step]) -> int:
    field = field_of(part.id)
    if field in _A_LAST_STEP_EACH:
        alike = [each.id for each in parts if field_of(each.id) == field]
        return alike.index(part.id) - len(alike)
    if field == "kind":
        return next(i for i, step in enumerate(steps) if step.title.startswith(gettext("Kind of fit")))
    return _STEP_OF[field]


def _is_read(line: Line) -> bool:
    """From a table or from the task, and not worked out."""
    return not line.formula and not line.numbers


def _sources(steps: list[Step], place: _Place, places: Mapping[str, _Place]) -> list[Text]:
    """The cells of the field itself, or those that its working needs and no other field asks for."""
    own = steps[place.step].lines
    if place.line >= 0 and _is_read(own[place.line]):
        return [own[place.line].note or own[-1].note]
    notes: list[Text] = []
    for i, step in enumerate(steps[: place.step + 1]):
        for j, line in enumerate(step.lines):
            if _is_read(line) and line.note and line.note not in notes and _Place(i, j) not in places.values():
                notes.append(line.note)
    return notes


def _working(part: Part, steps: list[Step], place: _Place) -> list[Text]:
    step = steps[place.step]
    if field_of(part.id) == "dimension":
        return [step.explanation]
    lines = step.lines if place.line < 0 else [step.lines[place.line]]
    # The numbers may end with the result in another unit.
    unfinished = [line._replace(numbers=line.numbers.partition(" = ")[0]) for line in lines if not _is_read(line)]
    return [f"{line.lead} = ?" for line in unfinished]
