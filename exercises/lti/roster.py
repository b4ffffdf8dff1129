"""Bring a class in line with its course's list of members."""

from datetime import datetime
from typing import Any

from django.utils import timezone

from exercises.lti import names
from exercises.lti.calls import Failure
from exercises.lti.tokens import read_pages
from exercises.lti.values import id_in, object_in, person_in, role_in
from exercises.models.attempts import Attempt, Ending
from exercises.models.classes import MAX_STUDENTS
from exercises.models.platforms import CourseLink, Identity, Problem
from exercises.services import enrolment
from exercises.services.platform_people import Person, dismiss_teacher, identity_for, newcomers_among
from fits.iso286.refusal import Refusal


def read_roster(course: CourseLink) -> None:
    """Raises a `Failure`, and then nobody is marked as left."""
    asked_at, members = timezone.now(), _members(course)
    identities = Identity.objects.filter(platform=course.platform_id)
    teachers = identities.filter(user__taught_classes=course.classroom_id).select_related("user")
    # Moodle calls a non-editing teacher a learner here, so a launch knows better.
    teaching = {identity.subject for identity in teachers}
    people = {person.subject: person for person in (person_in(member, "user_id") for member in members)}
    learners = {id_in(member, "user_id") for member in members if role_in(member, "roles") == "student"} - teaching
    if len(learners) > MAX_STUDENTS:
        raise Failure(Problem.UNREADABLE)
    _bring_in(course, [person for subject, person in people.items() if subject in learners])
    _see_out(course, learners, asked_at)
    # A manager of the site, or a colleague added here, was never on the list and so has not left it.
    gone = set(course.listed_teachers) - people.keys()
    for identity in teachers.filter(subject__in=gone).exclude(launched_at__gte=asked_at):
        dismiss_teacher(course.classroom, identity.user)
    CourseLink.objects.filter(pk=course.pk).update(listed_teachers=sorted(people.keys() - learners))


def _members(course: CourseLink) -> list[dict[str, Any]]:
    members = []
    media_type = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
    for reply in read_pages(course.platform, names.ROSTER_SCOPE, course.roster_url, media_type):
        page = reply.json(dict)
        is_of_this_course = id_in(object_in(page, "context"), "id") in ("", course.context_id)
        if not is_of_this_course or not isinstance(page.get("members"), list):
            raise Failure(Problem.UNREADABLE)
        members += [member for member in page["members"] if isinstance(member, dict) and id_in(member, "user_id")]
    if not members:  # a course with not even a teacher is a fault, and must not empty the class
        raise Failure(Problem.UNREADABLE)
    return [member for member in members if member.get("status", "Active") == "Active"]


def _bring_in(course: CourseLink, learners: list[Person]) -> None:
    students = [identity_for(course.platform, person, False).user for person in newcomers_among(course, learners)]
    try:
        enrolment.enrol(course.classroom, students)
    except Refusal:
        raise Failure(Problem.UNREADABLE) from None
    for membership in course.classroom.memberships.filter(student__in=students).exclude(left_at=None):
        enrolment.set_left(membership, False)
    enrolment.note_namesakes(course.classroom)


def _see_out(course: CourseLink, learners: set[str], asked_at: datetime) -> None:
    """Not one who came in while the list was on its way, nor one who is writing against the clock."""
    present = course.classroom.memberships.filter(left_at=None)
    identities = Identity.objects.filter(platform=course.platform_id, user__in=present.values("student"))
    writing = Attempt.objects.filter(ending=Ending.OPEN, work__membership__in=present, ends_at__gt=asked_at)
    for identity in identities.exclude(launched_at__gte=asked_at).exclude(user__in=writing.values("student")):
        if identity.subject not in learners:
            enrolment.set_left(present.get(student=identity.user_id))
