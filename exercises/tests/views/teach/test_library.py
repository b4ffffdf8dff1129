from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import translation

from exercises.exchange.pictures import read_picture
from exercises.models.assignments import Assignment
from exercises.models.library import LibraryItem
from exercises.services.course import course
from exercises.services.dealing import sample_task
from exercises.tests.coursework import client_of, new_assignment, new_class, submit
from exercises.tests.own_tasks import drawing
from exercises.tests.people import make_class, make_teacher

pytestmark = pytest.mark.usefixtures("tables")


@pytest.fixture
def assignment():
    assignment = new_assignment(title="Ložiska", max_attempts=2)
    picture = read_picture(drawing())
    picture.save()
    assignment.tasks.update(text="Čerpadlo", picture=picture)
    return assignment


@pytest.fixture
def teacher(assignment):
    return client_of(assignment.classroom.teachers.get())


@pytest.fixture
def item(assignment, teacher):
    teacher.post(reverse("assignment_keep", args=[assignment.pk]))
    return LibraryItem.objects.get()


def found(client, search):
    context = client.get(reverse("library"), {"q": search}).context
    return [entry.plan.title for name in ("own", "shared", "course") for entry in context[name]]


def test_keeping_again_replaces_and_the_item_outlives_its_class(assignment, teacher, item):
    assignment.tasks.update(points=9)
    teacher.post(reverse("assignment_keep", args=[assignment.pk]))
    assignment.classroom.delete()
    assert LibraryItem.objects.get().tasks.get().points == 9
    assert "data:image/png;base64," in teacher.get(reverse("library_entry", args=[item.pk])).text


def test_search_ignores_accents_and_looks_into_the_tasks(teacher, item):
    assert found(teacher, "LOZISKA cerpadlo") == ["Ložiska"]
    assert found(teacher, "23 f9") == ["Homework 5: Dimension chains", "Test 5: Dimension chains"]


def test_a_colleague_can_copy_only_what_is_shared_and_can_never_change_it(teacher, item):
    theirs = make_class(make_teacher())
    colleague, address = client_of(theirs.teachers.get()), reverse("library_entry", args=[item.pk])
    assert (found(colleague, "loziska"), colleague.get(address).status_code) == ([], 404)
    teacher.post(reverse("library_share", args=[item.pk]))
    colleague.post(address, {f"class{theirs.pk}": "on"})
    assert (found(colleague, "loziska"), theirs.assignments.get().tasks.get().text) == (["Ložiska"], "Čerpadlo")
    for name in ("library_share", "library_remove"):
        assert colleague.post(reverse(name, args=[item.pk])).status_code == 404
    teacher.post(reverse("library_share", args=[item.pk]), {"take_back": ""})
    assert colleague.get(reverse("library_file", args=[item.pk])).status_code == 404


def test_copying_to_several_classes_with_their_own_dates(teacher, item):
    prague, london = make_class(item.owner, "3.A"), make_class(item.owner, "3.B", time_zone="Europe/London")
    form = {f"class{each.pk}": "on" for each in (prague, london)} | {"publish": ""}
    form |= {f"due{prague.pk}": "2099-01-10T08:00", f"due{london.pk}": "2001-01-11T08:00"}
    address = reverse("library_entry", args=[item.pk])
    assert "already passed" in teacher.post(address, form).text
    assert Assignment.objects.count() == 1
    teacher.post(address, form | {f"due{london.pk}": "2099-01-11T08:00"})
    copies = [each.assignments.published().get() for each in (prague, london)]
    assert [each.due_at for each in copies] == [
        datetime(2099, 1, 10, 7, tzinfo=UTC),
        datetime(2099, 1, 11, 8, tzinfo=UTC),
    ]
    assert (copies[0].max_attempts, copies[0].seed == copies[1].seed) == (2, False)


def test_a_file_takes_the_picture_to_another_school_and_no_student(assignment, teacher):
    student = assignment.classroom.register()[0]
    submit(assignment, student)
    file = teacher.get(reverse("assignment_file", args=[assignment.pk]))
    assert [word for word in (student.family_name, assignment.seed, '"2.A"') if word in file.text] == []
    other = client_of(make_teacher())
    assert "damaged" in other.post(reverse("library"), {"file": SimpleUploadedFile("a.json", file.content[:-9])}).text
    other.post(reverse("library"), {"file": SimpleUploadedFile("a.json", file.content)})
    opened = LibraryItem.objects.get().tasks.get()
    assert (opened.text, opened.picture.content_type, opened.settings) == (
        "Čerpadlo",
        "image/png",
        assignment.tasks.get().settings,
    )


@pytest.mark.parametrize("language", ["cs", "en"])
def test_each_assignment_of_the_course_can_be_published_and_solved(language):
    classroom = new_class(1)
    teacher = client_of(classroom.teachers.get())
    for name in course():
        address, headers = reverse("library_entry", args=[name]), {"Accept-Language": language}
        assert teacher.get(address, headers=headers).status_code == 200
        teacher.post(address, {f"class{classroom.pk}": "on", "publish": ""}, headers=headers)
        assert submit(classroom.assignments.last(), classroom.register()[0]).score.percent == 100
    assert [each.mode for each in classroom.assignments.all()] == ["homework", "test"] * 5
    assert (
        classroom.assignments.last().title
        == {"cs": "Test 5: Rozměrové obvody", "en": "Test 5: Dimension chains"}[language]
    )


SYLLABUS = """
clearance; 400; 80 | clearance; 128; 50 | clearance; 75; 25 | clearance; 50; 9 | clearance; 41; 0 | transition; 23; 18
interference; 42; 1 | interference; 68; 18 | +41; +25; 36.041; 36.025; 16 | −30; −60; 63.970; 63.940; 30
+71; +36; 90.071; 90.036 | −36; −71; 89.964; 89.929 | −22; −74; 27.978; 27.926 | 80; IT11 | 800; IT13
interference; 103; 50 | clearance; 300; 50 | transition; 150; 300 | clearance; 200; 50 | H8/f8 | H7/r7 | H8/m8 | H8/f7
3.328; 3.080; +0.328; +0.080 | 30.100; 29.900 | 29.900; 30.100 | 62.8 | +12.5; −12.5
"""


@pytest.mark.parametrize("language", ["cs", "en"])
def test_the_course_sets_every_worked_problem_of_the_syllabus(language):
    with translation.override(language):
        setups = [setup for plan in course().values() for setup in plan.tasks if setup.chosen_settings.is_fixed]
    keys = []
    for task in map(sample_task, setups):
        keys += ["; ".join(task.key_answers()[part.id] for part in group.shown_parts()) for group in task.groups]
    worked = [key.strip() for line in SYLLABUS.strip().splitlines() for key in line.split("|")]
    assert [key for key in worked if not any(key in found for found in keys)] == []


@pytest.mark.parametrize("due", ["", "2099-01-10T08:00"])
def test_sending_the_form_again_after_back_does_not_publish_a_twin(teacher, item, due):
    classroom, address = make_class(item.owner, "3.A"), reverse("library_entry", args=[item.pk])
    form = {f"class{classroom.pk}": "on", f"due{classroom.pk}": due}
    teacher.post(address, form | {"publish": ""})
    assert "already published" in teacher.post(address, form | {"publish": ""}).text
    assert classroom.assignments.count() == 1
    teacher.post(address, form)
    assert (classroom.assignments.count(), classroom.assignments.published().count()) == (2, 1)


def test_a_due_time_is_advised_where_solutions_wait_for_the_class_until_one_is_set(assignment, teacher):
    advice, room = "so set a due time", assignment.classroom_id
    assert advice not in teacher.get("/teach/library/chains-test/").text
    assert advice in teacher.get("/teach/library/chains-homework/").text
    for due, is_advised in (("", True), ("2099-01-10T08:00", False)):
        page = teacher.post("/teach/library/chains-homework/", {f"class{room}": "on", f"due{room}": due}, follow=True)
        assert (advice in page.text) is is_advised
