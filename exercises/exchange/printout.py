"""A student's tasks laid out for paper: the sheet to fill in, its key, and its worked solutions."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from django.utils.safestring import SafeString

from exercises.exchange import layout
from exercises.marking.formats import Choice, Name, Quantity, Text, Writing
from exercises.marking.task import Group, Part, Task
from exercises.models.assignments import SetUp
from fits.iso286.handbook import Table
from fits.iso286.numbers import number

MAX_ALTERNATIVES = 6
KEY_COLUMNS = 4


class Question(NamedTuple):
    heading: Text
    part: Part
    ticks: list[str]  # the options that get a box to tick; none for an answer that is written


class KeyLine(NamedTuple):
    title: Text
    answers: list[str]


class KeyField(NamedTuple):
    label: str
    answer: str
    points: Decimal | None


class KeyRow(NamedTuple):
    """One question of the key, its fields cut into lines of the table."""

    title: Text
    lines: list[list[KeyField | None]]
    diagram: SafeString | None


@dataclass(frozen=True)
class PrintedTask:
    title: Text
    task: Task
    points: Decimal | int | None = None
    excerpts: Sequence[Table] = ()
    setup: SetUp | None = None  # for the teacher's own words and picture

    @property
    def columns(self) -> list[Part]:
        """None where a row has two long choices: their columns would be too wide, and not say what each one asks."""
        columns = layout.columns(self.task)
        long_choices = [part for part in columns if isinstance(part.format, Choice) and len(part.format.options) > 2]
        return columns if len(long_choices) < 2 else []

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
        if all(isinstance(part.format, Choice | Writing) for part in self.task.parts):
            return ""
        rows = len(self.task.groups) if self.columns else 1
        return "small" if rows <= 2 else "medium" if rows <= 4 else "large"

    @property
    def key(self) -> list[KeyLine]:
        return [KeyLine(group.title, _answers(group)) for group in self.task.groups]

    @property
    def key_rows(self) -> list[KeyRow]:
        weights = sum(part.weight for part in self.task.parts)
        rows = []
        for group in self.task.groups:
            fields: list[KeyField | None] = []
            for part in _as_shown(group):
                points = round(Decimal(self.points) * part.weight / weights, 2) if self.points else None
                named = part.symbol and not isinstance(part.format, Name)
                fields.append(KeyField("" if named else str(part.label), _answer(part), points))
            fields += [None] * (-len(fields) % KEY_COLUMNS)
            lines = [fields[start : start + KEY_COLUMNS] for start in range(0, len(fields), KEY_COLUMNS)]
            picture = group.solution().picture
            # Only zones on a zero line can still be read so small.
            rows.append(KeyRow(group.title, lines, picture if picture and "data-zone" in picture else None))
        return rows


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
    are_letters = isinstance(part.format, Choice) and options == [code.upper() for code in part.format.options]
    return [] if are_letters else options


def _answers(group: Group) -> list[str]:
    """In the order of the sheet, so they need no labels."""
    return [_answer(part) for part in _as_shown(group)]


def _as_shown(group: Group) -> list[Part]:
    asked = {part.id: part for part in group.resolved({})}
    return [asked[part.id] for part in group.shown_parts()]


def _answer(part: Part) -> str:
    right = list(dict.fromkeys(map(part.format.show, (part.key, *part.also_right))))
    others = right[1 : MAX_ALTERNATIVES + 1] + ["…"] * (len(right) > MAX_ALTERNATIVES + 1)
    text = f"{right[0]} ({'; '.join(others)})" if others else right[0]
    if isinstance(part.format, Quantity) and part.format.tolerance:
        text += f" ±{number(part.format.tolerance)}"
    text = f"{text}\u00a0{part.format.unit}".rstrip()
    return f"{part.symbol}\u00a0{text}" if part.symbol and not isinstance(part.format, Name) else text
