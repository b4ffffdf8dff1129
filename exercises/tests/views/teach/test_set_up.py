"""The teacher's pages for assignments."""

import re
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from exercises.forms.assignments import MAX_FIT_LISTS, PolicyForm
from exercises.kinds.registry import KINDS
from exercises.models.assignments import Assignment, Mode
from exercises.models.attempts import Attempt
from exercises.services.attempting import start
from exercises.services.composing import MAX_TASKS
from exercises.services.ready_made import READY_MADE
from exercises.tests.coursework import (
    OWN_FITS,
    TWO_FITS,
    client_of,
    first_work,
    new_assignment,
    new_class,
    sign_in_page,
    submit,
)
from exercises.tests.people import make_class, make_teacher

pytestmark = pytest.mark.usefixtures("tables")


class Teacher:
    def __init__(self, assignment):
        self.assignment, self.user = assignment, assignment.classroom.teachers.get()
        self.client, self.address = client_of(self.user), f"/teach/assignments/{assignment.pk}/"

    def get(self, path=""):
        return self.client.get(self.address + path)

    def post(self, path, **data):
        return self.client.post(self.address + path, data)

    def set(self, **changes):
        """Send the policy form as it is shown, with changes. Gives its errors."""
        shown = {field.name: "" if field.value() is None else field.value() for field in PolicyForm(self.assignment)}
        reply = self.post("", **shown | changes)
        self.assignment.refresh_from_db()
        return reply.context["form"].errors if reply.status_code == 200 else {}


@pytest.fixture
def teacher():
    return Teacher(new_assignment(published=False))


def start_from(code, students=2):
    classroom = new_class(students)
    client_of(classroom.teachers.get()).post(f"/teach/classes/{classroom.pk}/assignments/", {"start_from": code})
    return Teacher(classroom.assignments.get())


@pytest.mark.parametrize("code", [code for code, ready in READY_MADE.items() if ready.tasks])
def test_a_ready_made_assignment_can_be_published_and_solved(code):
    teacher = start_from(code)
    assert not teacher.assignment.is_published
    assert teacher.set(publish="") == {}
    assert submit(teacher.assignment, teacher.assignment.classroom.register()[0]).score.percent == 100


def test_the_45_mm_set_is_the_handouts_and_says_that_all_get_the_same():
    teacher = start_from("set45", students=0)
    assert "Everyone gets the same answers" in teacher.get().text
    [(_task, sheet)] = teacher.get("preview/").context["sheets"]
    extremes = [field.text for section in sheet.sections for field in section.fields[1:]]
    assert " ".join(extremes) == "400 80 128 50 75 25 50 9 41 0 23 18 42 1 68 18"


def test_the_preview_is_the_variant_that_the_student_gets_whatever_happens_to_the_class():
    teacher = Teacher(new_assignment(new_class(3), [OWN_FITS], published=False))
    leaver, student = teacher.assignment.classroom.register()[:2]
    [(_task, previewed)] = teacher.get(f"preview/{student.pk}/").context["sheets"]
    leaver.delete()
    teacher.post("tasks/new/?kind=chain", points="2")
    teacher.post("publish/")
    given = client_of(student).post(f"/learn/assignments/{teacher.assignment.pk}/start/", follow=True).context["sheets"]
    assert [section.title for section in given[0][1].sections] == [section.title for section in previewed.sections]


def test_any_kind_can_be_added_moved_edited_and_removed(teacher):
    teacher.assignment.tasks.all().delete()  # all kinds together are as many tasks as an assignment can have
    for slug in KINDS:
        assert teacher.get(f"tasks/new/?kind={slug}").status_code == 200
        assert teacher.post(f"tasks/new/?kind={slug}", points="2,5").status_code == 302
    tasks = list(teacher.assignment.tasks.all())
    assert [(task.kind, task.points) for task in tasks] == [(slug, Decimal("2.5")) for slug in KINDS]
    teacher.assignment.tasks.exclude(kind__in=["fit_table", "chain"]).delete()
    first, second = teacher.assignment.tasks.all()
    teacher.post(f"tasks/{second.pk}/up/")
    assert list(teacher.assignment.tasks.all()[:2]) == [second, first]
    teacher.get("preview/")
    teacher.post(f"tasks/{second.pk}/remove/")
    teacher.post(f"tasks/{first.pk}/", points="3", sizes_mm="60", fits="H7/f7", count=1)
    assert first_work(teacher.assignment).given_tasks()[0].task.groups[0].title == "60 H7/f7"


@pytest.mark.parametrize("points", ["0", "100.01", "1.234", "NaN", "1e400", "", "ten"])
def test_points_that_are_refused(teacher, points):
    assert "points" in teacher.post("tasks/new/?kind=chain", points=points).context["form"].errors


def test_the_limit_on_tasks():
    teacher = Teacher(new_assignment(tasks=[TWO_FITS] * (MAX_TASKS - 1), published=False))
    assert teacher.post("tasks/new/?kind=chain", points="100").status_code == 302
    assert "at most 20 tasks" in teacher.post("tasks/new/?kind=chain", points="1").text


@pytest.mark.parametrize(("letters", "fits", "kept"), [(60, 60, 1), (61, 60, 0), (60, 61, 0)])
def test_a_list_of_fits_has_limits(teacher, letters, fits, kept):
    names = [f"H{grade}/{letter}{grade}" for grade in range(5, 13) for letter in "defghkmn"]
    teacher.client.post("/teach/fit-lists/", {"name": "x" * letters, "fits": " ".join(names[:fits])})
    assert teacher.user.fit_lists.count() == kept


def test_a_teacher_keeps_a_list_of_fits_and_sets_a_task_from_it(teacher):
    teacher.client.post("/teach/fit-lists/", {"name": "Ours", "fits": "H7 with f7 k6\r\nH8/h7"})
    ours, task = teacher.user.fit_lists.get(), teacher.assignment.tasks.get()
    teacher.post(f"tasks/{task.pk}/", points="3", fit_list=ours.pk)
    assert client_of(make_teacher()).post(f"/teach/fit-lists/{ours.pk}/", {"delete": ""}).status_code == 404
    teacher.client.post(f"/teach/fit-lists/{ours.pk}/", {"delete": ""})
    assert teacher.assignment.tasks.get().chosen_settings.fits == ("H7/f7", "H7/k6", "H8/h7")
    for _ in range(MAX_FIT_LISTS + 1):
        page = teacher.client.post("/teach/fit-lists/", {"name": "More", "fits": "H7/f7"})
    assert (teacher.user.fit_lists.count(), "at most 30 lists" in page.text) == (MAX_FIT_LISTS, True)


def test_a_mode_brings_its_preset_but_keeps_what_was_typed_with_it():
    teacher = start_from("set45")
    assignment = teacher.assignment
    assert (assignment.max_attempts, assignment.time_limit_minutes, assignment.show_score) == (3, None, "hand_in")
    teacher.set(mode=Mode.TEST, time_limit_minutes=25)
    assert (assignment.max_attempts, assignment.time_limit_minutes, assignment.show_score) == (1, 25, "released")
    assert "Nothing can close other sites" in teacher.get().text


@pytest.mark.parametrize(
    ("zone", "day", "utc_hour"), [("Europe/Prague", 27, 17), ("Europe/Prague", 28, 16), ("UTC", 28, 18)]
)
def test_times_are_typed_on_the_classs_clock_and_stored_in_utc(zone, day, utc_hour):
    teacher = Teacher(new_assignment(new_class(0, time_zone=zone)))
    teacher.set(due_at=f"2027-03-{day}T18:00")
    assert teacher.assignment.due_at == datetime(2027, 3, day, utc_hour, tzinfo=UTC)
    assert f'value="2027-03-{day}T18:00"' in teacher.get().text


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"due_at": "2027-03-28T02:30"}, "due_at"),
        ({"due_at": "2027-10-31T02:30"}, "due_at"),
        ({"due_at": "2101-01-01T00:00"}, "due_at"),
        ({"opens_at": "0001-01-01T00:00"}, "opens_at"),
        ({"opens_at": "2027-01-02T08:00", "due_at": "2027-01-01T08:00"}, "due_at"),
        ({"late_until": "2027-01-01T08:00"}, "late_until"),
        ({"late_penalty_percent": 10}, "late_until"),
        ({"late_penalty_percent": 101}, "late_penalty_percent"),
        ({"follow_through_percent": 101}, "follow_through_percent"),
        ({"show_solution": "closed"}, "show_solution"),
        ({"max_attempts": 21}, "max_attempts"),
        ({"time_limit_minutes": 601}, "time_limit_minutes"),
        ({"title": "x" * 121}, "title"),
        ({"instructions": "x" * 2001}, "instructions"),
    ],
)
def test_a_policy_that_cannot_hold_is_refused_at_its_field(teacher, changes, field):
    assert list(teacher.set(publish="", **changes)) == [field]
    assert not teacher.assignment.is_published


def test_nothing_is_published_without_a_task_or_after_its_deadline(teacher):
    empty = start_from("empty")
    empty.set(publish="")
    teacher.set(publish="", due_at="2020-01-01T08:00")
    assert not Assignment.objects.published().exists()


def test_a_changed_limit_and_an_extension_reach_a_running_attempt():
    teacher = Teacher(new_assignment())
    attempt = start(first_work(teacher.assignment))
    assert list(teacher.set(mode=Mode.PAPER)) == ["mode"]
    teacher.set(time_limit_minutes=20)
    path = f"extension/{attempt.student_id}/"
    teacher.post(path, extra_minutes=5)
    assert (Attempt.objects.get().ends_at - attempt.started_at).total_seconds() == 25 * 60
    refused = teacher.post(path, due_at="2027-01-01T08:00", extra_minutes=601, extra_attempts=21)
    assert len(refused.context["form"].errors) == 3


def test_saving_after_ending_it_now_keeps_the_very_moment():
    ends = {"due_at": datetime(2099, 1, 1, tzinfo=UTC), "late_until": datetime(2099, 1, 2, tzinfo=UTC)}
    teacher = Teacher(new_assignment(late_penalty_percent=20, **ends))
    teacher.post("end/")
    teacher.assignment.refresh_from_db()
    ended_at = teacher.assignment.due_at
    assert teacher.set(due_at=f"{ended_at.astimezone(teacher.assignment.zone):%Y-%m-%dT%H:%M}") == {}
    assert teacher.assignment.due_at == ended_at < ends["due_at"]


def test_the_set_with_own_diameters_has_twenty_different_keys():
    assert start_from("like45", students=0).assignment.tasks.get().variety == 20


def test_choosing_a_test_shows_its_preset_which_can_then_be_changed(open_page, live_server, assert_usable):
    teacher = start_from("set45")
    page = sign_in_page(open_page("en"), teacher.user, live_server)
    page.goto(teacher.address)
    page.check("[name=mode][value=test]")
    assert page.input_value("[name=time_limit_minutes]") == "40"
    assert_usable(page)
    page.fill("[name=time_limit_minutes]", "")
    with page.expect_navigation():
        page.click("[name=publish]")
    published = Assignment.objects.published().get()
    assert (published.mode, published.max_attempts, published.time_limit_minutes) == (Mode.TEST, 1, None)


def test_a_copy_is_a_draft_with_the_same_tasks_and_rules_and_no_dates():
    teacher = Teacher(new_assignment(max_attempts=4, due_at=datetime(2027, 1, 1, tzinfo=UTC), released=True))
    other = make_class(teacher.user)
    for outside in (make_class().pk, "x", "9" * 30):
        assert teacher.post("copy/", classroom=outside).status_code == 404
    teacher.post("copy/", classroom=other.pk)
    made = other.assignments.get()
    assert (made.max_attempts, made.due_at, made.released, made.is_published) == (4, None, False, False)
    assert made.tasks.get().chosen_settings == TWO_FITS[1]
    assert made.seed != teacher.assignment.seed


def test_deleting_asks_first_and_takes_the_work_along():
    teacher = Teacher(new_assignment())
    submit(teacher.assignment, teacher.assignment.classroom.register()[0])
    listing = teacher.client.get(f"/teach/classes/{teacher.assignment.classroom_id}/assignments/")
    assert "Handed in: 1 / 2" in listing.text
    assert "Students who have worked on it: 1" in teacher.get("delete/").text
    teacher.post("delete/")
    assert not Attempt.objects.exists()


def test_other_teachers_and_students_get_404(teacher):
    task, student = teacher.assignment.tasks.get(), teacher.assignment.classroom.register()[0]
    paths = ["", "publish/", "release/", "end/", "copy/", "delete/", "preview/", "tasks/new/", f"tasks/{task.pk}/"]
    paths += [f"tasks/{task.pk}/up/", f"tasks/{task.pk}/remove/", f"preview/{student.pk}/", f"extension/{student.pk}/"]
    for teacher.client in (client_of(make_teacher()), client_of(student)):
        assert {teacher.post(path).status_code for path in paths} == {404}


def test_releasing_results_warns_while_anyone_can_still_hand_in():
    teacher = Teacher(new_assignment(show_score="released", show_solution="released"))
    first, second = teacher.assignment.classroom.register()
    submit(teacher.assignment, first)
    assert "Some students can still hand in" in teacher.get("release/").text
    submit(teacher.assignment, second)
    assert "Some students can still hand in" not in teacher.get("release/").text
    assert "Students do not see their scores yet" in teacher.get("results/").text
    teacher.post("release/")
    assert "Students do not see their scores yet" not in teacher.get("results/").text


def revision_in(page):
    return re.search(r'name="revision" value="(\w+)"', page.text)[1]


@pytest.mark.parametrize("late", [{}, {"late_until": "2099-01-01T08:00"}])
def test_a_due_time_in_the_past_is_asked_about_first(late):
    teacher = Teacher(new_assignment())
    assert list(teacher.set(due_at="2020-01-01T08:00", **late)) == ["due_at"]
    assert teacher.assignment.due_at is None
    assert not teacher.set(due_at="2020-01-01T08:00", end_now="on", **late)
    assert teacher.assignment.due_at.year == 2020
    assert not teacher.set(title="Asked only once")


def test_taking_away_the_time_for_late_work_is_asked_about_too():
    now = timezone.now()
    teacher = Teacher(new_assignment(due_at=now - timedelta(1), late_until=now + timedelta(1)))
    assert list(teacher.set(late_until="")) == ["due_at"]


def test_an_old_copy_of_the_form_does_not_reopen_an_ended_test():
    teacher = Teacher(new_assignment(mode=Mode.TEST))
    old = {field.name: field.value() or "" for field in PolicyForm(teacher.assignment)}
    old |= {"late_penalty_percent": 0, "revision": revision_in(teacher.get()), "title": "<b>Mine</b>"}
    teacher.post("end/")
    teacher.post("release/")
    reply = teacher.post("", **old)
    teacher.assignment.refresh_from_db()
    assert (reply.status_code, teacher.assignment.deadline_has_passed, teacher.assignment.title) == (409, True, "Fits")
    differences = {label: (stored != "–", sent) for label, stored, sent in reply.context["stale"]}
    assert differences == {"Title": (True, "<b>Mine</b>"), "Due": (True, "–")}
    assert "<b>Mine" not in reply.text
    assert not teacher.set(title="Mine", revision=revision_in(reply))


def test_a_form_sent_twice_is_not_stale():
    teacher = Teacher(new_assignment())
    sent = {
        "title": "Twice",
        "due_at": "2099-01-01T08:00",
        "instructions": "a\r\nb",
        "revision": revision_in(teacher.get()),
    }
    assert [teacher.set(**sent), teacher.set(**sent)] == [{}, {}]


def test_stale_forms_of_an_extension_and_of_a_class_change_nothing():
    teacher = Teacher(new_assignment())
    work, classroom = first_work(teacher.assignment), teacher.assignment.classroom
    path = f"extension/{work.student.pk}/"
    revision = revision_in(teacher.get(path))
    assert [teacher.post(path, extra_attempts=count, revision=revision).status_code for count in (1, 2)] == [302, 409]
    assert first_work(teacher.assignment).max_attempts == 2

    address = f"/teach/classes/{classroom.pk}/settings/"
    form = {"time_zone": "UTC", "bound_1": 90, "bound_2": 75, "bound_3": 60, "bound_4": 45, "save": ""}
    form["revision"] = revision_in(teacher.client.get(address))
    assert [teacher.client.post(address, form | {"name": name}).status_code for name in ("3.A", "4.A")] == [302, 409]
    classroom.refresh_from_db()
    assert classroom.name == "3.A"


def test_the_rule_is_chosen_in_a_draft_and_afterwards_only_by_marking_again():
    teacher = Teacher(new_assignment(published=False))
    assert teacher.assignment.marking_rule == "believable"
    assert list(teacher.set(marking_rule="release_1")) == ["marking_rule"]
    teacher.set(marking_rule="lenient", publish="")
    teacher.set(marking_rule="believable")
    assert (teacher.assignment.is_published, teacher.assignment.marking_rule) == (True, "lenient")


def test_the_set_with_a_diameter_each_comes_first_and_a_shared_variant_is_explained():
    assert next(iter(READY_MADE)) == "like45"
    assert "held back until all who have it are done" in start_from("set45").get().text


def test_a_line_break_counts_once_towards_a_limit():
    teacher = Teacher(new_assignment())
    assert not teacher.set(instructions="a\r\n" * 999 + "ab")
    assert list(teacher.set(instructions="a\r\n" * 999 + "abc")) == ["instructions"]
    fits = "H7/f7".ljust(300, "\n").replace("\n", "\r\n") + "H7/g6".rjust(300)
    assert teacher.client.post("/teach/fit-lists/", {"name": "Ours", "fits": fits}).status_code == 302
