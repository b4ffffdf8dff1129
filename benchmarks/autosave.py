"""Saving an answer, against a bare view that loads the session and the user and writes one row."""

import itertools
import statistics
from functools import partial
from urllib.parse import urlencode

from benchmarks.harness import median_ms, report  # isort: skip

from django.http import HttpResponse
from django.test import override_settings
from django.urls import include, path

from exercises.models.accounts import User
from exercises.ready_made import READY_MADE
from exercises.tests.coursework import client_of, first_work, key_answers, new_assignment, save

count = itertools.count(2)


def bare(request):
    User.objects.filter(pk=request.user.pk).update(email=f"{next(count)}@example.org")
    return HttpResponse(headers={"Cache-Control": "no-store"})


# Under a name that is open in a test, so that the bare view is spared the look-up for the lock, as the save is.
urlpatterns = [path("bare/", bare, name="health"), path("", include("config.urls"))]


@override_settings(ROOT_URLCONF=__name__)
def main():
    work = first_work(new_assignment(tasks=READY_MADE["set45"].tasks, time_limit_minutes=60))
    answers, client = key_answers(work), client_of(work.student)
    attempt, field = save(work, answers), list(answers)[1]

    def post(address):
        body = urlencode({field: "75", "base": 1, "revision": next(count), "tab": "test"})
        assert client.post(address, body, "application/x-www-form-urlencoded").status_code == 200

    # In turns, so that a change in the machine's load falls on both.
    addresses = ("/bare/", f"/learn/attempts/{attempt.pk}/save/")
    rounds = [[median_ms(partial(post, address)) for address in addresses] for _ in range(25)]
    bare_ms, save_ms = map(statistics.median, zip(*rounds, strict=True))
    report("Saving an answer", save_ms, "a bare write", bare_ms, "at most 2 ×")

    def hand_in():
        work.attempts.update(ending="open", revision=1)
        reply = client.post(f"/learn/attempts/{attempt.pk}/hand-in/", {"revision": 1})
        assert reply.json()["state"] == "handed_in"

    report("Handing in the 45 mm set, with reopening it", median_ms(hand_in, 101), "a bare write", bare_ms)


if __name__ == "__main__":
    main()
