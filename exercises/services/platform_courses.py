"""A platform's course as a class, and its links as activities."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.models.attempts import Attempt
from exercises.models.classes import Classroom
from exercises.models.corrections import Override
from exercises.models.platforms import Activity, CourseLink, Delivery, Platform
from exercises.services import composing, enrolment
from exercises.services.shares import add_missing_works
from fits.iso286.refusal import Refusal


class Course(NamedTuple):
    """As a launch describes it."""

    deployment_id: str
    context_id: str
    title: str
    columns_url: str = ""
    roster_url: str = ""
    ancestors: Sequence[str] = ()  # the ids of the courses that it is a copy of


class Link(NamedTuple):
    link_id: str
    key: str = ""
    column_url: str = ""


def find_course(platform: Platform, course: Course) -> CourseLink | None:
    found = platform.courses.filter(deployment_id=course.deployment_id, context_id=course.context_id)
    return found.select_related("classroom").first()


@transaction.atomic
def open_course(platform: Platform, course: Course, teacher: User) -> CourseLink:
    """A new class, which this teacher owns, unless another launch has just made it."""
    list(Platform.objects.select_for_update(no_key=True).filter(pk=platform.pk).values_list("pk"))
    if found := find_course(platform, course):
        return found
    classroom = Classroom.objects.create(name=course.title, join_open=False)
    classroom.teachers.add(teacher)
    times = dict.fromkeys(("busy_at", "marks_due_at", "roster_due_at"), timezone.now())
    ids = {"deployment_id": course.deployment_id, "context_id": course.context_id}
    return platform.courses.create(classroom=classroom, title=course.title, **ids, **times)


def note_visit(link: CourseLink, course: Course, by_teacher: bool) -> None:
    """A launch that names no service leaves what an earlier one said."""
    now = timezone.now()
    changes = {"title": course.title, "busy_at": now, "marks_due_at": min(link.marks_due_at, now)}
    changes |= {name: url for name in ("columns_url", "roster_url") if (url := getattr(course, name))}
    if by_teacher:
        changes["roster_due_at"] = now
    CourseLink.objects.filter(pk=link.pk).update(**changes)


def activity_for(course: CourseLink, link: Link) -> Activity:
    """The one that this link opens. It is not set where the link's key is of no activity in this course."""
    known = course.activities.filter(link_id=link.link_id, key=link.key).select_related("assignment")
    activity = known.first()
    if activity and link.column_url in ("", activity.column_url):
        return activity
    with transaction.atomic():
        enrolment.hold(course.classroom)
        activity = known.first() or _first_launch(course, link)
        if link.column_url:
            set_column(activity, link.column_url)
    return activity


def _first_launch(course: CourseLink, link: Link) -> Activity:
    # The teacher has chosen other content for this link, so the earlier assignment must leave its column alone.
    course.activities.filter(link_id=link.link_id).delete()
    alike = list(course.activities.filter(key=link.key)) if link.key else []
    activity = next((each for each in alike if not each.link_id), None) or Activity(course=course, key=link.key)
    if activity.pk is None and alike:  # it was duplicated within the course
        activity.assignment_id, activity.opens_path = alike[0].assignment_id, alike[0].opens_path
    activity.link_id = link.link_id
    activity.save()
    return activity


def set_column(activity: Activity, column_url: str) -> None:
    """A column takes the marks of one activity. A new column gets all of them again."""
    if column_url == activity.column_url:
        return
    activity.course.activities.filter(column_url=column_url).exclude(pk=activity.pk).delete()
    activity.column_url = column_url
    activity.save(update_fields=["column_url"])
    activity.deliveries.exclude(points=None).update(due_at=timezone.now(), failures=0)


@transaction.atomic
def set_content(activity: Activity, assignment: Assignment | None) -> None:
    """With no assignment it opens the path."""
    activity.assignment, activity.opens_path = assignment, assignment is None
    activity.save()
    activity.deliveries.all().delete()


def take_over(activity: Activity, teacher: User, ancestors: Sequence[str]) -> int:
    """In a copied course: drafts for this activity and its fellows. Gives how many assignments were copied.

    Only from a course that this one is a copy of, or that the teacher teaches.
    """
    course = activity.course
    elsewhere = Activity.objects.filter(key=activity.key, course__platform=course.platform_id).exclude(course=course)
    sources = [each for each in elsewhere.select_related("course") if each.is_set] if activity.key else []
    inherited = [each for each in sources if _is_ancestor(each.course, course, ancestors)]
    if inherited:
        nearest = min(inherited, key=lambda each: ancestors.index(each.course.context_id))
        return _copy_all(course, list(nearest.course.activities.exclude(key="")))
    taught = [each for each in sources if each.course.classroom.teachers.filter(pk=teacher.pk).exists()]
    return _copy_all(course, taught[-1:])


def _is_ancestor(other: CourseLink, course: CourseLink, ancestors: Sequence[str]) -> bool:
    return other.deployment_id == course.deployment_id and other.context_id in ancestors


@transaction.atomic
def _copy_all(course: CourseLink, sources: list[Activity]) -> int:
    enrolment.hold(course.classroom)
    copies: dict[int, Assignment] = {}
    for source in sources:
        own = list(course.activities.filter(key=source.key)) or [Activity(course=course, key=source.key)]
        if not source.is_set or any(each.is_set for each in own):
            continue
        if source.assignment and source.assignment.pk not in copies:
            copies[source.assignment.pk] = composing.copy(source.assignment, course.classroom)
        for activity in own:
            set_content(activity, copies[source.assignment.pk] if source.assignment else None)
    return len(copies)


def can_change_class(course: CourseLink) -> bool:
    """Only while its own class holds nothing that would be lost: no attempt, no mark, and no student of its own."""
    classroom = course.classroom
    in_class = {"work__assignment__classroom": classroom}
    has_marks = Attempt.objects.filter(**in_class).exists() or Override.objects.filter(**in_class).exists()
    has_own = classroom.students.filter(Q(identities=None) | Q(skill_tries__isnull=False)).exists()
    return not has_marks and not has_own


def class_in_use() -> Refusal:
    return Refusal("in_use", _("Students have worked in this class already, or the other one is linked to a course."))


@transaction.atomic
def change_class(course: CourseLink, existing: Classroom) -> None:
    """The course goes on in an existing class, with its assignments. The class that the launch made is deleted."""
    made = course.classroom
    for classroom in sorted((made, existing), key=lambda each: each.pk):
        enrolment.hold(classroom)
    if not can_change_class(course) or CourseLink.objects.filter(classroom=existing).exists():
        raise class_in_use()
    Delivery.objects.filter(activity__course=course).delete()
    made.assignments.update(classroom=existing, whole_class=True)
    course.classroom, course.roster_due_at = existing, timezone.now()
    course.save()
    enrolment.delete_class(Classroom.objects.get(pk=made.pk))
    add_missing_works(existing)
