"""A teacher's changes to an assignment. None of them touches a published variant."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.db.models import Count, Q
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.kinds.base import Settings
from exercises.marking.rule import MarkingRule
from exercises.models.assignments import Assignment, AssignmentTask, Counts, Mode, Shown
from exercises.models.classes import Classroom
from exercises.services.deadlines import move_ends
from exercises.services.dealing import draw
from fits.iso286.refusal import Refusal

MAX_TASKS = 20
USUAL_CLASS_SIZE = 30
PLENTY = 40  # variants; counting stops there


def _preset(attempts: int, minutes: int | None, shown: Shown) -> dict[str, Any]:
    showing = dict.fromkeys(("show_score", "show_feedback", "show_solution"), shown)
    return {"max_attempts": attempts, "counts": Counts.BEST, "time_limit_minutes": minutes, **showing}


PRESETS: dict[str, dict[str, Any]] = {
    Mode.HOMEWORK: _preset(3, None, Shown.HAND_IN),
    Mode.TEST: _preset(1, 40, Shown.RELEASED),
    Mode.PAPER: _preset(1, None, Shown.RELEASED),
}
COPIED_FIELDS = (
    "title",
    "instructions",
    "mode",
    "late_penalty_percent",
    "follow_through_percent",
    "closes_tools",
    *PRESETS[Mode.TEST],
)


def create(classroom: Classroom, title: str, mode: str, tasks: Iterable[tuple[str, Settings, Decimal]]) -> Assignment:
    """A draft with the mode's preset."""
    assignment = Assignment(classroom=classroom, title=title, mode=mode, **PRESETS[mode])
    made = [
        AssignmentTask(assignment=assignment, position=position, kind=kind, settings=settings.as_json(), points=points)
        for position, (kind, settings, points) in enumerate(tasks)
    ]
    for setup in made:
        setup.variety = _variety(setup)
    with transaction.atomic():
        assignment.save()
        AssignmentTask.objects.bulk_create(made)
    return assignment


@transaction.atomic
def copy(assignment: Assignment, classroom: Classroom) -> Assignment:
    """A draft with the same tasks and rules, without the dates, and with variants of its own."""
    made = classroom.assignments.create(**{name: getattr(assignment, name) for name in COPIED_FIELDS})
    if assignment.rule is MarkingRule.LENIENT:  # the rule of release 1 was nobody's choice, so it is not copied
        made.marking_rule = assignment.marking_rule
        made.save(update_fields=["marking_rule"])
    for setup in assignment.tasks.values("position", "kind", "settings", "points", "variety"):
        made.tasks.create(**setup)
    return made


@contextmanager
def _draft(assignment: Assignment) -> Iterator[None]:
    with transaction.atomic():
        assignment.lock()
        if assignment.is_published:
            raise Refusal("published", _("The tasks of a published assignment cannot be changed. Make a copy of it."))
        yield


def save_task(setup: AssignmentTask, settings: Settings, points: Decimal) -> None:
    """Add or change a draft's task. New settings deal it anew; other tasks keep the variants that were previewed."""
    redeal = setup.pk is None or setup.chosen_settings != settings
    setup.settings, setup.points = settings.as_json(), points
    setup.variety = _variety(setup)
    with _draft(setup.assignment):
        if setup.pk is None:
            positions = list(setup.assignment.tasks.values_list("position", flat=True))
            if len(positions) >= MAX_TASKS:
                raise Refusal("too_many", _("An assignment can have at most %(limit)d tasks.") % {"limit": MAX_TASKS})
            setup.position = max(positions, default=-1) + 1
        setup.save()
        if redeal:
            setup.variants.all().delete()


def remove_task(setup: AssignmentTask) -> None:
    with _draft(setup.assignment):
        setup.delete()


def move_task_up(setup: AssignmentTask) -> None:
    with _draft(setup.assignment):
        if above := setup.assignment.tasks.filter(position__lt=setup.position).last():
            above.position, setup.position = setup.position, above.position
            AssignmentTask.objects.bulk_update([above, setup], ["position"])


@transaction.atomic
def change_policy(assignment: Assignment, changes: Mapping[str, Any]) -> None:
    """Running attempts follow at once."""
    assignment.lock()
    for name, value in changes.items():
        setattr(assignment, name, value)
    assignment.save(update_fields=list(changes))
    move_ends(assignment)


def end_now(assignment: Assignment) -> None:
    """Students with an extension or extra time keep it."""
    now = timezone.now()
    if assignment.due_at is None or assignment.due_at > now:
        change_policy(assignment, {"due_at": now, "late_until": None, "late_penalty_percent": 0})
    elif assignment.late_until and assignment.late_until > now:
        change_policy(assignment, {"late_until": now})


def _variety(setup: AssignmentTask) -> int | None:
    found = len(draw(setup, PLENTY))
    return found if found < PLENTY else None


def scarce_variants(assignment: Assignment, students: int) -> dict[int, int]:
    """By task id, how many different variants there are, where that is fewer than the class needs."""
    first = Q(variants__sitting=1)
    setups = assignment.tasks.annotate(
        dealt=Count("variants", filter=first), different=Count("variants__fingerprint", filter=first, distinct=True)
    )
    scarce = {}
    for setup in setups:
        if setup.different < setup.dealt:
            scarce[setup.pk] = setup.different
        elif setup.variety and setup.variety < (students or USUAL_CLASS_SIZE):
            scarce[setup.pk] = setup.variety
    return scarce
