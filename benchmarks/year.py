"""A class of 300 with a year of 40 assignments: joining, the gradebook, its export, and a worker's memory.

A second process makes the year, so that this one's peak memory is that of the requests. Every time is a whole request.
"""

import gc
import itertools
import multiprocessing
import resource
import time

from django.db import connection, transaction
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from benchmarks.harness import median_ms, report

from exercises.kinds.registry import KINDS
from exercises.models.attempts import Attempt, Ending, mark_sheet
from exercises.models.classes import Classroom
from exercises.models.gradebooks import KeptColumn
from exercises.tests.coursework import client_of, key_answers, new_assignment, new_class
from exercises.tests.people import PASSWORD

STUDENTS, ASSIGNMENTS = 300, 40
TASKS = [(slug, KINDS[slug].defaults, 10) for slug in ("size_by_class", "fit_table")]


@transaction.atomic
def make_year():
    classroom, now = new_class(STUDENTS), timezone.now()
    for _number in range(ASSIGNMENTS):
        attempts = []
        works = new_assignment(classroom, TASKS).works.select_related("membership").prefetch_related("variants__task")
        for work in works:
            answers = key_answers(work, fit1_extreme_1="7" if work.pk % 3 else "")
            attempt = Attempt(work=work, student_id=work.membership.student_id, number=1, answers=answers)
            attempt.started_at = attempt.saved_at = attempt.handed_in_at = now
            attempt.ending, attempt.marks = Ending.HANDED_IN, mark_sheet(work.given_tasks(), answers)
            attempts.append(attempt)
        Attempt.objects.bulk_create(attempts)


def main():
    connection.close()
    maker = multiprocessing.get_context("fork").Process(target=make_year)
    maker.start()
    maker.join()
    classroom = Classroom.objects.get()
    teacher, letters = client_of(classroom.teachers.get()), itertools.cycle("abcdefghijklmnop")

    def get(name, *args):
        assert teacher.get(reverse(name, args=args)).status_code == 200, name

    def join():
        form = {"given_name": "Eva", "family_name": "Nová" + next(letters)}
        form |= {"password": PASSWORD, "password_again": PASSWORD}
        assert Client().post(reverse("join_class", args=[classroom.join_code]), form).status_code == 302

    def after(change, name):
        change()
        start = time.perf_counter()
        get(name, classroom.pk)
        return (time.perf_counter() - start) * 1000

    def one_changes():
        Attempt.objects.filter(pk=Attempt.objects.last().pk).update(saved_at=timezone.now())

    get("gradebook", classroom.pk)
    gc.freeze()  # as a worker does once it has loaded its code
    empty_page = median_ms(lambda: get("account"))
    for label, ms, target in [
        ("joining", median_ms(join, 5), "0.5 s"),
        ("gradebook", median_ms(lambda: get("gradebook", classroom.pk), 5), "1 s"),
        ("gradebook after a change in one assignment", after(one_changes, "gradebook"), "1 s"),
        ("gradebook after somebody joined", after(join, "gradebook"), "1 s"),
        ("gradebook with nothing kept", after(KeptColumn.objects.all().delete, "gradebook"), ""),
        ("gradebook as XLSX", median_ms(lambda: get("gradebook_xlsx", classroom.pk), 5), "2 s"),
        ("home page", median_ms(lambda: get("teach"), 5), ""),
    ]:
        report(label, ms, "the page of an account", empty_page, target)
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB  [target: 200 MB]")


if __name__ == "__main__":
    main()
