import random

import pytest

from exercises.models.accounts import User
from exercises.tests.people import make_class, make_student

pytestmark = pytest.mark.django_db

REGISTER = [
    "Adam Zdeněk", "Ádám Aleš", "Cibulka Jan", "Cvrk Jan", "Čech Jan", "Ďalík Jan", "Dvořák Jan", "Horák Jan",
    "Hrubý Jan", "Chalupa Jan", "Ilek Jan", "Ľahký Jan", "Lukeš Jan", "Novák Cyril", "Novák Čeněk", "Novák Hynek",
    "Novák Chrudoš", "Nováková Anna", "Růžička Jan", "Řezáč Jan", "Sýkora Jan", "Šafář Jan", "Štěpán Jan",
    "Šťovík Jan", "Štulc Jan", "van Dijk", "Zýka Jan", "Žák Jan",
]  # fmt: skip


def test_the_register_is_in_czech_order():
    classroom = make_class()
    for name in random.Random(1).sample(REGISTER, len(REGISTER)):
        family_name, given_name = name.split()
        make_student(classroom, given_name, family_name)
    assert [student.register_name for student in classroom.register()] == REGISTER


def test_usernames_are_plain_and_never_shared():
    make_student(None, "Jan", "Novák")
    names = [("Jan", "Novák"), ("JAN", "Novak"), ("Ľuboš", "O'Neil"), ("Тарас", "Шевченко"), ("A" * 100, "B" * 100)]
    users = [User(given_name=given, family_name=family) for given, family in names]
    User.objects.assign_usernames(users)
    assert [user.username for user in users] == [
        "jan.novak2", "jan.novak3", "lubos.oneil", "student", "a" * 20 + "." + "b" * 20,
    ]  # fmt: skip
