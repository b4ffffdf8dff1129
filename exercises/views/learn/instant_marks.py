"""What Practice and "Check my working" share: answers in the query, marked at once and never stored."""

from typing import Any, NamedTuple

from django.http import QueryDict

from exercises.marking.marks import mark, score, unreadable
from exercises.marking.school_grades import percentage
from exercises.marking.task import Task
from exercises.marking.verdicts import Verdict
from exercises.views.sheet import build_sheet, posted_answers

# Keeps a part's name apart from those of the settings, which share the query.
PREFIX = "a-"


class Tally(NamedTuple):
    right: int
    followed: int
    answered: int
    unreadable: int
    blank: int
    percent: int  # rounded as in assignments


def self_check_context(task: Task, query: QueryDict, kind: str = "", level: int | None = None) -> dict[str, Any]:
    """`show=marks` marks what is answered, and `show=solution` adds the key."""
    answers, show = posted_answers(task, query, PREFIX), query.get("show")
    if show not in ("marks", "solution"):
        return {"sheet": build_sheet(task, answers, prefix=PREFIX, self_check=True), "hint": task.hint}
    marks, problems = mark(task, answers), unreadable(task, answers)
    answered = {
        part_id: found for part_id, found in marks.items() if found.verdict not in (Verdict.BLANK, Verdict.UNREADABLE)
    }
    verdicts = [found.verdict for found in marks.values()]
    tally = Tally(
        verdicts.count(Verdict.CORRECT),
        sum(found.verdict is Verdict.FOLLOW_THROUGH and found.credit > 0 for found in marks.values()),
        len(answered),
        len(problems),
        verdicts.count(Verdict.BLANK),
        percentage(score(marks.values()), 1) or 0,
    )
    solved = show == "solution"
    sheet = build_sheet(
        task,
        answers,
        prefix=PREFIX,
        problems=problems,
        marks=answered,
        solved=solved,
        self_check=True,
        kind=kind,
        level=level,
    )
    return {"sheet": sheet, "hint": task.hint, "tally": tally, "solved": solved}
