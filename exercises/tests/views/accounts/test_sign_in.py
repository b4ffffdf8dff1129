from datetime import timedelta

import pytest
from axes.models import AccessAttempt, AccessLog
from django.contrib.sessions.models import Session
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client
from django.utils import timezone

from config.cli import load_command
from exercises.people.passwords import Argon2idHasher
from exercises.services.lockout import locked_among, unlock
from exercises.tests.coursework import client_of
from exercises.tests.people import PASSWORD, make_class, make_student, make_teacher, signs_in

pytestmark = pytest.mark.django_db
LOGIN = "/accounts/login/"


def fail(username, times=8):
    return [Client().post(LOGIN, {"username": username, "password": "wrong"}) for _ in range(times)][-1]


@pytest.mark.parametrize("typed", ["jan.novak", "Jan.novak ", " JAN.NOVAK", "Jan. Novák", "jan.novak\xa0"])
def test_what_a_phone_does_to_a_username_is_forgiven(client, typed):
    make_student()
    assert client.post(LOGIN, {"username": typed, "password": PASSWORD}).url == "/learn/"


@pytest.mark.parametrize(
    ("wanted", "reached"),
    [("/tables/?a=1", "/tables/?a=1"), ("", "/teach/"), ("/learn/", "/teach/"), ("//example.org/", "/teach/")],
)
def test_where_a_teacher_goes_after_signing_in(client, wanted, reached):
    data = {"username": make_teacher().username, "password": PASSWORD, "next": wanted}
    assert client.post(LOGIN, data).url == reached


def test_a_wrong_password_keeps_the_username_and_says_so():
    page = fail("jan.novak", 1).text
    assert "The username or the password is wrong." in page
    assert 'value="jan.novak"' in page


def test_passwords_are_argon2id_at_the_chosen_cost():
    assert make_student().password.startswith("argon2$argon2id$v=19$m=19456,t=2,p=1$")


@pytest.mark.django_db(transaction=True)
def test_no_transaction_is_open_while_a_password_is_hashed(monkeypatch):
    teacher = make_teacher()
    classroom = make_class(teacher)
    student = make_student(classroom)
    in_transaction = []
    for name in ("encode", "verify"):

        def watched(*args, original=getattr(Argon2idHasher, name)):  # noqa: B008
            in_transaction.append(connection.in_atomic_block)
            return original(*args)

        monkeypatch.setattr(Argon2idHasher, name, watched)
    assert signs_in(student.username)
    newcomer = {"given_name": "Eva", "family_name": "Malá", "password": PASSWORD, "password_again": PASSWORD}
    Client().post(f"/join/{classroom.join_code}/", newcomer)
    client_of(teacher).post(f"/teach/classes/{classroom.pk}/students/slips/", {"student": student.pk})
    assert in_transaction == [False] * 3


def test_failures_lock_the_account_and_not_the_shared_address():
    jan, eva = make_student(), make_student(None, "Eva", "Malá")
    assert fail("Jan.Novak", 7).status_code == 200
    locked = fail("jan.novak ", 1)
    assert locked.status_code == 429
    assert "locked for 5 minutes" in locked.text
    assert not signs_in(jan.username)
    assert signs_in(eva.username)


def test_the_lock_is_short_and_trying_on_does_not_prolong_it():
    student = make_student()
    fail(student.username)
    almost = timezone.now() - timedelta(minutes=4)
    AccessAttempt.objects.update(attempt_time=almost)
    assert not signs_in(student.username)
    assert AccessAttempt.objects.get().attempt_time == almost
    AccessAttempt.objects.update(attempt_time=almost - timedelta(seconds=61))
    assert signs_in(student.username)


def test_the_teacher_sees_the_lock_and_lifts_it():
    classroom = make_class()
    student, teacher = make_student(classroom), client_of(classroom.teachers.get())
    assert "Unlock" not in teacher.get(f"/teach/classes/{classroom.pk}/").text
    fail(student.username)
    assert "Unlock" in teacher.get(f"/teach/classes/{classroom.pk}/").text
    teacher.post(f"/teach/classes/{classroom.pk}/students/{student.pk}/", {"unlock": ""})
    assert signs_in(student.username)


def test_the_guard_keeps_no_name_address_or_browser():
    assert signs_in(make_student().username)
    Client(REMOTE_ADDR="192.0.2.7").post(LOGIN, {"username": "jan.novak", "password": "x"}, HTTP_USER_AGENT="Phone")
    stored = repr(AccessAttempt.objects.values().get())
    assert [secret for secret in ("novak", "192.0.2.7", "Phone", "password") if secret in stored] == []
    assert not AccessLog.objects.exists()


@pytest.mark.parametrize(("extra", "days"), [({}, 0), ({"own_device": "on"}, 30)])
def test_only_on_ones_own_device_does_the_session_outlive_the_browser(client, extra, days):
    response = client.post(LOGIN, {"username": make_student().username, "password": PASSWORD, **extra})
    assert round(int(response.cookies["sessionid"]["max-age"] or 0) / 86400) == days


@pytest.mark.parametrize("path", ["/", "/tables/", "/accounts/", "/join/", "/learn/"])
def test_the_name_is_on_every_page_and_no_page_is_cached(tables, path):
    response = client_of(make_student(None, "Žofie", "<Malá>")).get(path)
    assert "Žofie &lt;Malá&gt;" in response.text.partition("</header>")[0]
    assert "no-store" in response.headers["Cache-Control"]


def test_signing_out_takes_a_post_and_ends_the_session():
    client = client_of(make_student())
    assert client.get("/accounts/logout/").url == "/accounts/"
    assert client.post("/accounts/logout/").url == LOGIN
    assert not Session.objects.exists()


def change_password(client, old=PASSWORD, new="nove-heslo-42", again=None):
    data = {"change_password": "", "old_password": old, "password": new, "password_again": again or new}
    return client.post("/accounts/", data)


def test_a_change_of_password_signs_out_the_other_devices():
    student = make_student()
    here, there = client_of(student), client_of(student)
    change_password(here)
    assert (here.get("/accounts/").status_code, there.get("/accounts/").status_code) == (200, 302)
    assert signs_in(student.username, "nove-heslo-42")


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"old": "wrong"}, "not your present password"),
        ({"again": "jine-heslo-42"}, "passwords differ"),
        ({"new": "kratke7"}, "at least 8 characters"),
        ({"new": "password"}, "too common"),
        ({"new": "0801011234"}, "entirely numeric"),
        ({"new": "x" * 201}, "at most 200"),
    ],
)
def test_a_refused_change_of_password_says_why(typed, message):
    assert message in change_password(client_of(make_student()), **typed).text


def test_a_teacher_can_change_their_own_name_and_a_student_cannot():
    users = make_teacher(), make_student()
    assert 'value="Králová"' in client_of(users[0]).get("/accounts/").text
    for user in users:
        client_of(user).post("/accounts/", {"rename": "", "given_name": "Nové", "family_name": "Jméno"})
        user.refresh_from_db()
    assert [user.full_name for user in users] == ["Nové Jméno", "Jan Novák"]


def test_a_command_resets_a_teachers_password_and_lock(capsys):
    teacher = make_teacher()
    fail(teacher.username)
    call_command(load_command("reset-password"), "Vera.Kralova")
    assert signs_in(teacher.username, capsys.readouterr().out.split()[-1])
    assert not signs_in(teacher.username)


def test_the_command_lists_the_teachers_and_leaves_students_alone(capsys):
    make_teacher()
    call_command(load_command("reset-password"))
    assert "zeroline reset-password vera.kralova" in capsys.readouterr().out
    with pytest.raises(CommandError, match=r"vera\.kralova"):
        call_command(load_command("reset-password"), make_student().username)


def try_password(client, user, password):
    return client.post("/accounts/login/", {"username": user.username, "password": password}).status_code


def test_others_failures_do_not_lock_a_browser_where_the_account_has_signed_in():
    teacher, student, laptop, phone = make_teacher(), make_student(), Client(), Client()
    for client, user in ((laptop, teacher), (phone, student)):
        assert try_password(client, user, PASSWORD) == 302
        client.post("/accounts/logout/")
    assert [try_password(phone, teacher, "guess") for _try in range(8)][-1] == 429
    assert [try_password(client, teacher, PASSWORD) for client in (Client(), laptop, phone)] == [429, 302, 429]

    laptop.post("/accounts/logout/")
    assert [try_password(laptop, teacher, "guess") for _try in range(8)][-2:] == [200, 429]
    assert locked_among([teacher, student]) == [teacher]
    unlock([teacher])
    assert [try_password(client, teacher, PASSWORD) for client in (laptop, Client())] == [302, 302]


def test_a_made_up_cookie_brings_no_further_guesses():
    teacher, client = make_teacher(), Client()
    for number in range(8):
        client.cookies["known"] = f"{number}.{teacher.username}"
        status = try_password(client, teacher, "guess")
    assert status == 429


def test_guesses_at_the_old_password_are_limited(client):
    client.force_login(teacher := make_teacher())
    form = {"change_password": "", "password": "a new password", "password_again": "a new password"}
    replies = [client.post("/accounts/", form | {"old_password": old}) for old in ["guess"] * 8 + [PASSWORD]]
    assert [reply.status_code for reply in replies] == [200] * 7 + [429] * 2
    assert "Too many wrong passwords" in replies[-1].text
    teacher.refresh_from_db()
    assert teacher.check_password(PASSWORD)
