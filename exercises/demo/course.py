"""The assignments of the made-up class: five weeks of a course, the last of them still open."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from itertools import cycle
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from exercises.kinds.fit_table import LIKE_THE_45_MM_SET
from exercises.kinds.registry import KINDS
from exercises.marking.formats import Text
from exercises.models.assignments import Assignment, Mode, Shown
from exercises.models.classes import Classroom
from exercises.services.dealing import publish
from exercises.services.paper_groups import MAX_GROUPS, letters_of, put_in_group, set_groups

LESSON = timedelta(minutes=45)


class Plan(NamedTuple):
    title: Text
    mode: Mode
    days_ago: int  # when it opened
    difficulty: float
    tasks: Sequence[tuple[str, Mapping[str, Any], int]]  # the kind, its changed settings and its points
    days_given: int = 6  # for homework
    weight: int = 1


PLANS = [
    Plan(
        _("Terms and one size"),
        Mode.HOMEWORK,
        35,
        1.2,
        [("terms", {}, 3), ("size_by_class", {"count": 2}, 4), ("size_written", {}, 3)],
    ),
    Plan(_("Eight fits on one diameter"), Mode.HOMEWORK, 28, 1.2, [("fit_table", LIKE_THE_45_MM_SET.as_json(), 16)]),
    Plan(
        _("Test: sizes and fits"),
        Mode.TEST,
        14,
        1.1,
        [
            ("size_by_class", {"level": 2}, 6),
            ("fit_steps", {}, 6),
            ("fit_table", {"count": 3}, 5),
            ("read_diagram", {}, 3),
        ],
        weight=5,
    ),
    Plan(
        _("Choosing fits and a chain"),
        Mode.PAPER,
        7,
        1,
        [("choose_fit", {"count": 3}, 9), ("chain", {"level": 3}, 6)],
        weight=4,
    ),
    Plan(
        _("Revision before the workshop"),
        Mode.HOMEWORK,
        2,
        0.9,
        [("fit_table", {"count": 3}, 6), ("draw_fit", {}, 4), ("inspection", {}, 3), ("heat", {}, 3)],
        days_given=30,
    ),
]


def set_assignment(classroom: Classroom, plan: Plan, now: datetime) -> Assignment:
    day = now.astimezone(classroom.zone) - timedelta(days=plan.days_ago)
    opens_at = day.replace(hour=10, minute=0, second=0, microsecond=0)
    policy: dict[str, Any] = {"released": True}
    if plan.mode == Mode.HOMEWORK:
        due_at = opens_at + timedelta(days=plan.days_given, hours=10)
        late = {"late_until": due_at + timedelta(days=2), "late_penalty_percent": 20}
        policy = {"opens_at": opens_at, "due_at": due_at, "max_attempts": 2, **late}
    elif plan.mode == Mode.TEST:
        shown = dict.fromkeys(("show_score", "show_feedback", "show_solution"), Shown.CLOSED)
        policy = {"opens_at": opens_at, "due_at": opens_at + LESSON, "time_limit_minutes": 40, **shown}
    assignment = new_draft(classroom, plan, published_at=opens_at, **policy)
    publish(assignment)
    if assignment.on_paper:
        set_groups(assignment, MAX_GROUPS)
        for work, letter in zip(assignment.works.order_by("pk"), cycle(letters_of(assignment))):
            put_in_group(work, letter)
    return assignment


def new_draft(classroom: Classroom, plan: Plan, **policy: Any) -> Assignment:
    assignment = classroom.assignments.create(title=str(plan.title), mode=plan.mode, weight=plan.weight, **policy)
    for position, (kind, changed, points) in enumerate(plan.tasks):
        settings = KINDS[kind].defaults.updated(changed).as_json()
        assignment.tasks.create(position=position, kind=kind, settings=settings, points=points)
    return assignment
