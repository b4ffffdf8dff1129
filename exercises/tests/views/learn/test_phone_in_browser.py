"""The path, one question at a time, and the panel of tables, at 360 × 740."""

import gzip

import pytest
from playwright.sync_api import expect

from exercises.kinds.registry import KINDS
from exercises.kinds.skills import SKILLS
from exercises.services.attempting import start
from exercises.tests.coursework import TWO_FITS, first_work, new_assignment, sign_in_page
from exercises.tests.on_the_path import browser_notebook, present_task

pytestmark = pytest.mark.usefixtures("tables", "same_tasks")
THE_SET = "/practice/fit_table/?set=45&seed=1"
MEASURES = """() => {
  const group = document.querySelector(".group.current");
  const first = group.querySelector("input:not([type=hidden]), .own-zone").getBoundingClientRect();
  const clipped = [...group.querySelectorAll(".answer > input")].filter(each => each.scrollWidth > each.clientWidth);
  return {first: first.top + scrollY + 24, height: group.offsetHeight, clipped: clipped.length};
}"""


def fill_question(page, answers):
    for part in page.locator(".group.current .part").all():
        text = answers[part.get_attribute("data-part").partition("-")[2]]
        field = part.locator(f"input[type=radio][value='{text}'], .answer > input")
        if field.is_editable():
            field.check() if field.get_attribute("type") == "radio" else field.fill(text)


def fill_every_question(page, answers):
    """Gives the measures of each."""
    measures = []
    while True:
        fill_question(page, answers)
        measures.append(page.evaluate(MEASURES))
        if not page.locator("[data-step='1']").is_visible():
            return measures
        page.click("[data-step='1']")


def key_of(page, slug, known=False):
    [cookie] = [each["value"] for each in page.context.cookies() if each["name"] == "tries"]
    return present_task(browser_notebook(cookie.strip('"')), slug, known).key_answers()


def test_from_what_a_tolerance_is_to_the_whole_45_mm_set_by_continue_alone(open_page, assert_usable):
    page, visited = open_page(), []
    page.goto("/path/")
    assert_usable(page)
    while True:
        with page.expect_navigation():
            page.get_by_role("link", name="Pokračovat", exact=True).click()
        slug, *lesson = page.url.partition("/path/")[2].strip("/").split("/")
        if slug == "draw_fit-1":
            break
        visited.append(slug)
        if not lesson:
            fill_every_question(page, key_of(page, slug))
            page.click("#check-all")
            expect(page.locator(".tally")).to_contain_text("Vše je správně")
        if visited.count(slug) <= 2:
            assert_usable(page)
    # A lesson, a guided task and three whole ones.
    first_four = [slug for slug in ("terms-1", "size_by_class-1", "fit_steps-1", "fit_table-1") for _page in range(5)]
    assert visited == [*first_four, "set45", "set45"]


def test_each_skill_starts_on_the_first_screen_and_no_question_is_over_two_screens_or_clipped(open_page):
    page, faults = open_page(), []
    for slug in SKILLS:
        page.goto(f"/path/{slug}/")
        assert page.evaluate(MEASURES)["first"] <= 740, slug
        page.goto(f"/path/{slug}/?known")
        for found in fill_every_question(page, key_of(page, slug, known=True)):
            if found["first"] > 740 or found["height"] > 2 * 740 or found["clipped"]:
                faults.append((slug, found))
    assert faults == []


def test_an_assignment_of_every_kind_does_too(open_page, live_server):
    work = first_work(new_assignment(tasks=[(slug, kind.defaults, 1) for slug, kind in KINDS.items()], mode="test"))
    page = sign_in_page(open_page(), work.student, live_server)
    page.goto(f"/learn/attempts/{start(work).pk}/")
    measures = []
    for button in page.locator("#question-strip button").all():
        button.click()
        measures.append(page.evaluate(MEASURES))
    assert len(measures) == sum(len(given.task.groups) for given in work.given_tasks())
    assert [found for found in measures if found["first"] > 740 or found["height"] > 2 * 740] == []


def test_enter_leads_through_the_questions_and_the_strip_shows_which_are_done(open_page, live_server, assert_usable):
    work = first_work(new_assignment(tasks=[TWO_FITS, TWO_FITS]))
    page = sign_in_page(open_page("en"), work.student, live_server)
    page.goto(f"/learn/attempts/{start(work).pk}/")
    expect(page.locator(".group:visible")).to_have_count(1)
    page.get_by_role("radio").first.check()
    page.keyboard.type("\n75\n+0,025000 mm\n")
    expect(page.locator("#question-strip button")).to_have_text(["1●", "2", "3", "4"])
    expect(page.locator("#question-now strong")).to_have_text("45 H7/p6")
    expect(page.get_by_role("radio").first).to_be_focused()
    expect(page.locator("[data-status=saved]")).to_be_visible()
    assert_usable(page)
    page.locator("#question-strip button").last.click()
    page.reload()
    page.get_by_role("button", name="Hand in", exact=True).click()
    page.click("#first-blank")
    expect(page.locator("#question-strip [aria-current=true]")).to_have_text("2")
    page.errors[:] = [error for error in page.errors if "status of 422" not in error]
    page.click("[data-step='-1']")
    assert page.evaluate(MEASURES)["clipped"] == 0


def test_hints_open_beside_their_field_and_a_reload_checks_nothing(open_page, assert_usable):
    page = open_page("en")
    page.goto("/path/fit_steps-1/?known")
    fill_question(page, key_of(page, "fit_steps-1", known=True))
    part = page.locator("[data-part=a-fit1_extreme_2]")
    for count in (1, 2, 3):
        part.get_by_role("button", name="hint").click()
        expect(part.locator(".hints li")).to_have_count(count)
    expect(part.get_by_role("button", name="hint")).to_have_count(0)
    expect(page.locator("#announce")).to_contain_text("The answer")
    expect(page.locator("#question-now strong")).to_be_in_viewport()
    assert_usable(page)
    page.reload(wait_until="networkidle")
    expect(part.get_by_role("textbox")).not_to_have_value("")
    expect(page.locator(".tally")).to_have_count(0)


def test_the_panel_works_offline_keeps_its_place_and_leaves_the_question_in_view(open_page, assert_usable):
    page = open_page("en")
    page.goto(THE_SET, wait_until="networkidle")
    pages_in_history = page.evaluate("history.length")
    page.context.set_offline(True)
    page.click("#open-tables")
    panel = page.locator("#tables-panel")
    panel.get_by_role("button", name="Shafts").click()
    panel.get_by_label("Column", exact=True).select_option("f7")
    expect(panel.locator("thead th")).to_have_text(["mm", "s6", "f7", "h7"])
    expect(panel.locator("tr.marked")).to_have_count(0)
    panel.get_by_role("rowheader", name="40 – 50", exact=True).click()
    cell = panel.locator("tr.marked .chosen")
    expect(cell).to_have_text("−25 −50")
    for always_seen in (panel.locator("thead"), page.locator("#question-now strong"), page.get_by_role("radio").first):
        expect(always_seen).to_be_in_viewport()
    page.get_by_role("textbox").last.focus()
    field = page.get_by_role("textbox").last.bounding_box()
    assert field["y"] + field["height"] <= panel.bounding_box()["y"]
    assert_usable(page)
    panel.get_by_role("button", name="Holes").click()
    expect(cell).to_have_text("+25 0")
    assert page.evaluate("history.length") == pages_in_history

    page.context.set_offline(False)
    page.goto("/practice/size_by_class/?count=1&sizes_mm=36&classes=F6&seed=1", wait_until="networkidle")
    page.click("#open-tables")
    panel.get_by_label("Column", exact=True).select_option("F6")
    expect(cell).to_have_text("+41 +25")
    expect(cell).to_be_in_viewport()


def test_a_first_visit_as_far_as_a_task_is_under_100_kb(open_page):
    page, responses = open_page(), {}
    page.on("response", lambda response: response.ok and responses.setdefault(response.url, response.body()))
    for address in ("/path/", "/path/terms-1/lesson/", "/path/terms-1/"):
        page.goto(address, wait_until="networkidle")
    assert any("/tables/panel/" in address for address in responses)
    assert sum(len(gzip.compress(body, 6)) for body in responses.values()) < 100_000


def test_a_workshop_table_is_in_the_panel_of_the_task_that_needs_it_and_of_no_other(open_page, assert_usable):
    page = open_page("en")
    page.goto("/practice/general_tolerance/?level=2")
    page.click("#open-tables")
    page.get_by_role("button", name="Angles").click()
    expect(page.locator("#tables-panel tbody tr").last).to_have_text("> 400±0°5′±0°5′±0°10′±0°20′")
    assert_usable(page)
    page.goto("/practice/fit_table/")
    page.click("#open-tables")
    expect(page.locator("#tables-panel th.chosen")).to_have_text("H7")
    expect(page.get_by_role("button", name="Angles")).to_have_count(0)
