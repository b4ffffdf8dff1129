"""A student changes class, and a class goes on into its next year."""

from collections.abc import Sequence

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.marking.school_grades import school_grade
from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.models.classes import Classroom, Membership
from exercises.models.gradebooks import CarriedMark
from exercises.services import composing, enrolment
from exercises.services.shares import add_missing_works
from exercises.services.standing import standings
from fits.iso286.refusal import Refusal


@transaction.atomic
def move_student(membership: Membership, target: Classroom, by: User) -> None:
    """They leave the old class, where their work stays, and a copy of each result goes with them."""
    enrolment.set_left(membership)
    marks = _results_to_carry(membership)
    # What they brought from the target class itself counts there by its own work again.
    for earlier in membership.carried_marks.exclude(origin=target):
        earlier.pk = None
        marks.append(earlier)
    was_there = target.memberships.filter(student=membership.student, left_at=None).exists()
    enrolment.enrol(target, [membership.student], by)
    new = target.memberships.get(student=membership.student)
    enrolment.set_left(new, left=False)
    for mark in marks:
        # An earlier move may have brought it already.
        new.carried_marks.filter(origin=mark.origin_id, title=mark.title, dated_at=mark.dated_at).delete()
        mark.membership = new
    CarriedMark.objects.bulk_create(marks)
    if not was_there:
        _excuse_from_the_past(new)


def _results_to_carry(membership: Membership) -> list[CarriedMark]:
    classroom, marks = membership.classroom, []
    for standing in standings(classroom.assignments.published(), membership=membership):
        assignment, score = standing.assignment, standing.score
        if score and not score.is_final:
            message = _("A written answer in “%(title)s” is not marked yet. Mark it first.")
            raise Refusal("not_final", message % {"title": assignment.title})
        grade = school_grade(score.percent, classroom.grade_bounds) if score else None
        if score and grade:
            mark = CarriedMark(origin=classroom, origin_name=classroom.name, title=assignment.title, grade=grade)
            mark.dated_at, mark.half_year, mark.weight = (
                assignment.dated_at,
                assignment.counts_in_half,
                assignment.weight,
            )
            mark.points, mark.out_of = score.points, score.out_of
            marks.append(mark)
    return marks


def _excuse_from_the_past(membership: Membership) -> None:
    """What the new class finished before they came is not theirs to have missed."""
    add_missing_works(membership.classroom)
    now = timezone.now()
    for work in membership.works.filter(attempts=None, overrides=None).select_related("assignment", "extension"):
        if work.assignment.released or (work.closes_at and work.closes_at <= now):
            work.excused = True
            work.save(update_fields=["excused"])


def start_next_year(
    old: Classroom, name: str, students: Sequence[User], assignments: Sequence[Assignment], by: User
) -> Classroom:
    """A new class with these students in their groups, and these assignments as drafts with no dates or marks."""
    with transaction.atomic():
        new = by.taught_classes.create(name=name, time_zone=old.time_zone, grade_bounds=old.grade_bounds)
        enrolment.enrol(new, students, by)
        for group in old.groups.all() if students else ():
            members = new.memberships.filter(student__in=group.members.values("student"))
            new.groups.create(name=group.name).members.set(members)
    for assignment in assignments:
        composing.drafts_from(composing.plan_of(assignment), [new])
    return new
