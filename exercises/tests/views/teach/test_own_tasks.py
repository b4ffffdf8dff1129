"""Given problems, own words and questions outside the kinds, from the teacher's form to the student's sheet."""

import re
from base64 import b64decode
from xml.etree.ElementTree import fromstring

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from exercises.marking.marks import mark
from exercises.models.assignments import Mode
from exercises.models.pictures import Picture
from exercises.services import composing
from exercises.services.attempting import standing_to_show, start
from exercises.services.deadlines import extend
from exercises.services.dealing import publish, sample_task, work_of
from exercises.services.sittings import key_is_out
from exercises.tests.coursework import client_of, first_work, new_assignment, new_class, submit
from exercises.tests.own_tasks import CHAIN, CHOICE, NUMBER, WRITTEN, drawing, given

pytestmark = pytest.mark.usefixtures("tables")
GIVEN = {"source": "given", "given-problems": "45 H7/f7\r\n\r\n45 H7/k6", "points": "6"}
HOSTILE = "<script>alert(1)</script> {1:NUMERICAL:=5} & co"


@pytest.fixture
def draft():
    return new_assignment(tasks=[], published=False)


@pytest.fixture
def teacher(draft):
    return client_of(draft.classroom.teachers.get())


def add(teacher, draft, kind, form, **options):
    return teacher.post(reverse("task_add", args=[draft.pk]) + (f"?kind={kind}" if kind else ""), form, **options)


def upload(data=None):
    return SimpleUploadedFile("drawing.png", data or drawing())


def test_the_preview_shows_the_key_and_stores_nothing(teacher, draft):
    page = add(teacher, draft, "fit_table", GIVEN, headers={"HX-Request": "true"}).text
    assert re.findall(r'value="([0-9]+)"', page) == ["75", "25", "23", "18"]
    assert page.count("Worked solution") == 2
    assert not draft.tasks.exists()


def test_every_faulty_line_is_named_and_nothing_typed_or_uploaded_is_lost(teacher, draft):
    form = GIVEN | {"given-problems": "45 H7/f7\n\n45 H7\n45 H7/q7", "text": "Ložisko"}
    page = add(teacher, draft, "fit_table", form | {"picture": upload()}).text
    assert re.findall(r"Line (\d), “", page) == ["3", "4"]
    assert "Ložisko</textarea>" in page
    assert not Picture.objects.exists()
    kept = re.search(r'name="kept_picture" value="([^"]+)"', page)[1]
    assert add(teacher, draft, "fit_table", GIVEN | {"kept_picture": kept}).status_code == 302
    assert draft.tasks.get().picture.content_type == "image/png"


@pytest.mark.parametrize(
    ("kind", "form", "cause"),
    [
        ("fit_table", GIVEN | {"given-drawn": "3"}, "not so many problems"),
        ("fit_table", GIVEN | {"offered": "kind extreme"}, "at least one field"),
        ("inspection", GIVEN | {"given-problems": "9 h7: 9\n9 h7: 9; 8.9", "given-drawn": "1"}, "the same things"),
        ("chain", GIVEN | {"given-problems": CHAIN, "given-from_drawing": "on"}, "needs your text or a drawing"),
        (
            "fit_table",
            GIVEN | {"given-vary": "on", "given-min_size_mm": 32, "given-max_size_mm": 50},
            "No other numbers",
        ),
        ("number", {"points": 1, "text": "?", "question-answer": "5 kg", "question-unit": "N"}, "not a number"),
        ("choice", {"points": 1, "text": "?", "question-options": "a\nb", "question-right": 3}, "not so many options"),
        ("choice", {"points": 1, "text": "?", "question-options": "a\na", "question-right": 1}, "are the same"),
    ],
)
def test_a_task_that_cannot_work_is_refused(teacher, draft, kind, form, cause):
    assert cause in add(teacher, draft, kind, form).text
    assert not draft.tasks.exists()


def test_only_the_ticked_fields_are_asked(teacher, draft):
    add(teacher, draft, "fit_table", GIVEN | {"offered": "kind extreme", "ask-kind": "on"})
    assert first_work(draft).given_tasks()[0].task.key_answers() == {
        "fit1_kind": "clearance",
        "fit2_kind": "transition",
    }


def test_a_stale_form_changes_nothing_and_keeps_its_typing(teacher, draft):
    add(teacher, draft, "fit_table", GIVEN)
    address = reverse("task_edit", args=[draft.pk, draft.tasks.get().pk])
    old = {"revision": teacher.get(address).context["revision"]}
    teacher.post(address, GIVEN | old | {"text": "First tab"})
    refused = teacher.post(address, GIVEN | old | {"text": "Second tab"})
    assert (refused.status_code, draft.tasks.get().text) == (409, "First tab")
    assert "First tab" in refused.text
    assert "Second tab</textarea>" in refused.text


def test_a_handout_is_sorted_into_tasks(teacher, draft):
    lines = ["1. 36 F6", "2. 64 f7", "3. 45 H7/f7", "4. 10 vmin 12 vmax 63", f"5. {CHAIN}"]
    assert "Line 6" in add(teacher, draft, "", {"handout": "\n".join([*lines, "Good luck!"])}).text
    assert not draft.tasks.exists()
    add(teacher, draft, "", {"handout": "\n".join(lines), "vary": "on"})
    made = [(setup.kind, setup.points, setup.chosen_settings.vary) for setup in draft.tasks.all()]
    assert made == [("size_by_class", 8, True), ("fit_steps", 4, True), ("choose_fit", 4, True), ("chain", 4, True)]


@pytest.mark.parametrize(
    ("tool", "query", "last_keys"),
    [
        ("calculator", "q=45 H7/f7", ["75", "25"]),
        ("calculator", "q=10 %2B0.10/%2B0.02", ["80", "IT11"]),
        ("select", "", ["H8/f7"]),
        ("select", "size=10&kind=interference&pmin=4&pmax=37", ["H7/r7"]),
        ("compare", "", ["68", "18"]),
        ("recommended", "", []),
        ("letters", "", ["25"]),
        ("chain", "", ["7.272", "6.920", "0.352"]),
        ("chain", "find=unknown&size1=20±0.1&size2=23f9&direction2=-1&unknown_direction=1&min=0&max=0.5", ["0.248"]),
        ("service", "", ["transition fit", "28.7", "12.3"]),
        ("service", "q=45 H7/s7&topic=assembly&clearance=13", ["170"]),
        ("service", "topic=scatter", ["62.8"]),
        ("inspect", "", ["rework"]),
    ],
)
def test_every_result_can_be_set_as_a_task(teacher, draft, client, tool, query, last_keys):
    page = f"{reverse(tool)}?{query}"
    assert "Set this as a task" not in client.get(page).text
    link = re.search(r'href="([^"]+)">Set this as a task', teacher.get(page, headers={"HX-Request": "true"}).text)[1]
    added = teacher.post(link.replace("&amp;", "&"), {"into": f"draft{draft.pk}"}, follow=True)
    keys = list(sample_task(draft.tasks.get()).printed_key().values())
    assert keys[len(keys) - len(last_keys) :] == last_keys
    assert "Preview with the key</h3>" in added.text


def test_a_result_can_start_an_assignment_but_not_in_a_strangers_class(teacher, draft):
    address = reverse("set_as_task", args=["calculator"]) + "?q=45 H7/f7"
    theirs = new_assignment(published=False)
    for into in (f"class{theirs.classroom_id}", f"draft{theirs.pk}", f"class{draft.classroom_id}"):
        teacher.post(address, {"into": into, "kind": "draw_fit"})
    assert (theirs.classroom.assignments.count(), theirs.tasks.count()) == (1, 1)
    assert draft.classroom.assignments.last().tasks.get().kind == "draw_fit"


def test_a_picture_is_for_those_who_have_started_even_during_a_test(teacher, draft):
    add(teacher, draft, "fit_table", GIVEN | {"picture": upload()})
    work = first_work(draft)
    student, address = client_of(work.student), reverse("task_picture", args=[draft.pk, draft.tasks.get().pk])
    assert student.get(address).status_code == 404
    composing.change_policy(draft, {"mode": Mode.TEST})
    publish(draft)
    assert student.get(address).status_code == 404
    assert address in student.get(reverse("attempt", args=[start(work).pk])).text
    assert student.get(address).content.startswith(b"\x89PNG")


def test_a_picture_goes_with_the_last_task_that_shows_it(teacher, draft):
    add(teacher, draft, "fit_table", GIVEN | {"picture": upload()})
    copied = composing.copy(draft, draft.classroom)
    teacher.post(reverse("task_edit", args=[draft.pk, draft.tasks.get().pk]), GIVEN | {"picture": upload()})
    assert Picture.objects.count() == 2
    teacher.post(reverse("task_edit", args=[draft.pk, draft.tasks.get().pk]), GIVEN | {"remove_picture": "on"})
    assert list(Picture.objects.all()) == [copied.tasks.get().picture]
    draft.classroom.delete()
    assert not Picture.objects.exists()


def test_own_words_stay_text_on_screen_on_paper_and_in_moodle(teacher, draft):
    add(
        teacher,
        draft,
        "chain",
        GIVEN | {"given-problems": CHAIN.replace("B", "{<b>"), "text": HOSTILE, "picture": upload()},
    )
    add(teacher, draft, "choice", {"points": 1, "text": "?", "question-options": f"{HOSTILE}\nb", "question-right": 2})
    add(teacher, draft, "written", {"points": 1, "text": HOSTILE, "question-explanation": HOSTILE})
    publish(draft)
    work = first_work(draft)
    pages = [client_of(work.student).get(reverse("attempt", args=[start(work).pk])).text]
    pages += [
        teacher.get(reverse("paper_print", args=[draft.pk]), {"show": show}).text for show in ("sheets", "solutions")
    ]
    for page in pages:
        assert ("<script>alert" in page, "{<b>" in page, "&lt;script&gt;" in page) == (False, False, True)
        assert reverse("task_picture", args=[draft.pk, draft.tasks.first().pk]) in page
    quiz = fromstring(teacher.get(reverse("moodle", args=[draft.pk]), {"variants": 3}).content)
    chain, choice, essay = (each for each in quiz if each.get("type") != "category")
    assert [each.findtext("questiontext/text").count("{") for each in (chain, essay)] == [5, 0]
    assert "<script" not in choice.findtext("questiontext/text") + essay.findtext("graderinfo/text")
    assert b64decode(chain.findtext("questiontext/file")) == bytes(draft.tasks.first().picture.content)
    assert essay.get("type") == "essay"


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("62,8", "correct"),
        ("63.3 mpa", "correct"),
        ("63.31", "wrong"),
        ("62.8 mm", "unreadable"),
        ("MPa", "unreadable"),
    ],
)
def test_a_number_with_its_unit_and_tolerance(typed, verdict):
    task = first_work(new_assignment(tasks=[NUMBER])).given_tasks()[0].task
    assert mark(task, {"number": typed})["number"].verdict == verdict


def test_the_unanswered_sheet_holds_no_key_and_paper_lists_the_options():
    assignment = new_assignment(tasks=[NUMBER, CHOICE, WRITTEN])
    work = first_work(assignment)
    page = client_of(work.student).get(reverse("attempt", args=[start(work).pk])).text
    assert [key for key in ("62.8", "p = F/S", "harder to make", " checked") if key in page] == []
    paper = client_of(assignment.classroom.teachers.get()).get(reverse("paper_print", args=[assignment.pk])).text
    assert re.findall(r'paper-tick"></span>(\d)', paper)[:3] == ["6", "7", "8"]


def test_a_pool_keeps_its_solutions_until_everyone_is_done():
    pool = given("size_by_class", "10 H7", "20 H7", "40 H7", drawn=2)
    assignment = new_assignment(tasks=[("size_by_class", pool, 4)])
    first, second = assignment.classroom.register()
    assert not submit(assignment, first).shows_solution
    assert submit(assignment, second).shows_solution


def test_after_its_key_was_shown_a_given_problem_comes_varied_unless_words_hold_its_numbers():
    tasks = [("fit_table", given("fit_table", "45 H7/f7"), 3)] * 2
    assignment = new_assignment(new_class(1), [*tasks, NUMBER])
    assignment.tasks.filter(position=1).update(text="The pin has 45 mm.")
    teacher, work = assignment.classroom.teachers.get(), submit(assignment, *assignment.classroom.register()).work
    standing_to_show(work)
    warning = client_of(teacher).get(reverse("extension", args=[assignment.pk, work.student.pk])).text
    assert "their key was shown: 2, 3." in warning
    extend(work, teacher, extra_attempts=2)
    varied, kept, _number = (each.task.groups[0].title for each in start(work).given_tasks())
    assert (varied == "45 H7/f7", varied.endswith(" H7/f7"), kept) == (False, True, "45 H7/f7")
    assert not key_is_out(work_of(assignment, work.student.pk))


def test_a_new_task_is_never_stale(teacher, draft):
    form = {"points": "2", "text": "IT7 at 45 mm?", "question-answer": "25", "revision": "other"}
    assert add(teacher, draft, "number", form).status_code == 302
