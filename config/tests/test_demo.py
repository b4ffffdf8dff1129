import io
import json
from collections import Counter

from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from config.commands.demo import Command
from exercises.access.first_run import first_teacher_path
from exercises.models.accounts import User
from exercises.models.attempts import Attempt, Work
from exercises.reports.dashboard import lessons
from exercises.reports.gradebook import Gradebook
from exercises.reports.results import results_of
from exercises.reports.room import seats_of
from exercises.services.papers import class_standings
from exercises.services.remarking import fresh_marks
from exercises.services.standing import Status


def demo(*options):
    output = io.StringIO()
    call_command(Command(), *options, language="en", stdout=output)
    return output.getvalue()


def signed_in(details):
    client = Client()
    assert client.post("/accounts/login/", details).status_code == 302
    return client


def test_the_demo_is_a_class_at_every_stage_and_can_be_added_twice(tables):
    printed = json.loads(demo("--json"))
    assert {role: set(details) for role, details in printed.items()} == {
        "teacher": {"username", "password"},
        "student": {"username", "password"},
    }
    teacher, student = (User.objects.get(username=printed[role]["username"]) for role in ("teacher", "student"))
    classroom = teacher.taught_classes.get()
    assert len(classroom.register()) == 28
    classmate = classroom.students.exclude(pk=student.pk).first()
    assert not any(classmate.check_password(details["password"]) for details in printed.values())
    assert first_teacher_path()

    *closed, still_open, running = assignments = list(classroom.assignments.all())
    stages = Counter(result.standing.status for result in results_of(still_open))
    assert set(stages) == {Status.NOT_STARTED, Status.WORKING, Status.HANDED_IN}
    [own] = Gradebook(classroom, student).records
    *earlier, in_the_other_group = own.results
    assert [result.standing.shows_solution for result in earlier] == [True] * len(closed) + [False]
    assert (earlier[-1].standing.can_start, in_the_other_group) == (True, None)
    seats = {seat.stage for seat in seats_of(class_standings(running))}
    assert seats == {"not_started", "working", "silent", "handed_in"}
    works = Work.objects.filter(assignment__in=assignments)
    assert all(works.filter(**some).exists() for some in ({"excused": True}, {"retake_from": 2}, {"paper_group": "B"}))
    book = Gradebook(classroom)
    assert (book.has_carried, {each.counts_in_half for each in assignments}) == (True, {1, 2})
    assert (classroom.claims.count(), classroom.memberships.exclude(left_at=None).count()) == (1, 1)
    assert len({result.grade for assignment in closed for result in results_of(assignment)} - {None}) == 5
    assert not Attempt.objects.filter(saved_at__gt=timezone.now()).exists()

    client = signed_in(printed["teacher"])
    for assignment in assignments:
        stored = Attempt.objects.filter(work__assignment=assignment).exclude(ending="open")
        assert {attempt.pk: attempt.marks for attempt in stored} == fresh_marks(assignment)
        results = f"/teach/assignments/{assignment.pk}/results/"
        pages = [f"mistakes/{lesson.mistake}/" for lesson in lessons(results_of(assignment))]
        assert pages or assignment.on_paper
        assert {client.get(results + page).status_code for page in ["", *pages]} == {200}

    again = demo()
    assert f"{teacher.username}2, password " in again
    assert printed["teacher"]["password"] not in again
    assert signed_in(printed["student"]).get("/learn/").status_code == 200
    assert len(teacher.taught_classes.get().register()) == 28
