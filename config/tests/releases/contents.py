"""A database of made-up data from each release, with the marks that it gave. Later releases must give the same."""

from datetime import timedelta
from decimal import Decimal
from pathlib import Path

from django.utils import timezone

from exercises.demo.sample_class import add_sample_class
from exercises.exchange.pictures import read_picture
from exercises.kinds.registry import KINDS
from exercises.kinds.skills import GOAL, SKILLS, goal_settings
from exercises.models.assignments import Assignment
from exercises.models.attempts import Attempt, Ending, mark_sheet
from exercises.models.corrections import VoidedPart
from exercises.models.platforms import Platform
from exercises.services.composing import plan_of
from exercises.services.deadlines import close_overdue, extend
from exercises.services.late_answers import keep_late
from exercises.services.library import keep
from exercises.services.standing import standings
from exercises.services.written_marks import mark_written
from exercises.tests import coursework, own_tasks, people

FOLDER = Path(__file__).parent
TEACHER = "made.up"


def fill():
    """The demo class, small, with every kind of task, a voided answer, a second sitting, late answers and a Library.

    Eight students are the fewest that get its year: groups, an excuse, retakes, a carried mark and a claim.
    """
    classroom, _, student = add_sample_class(8)
    classroom.teachers.add(teacher := people.make_teacher(username=TEACHER))
    teacher.fit_lists.create(name="Ours", fits=["H7/f7", "H7/k6"])
    tasks = [(slug, kind.defaults, 2) for slug, kind in KINDS.items()]
    for slug, kind in KINDS.items():
        if kind.givens:
            tasks.append((slug, own_tasks.given(slug, *str(kind.givens.example).splitlines()), 2))
    tasks += [("chain", own_tasks.given("chain", own_tasks.CHAIN, from_drawing=True, left_out=("tolerance_mm",)), 2)]
    tasks += [own_tasks.NUMBER, own_tasks.CHOICE, own_tasks.WRITTEN]
    assignment = coursework.new_assignment(classroom, tasks, title="Every kind")
    work = coursework.submit(assignment, student, fit1_extreme_1="7", fit2_kind="").work
    VoidedPart.objects.create(task=assignment.tasks.filter(kind="fit_table").first(), part_id="fit2_kind", by=teacher)
    picture = read_picture(own_tasks.drawing())
    picture.save()
    assignment.tasks.filter(kind="written").update(text="Why?", picture=picture)
    mark_written(work, assignment.tasks.last(), "Holes are harder to make.", Decimal(3), "Nearly.", teacher)
    keep(plan_of(assignment), teacher, assignment)
    extend(work, teacher, extra_attempts=1)
    work.variants.update(key_shown=True)
    second = coursework.save(work, {})  # a second sitting
    goals = [(GOAL.slug, goal_settings(SKILLS[slug]), 1) for slug in ("terms-1", "size_by_class-1")]
    coursework.new_assignment(classroom, goals, title="Skills", mode="path")
    # Closed now, or a later run would close them and find other marks.
    Attempt.objects.filter(ending=Ending.OPEN).update(ends_at=timezone.now() - timedelta(seconds=1))
    close_overdue()
    keep_late(second, coursework.key_answers(work))
    _link_to_a_course(classroom, assignment, student)


def _link_to_a_course(classroom, assignment, student):
    """With a mark that still waits in the outbox."""
    site, now = "https://lms.example", timezone.now()
    addresses = dict.fromkeys(("issuer", "site_url", "login_url", "token_url", "keys_url"), site)
    platform = Platform.objects.create(name="Made up", client_id="1", is_active=False, **addresses)
    times = dict.fromkeys(("busy_at", "marks_due_at", "roster_due_at"), now)
    course = platform.courses.create(deployment_id="1", context_id="7", classroom=classroom, title="Fits", **times)
    activity = course.activities.create(key="a", link_id="15", assignment=assignment, was_set=True)
    identity = platform.identities.create(subject="42", teaches=False, user=student)
    activity.deliveries.create(identity=identity, points=500, out_of=600, due_at=now, held_until=now)


def scores(mark_again=False):
    if mark_again:
        for attempt in Attempt.objects.exclude(ending=Ending.POINTS):
            attempt.marks = mark_sheet(attempt.given_tasks(), attempt.answers)
            attempt.save()
    return {
        f"{standing.assignment.title}: {standing.student.username}": standing.score
        and f"{standing.score.points} of {standing.score.out_of}, {standing.score.percent} %"
        for standing in standings(Assignment.objects.all(), assigned=True)
    }


def pages():
    """Each student's sheet as the teacher opens it."""
    return [
        f"/teach/assignments/{standing.assignment.pk}/results/students/{standing.student.pk}/"
        for standing in standings(Assignment.objects.all(), assigned=True)
    ]
