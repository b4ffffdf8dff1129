"""The tasks of a draft, and the preview of a student's variant with its key."""

from collections.abc import Callable
from decimal import Decimal

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.http import require_POST

from exercises.access.assignments import get_taught_assignment, get_taught_work
from exercises.forms.lists import show_size
from exercises.kinds.registry import KINDS, OWN_QUESTIONS
from exercises.models.assignments import AssignmentTask
from exercises.models.attempts import GivenTask
from exercises.services import composing
from exercises.services.dealing import deal, sample_task
from exercises.services.papers import assigned_students
from exercises.views.sheet import solved_sheet
from exercises.views.teach.confirming import ask_first
from exercises.views.teach.task_editing import handout_page, task_page
from fits.iso286.refusal import Refusal

DEFAULT_POINTS = Decimal(10)
_POINTS_OF_A_QUESTION = Decimal(2)


def describe_settings(setup: AssignmentTask) -> str:
    """A line that tells two tasks of one kind apart."""
    kind, chosen = setup.exercise, setup.chosen_settings
    if chosen.question is not None:
        return ""
    if chosen.given:
        drawn = _("each student gets %(drawn)d of %(all)d") % {"drawn": chosen.drawn, "all": len(chosen.given)}
        notes = [drawn] * chosen.is_pool + [_("varied for each student")] * chosen.vary
        return " · ".join([*notes, Truncator(" · ".join(chosen.given)).chars(200)])
    sizes = "; ".join(map(show_size, chosen.sizes_mm)) or f"{chosen.min_size_mm}–{chosen.max_size_mm}"
    described = {
        "count": f"{chosen.count}×",
        "level": str(kind.levels.get(chosen.level, "")),
        "min_size_mm": f"{sizes} mm",
        "classes": ", ".join(chosen.classes),
        "fits": ", ".join(chosen.fits),
    }
    return " · ".join(text for name, text in described.items() if text and name in kind.setting_names)


def _get_setup(request: HttpRequest, assignment_id: int, task_id: int) -> AssignmentTask:
    return get_object_or_404(get_taught_assignment(request, assignment_id).tasks, pk=task_id)


@login_required
def add(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment, kind = get_taught_assignment(request, assignment_id), request.GET.get("kind")
    if kind is None:
        return handout_page(request, assignment)
    if kind not in KINDS and kind not in OWN_QUESTIONS:
        raise Http404
    points = _POINTS_OF_A_QUESTION if kind in OWN_QUESTIONS else DEFAULT_POINTS
    return task_page(request, AssignmentTask(assignment=assignment, kind=kind, points=points))


@login_required
def edit(request: HttpRequest, assignment_id: int, task_id: int) -> HttpResponse:
    return task_page(request, _get_setup(request, assignment_id, task_id))


@require_POST
@login_required
def move_up(request: HttpRequest, assignment_id: int, task_id: int) -> HttpResponse:
    return _apply(request, composing.move_task_up, _get_setup(request, assignment_id, task_id))


@login_required
def remove(request: HttpRequest, assignment_id: int, task_id: int) -> HttpResponse:
    setup = _get_setup(request, assignment_id, task_id)
    if request.method != "POST":
        effect = _("The task goes, with any problems, text and drawing that you gave it.")
        return ask_first(
            request, str(setup), effect, pgettext("task", "Remove"), reverse("assignment", args=[assignment_id])
        )
    return _apply(request, composing.remove_task, setup)


def _apply(request: HttpRequest, change: Callable[[AssignmentTask], None], setup: AssignmentTask) -> HttpResponse:
    try:
        change(setup)
    except Refusal as refusal:
        messages.error(request, refusal.message)
    return redirect("assignment", setup.assignment_id)


@login_required
def preview(request: HttpRequest, assignment_id: int, student_id: int | None = None) -> HttpResponse:
    """Without a student, the first in the register; in an empty class, a sample that is stored for nobody."""
    assignment = get_taught_assignment(request, assignment_id)
    try:
        deal(assignment)
        students = assigned_students(assignment)
        ids = [student.pk for student in students]
        if student_id is None and not students:
            tasks = [GivenTask(setup, sample_task(setup)) for setup in assignment.tasks.all()]
            neighbours = {}
        else:
            if student_id is not None and student_id not in ids:
                raise Http404
            work = get_taught_work(request, assignment_id, ids[0] if student_id is None else student_id)
            tasks, place = work.given_tasks(), ids.index(work.student.pk)
            neighbours = {"student": work.student, "previous": ids[place - 1], "next": ids[(place + 1) % len(ids)]}
    except Refusal as refusal:
        messages.error(request, refusal.message)
        return redirect("assignment", assignment_id)
    sheets = [(setup, solved_sheet(task, setup.prefix)) for setup, task in tasks]
    return render(request, "teach/assignments/preview.html", {"assignment": assignment, "sheets": sheets, **neighbours})
