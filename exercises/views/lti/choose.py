"""A teacher says what a link of their course opens: an assignment, one from the Library, or the path."""

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from exercises.access.library import entries_for
from exercises.lti import choosing
from exercises.lti.choosing import Ticket
from exercises.lti.launches import Choosing
from exercises.models.accounts import User
from exercises.models.assignments import Assignment, Mode
from exercises.models.platforms import Activity, CourseLink
from exercises.services import enrolment
from exercises.services.platform_courses import draft_for, publish_if_waiting, set_content
from exercises.views.lti.pages import framed, own_url, refused
from fits.iso286.refusal import Refusal


def page_for_teacher(activity: Activity) -> str:
    if activity.assignment is None:
        return reverse("class_path", args=[activity.course.classroom_id])
    return reverse("results" if activity.assignment.is_published else "assignment", args=[activity.assignment_id])


def choice_page(
    request: HttpRequest, teacher: User, course: CourseLink, asked: Choosing | None, activity: Activity | None = None
) -> HttpResponse:
    context = {
        "course": course,
        "ticket": choosing.new_ticket(teacher, course, asked, activity.pk if activity else None),
        "assignments": course.classroom.assignments.order_by("-pk"),
        "entries": entries_for(teacher),
        "was_copied": bool(activity and activity.key),
    }
    return framed(request, course.platform.origins, "lti/choose.html", context)


@csrf_exempt  # the ticket stands for the token
@require_POST
def choose(request: HttpRequest) -> HttpResponse:
    try:
        ticket = choosing.read_ticket(request.POST.get("ticket", ""))
        activity = _chosen_activity(ticket, request.POST.get("choice", ""))
    except Refusal as refusal:
        return refused(request, refusal)
    if ticket.asked is None:
        publish_if_waiting(activity)
        return redirect(page_for_teacher(activity))
    token = choosing.answer(activity, ticket.asked, own_url(request) + reverse("lti_launch"))
    context = {"return_url": ticket.asked.return_url, "token": token}
    return framed(request, ticket.course.platform.origins, "lti/chosen.html", context)


@transaction.atomic
def _chosen_activity(ticket: Ticket, choice: str) -> Activity:
    enrolment.hold(ticket.course.classroom)
    if ticket.asked:
        activity, _is_new = ticket.course.activities.get_or_create(key=ticket.key_for(choice))
    else:
        found = ticket.course.activities.filter(pk=ticket.activity_id or 0).first()
        if found is None:
            raise _gone()
        activity = found
    if not activity.is_set:
        assignment = None if choice == "path" else _assignment(ticket, choice)
        # A test waits for its time, which only the teacher knows.
        activity.publishes = bool(assignment and choice.startswith("library:") and assignment.mode == Mode.HOMEWORK)
        set_content(activity, assignment)
    return activity


def _assignment(ticket: Ticket, choice: str) -> Assignment:
    classroom = ticket.course.classroom
    for assignment in classroom.assignments.all():
        if choice == f"assignment:{assignment.pk}":
            return assignment
    plans = {f"library:{entry.name}": entry.plan for entry in entries_for(ticket.teacher)}
    if choice not in plans:
        raise _gone()
    return draft_for(plans[choice], classroom)


def _gone() -> Refusal:
    return Refusal("gone", _("That is no longer there. Open the choice again."))
