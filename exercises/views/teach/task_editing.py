"""The pages on which a task is written, each with a preview that follows the typing."""

from dataclasses import replace
from hashlib import sha256
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from exercises.access.classes import get_teacher
from exercises.forms.assignments import TaskForm
from exercises.forms.given import HandoutForm
from exercises.forms.sendings import newest_task_seen
from exercises.forms.task_editor import TaskEditor
from exercises.kinds.registry import KINDS, OWN_QUESTIONS
from exercises.models.assignments import Assignment, AssignmentTask, SetUp
from exercises.services import composing
from exercises.services.dealing import sample_task
from exercises.views.posting import posted
from exercises.views.sheet import solved_sheet
from fits.iso286.refusal import Refusal
from fits.views.live import render_live


def _wants_to_save(request: HttpRequest) -> bool:
    """Without the script, the preview has a button of its own."""
    return request.method == "POST" and "HX-Request" not in request.headers and "preview" not in request.POST


def handout_page(request: HttpRequest, assignment: Assignment) -> HttpResponse:
    form = HandoutForm(posted(request))
    if form.is_valid() and _wants_to_save(request):
        try:
            composing.add_tasks(assignment, form.setups, newest_task_seen(request.POST))
        except Refusal as refusal:
            form.add_error("handout", refusal.message)
        else:
            messages.success(
                request, _("The tasks are added. Edit one to set its points, or to add text or a drawing.")
            )
            return redirect("assignment", assignment.pk)
    context = {
        "assignment": assignment,
        "newest_task": composing.newest_task_id([assignment]),
        "kinds": KINDS.values(),
        "questions": OWN_QUESTIONS.values(),
        "form": form,
        "examples": _(
            "45 H7/f7\n10 +0.10/+0.02\n10 mm; cmin 12; cmax 63\n45 f7: 44.982; 44.95\n"
            "100 mm; steel; 80 °C\ng = B + X − A; A = 23 f9; B = 20 ±0.1; g = 0 … 0.5"
        ),
        "previews": [(setup, _sheets(setup, f"p{index}")) for index, setup in enumerate(form.setups)],
    }
    return render_live(request, "teach/assignments/kinds.html", context)


def _sheets(setup: SetUp, prefix: str) -> dict[str, Any]:
    """Given problems as they were typed, and beside them what one student might get."""
    settings = setup.chosen_settings
    sheets = {"typed": solved_sheet(sample_task(setup, replace(settings, vary=False, drawn=0)), f"{prefix}-")}
    if settings.vary or settings.is_pool:
        sheets["dealt"] = solved_sheet(sample_task(setup), f"{prefix}dealt-")
    return sheets


def _revision(setup: AssignmentTask) -> str:
    stored = (setup.chosen_settings, setup.points, setup.text, setup.picture_id, setup.picture_description)
    return sha256(repr(stored).encode()).hexdigest()[:16] if setup.pk else ""


def task_page(request: HttpRequest, setup: AssignmentTask) -> HttpResponse:
    teacher, revision = get_teacher(request), _revision(setup)
    stored = AssignmentTask(kind=setup.kind, settings=setup.settings, points=setup.points, text=setup.text)
    form = TaskForm(teacher, setup.points, posted(request))
    data = request.POST.dict() if form.is_bound else None
    if form.is_valid() and data and (fit_list := form.cleaned_data["fit_list"]):
        data["fits"] = " ".join(fit_list.fits)
    editor = TaskEditor(setup, data, request.FILES)
    valid, saving = editor.is_valid() and form.is_valid(), _wants_to_save(request)
    stale = saving and bool(setup.pk) and request.POST.get("revision", revision) != revision
    refusal = ""
    if saving and valid and not stale and editor.settings:
        try:
            composing.save_task(setup, editor.settings, form.cleaned_data["points"], newest_task_seen(request.POST))
            return redirect("assignment", setup.assignment_id)
        except Refusal as problem:
            refusal = problem.message
    shown = AssignmentTask(kind=setup.kind, settings=editor.settings.as_json()) if editor.settings else None
    context = {
        "assignment": setup.assignment,
        "newest_task": composing.newest_task_id([setup.assignment]),
        "setup": setup,
        "form": form,
        "editor": editor,
        "settings_form": editor.generated,
        "has_lists": teacher.fit_lists.exists(),
        "sheets": _sheets(shown, "p") if shown else None,
        "revision": revision if saving else request.POST.get("revision", revision),
        "stored": (stored, _sheets(stored, "stored")["typed"]) if stale else None,
        "refusal": refusal,
        "not_saved": saving and not stale,
        # Ticks that are being changed must not be drawn over, so their list is sent only when it is another.
        "other_fields": editor.offered and request.POST.get("offered", "").split() != list(editor.offered),
    }
    response = render_live(request, "teach/assignments/task.html", context)
    response.status_code = 409 if stale else 200
    return response
