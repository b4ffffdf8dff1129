"""Export variants of an assignment's tasks as Moodle questions."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from exercises.access.assignments import get_taught_assignment
from exercises.exchange.download import download
from exercises.exchange.moodle import NOT_EXPORTED, Category, moodle_xml, sortable_number
from exercises.forms.paper import MoodleForm
from exercises.kinds.registry import KINDS, task_of
from exercises.models.assignments import AssignmentTask
from exercises.services.dealing import draw
from fits.iso286.refusal import Refusal
from fits.models import get_tables


@login_required
@require_safe
@never_cache
def moodle(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = get_taught_assignment(request, assignment_id)
    setups = list(assignment.tasks.all())
    exported = [(position, setup) for position, setup in enumerate(setups, 1) if setup.kind not in NOT_EXPORTED]
    form = MoodleForm(request.GET, len(exported), any(setup.has_picture for setup in setups))
    if exported and form.is_valid():
        try:
            count = form.cleaned_data["variants"]
            categories = [_category(sortable_number(place, len(setups)), setup, count) for place, setup in exported]
            return download(moodle_xml(assignment.title, categories), "application/xml", f"{assignment}-moodle.xml")
        except Refusal as refusal:
            form.add_error(None, refusal.message)
    context = {
        "assignment": assignment,
        "form": form,
        "tasks": [(setup, setup.kind not in NOT_EXPORTED) for setup in setups],
        "exported": exported,
        "not_exported": [kind.title for slug, kind in KINDS.items() if slug in NOT_EXPORTED],
    }
    return render(request, "teach/moodle/export.html", context)


def _category(position: str, setup: AssignmentTask, count: int) -> Category:
    variants = [task_of(get_tables(), drawn.variant) for drawn in draw(setup, count, salt="moodle")]
    return Category(f"{position}. {setup}", variants, setup)
