"""The course's list of members fills the class."""

import pytest
from django.utils import timezone

from exercises.lti.background import work_once
from exercises.models.platforms import CourseLink
from exercises.tests.coursework import submit
from exercises.tests.lti.visits import launch, linked_assignment
from exercises.tests.people import make_student

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def assignment(moodle):
    moodle.enrol("t1", role="Instructor")
    moodle.enrol("s1", "s2", "s3")
    return linked_assignment(moodle)


def register_after_reading():
    CourseLink.objects.update(roster_due_at=timezone.now())
    work_once()
    return [student.family_name for student in CourseLink.objects.get().classroom.register()]


@pytest.mark.parametrize("page_size", [1, 100])
def test_it_fills_the_class_and_who_leaves_keeps_their_marks(moodle, assignment, page_size):
    moodle.page_size = page_size
    assert register_after_reading() == ["Křížová", "Řehoř", "s3"]
    student = launch(moodle, "s1", key=assignment.key).user
    submit(assignment, student)
    gone = moodle.members.pop(1)
    moodle.members[-1]["status"] = "Inactive"
    assert (register_after_reading(), student.attempts.count()) == (["Řehoř"], 1)
    moodle.members.append(gone)
    assert register_after_reading() == ["Křížová", "Řehoř"]


@pytest.mark.parametrize(
    "second_page", [500, (200, "<html>"), (200, {"members": 5}), (200, {"context": {"id": "8"}, "members": []})]
)
def test_half_a_list_or_an_empty_one_changes_nobody(moodle, assignment, second_page):
    whole, moodle.page_size = register_after_reading(), 2
    moodle.trouble["members"] = iter([None, second_page]).__next__
    assert (register_after_reading(), bool(CourseLink.objects.get().roster_problem)) == (whole, True)
    moodle.trouble.clear()
    moodle.members.clear()
    assert register_after_reading() == whole


def test_a_teacher_whom_the_list_calls_a_learner_is_no_student_and_one_who_left_loses_the_class(moodle, assignment):
    moodle.enrol("t2")
    assert "Malá" in register_after_reading()
    assistant = launch(moodle, "t2", key=assignment.key).user
    assert ("Malá" in register_after_reading(), assistant.taught_classes.count()) == (False, 1)
    moodle.members.pop()
    register_after_reading()
    assert assistant.taught_classes.count() == 0


def test_a_student_of_the_same_name_is_neither_doubled_nor_joined_nor_marked_as_left(moodle, assignment):
    own = make_student(assignment.classroom, given_name="Zofie", family_name="Krizova")
    assert (register_after_reading(), own.identities.count()) == (["Krizova", "Řehoř", "s3"], 0)


def test_a_list_without_names(moodle):
    moodle.enrol("t1", role="http://purl.imsglobal.org/vocab/lis/v2/membership#Instructor")
    moodle.enrol("s1", role="http://purl.imsglobal.org/vocab/lis/v2/membership#Learner", names=False)
    key = linked_assignment(moodle).key
    assert register_after_reading() == ["Moodle s1"]
    assert launch(moodle, "s1", key=key).user.full_name == "Žofie Křížová"
