"""Printing a test for 30 students, and exporting it to Moodle: `python -m benchmarks.paper`.

The test has five tasks with their default settings. Every time is a whole request; the browser's layout is not in it.
"""

from django.urls import reverse

from benchmarks.harness import median_ms, report

from exercises.kinds.registry import KINDS
from exercises.tests.coursework import client_of, new_assignment, new_class

TASKS = ("size_by_class", "fit_table", "draw_fit", "choose_fit", "chain")


def main():
    assignment = new_assignment(new_class(30), [(slug, KINDS[slug].defaults, 4) for slug in TASKS])
    client = client_of(assignment.classroom.teachers.get())

    def time(name, *student_id, **query):
        def get():
            response = client.get(reverse(name, args=[assignment.pk, *student_id]), query)
            assert response.status_code == 200, (name, response.status_code)

        return median_ms(get, 5)

    one = time("paper_print", assignment.classroom.register()[0].pk)
    for label, ms, target in [
        ("sheets, 30 students", time("paper_print"), "under 2 s"),
        ("sheets with excerpts of the tables, 30 students", time("paper_print", excerpts="on"), "under 2 s"),
        ("key, 30 students", time("paper_print", show="key"), ""),
        ("full solutions, 30 students", time("paper_print", show="solutions"), ""),
        ("Moodle XML, 10 variants of 4 tasks", time("moodle", variants=10), ""),
    ]:
        report(label, ms, "one student's sheet", one, target)


if __name__ == "__main__":
    main()
