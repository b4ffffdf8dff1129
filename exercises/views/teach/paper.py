"""Print an assignment for a class, or a practice task in groups."""

from collections import Counter
from decimal import Decimal
from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from exercises.access.assignments import get_taught_assignment, get_taught_work
from exercises.exchange.excerpt import excerpts
from exercises.exchange.printout import Paper, PrintedTask
from exercises.forms.paper import GROUP_NAMES, GroupsForm, PrintForm
from exercises.kinds.registry import task_of
from exercises.learning.practice import Practice, read_practice
from exercises.marking.formats import Text
from exercises.marking.task import Task
from exercises.models.assignments import Assignment, AssignmentTask
from exercises.models.attempts import Work
from exercises.services.dealing import deal, draw, fingerprint
from exercises.services.papers import class_standings
from fits.iso286.refusal import Refusal
from fits.models import get_tables

STUDENTS_A_PRINTOUT = 50


@login_required
@require_safe
@never_cache
def paper(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = get_taught_assignment(request, assignment_id)
    context: dict[str, Any] = {"assignment": assignment, "form": PrintForm(request.GET)}
    try:
        context["standings"] = class_standings(assignment)
    except Refusal as refusal:
        context["refusal"] = refusal.message
    return render(request, "teach/paper/assignment.html", context)


@login_required
@require_safe
@never_cache
def paper_print(request: HttpRequest, assignment_id: int, student_id: int | None = None) -> HttpResponse:
    try:
        assignment = get_taught_assignment(request, assignment_id)
        works = [get_taught_work(request, assignment_id, student_id)] if student_id is not None else _works(assignment)
    except Refusal:
        return redirect("paper", assignment_id)
    form, page = PrintForm(request.GET), Paginator(works, STUDENTS_A_PRINTOUT).get_page(request.GET.get("page"))
    draft = "" if assignment.is_published else " · " + _("Draft: the tasks can still change")
    context = {
        "assignment": assignment,
        "form": form,
        "page": page,
        "title": assignment.title,
        "subtitle": assignment.classroom.name + draft,
        "instructions": assignment.instructions,
        "papers": [_students_paper(work, form) for work in page] if form.is_valid() else [],
    }
    return render(request, "teach/paper/print.html", context)


@require_safe
def practice_paper(request: HttpRequest, slug: str) -> HttpResponse:
    form = GroupsForm(request.GET)
    try:
        chosen = read_practice(slug, request.GET)
        if not request.GET.get("seed"):
            # The key must be for the same groups as the sheets.
            query = request.GET.copy()
            query["seed"] = chosen.seed
            return redirect(f"{request.path}?{query.urlencode()}")
        tasks = _group_tasks(chosen, form.cleaned_data["groups"]) if form.is_valid() else []
    except Refusal as refusal:
        return render(
            request, "teach/paper/print.html", {"title": _("Print preview"), "refusal": refusal.message, "slug": slug}
        )
    papers = [
        Paper(_("Group %(name)s") % {"name": name}, [_printed(chosen.kind.title, task, None, form)], named=False)
        for name, task in zip(GROUP_NAMES, tasks, strict=False)
    ]
    context = {
        "form": form,
        "practice": chosen,
        "title": _("Limits and fits"),
        "papers": papers,
        "too_few": bool(papers) and len(papers) < form.cleaned_data["groups"],
    }
    return render(request, "teach/paper/print.html", context)


def _works(assignment: Assignment) -> list[Work]:
    deal(assignment)
    works = assignment.works.select_related("membership__student").prefetch_related("variants__task")
    return sorted(works, key=lambda work: work.student.register_key)


def _students_paper(work: Work, form: PrintForm) -> Paper:
    tasks = [_printed(setup.exercise.title, task, setup.points, form) for setup, task in work.given_tasks()]
    return Paper(work.student.register_name, tasks)


def _printed(title: Text, task: Task, points: Decimal | None, form: PrintForm) -> PrintedTask:
    wanted = form.cleaned_data["excerpts"] and form.cleaned_data["show"] == "sheets"
    return PrintedTask(title, task, points, excerpts(get_tables(), task) if wanted else ())


def _group_tasks(chosen: Practice, count: int) -> list[Task]:
    """Group A is the task on the screen. The others differ from it, and from each other, in their answers."""
    tables = get_tables()
    first = task_of(tables, chosen.kind.variant(tables, chosen.seed, chosen.settings))
    taken = Counter([fingerprint(first)])
    unsaved = AssignmentTask(
        assignment=Assignment(seed=chosen.seed), kind=chosen.kind.slug, settings=chosen.settings.as_json()
    )
    others = [drawn.variant for drawn in draw(unsaved, count - 1, taken) if drawn.fingerprint not in taken]
    return [first, *(task_of(tables, variant) for variant in others)]
