"""Print an assignment for a class, or a practice task in groups."""

from collections import Counter
from decimal import Decimal
from math import ceil
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from exercises.access.assignments import get_taught_assignment, get_taught_work
from exercises.exchange.excerpt import excerpts, handout
from exercises.exchange.printout import Paper, PrintedTask
from exercises.forms.paper import GROUP_NAMES, GroupsForm, PrintForm
from exercises.kinds.registry import task_of
from exercises.learning.practice import Practice, read_practice
from exercises.marking.formats import Text
from exercises.marking.school_grades import least_points
from exercises.marking.task import Task
from exercises.models.assignments import Assignment, AssignmentTask
from exercises.models.attempts import GivenTask, Work
from exercises.services.dealing import deal, draw, fingerprint
from exercises.services.paper_groups import group_tasks, letters_of, set_groups, writes_in_a_group
from exercises.services.papers import class_standings
from fits.iso286.refusal import Refusal
from fits.models import get_tables

STUDENTS_A_PRINTOUT = 50
_GROUP_CHOICES = {0: "", 2: "A, B", 3: "A, B, C", 4: "A, B, C, D"}


@login_required
@require_safe
@never_cache
def paper(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = get_taught_assignment(request, assignment_id)
    context: dict[str, Any] = {"assignment": assignment, "form": PrintForm(request.GET)}
    context |= {"letters": letters_of(assignment), "group_choices": _GROUP_CHOICES}
    try:
        context["standings"] = class_standings(assignment)
    except Refusal as refusal:
        context["refusal"] = refusal.message
    return render(request, "teach/paper/assignment.html", context)


@login_required
@require_POST
def choose_groups(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment, count = get_taught_assignment(request, assignment_id), request.POST.get("groups", "")
    if count not in map(str, _GROUP_CHOICES):
        raise Http404
    try:
        set_groups(assignment, int(count))
    except Refusal as refusal:
        messages.error(request, refusal.message)
    return redirect("paper", assignment_id)


@login_required
@require_safe
@never_cache
def paper_print(request: HttpRequest, assignment_id: int, student_id: int | None = None) -> HttpResponse:
    try:
        assignment = get_taught_assignment(request, assignment_id)
        works = [get_taught_work(request, assignment_id, student_id)] if student_id is not None else _works(assignment)
    except Refusal:
        return redirect("paper", assignment_id)
    letters = letters_of(assignment)
    if student_id is not None:
        letters = (works[0].paper_group or letters) if writes_in_a_group(works[0]) else ""
    form = PrintForm(request.GET)
    show = form.cleaned_data["show"] if form.is_valid() else None
    page = Paginator([] if letters else works, STUDENTS_A_PRINTOUT).get_page(request.GET.get("page"))
    papers = []
    if show:
        papers = [_paper(work.student.register_name, work.given_tasks(), form) for work in page]
        for letter in letters:
            name = _("Group %(name)s") % {"name": letter}
            papers.append(_paper(name, group_tasks(assignment, letter), form)._replace(named=False))
    draft = "" if assignment.is_published else " · " + _("Draft: the tasks can still change")
    bounds = assignment.classroom.grade_bounds
    context = {
        "assignment": assignment,
        "form": form,
        "page": page,
        "title": assignment.title,
        "subtitle": assignment.classroom.name + draft,
        "instructions": assignment.instructions,
        "papers": papers,
        "copies": ceil(len(works) / len(letters)) if letters and student_id is None else None,
        "scale": list(enumerate([*least_points(papers[0].points, bounds), 0], 1)) if papers else [],
        **_handout(papers, show),
    }
    return render(request, "teach/paper/print.html", context)


def _handout(papers: list[Paper], show: str | None) -> dict[str, Any]:
    if show != "handout":
        return {}
    tables = handout(get_tables(), [printed.task for paper in papers for printed in paper.tasks])
    return {"handout": tables, "handout_notes": list(dict.fromkeys(note for table in tables for note in table.notes))}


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
        **_handout(papers, form.cleaned_data.get("show")),
    }
    return render(request, "teach/paper/print.html", context)


def _works(assignment: Assignment) -> list[Work]:
    deal(assignment)
    expected = assignment.works.filter(assigned=True, excused=False, membership__left_at=None)
    works = expected.select_related("membership__student").prefetch_related("variants__task")
    return sorted(works, key=lambda work: work.student.register_key)


def _paper(name: str, tasks: list[GivenTask], form: PrintForm) -> Paper:
    return Paper(name, [_printed(setup.exercise.title, task, setup.points, form, setup) for setup, task in tasks])


def _printed(
    title: Text, task: Task, points: Decimal | None, form: PrintForm, setup: AssignmentTask | None = None
) -> PrintedTask:
    wanted = form.cleaned_data["excerpts"] and form.cleaned_data["show"] == "sheets"
    return PrintedTask(title, task, points, excerpts(get_tables(), task) if wanted else (), setup)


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
