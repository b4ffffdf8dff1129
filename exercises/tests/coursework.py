"""Quick ways to a class, an assignment and marked work. They need the `tables` fixture."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from threading import Barrier
from unittest.mock import patch

from django.db import connection
from django.test import Client

from exercises.kinds.base import Settings
from exercises.models.assignments import Assignment
from exercises.services import answering
from exercises.services.attempting import start
from exercises.services.dealing import publish, work_of
from exercises.services.standing import standing_of
from exercises.tests.people import make_class, make_students

# For everyone 45 H7/f7 (fit1_kind clearance, fit1_extreme_1 75, fit1_extreme_2 25) and H7/p6 (interference, 42, 1).
TWO_FITS = ("fit_table", Settings(count=2, sizes_mm=("45",), fits=("H7/f7", "H7/p6")), 6)
OWN_FITS = ("fit_table", Settings(count=2), 4)


def client_of(user):
    client = Client()
    client.force_login(user)
    return client


def sign_in_page(page, user, live_server):
    """Sign a browser page in without the form."""
    session = client_of(user).cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
    return page


def shown(inside):
    """This locator, once the strip has brought up its question. A laptop shows them all, and has no strip."""
    place = inside.first.evaluate("part => [...document.querySelectorAll('.group')].indexOf(part.closest('.group'))")
    button = inside.page.locator("#question-strip button").nth(place)
    if button.is_visible():
        button.click()
    return inside


def new_class(students=2, **fields):
    """Its teacher is `classroom.teachers.get()`, its students `classroom.register()`."""
    classroom = make_class(**fields)
    make_students(classroom, students)
    return classroom


def new_assignment(classroom=None, tasks=(TWO_FITS,), published=True, **policy):
    """`tasks` are (kind, settings, points); `policy` sets any field of the assignment."""
    assignment = Assignment.objects.create(classroom=classroom or new_class(), **{"title": "Fits", **policy})
    for position, (kind, settings, points) in enumerate(tasks):
        assignment.tasks.create(position=position, kind=kind, settings=settings.as_json(), points=Decimal(points))
    if published:
        publish(assignment)
    return assignment


def first_work(assignment):
    """Of the first student in the register."""
    return work_of(assignment, assignment.classroom.register()[0].pk)


def clock_at(moment):
    """`with clock_at(moment):` stops the server's clock there."""
    return patch("django.utils.timezone.now", return_value=moment)


def at_once(action, times=4):
    """Run it from several threads, each with its own connection. Needs a transactional test."""
    barrier = Barrier(times)

    def run(_):
        barrier.wait()
        try:
            return action()
        finally:
            connection.close()

    with ThreadPoolExecutor(times) as pool:
        return list(pool.map(run, range(times)))


def key_answers(work, **changed):
    """The right answers by field name; `changed` replaces parts by their id, in every task that has them."""
    return {
        given.setup.prefix + part_id: changed.get(part_id, text)
        for given in work.given_tasks()
        for part_id, text in given.task.key_answers().items()
    }


def save(work, answers):
    """Start an attempt if none is open, and save these answers to it."""
    attempt = start(work)
    changes = answering.Save(answers, attempt.revision, attempt.revision + 1, "test")
    assert answering.save_answers(attempt.pk, attempt.student_id, changes)
    attempt.refresh_from_db()
    return attempt


def submit(assignment, student, answers=None, **changed):
    """Hand in `answers`, or the key with `changed` parts. Gives the student's standing."""
    work = work_of(assignment, student.pk)
    attempt = save(work, key_answers(work, **changed) if answers is None else answers)
    assert answering.hand_in(attempt, work.given_tasks())
    return standing_of(work)
