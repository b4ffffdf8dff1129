"""What a teacher projects fits 1280 × 720, and a draft's settings survive leaving its page."""

from datetime import timedelta
from random import Random

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect

from exercises.demo.simulation import simulated_answers
from exercises.kinds.registry import KINDS
from exercises.marking.inviting import invites
from exercises.marking.mistakes import Mistake
from exercises.services.dealing import work_of
from exercises.tests.coursework import new_assignment, new_class, save, sign_in_page, submit

PROJECTOR = {"width": 1280, "height": 720}
LOWEST_EDGE = "elements => Math.max(...elements.map(each => each.getBoundingClientRect().bottom))"


@pytest.fixture
def teach(open_page, live_server, tables):
    def teach(classroom, name, *args, language="cs"):
        page = sign_in_page(open_page(language, PROJECTOR), classroom.teachers.get(), live_server)
        page.goto(reverse(name, args=args))
        return page

    return teach


def test_thirty_students_and_the_page_for_joining_fit_one_screen(teach, assert_usable):
    classroom = new_class(30)
    test = new_assignment(classroom, mode="test", time_limit_minutes=30, due_at=timezone.now() + timedelta(hours=1))
    for student in classroom.register()[::3]:
        submit(test, student)
    for student in classroom.register()[1::3]:
        save(work_of(test, student.pk), {})
    page = teach(classroom, "room", test.pk)
    expect(page.locator(".seat")).to_have_count(30)
    assert page.eval_on_selector_all(".seat", LOWEST_EDGE) <= 720
    assert_usable(page)
    page.goto(reverse("class_code", args=[classroom.pk]))
    assert page.eval_on_selector_all("main :is(.join-board, .button, button)", LOWEST_EDGE) <= 720


@pytest.mark.parametrize("slug", ["fit_table", "fit_steps", "chain", "inspection"])
def test_an_example_fits_the_screen_with_its_mistake_shown(teach, slug):
    assignment = new_assignment(new_class(1), [(slug, KINDS[slug].defaults, 4)])
    work = work_of(assignment, assignment.classroom.register()[0].pk)
    [given] = work.given_tasks()
    mistake = next(each for each in Mistake if any(invites(group, each) for group in given.task.groups))
    answers = simulated_answers(given.task, Random(0), mistake)
    submit(assignment, work.student, {given.setup.prefix + part_id: text for part_id, text in answers.items()})
    page = teach(assignment.classroom, "mistake_example", assignment.pk, mistake.value)
    page.click(".reveal summary")
    page.wait_for_function(f"({LOWEST_EDGE})([...document.querySelectorAll('.example-layout')]) <= 720")
    assert page.locator(".answers b").first.bounding_box()["height"] >= 14


@pytest.mark.parametrize("link", ["preview/", "tasks/new/"])
def test_a_drafts_settings_are_kept_on_the_way_to_another_page(teach, link):
    draft = new_assignment(published=False)
    page = teach(draft.classroom, "assignment", draft.pk, language="en")
    page.fill("[name=title]", "Typed, not saved")
    page.click(f"main a[href*='{link}'] >> nth=0")
    page.wait_for_url(f"**/{link}**")
    draft.refresh_from_db()
    assert draft.title == "Typed, not saved"
