"""A student's client on the learning path."""

from django.test import Client, RequestFactory
from django.urls import reverse
from django.utils import timezone

from exercises.learning.mastery import progress_of
from exercises.learning.notebooks import AccountNotebook, BrowserNotebook
from exercises.learning.path_tasks import present_try, task_of_try, variant_of
from exercises.tests.coursework import client_of
from fits.models import get_tables


def browser_notebook(cookie):
    request = RequestFactory().get("/")
    request.COOKIES["tries"] = cookie
    return BrowserNotebook(request)


def present_task(notebook, slug, known=False):
    one = present_try(notebook.tries, progress_of(notebook.tries)[slug], timezone.now(), known)
    return task_of_try(get_tables(), one, variant_of(get_tables(), one, notebook.secret))


class Walker:
    """A visitor, unless a student is given."""

    def __init__(self, student=None):
        self.student, self.client = student, client_of(student) if student else Client()

    @property
    def notebook(self):
        return AccountNotebook(self.student) if self.student else browser_notebook(self.client.cookies["tries"].value)

    def progress(self, slug):
        return progress_of(self.notebook.tries)[slug]

    def open(self, slug):
        """A whole task. Gives its form, filled in with the key."""
        self.address = reverse("path_task", args=[slug]) + "?known"
        carried = self.client.get(self.address).context["carried"]
        key = present_task(self.notebook, slug, known=True).key_answers()
        return carried | {"a-" + part_id: text for part_id, text in key.items()}

    def send(self, form, **button):
        return self.client.post(self.address, form | (button or {"show": "marks"}))

    def master(self, slug):
        for _task in range(3):
            self.send(self.open(slug))
        assert self.progress(slug).is_mastered
