"""Made-up classes inside an `Installation`, and what their browsers send. The functions go through `site.call`."""

import itertools
from datetime import timedelta

from django.apps import apps
from django.core import serializers
from django.db import transaction
from django.utils import timezone

from config.tests.installation import Visitor
from exercises.kinds.fit_table import SET_FITS
from exercises.models.attempts import Attempt, Work
from exercises.services.attempting import start
from exercises.tests import coursework

CSRF_TOKEN = "x" * 32
EIGHT_FITS = ("fit_table", coursework.Settings(count=8, fits=SET_FITS), 8)


def cookies_of(user):
    return {"sessionid": coursework.client_of(user).cookies["sessionid"].value, "csrftoken": CSRF_TOKEN}


@transaction.atomic
def add_class(students, published=True, policy=None, started=True):
    """A class with a sheet of eight fits; once published, every student is signed in, and has it open if `started`."""
    classroom = coursework.new_class(students)
    assignment = coursework.new_assignment(classroom, [EIGHT_FITS], published, **policy or {})
    sheets = [
        {
            "attempt": start(work).pk if started else None,
            "username": work.student.username,
            "cookies": cookies_of(work.student),
            "key": coursework.key_answers(work),
        }
        for work in assignment.works.all()
    ]
    teacher = cookies_of(classroom.teachers.get())
    return {"assignment": assignment.pk, "code": classroom.join_code, "teacher": teacher, "sheets": sheets}


def add_classes(count, students, policy, started=True):
    return [add_class(students, policy=policy, started=started) for _ in range(count)]


def end_attempts_in(seconds):
    Attempt.objects.update(ends_at=timezone.now() + timedelta(seconds=seconds))


def stored_attempts():
    return [
        {
            "id": attempt.pk,
            "student": attempt.student_id,
            "revision": attempt.revision,
            "answers": attempt.answers,
            "ending": attempt.ending,
            "in_time": not attempt.ends_at or not attempt.saved_at or attempt.saved_at < attempt.ends_at,
            "correct": sum(mark.verdict == "correct" for parts in attempt.marks.values() for mark in parts.values()),
        }
        for attempt in Attempt.objects.order_by("pk")
    ]


def variants_by_student():
    return {work.student.username: work.variants.count() for work in Work.objects.all()}


def every_record():
    models = apps.get_app_config("exercises").get_models(include_auto_created=True)
    records = itertools.chain.from_iterable(model._base_manager.order_by("pk") for model in models)
    return serializers.serialize("json", records)


class Student(Visitor):
    """Talks to the server as the sheet's script does."""

    def __init__(self, port, sheet):
        super().__init__(port, sheet["cookies"])
        self.attempt, self.key, self.revision = sheet["attempt"], sheet["key"], 0
        self.address = f"/learn/attempts/{self.attempt}/"

    def save(self, answers):
        form = {"base": self.revision, "revision": self.revision + 1, "tab": "phone", **answers}
        reply = self.send(self.address + "save/", form)
        if reply.status == 200:
            self.revision = reply.json()["revision"]
        return reply

    def hand_in(self):
        return self.send(self.address + "hand-in/", {"revision": self.revision, "accept_blanks": ""})
