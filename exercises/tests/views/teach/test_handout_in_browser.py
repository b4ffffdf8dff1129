"""A handout becomes an assignment, a student writes it, and the teacher marks the written answer by keyboard."""

from playwright.sync_api import expect

from config.tests.plugin import LAPTOP, PHONE
from exercises.services.standing import standings
from exercises.tests.coursework import new_assignment, new_class, sign_in_page, submit
from exercises.tests.own_tasks import CHAIN, WRITTEN, drawing

HANDOUT = f"1. 36 F6\n2. 50 +0,10/+0,05 | 50 0/-0,2\n3. 10 vmin 12 vmax 63\n4. 45 f7: 44,982\n5. {CHAIN}"


def test_a_handout_of_five_problems_and_a_drawing(tables, live_server, open_page, assert_usable):
    classroom = new_class(1)
    page = sign_in_page(open_page("en", LAPTOP), classroom.teachers.get(), live_server)
    page.goto(f"/teach/classes/{classroom.pk}/assignments/")
    page.get_by_role("button", name="My own assignment").click()
    page.get_by_role("link", name="Add a task").click()
    page.get_by_label("Paste or type your problems").fill(HANDOUT.replace("0.5", "0.2"))
    expect(page.locator("#result")).to_contain_text("0.052 mm more than")
    page.get_by_label("Paste or type your problems").fill(HANDOUT)
    expect(page.locator("#result input[value='3.328']")).to_have_count(1)
    assert_usable(page)
    page.get_by_role("button", name="Add these problems").click()

    page.get_by_role("link", name="Edit").last.click()
    page.get_by_label("A drawing").set_input_files(
        {"name": "big.png", "mimeType": "image/png", "buffer": bytes(13 << 20)}
    )
    expect(page.get_by_text("A picture can have at most 10 MB.")).to_be_visible()
    page.get_by_label("A drawing").set_input_files({"name": "a.png", "mimeType": "image/png", "buffer": drawing()})
    page.get_by_label("Hide the equation").check()
    expect(page.get_by_label("What each link does to the gap")).to_be_checked()
    page.get_by_role("checkbox", name="Tolerance").uncheck()
    expect(page.locator("#result [data-part$=tolerance_mm]")).to_have_count(0)
    assert_usable(page)
    page.get_by_role("button", name="Save the task").click()
    page.get_by_role("button", name="Save and publish").click()
    expect(page.get_by_text("Students can work on it now.")).to_be_visible()

    phone = sign_in_page(open_page("cs", PHONE), classroom.register()[0], live_server)
    phone.goto(f"/learn/assignments/{classroom.assignments.get().pk}/")
    phone.locator("main button.primary").click()
    expect(phone.locator(".own-picture img")).to_have_js_property("naturalWidth", 600)
    expect(phone.locator(".group")).to_have_count(5)
    expect(phone.locator(".group").last.locator(".part")).to_have_count(7)
    assert_usable(phone)


def test_a_written_answer_is_saved_as_typed_and_marked_by_keyboard(tables, live_server, open_page, assert_usable):
    assignment = new_assignment(tasks=[WRITTEN])
    first, second = assignment.classroom.register()
    phone = sign_in_page(open_page("en", PHONE), first, live_server)
    phone.goto(f"/learn/assignments/{assignment.pk}/")
    phone.get_by_role("button", name="Start").click()
    phone.locator("textarea").press_sequentially("\nA reamer has one size.\nA shaft is turned to any.")
    expect(phone.locator("[data-status=saved]")).to_be_visible()
    phone.reload()
    expect(phone.locator("textarea")).to_have_value("\nA reamer has one size.\nA shaft is turned to any.")
    phone.get_by_role("button", name="Hand in").click()
    expect(phone.get_by_text("This score is not final")).to_be_visible()
    assert_usable(phone)
    submit(assignment, second, written="It is cheaper.")

    page = sign_in_page(open_page("en", LAPTOP), assignment.classroom.teachers.get(), live_server)
    page.goto(f"/teach/assignments/{assignment.pk}/results/")
    page.get_by_role("link", name="Mark the written answers").click()
    expect(page.get_by_label("Points")).to_be_focused()
    page.wait_for_load_state()
    page.keyboard.type("3")
    page.keyboard.press("Tab")
    page.keyboard.type("Say why.\n")
    expect(page.get_by_text("It is cheaper.")).to_be_visible()
    page.wait_for_load_state()
    assert_usable(page)
    page.keyboard.press("Alt+1")
    page.keyboard.press("Enter")
    expect(page.get_by_text("All written answers are marked.")).to_be_visible()
    marked = [
        (each.score.points, *(mark.comment for mark in each.written_marks.values())) for each in standings([assignment])
    ]
    assert marked == [(3, "Say why.")] * 2
