"""Record a test that was written on paper. A student has at most one paper; typing it in again replaces it."""

from collections.abc import Mapping
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from exercises.marking.scoring import WHOLE_TASK, Marks, StoredMark
from exercises.marking.verdicts import Verdict
from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.models.attempts import Attempt, Ending, Work, mark_sheet
from exercises.services.dealing import deal
from exercises.services.standing import Standing, standings

PAPER_ENDINGS = (Ending.PAPER, Ending.POINTS)


def paper_of(work: Work) -> Attempt | None:
    return work.attempts.filter(ending__in=PAPER_ENDINGS).first()


def record_answers(work: Work, answers: Mapping[str, str], by: User) -> Attempt:
    """`answers` are by field name, `AssignmentTask.prefix` + part id. They are marked as on the screen."""
    return _record(work, Ending.PAPER, answers, mark_sheet(work.given_tasks(), answers), by)


def record_points(work: Work, points: Mapping[int, Decimal], by: User) -> Attempt:
    """`points` by task id, each from 0 to the task's points. Kept as shares, they follow a change of those."""
    marks = {}
    for setup in work.assignment.tasks.all():
        share = points.get(setup.pk, 0) / setup.points
        marks[setup.pk] = {WHOLE_TASK: StoredMark(Verdict.of_credit(share).value, str(share), 1, "")}
    return _record(work, Ending.POINTS, {}, marks, by)


def points_of(paper: Attempt) -> dict[int, Decimal]:
    """What `record_points` was given, by task id; nothing for a paper whose answers were typed in."""
    if paper.ending != Ending.POINTS:
        return {}
    marks = paper.marks
    setups = paper.work.assignment.tasks.all()
    return {setup.pk: round(Decimal(marks[setup.pk][WHOLE_TASK].credit) * setup.points, 2) for setup in setups}


def class_standings(assignment: Assignment) -> list[Standing]:
    """In the order of the register. A draft whose settings allow no task raises a `Refusal`."""
    deal(assignment)
    return sorted(standings([assignment]), key=lambda standing: standing.student.register_key)


def next_without_paper(work: Work) -> User | None:
    """The next student down the register whose paper is still to be typed in."""
    register = work.assignment.classroom.register()
    papers = Attempt.objects.filter(work__assignment=work.assignment, ending__in=PAPER_ENDINGS)
    done = set(papers.values_list("student_id", flat=True))
    for student in register[register.index(work.student) + 1 :]:
        if student.pk not in done:
            return student
    return None


def remove_paper(work: Work) -> None:
    work.attempts.filter(ending__in=PAPER_ENDINGS).delete()


def _record(work: Work, ending: Ending, answers: Mapping[str, str], marks: Marks, by: User) -> Attempt:
    now = timezone.now()
    with transaction.atomic():
        work.assignment.lock()
        last = work.attempts.last() or Attempt(number=0)
        paper = paper_of(work) or Attempt(work=work, student=work.student, number=last.number + 1, started_at=now)
        paper.sitting = work.sitting
        paper.ending, paper.answers, paper.marks = ending, dict(answers), marks
        paper.entered_by, paper.saved_at, paper.handed_in_at = by, now, now
        paper.revision += 1
        paper.save()
    return paper
