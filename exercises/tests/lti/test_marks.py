"""Marks on their way back, to a platform that may be down, slow or behind."""

import time
from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from exercises.lti.background import work_once
from exercises.lti.outbox import collect
from exercises.lti.sending import send_due
from exercises.models.assignments import Assignment, Shown
from exercises.models.attempts import Work
from exercises.models.corrections import Override
from exercises.models.platforms import CourseLink, Delivery
from exercises.services.dealing import work_of
from exercises.services.retakes import give_retake
from exercises.tests.coursework import at_once, client_of, clock_at, submit
from exercises.tests.lti.visits import background_round, choose, key_of, launch, linked_assignment

pytestmark = pytest.mark.django_db(transaction=True)
ONE_WRONG = {"fit1_extreme_1": "7777"}


def handed_in(moodle, who="s1", assignment=None, **policy):
    """Five of six points."""
    assignment = assignment or linked_assignment(moodle, **policy)
    student = launch(moodle, who, key=assignment.key).user
    submit(assignment, student, **ONE_WRONG)
    return assignment, student


def set_total(assignment, student, points):
    sheet = f"/teach/assignments/{assignment.pk}/results/students/{student.pk}/"
    sent = {"override_total": "", "total-points": points, "total-why": "Agreed"}
    client_of(assignment.classroom.owner).post(sheet, sent)
    assert Override.objects.last().new == Decimal(points)


def report(assignment):
    return client_of(assignment.classroom.owner).get(f"/teach/classes/{assignment.classroom_id}/platform/").text


def test_a_mark_goes_once_and_again_after_a_retake_new_points_and_an_override(moodle):
    assignment, student = handed_in(moodle)
    assert moodle.scores == []  # the student's request did not wait for it
    background_round()
    background_round()
    assert (moodle.grade("s1"), len(moodle.scores), "Marks delivered: 1" in report(assignment)) == ((5, 6), 1, True)
    give_retake(work_of(assignment, student.pk), None, None, "better")
    submit(assignment, student)
    background_round()
    assert moodle.grade("s1") == (6, 6)
    assignment.tasks.update(points=12)
    background_round()
    assert moodle.grade("s1") == (12, 12)
    set_total(assignment, student, "2.5")
    background_round()
    assert (moodle.grade("s1"), len(moodle.scores)) == ((2.5, 12), 4)


def test_a_mark_waits_until_its_student_may_see_it(moodle):
    due_at = timezone.now() + timedelta(minutes=2)
    assignment, _student = handed_in(moodle, show_score=Shown.CLOSED, due_at=due_at)
    background_round()
    assert (moodle.scores, "may not see the mark yet" in report(assignment)) == ([], True)
    with clock_at(due_at + timedelta(seconds=1)):
        assert collect(CourseLink.objects.get())
    Assignment.objects.update(show_score=Shown.RELEASED)  # taken back before it was sent
    background_round(waits_are_over=True)
    assert moodle.scores == []
    Assignment.objects.update(released=True)
    background_round()
    assert moodle.grade("s1") == (5, 6)


def test_nothing_erases_a_grade(moodle):
    assignment, _student = handed_in(moodle, max_attempts=2)
    launch(moodle, "s2", key=assignment.key)
    background_round()
    Work.objects.update(excused=True)
    background_round()
    assert "never erases one" in report(assignment)
    Work.objects.update(excused=False)
    Assignment.objects.update(due_at=timezone.now())  # s2 has now missed it
    background_round()
    Assignment.objects.all().delete()
    background_round()
    assert (moodle.grade("s1"), {score["userId"] for score in moodle.scores}) == ((5, 6), {"s1"})


@pytest.mark.parametrize(
    ("route", "status", "cause"),
    [
        ("scores", 503, "cannot be reached"),
        ("scores", 409, "with a later time"),
        ("scores", 400, "no student of the course"),
        ("scores", 404, "no longer there"),
        ("scores", 500, "a locked mark"),
        ("token", 400, "does not allow it"),
    ],
)
def test_a_failure_is_shown_and_tried_again_later_and_later(moodle, route, status, cause):
    assignment, _student = handed_in(moodle)
    moodle.trouble[route], waits = status, []
    for _try in range(3):
        background_round(waits_are_over=True)
        background_round()
        waits.append((Delivery.objects.get().due_at - timezone.now()).total_seconds())
    assert 0 < waits[0] <= 15 < waits[1] <= 30 < waits[2] <= 60
    assert sum(request.endswith(route) for request in moodle.requests) == 3
    teacher = client_of(assignment.classroom.owner)
    assert (cause in report(assignment), "have not reached the platform: 1" in teacher.get("/teach/").text) == (
        True,
        True,
    )
    moodle.trouble.clear()
    teacher.post(f"/teach/classes/{assignment.classroom_id}/platform/", {"hurry": ""})
    work_once()
    assert (moodle.grade("s1"), cause in report(assignment)) == ((5, 6), False)


def test_a_platform_that_is_down_or_slow_is_tried_once_for_the_whole_class(moodle, monkeypatch):
    assignment, student = handed_in(moodle)
    handed_in(moodle, "s2", assignment)
    monkeypatch.setattr("exercises.lti.calls.PATIENCE_SECONDS", 1)
    # The slow request is stored after all, and only once the newer mark has arrived.
    moodle.trouble["scores"] = lambda: moodle.trouble.clear() or wait_until(lambda: moodle.grade("s1"))
    background_round()
    assert [each.problem for each in Delivery.objects.all()] == ["unreachable"] * 2
    assert sum(request.endswith("scores") for request in moodle.requests) == 1
    monkeypatch.undo()
    set_total(assignment, student, "1")
    background_round(waits_are_over=True)
    wait_until(lambda: len(moodle.scores) == 3)
    assert (moodle.grade("s1"), moodle.grade("s2")) == ((1, 6), (5, 6))
    moodle.stop()
    set_total(assignment, student, "2")
    background_round()
    assert "cannot be reached" in report(assignment)


def wait_until(condition):
    give_up_at = time.monotonic() + 30
    while not condition() and time.monotonic() < give_up_at:
        time.sleep(0.02)


def test_a_mark_that_changes_while_it_is_sent_is_sent_again(moodle):
    assignment, student = handed_in(moodle)

    def meanwhile():
        moodle.trouble.clear()
        set_total(assignment, student, "3")
        collect(CourseLink.objects.get())
        send_due()  # another worker, which must leave it alone

    moodle.trouble["scores"] = meanwhile
    background_round()
    send_due()
    assert ([score["scoreGiven"] for score in moodle.scores], moodle.grade("s1")) == ([5, 3], (3, 6))


def test_several_workers_send_each_mark_once_and_one_that_died_is_replaced(moodle):
    assignment = linked_assignment(moodle)
    for number in range(8):
        handed_in(moodle, f"s{number}", assignment)
    collect(CourseLink.objects.get())
    Delivery.objects.filter(identity__subject="s0").update(held_until=timezone.now() + timedelta(minutes=1))
    at_once(work_once)
    assert sorted(score["userId"] for score in moodle.scores) == [f"s{number}" for number in range(1, 8)]
    Delivery.objects.update(held_until=timezone.now())
    moodle.tokens.clear()  # they have run out meanwhile
    work_once()
    assert moodle.grade("s0") == (5, 6)


def test_the_column_of_an_activity_that_nobody_opened_is_found_by_its_key(moodle):
    paper = linked_assignment(moodle, released=True)
    student = launch(moodle, "s1", link="16", key=key_of(choose(moodle, "path"))).user
    set_total(paper, student, "4")
    background_round()
    assert "no column of marks yet" in report(paper)
    moodle.columns = {"30": "another", "31": paper.key}
    background_round(waits_are_over=True)
    assert (moodle.grade("s1", "31"), len(moodle.scores), Delivery.objects.get().due_at) == ((4, 6), 1, None)


def test_a_link_with_new_content_stops_sending_the_old_and_a_duplicate_gets_its_own_column(moodle):
    old, student = handed_in(moodle)
    launch(moodle, "t1", link="16", key=old.key)
    new = linked_assignment(moodle)
    launch(moodle, "t1", key=new.key)
    submit(new, student)
    background_round()
    assert (moodle.grade("s1", "15"), moodle.grade("s1", "16"), len(moodle.scores)) == ((6, 6), (5, 6), 2)


def test_a_column_on_another_site_is_never_called(moodle, new_platform):
    assignment, other = linked_assignment(moodle), new_platform()
    elsewhere = {"https://purl.imsglobal.org/spec/lti-ags/claim/endpoint": {"lineitem": f"{other.url}/7/lineitems/1"}}
    submit(assignment, launch(moodle, "s1", key=assignment.key, **elsewhere).user)
    background_round()
    assert (other.requests, "not its own" in report(assignment)) == ([], True)
