"""The view of a running test."""

from collections import Counter
from functools import partial

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from exercises.access.assignments import work_or_404
from exercises.access.classes import get_teacher
from exercises.access.grading import get_published_assignment
from exercises.models.assignments import Assignment
from exercises.models.attempts import Work
from exercises.models.ids import read_id
from exercises.reports.live import activity_stamp
from exercises.reports.room import seats_of
from exercises.reports.states import state_of
from exercises.services import invigilating
from exercises.services.papers import class_standings
from exercises.views.teach.confirming import ask_first
from exercises.views.teach.grading.polling import gives_way
from fits.iso286.refusal import Refusal
from fits.views.live import render_live


@login_required
def room(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """The buttons `add` and `reopen` send a student's id, and `add_all` none."""
    assignment = get_published_assignment(request, assignment_id)
    if request.method == "POST":
        try:
            _act(request, assignment)
        except Refusal as refusal:
            messages.error(request, refusal.message)
        return redirect("room", assignment.pk)
    if gives_way(request):
        return HttpResponse(status=204)
    activity = activity_stamp(assignment)
    if "HX-Request" in request.headers and request.GET.get("activity") == activity:
        return HttpResponse(status=204)
    standings = class_standings(assignment)
    seats = seats_of(standings)
    minutes = [seat.minutes_left for seat in seats if seat.minutes_left is not None]
    context = {
        "assignment": assignment,
        "activity": activity,
        "state": partial(state_of, assignment, standings),
        "seats": seats,
        "counts": Counter(str(seat.stage) for seat in seats),
        "minutes_left": (min(minutes), max(minutes)) if minutes else None,
        "is_running": any(seat.standing.open_attempt or seat.standing.can_start for seat in seats),
        "is_timed": any(seat.standing.work.end_of_attempt(seat.standing.now) for seat in seats),
        "step": invigilating.STEP_MINUTES,
    }
    return render_live(request, "teach/grading/room.html", context)


def _act(request: HttpRequest, assignment: Assignment) -> None:
    teacher = get_teacher(request)
    if "add_all" in request.POST:
        works = [standing.work for standing in invigilating.in_the_room(assignment)]
        invigilating.add_time(works, invigilating.STEP_MINUTES, teacher)
    elif "add" in request.POST:
        invigilating.add_time([_work(assignment, request.POST["add"])], invigilating.STEP_MINUTES, teacher)
    else:
        invigilating.reopen(_work(assignment, request.POST.get("reopen", "")), teacher)


def _work(assignment: Assignment, sent: str) -> Work:
    student_id = read_id(sent)
    if student_id is None:
        raise Http404
    return work_or_404(assignment, student_id)


@login_required
def end_room(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = get_published_assignment(request, assignment_id)
    back = reverse("room", args=[assignment.pk])
    if request.method != "POST":
        effect = _(
            "Every sheet is handed in as it stands, extra time or not, and nobody can start. You can reopen single "
            "sheets. A group or a retake whose time is still to come is not affected."
        )
        return ask_first(request, assignment.title, effect, _("End the test"), back)
    invigilating.end_for(assignment, [standing.work for standing in invigilating.in_the_room(assignment)])
    return redirect(back)
