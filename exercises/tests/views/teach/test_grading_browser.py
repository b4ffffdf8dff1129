import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from config.tests.plugin import LAPTOP, PHONE
from exercises.models.accounts import User
from exercises.tests.coursework import TWO_FITS, sign_in_page, submit
from exercises.tests.marked_class import WRONG_PAIR, marked_class


@pytest.fixture
def marked(tables, live_server):
    return marked_class(tasks=[TWO_FITS] * 3)


@pytest.fixture
def teacher_page(marked, open_page, live_server):
    return lambda *options: sign_in_page(open_page(*options), marked.teacher, live_server)


def test_every_page_holds_together_on_a_phone(marked, teacher_page, assert_usable):
    User.objects.filter(pk=marked.horak.pk).update(family_name="H" + "o" * 99)
    page = teacher_page("cs", PHONE)
    for address in [
        marked.url("results"),
        marked.url("student_sheet", marked.chalupa) + f"?part={marked.task.pk}-fit1_kind",
        marked.url("mistake_example", "wrong_pair"),
        marked.url("gradebook"),
        marked.url("gradebook_topics"),
        marked.url("student_progress", marked.horak),
        marked.url("results_list"),
        marked.url("mark_again"),
    ]:
        page.goto(address)
        if address == marked.url("mark_again"):
            page.get_by_label("Body").first.fill("7,5")
            page.keyboard.press("Enter")
            expect(page.locator("#preview")).to_contain_text("Změní se výsledky 3 žáků")
        assert_usable(page)


def test_a_refresh_keeps_the_focus_the_scroll_and_what_is_open(marked, teacher_page):
    page = teacher_page("en", PHONE)
    page.clock.install()
    page.goto(marked.url("results"))
    page.click("#questions-1-name")
    link = page.locator(f"#row-{marked.cech.pk}")
    link.focus()
    page.eval_on_selector("#grid", "grid => grid.scrollTo({left: 120})")
    top = link.bounding_box()["y"]

    submit(marked.assignment, marked.horak, fit2_extreme_1="1", fit2_extreme_2="42", **WRONG_PAIR)
    page.clock.run_for(5000)
    expect(page.locator("#stage-handed_in")).to_contain_text("Horák Filip")
    expect(page.locator(".lessons")).to_contain_text("Upper and lower swapped")
    expect(link).to_be_focused()
    assert link.bounding_box()["y"] == pytest.approx(top, abs=2)
    assert page.eval_on_selector("#grid", "grid => grid.scrollLeft") == 120
    expect(page.locator("#questions-1")).to_have_attribute("open", "")

    Session.objects.all().delete()
    page.clock.run_for(5000)
    page.wait_for_url("**/accounts/login/**")


def test_marking_from_the_keyboard(marked, teacher_page):
    page = teacher_page("en", LAPTOP)
    page.goto(marked.url("student_sheet", marked.cibulka))
    page.keyboard.press("ArrowRight")
    page.wait_for_url("**" + marked.url("student_sheet", marked.cech))

    page.locator(f"#answer-{marked.task.pk}-fit1_extreme_1 a").press("Enter")
    expect(page.get_by_label("Credit for this answer")).to_be_focused()
    page.keyboard.type("50")
    page.keyboard.press("Tab")
    page.keyboard.type("The method is right")
    page.keyboard.press("Enter")
    expect(page.locator(".correction-log")).to_contain_text("0 % → 50 %")
    page.wait_for_load_state()

    comment = page.get_by_label("Comment for the student")
    comment.press_sequentially("Dobe")
    page.keyboard.press("ArrowLeft")
    page.keyboard.type("ř")
    comment.blur()
    with page.expect_event("dialog") as asked:
        page.once("dialog", lambda dialog: dialog.dismiss())
        page.keyboard.press("ArrowLeft")
    assert asked.value.type == "beforeunload"
    page.get_by_role("button", name="Save the comment").press("Enter")
    expect(page.get_by_text("The comment was saved.")).to_be_visible()
    expect(comment).to_have_value("Dobře")


def test_the_projected_example_hides_the_mistake_until_asked(marked, teacher_page):
    page = teacher_page("en", LAPTOP)
    page.goto(marked.url("mistake_example", "wrong_pair"))
    key = page.locator(".answers").get_by_text("75 µm")
    expect(key).to_be_hidden()
    assert "Wrong pair" not in page.inner_text("body") + page.title()
    page.get_by_text("Show the mistake").click()
    expect(key).to_be_visible()
