"""The dashboard for 30 and 300 students, its poll, and the gradebook with its exports for 300.

The classes are those of `zeroline demo`: six assignments of simulated work. Every time is a whole request.
"""

import html
import re

from django.test import Client
from django.urls import reverse

from benchmarks.harness import median_ms, report

from exercises.demo.sample_class import add_sample_class
from exercises.models.assignments import Mode


class Teacher:
    def __init__(self, size):
        self.classroom, teacher, _student = add_sample_class(size)
        self.test = self.classroom.assignments.filter(mode=Mode.TEST).first()
        self.client = Client()
        self.client.force_login(teacher)

    def get(self, address, status=200, **headers):
        response = self.client.get(address, headers=headers)
        assert response.status_code == status, (address, response.status_code)
        return response

    def time(self, name, of, repeats=11):
        return median_ms(lambda: self.get(reverse(name, args=[of.pk])), repeats)


def polls(teacher):
    """With nothing new, and when the stages are drawn again."""
    page = teacher.get(
        reverse("results", args=[teacher.classroom.assignments.filter(mode=Mode.HOMEWORK).last().pk])
    ).content.decode()
    address = html.unescape(re.search(r'id="live" hx-get="([^"]+)"', page)[1])
    return [
        median_ms(lambda polled=polled: teacher.client.get(polled, headers={"HX-Request": "true"}), 11)
        for polled in (address, address.replace("activity=", "activity=old"))
    ]


def main():
    small, large = Teacher(30), Teacher(300)
    idle, saved = polls(large)
    empty_page = median_ms(lambda: small.get(reverse("account")))
    for_30, for_300 = small.time("results", small.test), large.time("results", large.test)
    report("dashboard, 30 students", for_30, "the page of an account", empty_page, "under 150 ms")
    report("dashboard, 300 students", for_300, "30 students", for_30, "at most 10 ×")
    report("poll with nothing new, 300 students", idle, "their dashboard", for_300)
    report("poll that redraws the stages, 300 students", saved, "their dashboard", for_300)
    for label, name, of in [
        ("gradebook", "gradebook", large.classroom),
        ("gradebook by topic", "gradebook_topics", large.classroom),
        ("gradebook as XLSX", "gradebook_xlsx", large.classroom),
        ("gradebook as CSV", "gradebook_csv", large.classroom),
        ("one test by part as XLSX", "results_xlsx", large.test),
    ]:
        report(f"{label}, 300 students", large.time(name, of, 5), "their dashboard", for_300, "under 2 s")


if __name__ == "__main__":
    main()
