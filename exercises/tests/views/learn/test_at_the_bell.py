"""What makes Start quick must never show a student anything of another's, or of a moment ago."""

from datetime import timedelta

import pytest
from django.contrib.sessions.backends.db import SessionStore as PlainSessionStore
from django.contrib.sessions.models import Session
from django.core.handlers.wsgi import WSGIHandler
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone, translation
from playwright.sync_api import expect

from config.sessions import SessionStore
from exercises.kinds.registry import task_of
from exercises.models.assignments import Assignment, Mode
from exercises.models.attempts import Attempt
from exercises.services.attempting import start
from exercises.services.deadlines import extend
from exercises.services.dealing import work_of
from exercises.tests.coursework import (
    TWO_FITS,
    client_of,
    first_work,
    key_answers,
    new_assignment,
    save,
    sign_in_page,
)
from exercises.tests.every_kind import for_every_kind
from exercises.views.sheet import Field, Section, build_sheet
from exercises.views.teach.grading.polling import WAITED_SECONDS
from fits.iso286.refusal import Refusal

pytestmark = pytest.mark.usefixtures("tables")


def sheet_of(work, language="en"):
    return client_of(work.student).get(reverse("attempt", args=[start(work).pk]), headers={"Accept-Language": language})


def test_classmates_with_one_variant_each_get_their_own_answers_name_and_language():
    assignment = new_assignment()
    first, second = (work_of(assignment, student.pk) for student in assignment.classroom.register())
    assert "First extreme" in sheet_of(first).text
    save(first, key_answers(first, fit1_extreme_1="4711"))
    assert 'value="4711"' in sheet_of(first).text
    page = sheet_of(second, "cs").text + sheet_of(second).text
    assert [text for text in ("4711", " checked", first.student.full_name) if text in page] == []
    assert page.count("First extreme") == 2
    assert page.count(f'data-attempt="{start(second).pk}"') == 2


@for_every_kind()
def test_a_kept_blank_question_is_what_would_be_rendered_afresh(tables, kind, chosen, monkeypatch):
    tasks = [task_of(tables, kind.variant(tables, seed, chosen)) for seed in range(3)]

    def pages():
        with translation.override("cs"):
            sheets = [build_sheet(task, {}, locked=locked) for task in tasks for locked in (False, True)]
            return [render_to_string("exercises/sheet.html", {"sheet": sheet}) for sheet in sheets]

    kept = pages()
    monkeypatch.setattr(Section, "blank_fields", None)
    monkeypatch.setattr(Field, "wording", None)
    assert kept == pages()


def test_a_first_start_goes_by_what_holds_now_and_not_by_what_was_read_before():
    assignment = new_assignment(mode=Mode.TEST, time_limit_minutes=10)
    first, second = (work_of(assignment, student.pk) for student in assignment.classroom.register())
    extend(work_of(assignment, first.student.pk), assignment.classroom.teachers.get(), extra_minutes=5)
    attempt = start(first)
    assert attempt.ends_at - attempt.started_at == timedelta(minutes=15)
    Assignment.objects.update(due_at=timezone.now())
    with pytest.raises(Refusal):
        start(second)


def test_a_student_who_lacks_a_variant_is_dealt_it_on_start():
    work = first_work(new_assignment(tasks=[TWO_FITS] * 2))
    work.variants.last().delete()
    page = client_of(work.student).post(reverse("learn_start", args=[work.assignment_id]), follow=True)
    assert page.text.count('<section class="task">') == 2


@pytest.mark.parametrize("number", [2**31, 2**63 - 1, 2**63, 10**30])
def test_no_number_in_the_address_is_too_large_to_be_not_found(number):
    client = client_of(first_work(new_assignment()).student)
    assert client.get(reverse("attempt", args=[number])).status_code == 404
    assert client.post(reverse("learn_start", args=[number])).status_code == 404
    assert not Attempt.objects.exists()


def test_a_session_from_before_an_upgrade_holds_until_it_expires():
    earlier = PlainSessionStore()
    earlier["who"] = "Jan"
    earlier.save()
    assert SessionStore(earlier.session_key)["who"] == "Jan"
    Session.objects.update(expire_date=timezone.now())
    expired = SessionStore(earlier.session_key)
    assert (expired.get("who"), expired.session_key) == (None, None)


@pytest.mark.parametrize("name", ["room", "results"])
def test_only_a_poll_gives_way_and_only_to_a_queue(name):
    assignment = new_assignment(mode=Mode.TEST)
    teacher, address = client_of(assignment.classroom.teachers.get()), reverse(name, args=[assignment.pk])

    def status(waited_seconds, **headers):
        return teacher.get(address + "?activity=old", headers=headers, **{WAITED_SECONDS: waited_seconds}).status_code

    assert [status(0.001, hx_request="true"), status(1, hx_request="true"), status(1)] == [200, 204, 200]


@pytest.fixture
def site_requests(live_server, monkeypatch):
    """The paths that reach the server. Static files go through the site's own middleware, as in use."""
    paths, site = [], WSGIHandler()

    def noting(environ, start_response):
        paths.append(environ["PATH_INFO"])
        return site(environ, start_response)

    monkeypatch.setattr(live_server.thread.httpd, "application", noting)
    return paths


def test_after_the_assignments_page_a_phone_needs_only_start_and_the_sheet(site_requests, open_page, live_server):
    work = first_work(new_assignment(mode=Mode.TEST))
    page = sign_in_page(open_page("en"), work.student, live_server)
    page.goto(reverse("learn_assignment", args=[work.assignment_id]), wait_until="networkidle")
    site_requests.clear()
    page.get_by_role("button", name="Start").click()
    page.locator("#open-tables").click()
    expect(page.locator("#tables-panel td").first).to_be_visible()
    attempt = Attempt.objects.get()
    assert site_requests == [reverse("learn_start", args=[work.assignment_id]), reverse("attempt", args=[attempt.pk])]
