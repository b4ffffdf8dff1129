"""Made-up teachers, classes and students for tests. Sign one in with `client.force_login(user)` or `sign_in`."""

import functools
import itertools

from django.apps import apps
from django.contrib.auth.hashers import make_password
from django.contrib.sessions.models import Session
from django.test import Client

from exercises.models.accounts import User
from exercises.models.classes import Classroom, Membership

PASSWORD = "vule-a-presah"
GIVEN_NAMES = ["Adam", "Čeněk", "Filip", "Jiří", "Matěj", "Ondřej", "Šimon"]
FAMILY_NAMES = ["Novák", "Čech", "Chalupa", "Dvořák", "Horák", "Řezáč", "Cibulka", "Šťastný", "Ilek", "Žák", "Svoboda"]


@functools.cache
def _password_hash():
    return make_password(PASSWORD)


def _save(users):
    User.objects.assign_usernames([user for user in users if not user.username])
    for user in users:
        user.password = _password_hash()
    return User.objects.bulk_create(users)


def make_teacher(given_name="Věra", family_name="Králová", **fields):
    return _save([User(given_name=given_name, family_name=family_name, is_teacher=True, **fields)])[0]


def make_class(teacher=None, name="2.A", **fields):
    classroom = Classroom.objects.create(name=name, **fields)
    classroom.teachers.add(teacher or make_teacher())
    return classroom


def make_student(classroom=None, given_name="Jan", family_name="Novák", **fields):
    [student] = _save([User(given_name=given_name, family_name=family_name, **fields)])
    if classroom:
        Membership.objects.create(classroom=classroom, student=student)
    return student


def make_students(classroom, count):
    """In the order made, which is not the register's. Names repeat after 77."""
    names = itertools.islice(zip(itertools.cycle(GIVEN_NAMES), itertools.cycle(FAMILY_NAMES)), count)
    students = _save([User(given_name=given, family_name=family) for given, family in names])
    for student in students:
        Membership.objects.create(classroom=classroom, student=student)
    return students


def sign_in(page, user, password=PASSWORD):
    """Through the form, in a browser test."""
    page.goto("/accounts/login/")
    page.fill("[name=username]", user.username)
    page.fill("[name=password]", password)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")


def signs_in(username, password=PASSWORD):
    """Whether the sign-in form lets these in."""
    return Client().post("/accounts/login/", {"username": username, "password": password}).status_code == 302


def everything_stored():
    """The database as text, to look for what must not be in it."""
    models = [*apps.get_app_config("exercises").get_models(), *apps.get_app_config("axes").get_models()]
    sessions = [session.get_decoded() for session in Session.objects.all()]
    return repr([list(model.objects.values()) for model in models] + sessions)
