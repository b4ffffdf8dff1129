"""What happens to a linked course over a year: links are changed and deleted, people come and go."""

from datetime import timedelta

import pytest
from django.test import Client

from exercises.lti.background import work_once
from exercises.models.assignments import Assignment
from exercises.models.classes import Classroom
from exercises.models.platforms import CourseLink, Delivery
from exercises.tests.coursework import client_of, submit
from exercises.tests.lti.test_launching import link_to
from exercises.tests.lti.test_marks import handed_in, report, set_total
from exercises.tests.lti.visits import background_round, choose, field_in, key_of, launch, linked_assignment
from exercises.tests.people import make_class, make_student, make_teacher

pytestmark = pytest.mark.django_db(transaction=True)
NAMES = {"given_name": "Žofie", "family_name": "Křížová"}


def press(assignment, **sent):
    address = f"/teach/classes/{assignment.classroom_id}/platform/"
    return client_of(assignment.classroom.owner).post(address, sent, follow=True)


def break_column(moodle, link, status):
    scores = moodle._scores
    moodle._scores = lambda request: (status, "") if f"/{link}/" in request.route else scores(request)


def test_a_column_that_cannot_be_looked_for_holds_up_no_other(moodle):
    paper, homework = linked_assignment(moodle, released=True), linked_assignment(moodle)
    student = launch(moodle, "s1", key=homework.key).user
    set_total(paper, student, "4")
    submit(homework, student)
    moodle.trouble["lineitems"] = 403
    background_round()
    assert moodle.grade("s1") == (6, 6)


@pytest.mark.parametrize("status", [401, 504])
def test_a_broken_column_holds_up_no_other(moodle, status):
    broken, student = handed_in(moodle)
    handed_in(moodle, "s2", broken)
    sound = linked_assignment(moodle)
    launch(moodle, "s1", link="16", key=sound.key)
    submit(sound, student)
    break_column(moodle, "15", status)
    background_round()
    for waiting in Delivery.objects.exclude(due_at=None):
        Delivery.objects.filter(pk=waiting.pk).update(due_at=waiting.due_at - timedelta(hours=2))
    work_once()
    assert moodle.grade("s1", "16") == (6, 6)


def test_a_new_account_is_no_second_go_at_a_test(moodle):
    test = linked_assignment(moodle, mode="test", max_attempts=1)
    old = make_student(test.classroom, **NAMES)
    submit(test, old, fit1_extreme_1="7777")
    page = launch(moodle, "s1", key=test.key)
    page.client.post(page.path, {"go_on": ""})
    submit(test, page.user)
    assert "only your teacher can merge them" in link_to(page, old).text
    assert len(test.classroom.register()) == 2


def test_a_merge_that_is_not_the_teachers_to_make_says_why(moodle):
    assignment = linked_assignment(moodle)
    old = make_student(assignment.classroom, **NAMES)
    launch(moodle, "t2", course="8")
    launch(moodle, "s1", course="8")
    new = launch(moodle, "s1", key=assignment.key).user
    address = f"/teach/classes/{assignment.classroom_id}/students/{old.pk}/merge/?other={new.pk}"
    page = client_of(assignment.classroom.owner).get(address).text
    assert ("also in a colleague’s class" in page, "Merge the accounts" in page) == (True, False)


@pytest.mark.parametrize("is_opened", [False, True])
def test_a_link_with_new_content_gets_its_marks_and_the_teacher_hears_of_the_old_ones(moodle, is_opened):
    old, _ = handed_in(moodle)
    second = launch(moodle, "s2", key=old.key).user
    background_round()
    new = linked_assignment(moodle, released=True)
    moodle.columns = {"15": new.key}
    if is_opened:
        launch(moodle, "t1", key=new.key)
    set_total(new, second, "1")
    background_round()
    submit(old, second)
    background_round()
    assert (moodle.grade("s1"), moodle.grade("s2")) == ((5, 6), (1, 6))
    assert "still has an earlier mark" in report(new)


def test_an_unopened_activity_keeps_its_column_when_it_is_duplicated(moodle):
    paper = linked_assignment(moodle, released=True)
    student = launch(moodle, "s1", link="99", key=key_of(choose(moodle, "path"))).user
    moodle.columns = {"31": paper.key}
    set_total(paper, student, "4")
    background_round()
    launch(moodle, "t1", link="32", key=paper.key)
    set_total(paper, student, "6")
    background_round()
    assert moodle.grade("s1", "31") == moodle.grade("s1", "32") == (6, 6)


def test_a_deleted_activity_can_be_forgotten(moodle):
    assignment, _ = handed_in(moodle)
    break_column(moodle, "15", 404)
    background_round()
    press(assignment, forget=field_in(press(assignment), "forget"))
    background_round(waits_are_over=True)
    assert not Delivery.objects.exists()
    assert Assignment.objects.filter(pk=assignment.pk).exists()


@pytest.mark.parametrize(("later", "grade"), [({}, (5, 6)), ({"scores": 400}, None)])
def test_the_waiting_mark_of_one_who_left_is_sent_unless_the_platform_refuses_it(moodle, later, grade):
    assignment, student = handed_in(moodle)
    moodle.trouble["scores"] = 503
    background_round()
    address = f"/teach/classes/{assignment.classroom_id}/students/{student.pk}/"
    client_of(assignment.classroom.owner).post(address, {"left": ""})
    background_round()
    assert student.register_name in report(assignment)
    moodle.trouble = later
    background_round(waits_are_over=True)
    background_round(waits_are_over=True)
    assert (moodle.grade("s1"), Delivery.objects.exclude(due_at=None).count()) == (grade, 0)
    assert student.register_name not in report(assignment)


def test_a_nameless_student_with_a_password_comes_in(moodle):
    assignment = linked_assignment(moodle)
    student = launch(moodle, "s1", key=assignment.key, names=False).user
    student.set_password("from a printed slip")
    student.save()
    page = launch(moodle, "s1", key=assignment.key, names=False)
    assert (page.status_code, page.path) == (200, f"/learn/assignments/{assignment.pk}/")


def test_a_teacher_whom_no_roster_ever_named_stays(moodle):
    moodle.enrol("t1", role="Instructor")
    linked_assignment(moodle)
    page = launch(moodle, "t2", link=None)
    work_once()
    assert CourseLink.objects.get().roster_read_at
    assert Client().post("/lti/choose/", {"ticket": field_in(page, "ticket"), "choice": "path"}).status_code == 200


def test_a_course_that_is_used_again_gets_a_new_class(moodle):
    old, student = handed_in(moodle)
    Classroom.objects.update(archived=True)
    assert "not made this activity ready" in launch(moodle, "s2", key=old.key).text
    assert "class is archived" in launch(moodle, "t1", link=None).text
    assert "Start a new class for the course" in launch(moodle, "t1", key=old.key).text
    sent = {"new_class": "", "course": field_in(press(old), "course")}
    clicks = [press(old, **sent).request["PATH_INFO"] for _click in range(2)]
    new_class = CourseLink.objects.get().classroom
    assert clicks == [f"/teach/classes/{new_class.pk}/assignments/"] * 2
    assert press(old).status_code == 200  # after Back
    draft = new_class.assignments.get()
    assert (draft.is_published, launch(moodle, "t1", key=old.key).status_code) == (False, 200)
    newcomer = launch(moodle, "s2", key=old.key).user
    assert (new_class.register(), old.classroom.register()) == ([newcomer], [student])
    assert CourseLink.objects.get().activities.get().assignment == draft


def test_a_deleted_copy_is_not_made_again(moodle):
    first, _ = linked_assignment(moodle), linked_assignment(moodle)
    in_copy = {"course": "9", "link": "25", "key": first.key, "history": "7"}
    launch(moodle, "t1", **in_copy)
    copies = Assignment.objects.filter(classroom__course_link__context_id="9")
    assert copies.count() == 2
    copies.delete()
    assert "What should this activity open?" in launch(moodle, "t1", **in_copy).text
    assert not copies.exists()


def test_a_student_who_teaches_elsewhere_cannot_copy_their_own_course(moodle):
    assignment = linked_assignment(moodle)
    launch(moodle, "s1", key=assignment.key)
    launch(moodle, "s1", course="8", link="40", role="Instructor", key=assignment.key, history="7")
    assert not CourseLink.objects.get(context_id="8").classroom.assignments.exists()


def test_a_second_click_on_using_an_existing_class_leads_there(moodle):
    assignment = linked_assignment(moodle)
    owner = assignment.classroom.owner
    existing, teacher = make_class(owner, "2.B"), client_of(owner)
    address = f"/teach/classes/{assignment.classroom_id}/platform/"
    sent = {"use_class": "", "classroom": existing.pk, "course": field_in(teacher.get(address), "course")}
    for _click in range(2):
        assert teacher.post(address, sent).url.startswith(f"/teach/classes/{existing.pk}/")
    assert client_of(make_teacher()).post(address, sent).status_code == 404


def test_a_cancelled_choice_from_the_library_is_pointed_out_and_taken_up_by_the_next(moodle):
    choose(moodle, "library:chains-test")
    item = choose(moodle, "library:chains-test")
    draft = Assignment.objects.get()
    teacher, address = client_of(draft.classroom.owner), f"/teach/classes/{draft.classroom_id}/assignments/"
    assert "If you cancelled that" in teacher.get(address).text
    launch(moodle, "t1", key=key_of(item))
    assert "If you cancelled that" not in teacher.get(address).text
    choose(moodle, "library:chains-test")
    Assignment.objects.last().tasks.update(points=1)
    choose(moodle, "library:chains-test")
    assert Assignment.objects.count() == 3  # neither one in use nor a changed one is taken up
