"""An assignment's results for the whole class, kept up to date, and the example of a mistake to project."""

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from exercises.access.assignments import get_taught_assignment
from exercises.access.grading import get_published_assignment
from exercises.learning.practice import practice_address
from exercises.marking.mistakes import Mistake
from exercises.reports.dashboard import Dashboard
from exercises.reports.examples import examples_of
from exercises.reports.live import activity_stamp, marks_stamp, stages, to_decide
from exercises.reports.outline import outline
from exercises.reports.results import results_of
from exercises.reports.written import count_waiting
from exercises.views.teach.grading.polling import gives_way
from fits.views.live import render_live


@login_required
@require_safe
@never_cache
def results(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """A poll sends the stamps of what it shows, and gets only what has changed since."""
    assignment = get_taught_assignment(request, assignment_id)
    if not assignment.is_published:
        return render(request, "teach/grading/draft.html", {"assignment": assignment})
    if gives_way(request):
        return HttpResponse(status=204)
    seen = request.GET if "HX-Request" in request.headers else {}
    activity = activity_stamp(assignment)
    if activity == seen.get("activity"):
        return HttpResponse(status=204)
    found = results_of(assignment)
    marks = marks_stamp(found)
    context = {
        "assignment": assignment,
        "stages": stages(assignment, found),
        "to_decide": to_decide(assignment, found),
        "unmarked": count_waiting([result.standing for result in found], assignment.tasks.all()),
        "stamps": {"activity": activity, "marks": marks},
        "board": None if marks == seen.get("marks") else Dashboard(found, outline(assignment)),
        "has_emails": any(result.student.email for result in found),
    }
    return render_live(request, "teach/grading/results.html", context)


@login_required
@never_cache
def mistake_example(request: HttpRequest, assignment_id: int, code: str) -> HttpResponse:
    assignment = get_published_assignment(request, assignment_id)
    if code not in list(Mistake):
        raise Http404
    examples = examples_of(Mistake(code), results_of(assignment))
    if not examples:
        return redirect("results", assignment.pk)
    shown = {str(number): number for number in range(1, len(examples) + 1)}.get(request.GET.get("example", ""), 1)
    setup = examples[shown - 1].setup
    context = {
        "assignment": assignment,
        "mistake": Mistake(code),
        "example": examples[shown - 1],
        "shown": shown,
        "count": len(examples),
        "following": shown % len(examples) + 1,
        "practice_address": practice_address(code, setup.kind, setup.chosen_settings.level),
    }
    return render(request, "teach/grading/example.html", context)
