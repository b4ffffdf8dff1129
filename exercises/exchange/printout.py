"""A student's tasks laid out for paper: the sheet to fill in, its key, and its worked solutions."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from exercises.exchange import layout
from exercises.marking.formats import Choice, Name, Quantity, Text
from exercises.marking.task import Group, Part, Task
from fits.iso286.handbook import Table
from fits.iso286.numbers import number

MAX_ALTERNATIVES = 6


class Question(NamedTuple):
    heading: Text
    part: Part
    ticks: list[str]  # the options that get a box to tick; none for an answer that is written


class KeyLine(NamedTuple):
    title: Text
    answers: list[str]


@dataclass(frozen=True)
class PrintedTask:
    title: Text
    task: Task
    points: Decimal | int | None = None
    excerpts: Sequence[Table] = ()

    @property
    def columns(self) -> list[Part]:
        return layout.columns(self.task)

    @property
    def cases(self) -> list[layout.Case]:
        return layout.cases(self.task)

    @property
    def groups(self) -> list[tuple[Group, list[Question]]]:
        return [
            (group, [Question(heading, part, _ticks(part)) for heading, part in layout.with_headings(group)])
            for group in self.task.groups
        ]

    @property
    def table_notes(self) -> list[str]:
        return list(dict.fromkeys(note for table in self.excerpts for note in table.notes))

    @property
    def room(self) -> str:
        """How much room the working gets: under a table for all of its rows, else with each group."""
        if all(isinstance(part.format, Choice) for part in self.task.parts):
            return ""
        rows = len(self.task.groups) if self.columns else 1
        return "small" if rows <= 2 else "medium" if rows <= 4 else "large"

    @property
    def key(self) -> list[KeyLine]:
        return [KeyLine(group.title, _answers(group)) for group in self.task.groups]


class Paper(NamedTuple):
    """What one student, or one group of students, is handed."""

    name: str
    tasks: Sequence[PrintedTask]
    named: bool = True  # False for a group, whose students write their own names

    @property
    def points(self) -> Decimal | int:
        return sum(printed.points or 0 for printed in self.tasks)


def _ticks(part: Part) -> list[str]:
    """A letter from a picture is quicker written than ticked."""
    options = layout.options(part)
    return options if any(len(option) > 1 for option in options) else []


def _answers(group: Group) -> list[str]:
    """In the order of the sheet, so they need no labels."""
    asked = {part.id: part for part in group.resolved({})}
    return [_answer(asked[part.id]) for part in group.shown_parts()]


def _answer(part: Part) -> str:
    right = list(dict.fromkeys(map(part.format.show, (part.key, *part.also_right))))
    others = right[1 : MAX_ALTERNATIVES + 1] + ["…"] * (len(right) > MAX_ALTERNATIVES + 1)
    text = f"{right[0]} ({'; '.join(others)})" if others else right[0]
    if isinstance(part.format, Quantity) and part.format.tolerance:
        text += f" ±{number(part.format.tolerance)}"
    text = f"{text}\u00a0{part.format.unit}".rstrip()
    return f"{part.symbol}\u00a0{text}" if part.symbol and not isinstance(part.format, Name) else text
