from datetime import UTC, datetime, timedelta
from unittest.mock import patch

import pytest
from django.db import OperationalError
from django.test import Client
from django.utils import timezone

from exercises.kinds.registry import KINDS
from exercises.models.assignments import Mode, Shown
from exercises.models.corrections import Comment, Override, VoidedPart
from exercises.services.attempting import start
from exercises.services.standing import standing_of
from exercises.tests.coursework import client_of, first_work, key_answers, new_assignment, new_class, save, submit
from exercises.tests.people import PASSWORD

pytestmark = pytest.mark.usefixtures("tables")
HIDDEN = dict.fromkeys(("show_score", "show_feedback", "show_solution"), Shown.RELEASED)


def result_page(work, query=""):
    return client_of(work.student).get(f"/learn/assignments/{work.assignment_id}/{query}")


def test_my_work_sorts_what_is_due_coming_and_done_and_hides_drafts():
    classroom, now, day = new_class(1), timezone.now(), timedelta(days=1)
    for title, policy in {
        "later": {"due_at": now + 2 * day},
        "sooner": {"due_at": now + day},
        "not yet": {"opens_at": now + day},
        "paper": {"mode": Mode.PAPER},
        "missed": {"due_at": now - day},
        "draft": {"published": False},
    }.items():
        new_assignment(classroom, title=title, **policy)
    student = submit(new_assignment(classroom, title="done"), classroom.register()[0]).student
    page = client_of(student).get("/learn/")
    titles = [[each.assignment.title for each in page.context[group]] for group in ("due", "coming", "done")]
    assert titles == [["sooner", "later"], ["not yet", "paper"], ["done", "missed"]]
    assert (
        client_of(student).get(f"/learn/assignments/{classroom.assignments.get(title='draft').pk}/").status_code == 404
    )


@pytest.mark.parametrize(
    ("zone", "due_at", "shown"),
    [
        ("Europe/Prague", datetime(2027, 3, 27, 17, tzinfo=UTC), "Sat 27 Mar 2027, 18:00"),
        ("Europe/Prague", datetime(2027, 3, 28, 17, tzinfo=UTC), "Sun 28 Mar 2027, 19:00"),
        ("Europe/London", datetime(2027, 3, 28, 17, tzinfo=UTC), "Sun 28 Mar 2027, 18:00"),
    ],
)
def test_times_are_shown_on_the_classs_clock(zone, due_at, shown):
    assert shown in result_page(first_work(new_assignment(new_class(time_zone=zone), due_at=due_at))).text


def test_before_the_release_no_page_holds_a_key_a_mark_or_the_seed():
    work = first_work(new_assignment(new_class(1), **HIDDEN))
    client, attempt = client_of(work.student), start(work)
    pages = [client.get(f"/learn/attempts/{attempt.pk}/{path}").text for path in ("", "state/?problems")]
    submit(work.assignment, work.student, {work.assignment.tasks.get().prefix + "fit1_extreme_1": "13"})
    Comment.objects.create(work=work, text="Look at f7")
    pages += [
        result_page(work).text,
        client.get("/learn/").text,
        client.get(f"/learn/attempts/{attempt.pk}/state/").text,
    ]
    telling = ("= 75", "44.975", "data-zone", "verdict wrong", "0 / 6", "Look at f7")
    assert [text for text in (*telling, work.assignment.seed) for page in pages if text in page] == []

    client_of(work.assignment.classroom.teachers.get()).post(f"/teach/assignments/{work.assignment_id}/release/")
    assert [text for text in telling if text not in result_page(work).text] == []


def test_no_task_is_seen_before_the_start():
    assert "H7/f7" not in result_page(first_work(new_assignment(time_limit_minutes=5, released=True))).text


def test_the_result_names_the_mistake_links_to_practice_and_explains_the_teachers_changes():
    work = first_work(new_assignment(new_class(1), max_attempts=2))
    submit(work.assignment, work.student, fit1_extreme_1="25", fit1_extreme_2="75")
    task = work.assignment.tasks.get()
    VoidedPart.objects.create(task=task, part_id="fit2_kind")
    Override.objects.create(work=work, task=task, part_id="fit1_extreme_1", new="0.5")
    page = result_page(work, "?attempt=nonsense").text
    for text in ("Upper and lower swapped", "/practice/fit_table/?focus=swapped_limits", "does not count", "50\xa0%"):
        assert text in page
    assert "Worked solution" not in page
    client_of(work.student).post(f"/learn/assignments/{work.assignment_id}/finish/")
    assert "Worked solution" in result_page(work).text


def test_a_second_attempt_shows_the_first_ones_marks_only_where_feedback_is_shown():
    for policy, expected in [({}, True), (HIDDEN, False)]:
        work = first_work(new_assignment(max_attempts=2, **policy))
        submit(work.assignment, work.student, fit1_extreme_1="13")
        page = client_of(work.student).post(f"/learn/assignments/{work.assignment_id}/start/", follow=True)
        assert 'value="13"' in page.text
        assert ("verdict wrong" in page.text) is expected


class Form:
    """The sheet in a browser without its script."""

    def __init__(self, work):
        self.attempt, self.client = start(work), client_of(work.student)
        self.address = f"/learn/attempts/{self.attempt.pk}/"
        self.token = self.client.get(self.address).context["token"]
        self.names = list(key_answers(work))

    def post(self, base, first="", second="", **more):
        answers = dict.fromkeys(self.names, "") | {self.names[1]: first, self.names[2]: second}
        return self.client.post(self.address, {"token": self.token, "base": base, **answers, **more})

    def stored(self):
        self.attempt.refresh_from_db()
        return [self.attempt.answers.get(name, "") for name in self.names[1:3]]


@pytest.fixture
def form():
    return Form(first_work(new_assignment()))


def test_the_plain_form_saves_once_clears_a_field_and_a_blank_one_erases_nothing(form):
    assert [form.post(0, "75", "25").status_code for _ in range(2)] == [302, 302]
    form.post(1)
    assert form.stored() == ["75", "25"]
    form.post(1, "75")
    assert form.stored() == ["75", ""]


def test_an_older_plain_form_overwrites_nothing_and_loses_nothing(form):
    form.post(0, "75")
    page = form.post(0, "11", "25", hand_in="anyway")
    assert (form.stored(), form.attempt.is_open) == (["75", ""], True)
    assert "Here you had: 11" in page.text
    assert 'value="25"' in page.text


def test_the_plain_form_keeps_the_typing_when_it_cannot_be_stored(form):
    with patch("django.db.models.QuerySet.update", side_effect=OperationalError("database or disk is full")):
        page = form.post(0, "75", hand_in="anyway")
    assert (page.status_code, 'value="75"' in page.text) == (503, True)
    assert "at most 40 characters" in form.post(0, "1" * 41).text


def test_the_plain_form_survives_an_expired_session(form):
    form.client = Client()
    sign_in_page = form.post(0, "75").url
    assert form.stored() == ["", ""]
    form.client.post(sign_in_page, {"username": form.attempt.student.username, "password": PASSWORD})
    form.client.get(form.address)
    assert form.stored() == ["75", ""]


def test_the_plain_form_needs_its_own_token(form):
    form.token = Form(first_work(new_assignment())).token
    assert form.post(0, "75").status_code == 403
    assert form.stored() == ["", ""]


def test_every_kind_can_be_answered_and_its_result_shown():
    work = first_work(new_assignment(new_class(1), [(slug, kind.defaults, 1) for slug, kind in KINDS.items()]))
    form, answers = Form(work), key_answers(work)
    sheet = form.client.get(form.address).text
    assert [name for name in answers if f'name="{name}"' not in sheet] == []
    page = form.client.post(
        form.address, {"token": form.token, "base": 0, "hand_in": "complete", **answers}, follow=True
    )
    assert (page.context["score"].percent, page.context["grade"]) == (100, 1)


def test_opening_the_sheet_after_its_time_leads_to_the_marked_result():
    work = first_work(new_assignment(time_limit_minutes=5))
    attempt = save(work, key_answers(work))
    work.attempts.update(ends_at=timezone.now())
    assert "Time ran out" in client_of(work.student).get(f"/learn/attempts/{attempt.pk}/", follow=True).text
    assert standing_of(work).score.percent == 100
