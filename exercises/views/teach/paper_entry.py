"""Type in the papers of a class, one student after another: their answers, or only their points."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST

from exercises.access.assignments import get_taught_assignment, get_taught_work
from exercises.access.classes import get_teacher
from exercises.forms.paper import PointsForm
from exercises.marking.marks import unreadable
from exercises.models.attempts import Work
from exercises.services import papers
from exercises.services.standing import standing_of
from exercises.views.sheet import build_sheet
from fits.iso286.numbers import number
from fits.iso286.typed import plain


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def paper_entry(request: HttpRequest, assignment_id: int, student_id: int) -> HttpResponse:
    work = _get_work(request, assignment_id, student_id)
    paper = papers.paper_of(work)
    typed_points = papers.points_of(paper) if paper else {}
    by_points = request.GET.get("type", "points" if typed_points else "answers") == "points"
    register = work.assignment.classroom.register()
    if other := next((one for one in register if str(one.pk) == request.GET.get("student")), None):
        return _go_to(work, other.pk, by_points)
    posted = request.method == "POST"
    if by_points:
        form = PointsForm(list(work.assignment.tasks.all()), request.POST if posted else None, typed_points)
        if posted and form.is_valid():
            if points := form.points():
                papers.record_points(work, points, get_teacher(request))
            return _next_student(request, work, by_points, recorded=bool(points))
        context: dict[str, Any] = {"form": form}
    else:
        context, answers = _answer_sheets(work, request.POST.dict() if posted else paper.answers if paper else {})
        if posted and not context["problems"]:
            if answers:
                papers.record_answers(work, answers, get_teacher(request))
            return _next_student(request, work, by_points, recorded=bool(answers))
    context |= {
        "assignment": work.assignment,
        "student": work.student,
        "register": register,
        "paper": paper,
        "by_points": by_points,
        "replaces": paper is not None and by_points != bool(typed_points),
        "online": any(not attempt.from_paper for attempt in work.attempts.all()),
    }
    return render(request, "teach/paper/entry.html", context)


@login_required
@require_POST
def paper_remove(request: HttpRequest, assignment_id: int, student_id: int) -> HttpResponse:
    work = _get_work(request, assignment_id, student_id)
    papers.remove_paper(work)
    messages.success(request, _("%(name)s: the paper was removed.") % {"name": work.student.register_name})
    return redirect("paper", assignment_id)


def _get_work(request: HttpRequest, assignment_id: int, student_id: int) -> Work:
    """A draft's variants can still change, so it takes no papers."""
    if not get_taught_assignment(request, assignment_id).is_published:
        raise Http404
    return get_taught_work(request, assignment_id, student_id)


def _answer_sheets(work: Work, typed: dict[str, Any]) -> tuple[dict[str, Any], dict[str, str]]:
    """The page's context, and the answers that are not blank by field name."""
    answers: dict[str, str] = {}
    sheets, problem_count = [], 0
    for given in work.given_tasks():
        own, prefix = given.answers(typed), given.setup.prefix
        problems = unreadable(given.task, own)
        problem_count += len(problems)
        sheets.append((given.setup, build_sheet(given.task, own, prefix=prefix, problems=problems)))
        answers |= {prefix + part_id: plain(text) for part_id, text in own.items() if plain(text)}
    return {"sheets": sheets, "problems": problem_count}, answers


def _next_student(request: HttpRequest, work: Work, by_points: bool, recorded: bool) -> HttpResponse:
    """Say what became of this paper, and go on down the register to the next student who has none."""
    name = work.student.register_name
    if recorded and (score := standing_of(work).score):
        values = {"name": name, "points": number(score.points), "out_of": number(score.out_of)}
        messages.success(request, _("%(name)s: saved, points %(points)s / %(out_of)s.") % values)
    else:
        messages.warning(request, _("%(name)s: nothing was typed, so nothing was changed.") % {"name": name})
    following = papers.next_without_paper(work)
    return _go_to(work, following.pk, by_points) if following else redirect("paper", work.assignment_id)


def _go_to(work: Work, student_id: int, by_points: bool) -> HttpResponse:
    address = reverse("paper_entry", args=[work.assignment_id, student_id])
    return redirect(address + ("?type=points" if by_points else ""))
