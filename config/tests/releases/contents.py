"""A database of made-up data from each release, with the marks that it gave. Later releases must give the same."""

from datetime import timedelta
from pathlib import Path

from django.utils import timezone

from exercises.demo.sample_class import add_sample_class
from exercises.kinds.registry import KINDS
from exercises.models.assignments import Assignment
from exercises.models.attempts import Attempt, Ending, mark_sheet
from exercises.models.corrections import VoidedPart
from exercises.services.deadlines import close_overdue, extend
from exercises.services.late_answers import keep_late
from exercises.services.standing import standings
from exercises.tests import coursework, people

FOLDER = Path(__file__).parent
TEACHER = "made.up"


def fill():
    """The demo class, small, with every kind of task, a voided answer, a second sitting, late answers and a list."""
    classroom, _, student = add_sample_class(3)
    classroom.teachers.add(teacher := people.make_teacher(username=TEACHER))
    teacher.fit_lists.create(name="Ours", fits=["H7/f7", "H7/k6"])
    tasks = [(slug, kind.defaults, 2) for slug, kind in KINDS.items()]
    assignment = coursework.new_assignment(classroom, tasks, title="Every kind")
    work = coursework.submit(assignment, student, fit1_extreme_1="7", fit2_kind="").work
    VoidedPart.objects.create(task=assignment.tasks.get(kind="fit_table"), part_id="fit2_kind", by=teacher)
    extend(work, teacher, extra_attempts=1)
    work.variants.update(key_shown=True)
    second = coursework.save(work, {})  # a second sitting
    # Closed now, or a later run would close them and find other marks.
    Attempt.objects.filter(ending=Ending.OPEN).update(ends_at=timezone.now() - timedelta(seconds=1))
    close_overdue()
    keep_late(second, coursework.key_answers(work))


def scores(mark_again=False):
    if mark_again:
        for attempt in Attempt.objects.exclude(ending=Ending.POINTS):
            attempt.marks = mark_sheet(attempt.given_tasks(), attempt.answers)
            attempt.save()
    return {
        f"{standing.assignment.title}: {standing.student.username}": standing.score
        and f"{standing.score.points} of {standing.score.out_of}, {standing.score.percent} %"
        for standing in standings(Assignment.objects.all())
    }


def pages():
    """Each student's sheet as the teacher opens it."""
    return [
        f"/teach/assignments/{standing.assignment.pk}/results/students/{standing.student.pk}/"
        for standing in standings(Assignment.objects.all())
    ]
