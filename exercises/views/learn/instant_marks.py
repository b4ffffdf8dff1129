"""What Practice and "Check my working" share: answers in the query, marked at once and never stored."""

from collections.abc import Collection
from typing import Any, NamedTuple

from django.http import QueryDict

from exercises.learning.hints import MOST_HINTS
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


def opened_hints(task: Task, query: QueryDict) -> dict[str, int]:
    """How many hints each part shows. The form carries the counts, and the button `hint` adds one."""
    counts = {}
    for part in task.parts:
        carried = query.get("hints-" + PREFIX + part.id, "")
        count = int(carried) if carried in map(str, range(MOST_HINTS + 1)) else 0
        count += query.get("hint") == PREFIX + part.id
        if count:
            counts[part.id] = count
    return counts


def wanted_show(query: QueryDict) -> str:
    """Asking for a hint leaves the marks as they were shown."""
    show = query.get("shown" if "hint" in query else "show", "")
    return show if show in ("marks", "solution") else ""


def self_check_context(
    task: Task, query: QueryDict, kind: str = "", level: int | None = None, given: Collection[str] = ()
) -> dict[str, Any]:
    """`show=marks` marks what is answered, and `show=solution` adds the key. A task of a `kind` offers hints."""
    answers, show = posted_answers(task, query, PREFIX), wanted_show(query)
    hints = opened_hints(task, query) if kind else None
    common: dict[str, Any] = {"prefix": PREFIX, "self_check": True, "opened_hints": hints, "given": given}
    context: dict[str, Any] = {"hint": task.hint, "asked_hint": query.get("hint")}
    if not show:
        return context | {"sheet": build_sheet(task, answers, **common)}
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
        task, answers, problems=problems, marks=answered, solved=solved, kind=kind, level=level, **common
    )
    return context | {"sheet": sheet, "tally": tally, "solved": solved}
