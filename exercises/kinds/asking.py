"""Ask only some of a kind's fields."""

import re
from collections.abc import Collection
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from exercises.marking.formats import Text
from exercises.marking.task import Group, Part, Task
from fits.iso286 import terms
from fits.iso286.classes import Feature

# Parts that are asked or left out together.
_LABELS_OF_SEVERAL = {
    "extreme": _("the two extremes"),
    "piece": _("the verdict on each measured part"),
    "link": _("what each link does to the gap"),
    "term": _("terms for descriptions"),
    "unit": _("the tolerance unit of each link"),
    "share": _("the tolerance of each link"),
}
# What a field is about, where its label alone does not say.
_SIDES = {
    **{feature.value: terms.FEATURES[feature] for feature in Feature},
    "known": _("given part"),
    "mate": _("mating part"),
}


def field_of(part_id: str) -> str:
    """The name under which a teacher leaves a part out, in every question of a task.

    >>> [field_of(name) for name in ("fit2_hole_max_mm", "fit1_extreme_2", "size1_piece3", "chain1_link_b")]
    ['hole_max_mm', 'extreme', 'piece', 'link']
    """
    name = re.sub(r"\A[a-z]+[0-9]+_", "", part_id)
    return "link" if name.startswith("link_") else name.rstrip("0123456789_")


def fields_of(task: Task) -> dict[str, Text]:
    """The label of each field by its name, in the order of the sheet."""
    fields: dict[str, Text] = {}
    for group in task.groups:
        for part in group.shown_parts():
            fields.setdefault(field_of(part.id), _label(part))
    return fields


def _label(part: Part) -> Text:
    name = field_of(part.id)
    side, _separator, quantity = name.partition("_")
    if side in _SIDES and quantity.partition("_")[0] in (*terms.QUANTITIES, "step", "group"):
        return f"{_SIDES[side]}: {part.label}"
    return _LABELS_OF_SEVERAL.get(name, part.label)


def without_fields(task: Task, left_out: Collection[str]) -> Task:
    """A question with nothing left to ask goes too."""
    if not any(field_of(part.id) in left_out for part in task.parts):
        return task
    groups = [asking_less(group, left_out) for group in task.groups]
    note = _("Only the fields below are asked.")
    prompt = f"{task.prompt} {note}"
    return replace(task, prompt=prompt, groups=[group for group in groups if group.parts])


def asking_less(group: Group, left_out: Collection[str]) -> Group:
    asked = {part.id for part in group.parts if field_of(part.id) not in left_out}
    parts = []
    for part, by_key in zip(group.parts, group.resolved({}), strict=True):
        if part.id in asked:
            # Where the kind of fit is not asked, the extremes have their right names from the start.
            parts.append(part if part.depends_on in asked else by_key)
    return replace(
        group,
        parts=parts,
        shown_order=[part_id for part_id in group.shown_order if part_id in asked],
        headings=_headings(group, asked),
        together=[part_id for part_id in group.together if part_id in asked],
        whole=group.whole or group,
    )


def _headings(group: Group, asked: Collection[str]) -> dict[str, Text]:
    """Each moves down to the first field of its section that is still asked. The kind of fit ends a section."""
    headings = {}
    waiting: Text = ""
    for part in group.shown_parts():
        if part.id in group.headings or field_of(part.id) == "kind":
            waiting = group.headings.get(part.id, "")
        if waiting and part.id in asked:
            headings[part.id], waiting = waiting, ""
    return headings
