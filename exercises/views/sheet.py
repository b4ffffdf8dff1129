"""A task laid out for `exercises/sheet.html`. A key reaches the template only when it is to be shown."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from django.http import QueryDict
from django.utils.safestring import SafeString

from exercises.marking.formats import MAX_ANSWER_LENGTH, Choice, Text
from exercises.marking.marks import Mark
from exercises.marking.task import Answers, Group, Part, Solution, Task


class Label(NamedTuple):
    text: Text
    symbol: str


@dataclass(frozen=True)
class Field:
    id: str
    name: str
    label: Label
    cases: list[Label]  # for each option of the choice that this field depends on
    decides: bool
    widget: str
    unit: str
    options: list[tuple[str, Text]]
    text: str
    problem: str
    mark: Mark | None
    key: str
    max_length: int = MAX_ANSWER_LENGTH


class Section(NamedTuple):
    title: Text
    text: Text
    picture: SafeString | None
    fields: list[Field]
    solution: Solution | None


class Sheet(NamedTuple):
    prompt: Text
    template: str
    models: list[Section]
    sections: list[Section]
    locked: bool


def posted_answers(task: Task, data: QueryDict, prefix: str = "") -> dict[str, str]:
    return {part.id: data.get(prefix + part.id, "") for part in task.parts}


def build_sheet(
    task: Task,
    answers: Answers,
    *,
    prefix: str = "",
    problems: Mapping[str, str] | None = None,
    marks: Mapping[str, Mark] | None = None,
    solved: bool = False,
    locked: bool = False,
) -> Sheet:
    """`problems` come from `unreadable`; `marks` add verdicts and hints; `solved` adds keys and worked solutions."""

    def field(group: Group, part: Part) -> Field:
        right = next(asked for asked in group.resolved({}) if asked.id == part.id) if solved else None
        named = f"{right.symbol} = " if right and part.cases else ""
        return Field(
            id=part.id,
            name=prefix + part.id,
            label=Label(part.label, part.symbol),
            cases=[Label(case.label, case.symbol) for case in part.cases.values()],
            decides=any(other.depends_on == part.id for other in group.parts),
            widget=part.format.widget,
            unit=part.format.unit,
            options=list(part.format.options.items()) if isinstance(part.format, Choice) else [],
            text=answers.get(part.id, ""),
            problem=(problems or {}).get(part.id, ""),
            mark=(marks or {}).get(part.id),
            key=f"{named}{right.printed_key} {right.format.unit}".strip() if right else "",
        )

    def section(group: Group, parts: list[Part], with_solution: bool) -> Section:
        picture = group.drawn(answers, solved) if group.drawn else group.picture() if group.picture else None
        fields = [field(group, part) for part in parts]
        return Section(group.title, group.text, picture, fields, group.solution() if with_solution else None)

    return Sheet(
        task.prompt,
        task.template or "exercises/fields.html",
        [section(group, [], True) for group in task.models],
        [section(group, group.shown_parts(), solved) for group in task.groups],
        locked,
    )
