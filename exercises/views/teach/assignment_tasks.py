"""The tasks of a draft, and the preview of a student's variant with its key."""

from collections.abc import Callable
from decimal import Decimal

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from exercises.access.assignments import get_taught_assignment, get_taught_work
from exercises.access.classes import get_teacher
from exercises.forms.assignments import TaskForm
from exercises.forms.lists import show_size
from exercises.forms.settings import SettingsForm
from exercises.kinds.registry import KINDS, task_of
from exercises.models.assignments import AssignmentTask
from exercises.models.attempts import GivenTask
from exercises.services import composing
from exercises.services.dealing import draw
from exercises.views.posting import posted
from exercises.views.sheet import build_sheet
from fits.iso286.refusal import Refusal
from fits.models import get_tables

DEFAULT_POINTS = Decimal(10)


def describe_settings(setup: AssignmentTask) -> str:
    """A line that tells two tasks of one kind apart."""
    kind, chosen = setup.exercise, setup.chosen_settings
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
        return render(request, "teach/assignments/kinds.html", {"assignment": assignment, "kinds": KINDS.values()})
    if kind not in KINDS:
        raise Http404
    return _task_page(request, AssignmentTask(assignment=assignment, kind=kind, points=DEFAULT_POINTS))


@login_required
def edit(request: HttpRequest, assignment_id: int, task_id: int) -> HttpResponse:
    return _task_page(request, _get_setup(request, assignment_id, task_id))


def _task_page(request: HttpRequest, setup: AssignmentTask) -> HttpResponse:
    teacher = get_teacher(request)
    form = TaskForm(teacher, setup.points, posted(request))
    data = request.POST.dict() if form.is_bound else None
    if form.is_valid() and data and (fit_list := form.cleaned_data["fit_list"]):
        data["fits"] = " ".join(fit_list.fits)
    settings_form = SettingsForm(setup.exercise, data, settings=setup.chosen_settings)
    if settings_form.is_valid() and form.is_valid():
        try:
            composing.save_task(setup, settings_form.settings(), form.cleaned_data["points"])
            return redirect("assignment", setup.assignment_id)
        except Refusal as refusal:
            settings_form.add_error(None, refusal.message)
    context = {"assignment": setup.assignment, "setup": setup, "form": form, "settings_form": settings_form}
    return render(request, "teach/assignments/task.html", {**context, "has_lists": teacher.fit_lists.exists()})


@require_POST
@login_required
def move_up(request: HttpRequest, assignment_id: int, task_id: int) -> HttpResponse:
    return _apply(request, composing.move_task_up, _get_setup(request, assignment_id, task_id))


@require_POST
@login_required
def remove(request: HttpRequest, assignment_id: int, task_id: int) -> HttpResponse:
    return _apply(request, composing.remove_task, _get_setup(request, assignment_id, task_id))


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
    students = assignment.classroom.register()
    ids = [student.pk for student in students]
    try:
        if student_id is None and not students:
            tasks = [
                GivenTask(setup, task_of(get_tables(), draw(setup, 1)[0].variant)) for setup in assignment.tasks.all()
            ]
            neighbours = {}
        else:
            work = get_taught_work(request, assignment_id, ids[0] if student_id is None else student_id)
            tasks, place = work.given_tasks(), ids.index(work.student.pk)
            neighbours = {"student": work.student, "previous": ids[place - 1], "next": ids[(place + 1) % len(ids)]}
    except Refusal as refusal:
        messages.error(request, refusal.message)
        return redirect("assignment", assignment_id)
    sheets = [
        (setup, build_sheet(task, task.key_answers(), prefix=setup.prefix, solved=True, locked=True))
        for setup, task in tasks
    ]
    return render(request, "teach/assignments/preview.html", {"assignment": assignment, "sheets": sheets, **neighbours})
