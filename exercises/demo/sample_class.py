"""Put the made-up class together. Each call makes new people and touches nobody else."""

import secrets
from random import Random
from typing import NamedTuple

from django.contrib.auth.hashers import make_password
from django.db import transaction
from django.db.models import OuterRef, Subquery
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.demo.course import PLANS, set_assignment
from exercises.demo.people import STUDENTS, TEACHER, new_learners, new_user
from exercises.demo.working import simulate
from exercises.demo.year import FEWEST_STUDENTS, add_year
from exercises.marking.verdicts import ONE, Verdict
from exercises.models.accounts import User
from exercises.models.assignments import Assignment, Mode
from exercises.models.attempts import Attempt
from exercises.models.classes import Classroom, Membership
from exercises.models.corrections import Comment
from exercises.reports.results import results_of
from exercises.services import enrolment
from exercises.services.overriding import override


class SampleClass(NamedTuple):
    classroom: Classroom
    teacher: User
    student: User  # has marked work to read, and an assignment still to do


def add_sample_class(size: int = len(STUDENTS)) -> SampleClass:
    """Nobody in it can sign in until they are given a password."""
    teacher, learners = new_user(TEACHER, is_teacher=True), new_learners(size, Random(size))
    students = [learner.student for learner in learners]
    # A password that is thrown away, so that the class does not look as if it were waiting for sign-in slips.
    unknown_password = make_password(secrets.token_urlsafe())
    for user in (teacher, *students):
        user.password = unknown_password
    with transaction.atomic():
        User.objects.assign_usernames([teacher, *students])
        for student in students:
            student.email = f"{student.username}@example.org"
        User.objects.bulk_create([teacher, *students])
        classroom = teacher.taught_classes.create(name=_("2.A (made-up class)"))
        Membership.objects.bulk_create(Membership(classroom=classroom, student=student) for student in students)
    now = timezone.now()
    for plan in PLANS:
        assignment = set_assignment(classroom, plan, now)
        simulate(assignment, learners, plan.difficulty, teacher, now)
        if plan.mode == Mode.TEST:
            _look_over(assignment, teacher, students[0])
    enrolment.note_namesakes(classroom)
    if size >= FEWEST_STUDENTS:
        add_year(classroom, learners, now)
    latest = Attempt.objects.filter(student=OuterRef("pk"), entered_by=None).order_by("-started_at")
    classroom.students.update(last_login=Subquery(latest.values("started_at")[:1]))
    return SampleClass(classroom, teacher, students[0])


def _look_over(test: Assignment, teacher: User, student: User) -> None:
    """One comment and one override, so that both can be seen."""
    results = results_of(test)
    own = next(result.standing.work for result in results if result.student == student)
    text = _("Sketch both zones before you subtract. The picture shows which limits belong together.")
    Comment.objects.create(work=own, by=teacher, text=text)
    slips_of_the_pen = (
        (result.standing.work, (task_id, part_id))
        for result in results
        if result.standing.counted
        for task_id, marks in result.standing.counted.marks.items()
        for part_id, found in marks.items()
        if found.verdict == Verdict.WRONG and not found.mistake
    )
    if slip := next(slips_of_the_pen, None):
        override(*slip, ONE / 2, teacher, _("The working on paper is right; the result was mistyped."))
