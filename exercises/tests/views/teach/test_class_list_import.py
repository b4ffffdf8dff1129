from html.parser import HTMLParser
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from exercises.forms.class_lists import unpack_table
from exercises.models.accounts import User
from exercises.models.attempts import Work
from exercises.services import enrolment
from exercises.tests.coursework import client_of, new_assignment
from exercises.tests.people import everything_stored, make_class, make_student, make_students

pytestmark = pytest.mark.django_db
MB = 1024 * 1024


class FormValues(HTMLParser):
    """What a browser would send from the page's inputs and selects."""

    def __init__(self, page):
        super().__init__()
        self.values = {}
        self.feed(page.partition("<main")[2])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "select":
            self.select = attrs["name"]
        elif "selected" in attrs:
            self.values.setdefault(self.select, []).append(attrs["value"])
        elif "checked" in attrs or attrs.get("type") == "hidden":
            self.values.setdefault(attrs["name"], []).append(attrs["value"])


class Teacher:
    def __init__(self):
        self.classroom = make_class()
        self.user = self.classroom.teachers.get()
        self.client = client_of(self.user)

    def send(self, **data):
        self.response = self.client.post(f"/teach/classes/{self.classroom.pk}/students/add/", data, follow=True)
        self.form = FormValues(self.response.text).values
        return self.response.text

    def press(self, button, **changed):
        return self.send(**self.form | {button: ""} | changed)

    def add(self, text):
        self.send(text=text)
        return self.press("confirm")

    def names(self):
        return [f"{student.family_name}/{student.given_name}" for student in self.classroom.register()]


@pytest.fixture
def teacher():
    return Teacher()


def test_a_file_is_previewed_then_confirmed_and_leads_to_the_slips(teacher):
    data = (Path(__file__).parents[2] / "class_lists" / "libreoffice.ods").read_bytes()
    assert "Šťastná" in teacher.send(file=SimpleUploadedFile("misnamed.csv", data))
    assert "Šťastná" not in everything_stored()
    assert "080101" not in teacher.response.text + repr(unpack_table(teacher.form["table"][0]))
    assert "6 students were added" in teacher.press("confirm")
    assert len(teacher.form["student"]) == 6
    assert teacher.names()[:3] == ["Čermák/Ľuboš", "Dvořáková/Anna Marie", "Chalupa/Šimon"]
    assert "080101" not in everything_stored()
    assert not any(student.has_usable_password() for student in teacher.classroom.register())


def test_the_same_list_again_adds_nobody_and_namesakes_stay_two(teacher):
    teacher.add("Novák Jan\nNovák Jan\nČerná Eva")
    assert "Nobody new" in teacher.add("Jméno;Příjmení\nEva;Černá\nJan;Novák\nJan;Novák")
    assert "1 student was added" in teacher.add("Novák Jan\n" * 3)
    assert teacher.names() == ["Černá/Eva"] + ["Novák/Jan"] * 3


def test_a_double_click_adds_each_once(teacher):
    teacher.send(text="Novák Jan")
    form = teacher.form
    teacher.press("confirm")
    assert "Make the slips" in teacher.send(**form, confirm="")
    assert teacher.names() == ["Novák/Jan"]


def test_a_student_who_joined_is_recognised_and_gains_an_email(teacher):
    make_student(teacher.classroom, "novak", "jan")
    teacher.add("Novák;Jan;jan@example.org")
    assert teacher.classroom.students.get().email == "jan@example.org"


def test_twins_who_share_an_email_are_two(teacher):
    teacher.add("Novák;Jan;rodic@example.org")
    teacher.add("Novák;Petr;rodic@example.org")
    assert teacher.names() == ["Novák/Jan", "Novák/Petr"]


def test_a_line_can_be_left_out_and_a_namesake_ticked_in(teacher):
    teacher.add("Novák Jan")
    teacher.send(text="Novák Jan\nČerná Eva")
    teacher.press("confirm", add=["0"])
    assert teacher.names() == ["Novák/Jan", "Novák/Jan"]


def test_a_guessed_order_is_said_and_can_be_swapped(teacher):
    assert "is a guess" in teacher.send(text="Pavel Petr")
    teacher.press("swap")
    teacher.press("confirm")
    assert teacher.names() == ["Petr/Pavel"]


def test_columns_are_reassigned_and_only_what_was_shown_is_confirmed(teacher):
    teacher.send(text="Příjmení;Jméno;Přezdívka\nNovák;Jan;Honza")
    assert "Choose one column of family names" in teacher.press("confirm", role=["family", "given", "given"])
    assert "Check the list and confirm again" in teacher.press("confirm", role=["family", "unused", "given"])
    assert teacher.names() == []
    teacher.press("confirm")
    assert teacher.names() == ["Novák/Honza"]


def test_from_a_list_of_several_classes_this_one_is_taken(teacher):
    teacher.add("Třída;Příjmení;Jméno\n2. A;Novák;Jan\n2. B;Černá;Eva")
    assert teacher.names() == ["Novák/Jan"]


def test_students_of_the_teachers_other_class_keep_their_accounts(teacher):
    students = make_students(make_class(teacher.user, "Seminar"), 3)
    teacher.add("\n".join(student.register_name for student in students))
    assert set(teacher.classroom.register()) == set(students)


def test_one_shared_name_is_offered_but_not_assumed(teacher):
    known = make_student(make_class(teacher.user, "Seminar"))
    assert "The same person as in Seminar" in teacher.send(text="Novák Jan")
    assert "same" not in teacher.form
    teacher.press("confirm", same=["0"])
    assert teacher.classroom.register() == [known]


def test_another_teachers_students_are_never_matched(teacher):
    stranger = make_student(make_class(), email="jan@example.org")
    teacher.send(text="Novák;Jan;jan@example.org")
    teacher.press("confirm", same=["0"])
    assert teacher.classroom.students.get() != stranger


def test_students_are_taken_over_from_another_class(teacher):
    source = make_class(teacher.user, "Seminar")
    chosen, _ = make_students(source, 2)
    teacher.client.post(f"/teach/classes/{teacher.classroom.pk}/students/add/{source.pk}/", {"student": chosen.pk})
    assert (teacher.classroom.register(), source.students.count()) == ([chosen], 2)


def test_added_students_get_the_published_work(tables, teacher, django_capture_on_commit_callbacks):
    new_assignment(teacher.classroom)
    with django_capture_on_commit_callbacks(execute=True):
        teacher.add("Novák Jan\nČerná Eva")
    assert [work.variants.count() for work in Work.objects.all()] == [1, 1]


def test_a_failed_import_stores_nothing(teacher, monkeypatch):
    make_student(teacher.classroom)
    monkeypatch.setattr(enrolment, "MAX_STUDENTS", 2)
    assert "students at most" in teacher.add("Novák;Jan;jan@example.org\nČerná;Eva\nMalý;Petr")
    assert list(User.objects.filter(is_teacher=False).values_list("username", "email")) == [("jan.novak", "")]


def test_the_longest_list_goes_through(teacher):
    teacher.add("\n".join(f"Novák{number};Jan" for number in range(2000)))
    assert teacher.classroom.students.count() == 2000


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (lambda: {"text": " "}, "Paste the names, or choose a file."),
        (lambda: {"text": "Novák\nČerná"}, "No students were found"),
        (lambda: {"text": "Novák Jan\n" * 2001}, "more than 2,000 students"),
        (lambda: {"text": "ž" * (2 * MB + 1)}, "larger than 2 MB"),
        (lambda: {"file": SimpleUploadedFile("a.csv", b"x" * (2 * MB + 1))}, "larger than 2 MB"),
        (lambda: {"file": SimpleUploadedFile("a.csv", b"x" * (11 * MB))}, "larger than 2 MB"),
        (lambda: {"file": SimpleUploadedFile("a.csv", b"")}, "file is empty"),
        (lambda: {"table": "cut", "confirm": ""}, "did not arrive whole"),
    ],
)
def test_a_refused_list_gets_its_message(teacher, data, message):
    assert message in teacher.send(**data())
    assert teacher.names() == []
