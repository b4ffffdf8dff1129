"""How a task is laid out where no label can follow the student's choice: on paper and in Moodle."""

from typing import NamedTuple

from exercises.marking.formats import Choice, Text
from exercises.marking.task import Group, Part, Task

MAX_COLUMNS = 6
MAX_TICK_COLUMNS = 3


class Case(NamedTuple):
    """What the parts that depend on a choice ask for, once this option is chosen."""

    option: Text
    parts: list[Part]


def cases(task: Task) -> list[Case]:
    """The same list whatever the right option is, so it gives nothing away."""
    for group in task.groups:
        if dependent := [part for part in group.shown_parts() if part.cases]:
            choice = next(part for part in group.parts if part.id == dependent[0].depends_on)
            return [
                Case(choice.format.show(code), [part.cases[code] for part in dependent]) for code in dependent[0].cases
            ]
    return []


def options(part: Part) -> list[str]:
    return [str(label) for label in part.format.options.values()] if isinstance(part.format, Choice) else []


def with_headings(group: Group) -> list[tuple[Text, Part]]:
    return [(group.headings.get(part.id, ""), part) for part in group.shown_parts()]


def columns(task: Task) -> list[Part]:
    """The heads of a table with one row a group; none where the groups ask different things or need more room."""
    first, *others = task.groups
    if (
        not others
        or len(first.parts) > MAX_COLUMNS
        or any(len(options(part)) > MAX_TICK_COLUMNS for part in first.parts)
    ):
        return []
    if any(group.picture or group.text or group.headings for group in task.groups):
        return []
    return first.shown_parts() if all(_questions(group) == _questions(first) for group in others) else []


def _questions(group: Group) -> list[tuple[str, str, list[str]]]:
    return [(str(part.label), part.format.unit, options(part)) for part in group.shown_parts()]
