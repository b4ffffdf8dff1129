"""Signing in, making slips and reading class lists, against one password hash."""

from benchmarks.harness import median_ms, report  # isort: skip

import contextlib

from django.contrib.auth.hashers import make_password
from django.test import Client

from exercises.exchange.class_list.reader import read_table
from exercises.tests.people import PASSWORD, make_class, make_students, signs_in
from fits.iso286.refusal import Refusal


def read(data):
    with contextlib.suppress(Refusal):
        read_table(data)


classroom = make_class()
students = make_students(classroom, 30)
teacher = Client()
teacher.force_login(classroom.teachers.get())
slips = f"/teach/classes/{classroom.pk}/students/slips/", {"student": [student.pk for student in students]}
line = "1;Dvořáková;Žofie;085202/2345;2.A\n".encode()

baseline = "one password hash", median_ms(lambda: make_password(PASSWORD))
report("a sign-in", median_ms(lambda: signs_in(students[0].username)), *baseline)
report("30 slips", median_ms(lambda: teacher.post(*slips), repeats=3), *baseline)
report("reading 2,000 students", median_ms(lambda: read(line * 2000), repeats=3), *baseline)
report("refusing 50,000 students", median_ms(lambda: read(line * 50_000), repeats=3), *baseline)
