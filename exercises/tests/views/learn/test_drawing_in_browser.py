"""Drawing 45 H7/f7: the hole +25/0 and the shaft −25/−50."""

import pytest
from django.template.loader import render_to_string
from playwright.sync_api import expect

from config.tests.plugin import LAPTOP
from exercises.kinds.base import Settings
from exercises.services.attempting import start
from exercises.services.dealing import work_of
from exercises.tests.coursework import new_assignment, sign_in_page
from exercises.tests.kind_helpers import generated_task
from exercises.views.sheet import build_sheet

ADDRESS = "/practice/draw_fit/?seed=1&level=2&sizes_mm=45&fits=H7/f7"
RIGHT = {"hole-upper": 25, "hole-lower": 0, "shaft-upper": -25, "shaft-lower": -50}

# Where a value lies on the screen, read off the printed axis as a student would.
Y_OF = """(svg, um) => {
  const zero = svg.querySelector("[data-zero-line]").getBoundingClientRect();
  const middle = (label) => {
    const box = [...svg.querySelectorAll("text")].find(text => text.textContent === label).getBoundingClientRect();
    return box.y + box.height / 2;
  };
  return zero.y + zero.height / 2 + um * (middle("+40") - middle("−40")) / 80;
}"""


def field(page, edge, prefix="a-fit1_"):
    return page.locator(f'[name="{prefix}{edge.replace("-", "_")}_um"]')


def y_of(page, um):
    return page.locator("svg:has([data-reach])").first.evaluate(Y_OF, um)


def edges_on_screen(page, feature):
    box = page.locator(f'[data-own="{feature}"]').first.evaluate("zone => zone.getBoundingClientRect().toJSON()")
    return box["top"], box["bottom"]


def way(page, edge, um):
    """From the middle of an edge's grip, by as much as takes the edge to `um`."""
    feature, side = edge.split("-")
    box = page.locator(f'[data-grip="{edge}"] .own-tab').bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    return x, y, y + y_of(page, um) - edges_on_screen(page, feature)[side == "lower"]


def swipe(page, x, start_y, end_y):
    session = page.context.new_cdp_session(page)
    for event, y in (("touchStart", start_y), ("touchMove", start_y + 20), ("touchMove", end_y), ("touchEnd", None)):
        session.send(
            "Input.dispatchTouchEvent", {"type": event, "touchPoints": [] if y is None else [{"x": x, "y": y}]}
        )


def hand_in(page):
    page.check('[name="a-fit1_kind"][value="clearance"]')
    page.get_by_role("button", name="Zkontrolovat").click()


@pytest.fixture
def phone(open_page):
    page = open_page(has_touch=True, is_mobile=True)
    page.goto(ADDRESS)
    page.locator("[data-grip]").first.wait_for()
    page.locator("svg:has([data-reach])").evaluate("svg => svg.scrollIntoView()")
    return page


def test_by_touch(phone, assert_usable):
    scrolled = phone.evaluate("scrollY")
    for edge, um in RIGHT.items():
        swipe(phone, *way(phone, edge, um + 1))
        phone.locator('[data-nudge="-1"]').tap()
    assert phone.evaluate("scrollY") == scrolled
    assert [field(phone, edge).input_value() for edge in RIGHT] == ["+25", "0", "−25", "−50"]
    assert_usable(phone)
    hand_in(phone)
    expect(phone.locator(".part .verdict.correct")).to_have_count(5)
    expect(phone.locator("svg:has([data-reach]) [data-zone]:not([stroke-dasharray])")).to_have_count(2)


def test_by_keyboard(open_page):
    page = open_page()
    page.goto(ADDRESS)
    page.locator("[data-grip]").first.wait_for()
    field(page, "hole-upper").focus()
    for keys in (
        ["Shift+ArrowUp"] * 2 + ["ArrowUp"] * 5,
        ["0"],
        ["Shift+ArrowDown"] * 3 + ["ArrowUp"] * 5,
        ["Shift+ArrowDown"] * 5,
    ):
        for key in [*keys, "Enter"]:
            page.keyboard.press(key)
    assert edges_on_screen(page, "shaft") == pytest.approx((y_of(page, -25), y_of(page, -50)), abs=1.5)
    page.keyboard.press("Space")
    page.keyboard.press("Enter")
    expect(page.locator(".part .verdict.correct")).to_have_count(5)


def test_by_mouse_after_a_check_with_an_event_for_autosave(open_page):
    page = open_page(viewport=LAPTOP)
    page.goto(ADDRESS)
    field(page, "shaft-upper").fill("25")
    field(page, "shaft-lower").fill("0")
    hand_in(page)
    expect(page.locator(".part .verdict.wrong").first).to_be_visible()
    page.evaluate("window.typed = new Set(); document.addEventListener('input', e => typed.add(e.target.name))")

    page.locator('[data-own="shaft"]').hover()
    box = page.locator('[data-own="shaft"]').bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"], box["y"] + box["height"] / 2 + y_of(page, -50) - y_of(page, 0), steps=3)
    page.mouse.up()
    assert [field(page, edge).input_value() for edge in ("shaft-upper", "shaft-lower")] == ["−25", "−50"]
    assert page.evaluate("[...typed]") == ["a-fit1_shaft_upper_um", "a-fit1_shaft_lower_um"]


def test_an_edge_pushes_the_other_and_stops_at_the_frame(phone):
    field(phone, "hole-lower").fill("0")
    phone.locator("svg:has([data-reach])").evaluate("svg => svg.scrollIntoView()")
    swipe(phone, *way(phone, "hole-upper", -110))
    assert [field(phone, edge).input_value() for edge in ("hole-upper", "hole-lower")] == ["−79", "−80"]


def test_several_drawings_follow_their_own_restored_fields(open_page):
    page = open_page()
    page.goto(ADDRESS.replace("H7/f7", "H7/f7+H7/k6") + "&count=2")
    expect(page.locator("[data-grip]")).to_have_count(8)
    restore = "(input) => { input.value = '– 0,0125 mm'; input.dispatchEvent(new Event('input')); }"
    field(page, "shaft-lower", "a-fit2_").evaluate(restore)
    expect(page.locator('[data-grip="shaft-lower"]')).to_have_text(["ei ?", "ei −12,5"])


def test_a_locked_drawing_is_the_servers_and_has_no_controls(tables):
    task = generated_task(tables, "draw_fit")
    sheet = build_sheet(task, {"fit1_hole_upper_um": "25", "fit1_hole_lower_um": "0"}, locked=True)
    html = render_to_string("exercises/sheet.html", {"sheet": sheet})
    assert 'data-zone="hole"' in html
    assert "data-nudge" not in html


def test_without_javascript(open_page):
    page = open_page(java_script_enabled=False)
    page.goto(ADDRESS)
    expect(page.locator('[data-nudge="1"]')).to_be_hidden()
    field(page, "hole-upper").fill("25")
    field(page, "hole-lower").fill("0")
    hand_in(page)
    expect(page.locator(".part .verdict.correct")).to_have_count(3)
    expect(page.locator("svg:has([data-reach]) [data-zone]")).to_have_count(1)


def test_a_drawing_in_an_assignment_is_saved_and_comes_back(tables, open_page, live_server):
    assignment = new_assignment(tasks=[("draw_fit", Settings(sizes_mm=("45",), fits=("H7/f7",)), 5)])
    attempt = start(work_of(assignment, assignment.classroom.register()[0].pk))
    page = sign_in_page(open_page(has_touch=True, is_mobile=True), attempt.student, live_server)
    page.goto(f"/learn/attempts/{attempt.pk}/")
    page.locator('[data-grip="shaft-lower"]').scroll_into_view_if_needed()
    with page.expect_response("**/save/"):
        swipe(page, *way(page, "shaft-lower", -50))
    expect(page.locator("[data-status=saved]")).to_be_visible()

    page.reload()
    expect(page.locator('[data-grip="shaft-lower"]')).to_have_text("ei −50")
    expect(page.locator("svg [data-zone]")).to_have_count(0)
