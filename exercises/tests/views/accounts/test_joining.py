import math

import pytest
import segno
from django.test import Client

from exercises.models.accounts import User
from exercises.models.attempts import Work
from exercises.models.classes import CODE_ALPHABET, CODE_LENGTH
from exercises.services import enrolment
from exercises.tests.coursework import client_of, new_assignment
from exercises.tests.people import PASSWORD, make_class, make_student, signs_in

pytestmark = pytest.mark.django_db


@pytest.fixture
def classroom():
    return make_class(join_code="CDFHJ23457")


def join(code="CDFHJ23457", **changed):
    data = {"given_name": " Jan", "family_name": "Novák ", "password": PASSWORD} | changed
    return Client().post(f"/join/{code}/", data | {"password_again": data["password"]}, follow=True)


def code_page(classroom, data=None, **headers):
    client, path = client_of(classroom.teachers.get()), f"/teach/classes/{classroom.pk}/students/code/"
    return (client.post(path, data, follow=True) if data else client.get(path, **headers)).text


def test_a_name_and_a_password_are_all_it_takes(tables, classroom, django_capture_on_commit_callbacks):
    new_assignment(classroom)
    with django_capture_on_commit_callbacks(execute=True):
        assert "you will need it to sign in: jan.novak" in join().text
    assert [(student.full_name, student.email) for student in classroom.register()] == [("Jan Novák", "")]
    assert Work.objects.get().variants.count() == 1
    assert signs_in("jan.novak")


@pytest.mark.parametrize("typed", ["CDFHJ-23457", " cdfhj 23457 ", "Cdfhj–23457", "http://school/join/CDFHJ23457/"])
def test_a_code_is_read_however_it_is_typed(client, classroom, typed):
    assert client.post("/join/", {"code": typed}).url == "/join/CDFHJ23457/"


@pytest.mark.parametrize(
    ("typed", "message"), [("CDFHJ", "this has 5"), ("CDFHJ23458", "No class has"), ("C" * 201, "at most 200")]
)
def test_a_wrong_code_says_why_and_stays(client, classroom, typed, message):
    page = client.post("/join/", {"code": typed}).text
    assert message in page
    assert f'value="{typed}"' in page


def test_codes_cannot_be_guessed():
    assert CODE_LENGTH * math.log2(len(set(CODE_ALPHABET))) > 43
    codes = {make_class().join_code for _ in range(20)}
    assert len(codes) == 20
    assert {len(code) for code in codes} == {CODE_LENGTH}


def test_a_code_can_be_closed_and_opened(classroom):
    assert "CDFHJ" not in code_page(classroom, {"close": ""})
    assert "closed to new students" in join().text
    assert not classroom.students.exists()
    code_page(classroom, {"open": ""})
    join()
    assert classroom.students.exists()


def test_a_renewed_code_ends_the_old_one(classroom):
    code_page(classroom, {"renew": ""})
    assert join().status_code == 404
    classroom.refresh_from_db()
    join(classroom.join_code)
    assert classroom.students.count() == 1


def test_an_archived_class_cannot_be_joined():
    assert "closed to new students" in join(make_class(archived=True).join_code).text


def test_a_signed_in_student_joins_a_second_class_with_one_account(classroom):
    student = make_student(make_class(name="Seminar"))
    client = client_of(student)
    assert "Join as Jan Novák" in client.get("/join/CDFHJ23457/").text
    assert student.classes.count() == 1
    for _ in range(2):
        assert client.post("/join/CDFHJ23457/").url == "/learn/"
    assert student.classes.count() == 2


def test_joining_twice_is_one_student(classroom):
    join()
    assert "sign in: jan.novak<" in join(family_name="novak").text
    assert classroom.students.count() == 1


def test_a_namesake_has_to_say_so(classroom):
    join()
    assert "Somebody of this name is already in the class" in join(password="jine-heslo").text
    assert classroom.students.count() == 1
    assert "jan.novak2" in join(password="jine-heslo", namesake="on").text


def test_the_join_form_is_no_way_round_the_lock(classroom):
    join()
    for _ in range(8):
        join(password="jine-heslo")
    assert join().status_code == 429


@pytest.mark.parametrize(("name", "joined"), [("N" * 100, 1), ("N" * 101, 0), (" \u200b", 0)])
def test_the_length_of_a_name(classroom, name, joined):
    join(family_name=name)
    assert classroom.students.count() == joined


def test_a_full_class_takes_nobody(classroom, monkeypatch):
    monkeypatch.setattr(enrolment, "MAX_STUDENTS", 1)
    join()
    assert "students at most" in join(given_name="Petr").text
    assert User.objects.filter(is_teacher=False).count() == 1


@pytest.mark.parametrize(
    ("public", "lan", "host", "shown"),
    [
        ("https://fits.example.org", "http://192.0.2.9:8000", "localhost", "https://fits.example.org"),
        ("", "http://192.0.2.9:8000", "192.0.2.5:8000", "http://192.0.2.5:8000"),
        ("", "http://192.0.2.9:8000", "127.0.0.1:8000", "http://192.0.2.9:8000"),
    ],
)
def test_the_qr_code_holds_an_address_that_phones_can_reach(classroom, settings, public, lan, host, shown):
    settings.PUBLIC_URL, settings.LAN_URL = public, lan
    page = code_page(classroom, HTTP_HOST=host)
    assert segno.make_qr(f"{shown}/join/CDFHJ23457/", error="m").svg_inline(omitsize=True, light="#fff") in page
    assert "cannot reach" not in page


@pytest.mark.parametrize("host", ["127.0.0.1:8000", "localhost", "[::1]:8000", "0.0.0.0:8000"])
def test_an_address_of_this_computer_alone_gets_advice_and_no_qr_code(classroom, host):
    page = code_page(classroom, HTTP_HOST=host)
    assert "zeroline serve --host 0.0.0.0" in page
    assert "<svg" not in page
