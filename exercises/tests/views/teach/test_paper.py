import re
from decimal import Decimal
from html import unescape

import pytest
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from exercises.exchange.printout import Paper, PrintedTask
from exercises.kinds.base import Settings
from exercises.kinds.registry import task_of
from exercises.services.dealing import work_of
from exercises.tests.coursework import OWN_FITS, TWO_FITS, client_of, new_assignment, new_class
from exercises.tests.every_kind import for_every_kind, task_for
from exercises.tests.people import make_student, make_teacher


def sheet_of(task):
    return render_to_string("teach/paper/sheets.html", {"papers": [Paper("Novák Jan", [PrintedTask("Task", task)])]})


def printout(assignment, *student_id, **query):
    address = reverse("paper_print", args=[assignment.pk, *student_id])
    return client_of(assignment.classroom.teachers.get()).get(address, query)


def tasks_of(response):
    return [paper.tasks[0].task for paper in response.context["papers"]]


@for_every_kind()
def test_a_sheet_has_every_given_and_a_place_for_every_answer(tables, kind, chosen):
    task = task_of(tables, kind.variant(tables, 1, chosen))
    html = sheet_of(task)
    text = unescape(html).casefold()
    for group in task.groups:
        assert all(str(given).casefold() in text for given in (task.prompt, group.title, group.text))
        assert not group.picture or group.picture() in html
        assert all(str(heading).casefold() in text for heading in group.headings.values())
        for part in group.parts:
            assert part.symbol in unescape(html)
            assert part.format.widget == "choice" or str(part.label).casefold() in text
    boxes = sum(len(question.ticks) or 1 for _group, asked in PrintedTask("", task).groups for question in asked)
    assert len(re.findall('class="paper-(?:tick|blank)"', html)) == boxes >= len(list(task.parts))


@for_every_kind()
def test_a_sheet_does_not_depend_on_the_key(tables, kind, chosen):
    task = task_of(tables, kind.variant(tables, 1, chosen))
    before = sheet_of(task)
    for part in task.parts:
        for asked in (part, *part.cases.values()):
            asked.key, asked.also_right = None, ()
    assert sheet_of(task) == before


def test_the_extremes_have_a_blank_for_their_symbol(tables):
    html = sheet_of(task_for(tables, "fit_table", sizes_mm=("45",), fits=("H7/f7", "H7/k6", "H7/s7")))
    [body] = re.findall("<tbody>(.*)</tbody>", html, re.DOTALL)
    assert body.count("<tr>") == 3
    assert body.count('"paper-blank symbol"') == 6
    assert not re.search("[ci]m(ax|in)", body)


def test_the_key_names_the_extremes_and_both_right_answers(tables):
    task = task_for(tables, "fit_table", sizes_mm=("45",), fits=("H7/k6", "H7/p6", "H8/js7"))
    key = {line.title: "; ".join(line.answers).replace("\u00a0", " ") for line in PrintedTask("", task).key}
    assert key == {
        "45 H7/k6": "transition fit; cmax 23 µm; imax 18 µm",
        "45 H7/p6": "interference fit; imax 42 µm; imin 1 µm",
        "45 H8/js7": "transition fit; cmax 51.5 (51) µm; imax 12.5 (12) µm",
    }


@for_every_kind()
@pytest.mark.parametrize("show", ["key", "solutions"])
def test_every_kind_has_a_key_and_solutions(tables, client, kind, chosen, show):
    query = {"seed": 1, "groups": 1, "show": show} | ({"level": chosen.level} if kind.levels else {})
    response = client.get(reverse("practice_paper", args=[kind.slug]), query)
    [task] = tasks_of(response)
    for group in task.groups:
        keys = [part.printed_key for part in group.resolved({})]
        expected = keys if show == "key" else [step.title for step in group.solution().steps]
        assert all(str(words) in unescape(response.text) for words in expected)


def test_each_student_gets_the_variant_of_the_screen_in_register_order(tables):
    assignment = new_assignment(new_class(4), [OWN_FITS], title="<b>Fits</b>", instructions="No <phones>")
    register = assignment.classroom.register()
    response = printout(assignment)
    assert [paper.name for paper in response.context["papers"]] == [student.register_name for student in register]
    on_screen = [work_of(assignment, student.pk).given_tasks()[0].task for student in register]
    assert [task.printed_key() for task in tasks_of(response)] == [task.printed_key() for task in on_screen]
    assert response.text.count("No &lt;phones&gt;") == 4
    assert "<b>Fits" not in response.text
    assert "paper-excerpts" not in response.text
    assert printout(assignment, excerpts="on").text.count("paper-excerpts") == 4
    assert [paper.name for paper in printout(assignment, register[2].pk).context["papers"]] == [
        register[2].register_name
    ]


def test_a_large_class_is_printed_fifty_at_a_time_in_the_same_queries(tables):
    counts = []
    for students in (2, 51):
        assignment = new_assignment(new_class(students), [OWN_FITS])
        with CaptureQueriesContext(connection) as queries:
            response = printout(assignment, show="key")
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert "students 1 to 50 of 51" in response.text
    assert len(printout(assignment, page=2).context["papers"]) == 1


def test_a_draft_says_so_on_every_sheet(tables):
    assert printout(new_assignment(published=False)).text.count("Draft: the tasks can still change") == 2


@pytest.mark.parametrize(
    ("students", "tasks", "words"),
    [
        (0, [TWO_FITS], "no students yet"),
        (1, [], "nothing to print yet"),
        (1, [TWO_FITS], "Publish it"),
        (1, [("fit_table", Settings(sizes_mm=("5",), fits=("H7/t6",)), Decimal(1))], "No task can be made"),
    ],
)
def test_the_tab_says_what_to_do_next(tables, students, tasks, words):
    assignment = new_assignment(new_class(students), tasks, published=False)
    assert words in client_of(assignment.classroom.teachers.get()).get(reverse("paper", args=[assignment.pk])).text
    assert printout(assignment).status_code == (302 if "No task" in words else 200)


def test_only_the_classs_teachers_see_papers(tables, client):
    assignment = new_assignment()
    student = assignment.classroom.register()[0]
    addresses = [reverse(name, args=[assignment.pk]) for name in ("paper", "paper_print")]
    addresses += [reverse(name, args=[assignment.pk, student.pk]) for name in ("paper_print", "paper_entry")]
    for address in addresses:
        assert client.get(address).url.startswith("/accounts/login/")
        assert [client_of(outsider).get(address).status_code for outsider in (make_teacher(), student)] == [404, 404]
    for stranger_id in (make_student().pk, 0):
        assert printout(assignment, stranger_id).status_code == 404


GROUPS = "/practice/fit_table/paper/"


def test_groups_differ_and_a_is_the_task_on_the_screen(tables, client):
    response = client.get(GROUPS, {"seed": "7", "count": 3, "groups": 8})
    assert [paper.name[-1] for paper in response.context["papers"]] == list("ABCDEFGH")
    tasks = tasks_of(response)
    assert len({task.fingerprint() for task in tasks}) == 8
    assert tasks[0].printed_key() == task_for(tables, "fit_table", "7", count=3).printed_key()
    assert response.text.count("Name and class") == 8


def test_the_key_is_for_the_same_groups_however_many_are_printed(tables, client):
    address = client.get(GROUPS, {"count": 2}).url
    sheets, key = (tasks_of(client.get(address + query)) for query in ("&groups=3", "&groups=2&show=key"))
    assert [task.printed_key() for task in sheets[:2]] == [task.printed_key() for task in key]


def test_too_few_different_groups_are_pointed_out(tables, client):
    response = client.get(GROUPS, {"set": "45", "seed": "1"})
    assert len(response.context["papers"]) == 1
    assert "only 1." in response.text


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"groups": "9"}, "9 is not one of"),
        ({"show": "../base"}, "is not one of"),
        ({"seed": "x" * 21}, "at most 20"),
        ({"sizes_mm": "5", "fits": "H7/t6"}, "24 mm"),
    ],
)
def test_a_bad_address_is_explained(tables, client, query, words):
    response = client.get(GROUPS, {"seed": "1"} | query)
    assert words in response.text
    assert "paper-sheet" not in response.text
