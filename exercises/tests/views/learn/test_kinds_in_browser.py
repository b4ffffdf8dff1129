"""Every kind on a phone, from the empty page to its solution."""

import pytest
from playwright.sync_api import expect

from exercises.kinds.registry import KINDS, task_of
from exercises.marking.formats import Choice
from exercises.tests.coursework import shown


@pytest.mark.parametrize("slug", KINDS)
def test_a_student_solves_the_hardest_level(tables, open_page, assert_usable, slug):
    kind = KINDS[slug]
    level = max(kind.levels, default=1)
    task = task_of(tables, kind.variant(tables, "1", kind.defaults.updated({"level": level, "count": 1})))
    page = open_page()
    page.goto(f"/practice/{slug}/?seed=1&level={level}&count=1")

    for group in page.locator(".group").all():
        questions = group.locator(".options > legend").all_inner_texts()
        assert len(set(questions)) == len(questions), "Two choices cannot be told apart."

    key = task.key_answers()
    for part in task.parts:
        if isinstance(part.format, Choice):
            shown(page.locator(f'[name="a-{part.id}"][value="{key[part.id]}"]')).check()
        else:
            shown(page.locator(f'[name="a-{part.id}"]')).fill(key[part.id].replace(".", ","))
    page.get_by_role("button", name="Zkontrolovat").last.click()

    expect(page.locator(".part .verdict.correct")).to_have_count(len(key))
    expect(shown(page.locator(".worked svg")).first).to_be_visible()
    assert_usable(page)
