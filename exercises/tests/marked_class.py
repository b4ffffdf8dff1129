"""A small class with known marks, for the teacher's pages.

Its one task is 45 H7/f7 (clearance, 75, 25) and 45 H7/p6 (interference, 42, 1): six answers of one point each.
"""

import re
from datetime import timedelta
from html import unescape
from typing import NamedTuple

from django.test import Client
from django.urls import reverse
from django.utils import timezone

from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.services.dealing import work_of
from exercises.services.standing import standing_of
from exercises.tests.coursework import client_of, new_assignment, submit
from exercises.tests.people import make_class, make_student

WRONG_PAIR = {"fit1_extreme_1": "50", "fit1_extreme_2": "888"}  # 25 − (−25), and a second slip with no name
UNNAMED_SLIP = {"fit2_extreme_1": "777"}


class MarkedClass(NamedTuple):
    assignment: Assignment
    teacher: User
    client: Client
    # In the order of the register, which is neither that of the code points nor that in which they were added.
    cibulka: User  # 6 points
    cech: User  # 4, with a wrong pair
    horak: User  # nothing
    chalupa: User  # 3, with a wrong pair

    @property
    def classroom(self):
        return self.assignment.classroom

    @property
    def task(self):
        return self.assignment.tasks.first()

    def url(self, name, *args):
        of_class = name.startswith("gradebook") or name in ("student_progress", "student_export")
        owner = self.classroom if of_class else self.assignment
        return reverse(name, args=[owner.pk, *(getattr(arg, "pk", arg) for arg in args)])

    def get(self, name, *args, **query):
        response = self.client.get(self.url(name, *args), query)
        assert response.status_code == 200
        return response

    def standing(self, student):
        return standing_of(work_of(self.assignment, student.pk))

    def change(self, **fields):
        Assignment.objects.filter(pk=self.assignment.pk).update(**fields)

    def close(self):
        self.change(due_at=timezone.now())

    def make_all_late(self, penalty):
        now = timezone.now()
        self.change(due_at=now - timedelta(1), late_until=now + timedelta(1), late_penalty_percent=penalty)


def marked_class(**options):
    classroom = make_class()
    chalupa = make_student(classroom, "Adam", "Chalupa", email="adam@example.org")
    horak = make_student(classroom, "Filip", "Horák", email="filip@example.org")
    cech = make_student(classroom, "Jiří", "Čech")
    cibulka = make_student(classroom, "Matěj", "Cibulka", email="matej@example.org")
    assignment = new_assignment(classroom, **options)
    submit(assignment, cibulka)
    submit(assignment, cech, **WRONG_PAIR)
    submit(assignment, chalupa, **WRONG_PAIR, **UNNAMED_SLIP)
    teacher = classroom.teachers.get()
    return MarkedClass(assignment, teacher, client_of(teacher), cibulka, cech, horak, chalupa)


def text_of(html):
    """The words of a page or a piece of one, set apart by single spaces."""
    html = getattr(html, "text", html)
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


def rows_of(response):
    return [text_of(row) for row in re.findall(r"<tr\b.*?</tr>", response.text, re.DOTALL)]
