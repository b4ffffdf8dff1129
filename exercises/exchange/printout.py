"""A student's tasks laid out for paper: the sheet to fill in, its key, and its worked solutions."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from exercises.exchange import layout
from exercises.marking.formats import Choice, Quantity, Text
from exercises.marking.task import Group, Part, Task
from fits.iso286.handbook import Table
from fits.iso286.numbers import number

MAX_ALTERNATIVES = 6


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
    def groups(self) -> list[tuple[Group, list[tuple[Text, Part]]]]:
        return [(group, layout.with_headings(group)) for group in self.task.groups]

    @property
    def table_notes(self) -> list[str]:
        return list(dict.fromkeys(note for table in self.excerpts for note in table.notes))

    @property
    def room(self) -> str:
        """How much room the working gets: under a table for all of its rows, else with each group."""
        parts = self.task.parts if self.columns else self.task.groups[0].parts
        to_work_out = sum(not isinstance(part.format, Choice) for part in parts)
        return "" if not to_work_out else "small" if to_work_out <= 4 else "medium" if to_work_out <= 10 else "large"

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


def _answers(group: Group) -> list[str]:
    asked = {part.id: part for part in group.resolved({})}
    choices = sum(isinstance(part.format, Choice) for part in group.parts)
    return [_answer(asked[part.id], choices) for part in group.shown_parts()]


def _answer(part: Part, choices: int) -> str:
    right = list(dict.fromkeys(map(part.format.show, (part.key, *part.also_right))))
    others = right[1 : MAX_ALTERNATIVES + 1] + ["…"] * (len(right) > MAX_ALTERNATIVES + 1)
    text = f"{right[0]} ({'; '.join(others)})" if others else right[0]
    if isinstance(part.format, Quantity) and part.format.tolerance:
        text += f" ±{number(part.format.tolerance)}"
    text = f"{text}\u00a0{part.format.unit}".rstrip()
    if part.symbol:
        return f"{part.symbol}\u00a0=\u00a0{text}"
    speaks_for_itself = len(right) > 1 or (isinstance(part.format, Choice) and choices == 1)
    return text if speaks_for_itself and not part.format.unit else f"{part.label}: {text}"
