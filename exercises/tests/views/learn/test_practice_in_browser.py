import re

import pytest
from playwright.sync_api import expect

from config.tests.plugin import LAPTOP
from exercises.tests.coursework import shown

pytestmark = pytest.mark.usefixtures("tables")
THE_SET = "/practice/fit_table/?set=45&seed=1"
KINDS = {"v": "uložení s vůlí", "t": "uložení přechodné", "p": "uložení s přesahem"}
# The handout's key, which writes an interference with a minus.
KEY = ["v 400 80", "v 128 50", "v 75 25", "v 50 9", "v 41 0", "t 23 -18", "p -42 -1", "p -68 -18"]


def answer(group, text):
    kind, *extremes = text.split()
    shown(group).get_by_label(KINDS[kind]).check()
    for field, value in zip(group.get_by_role("textbox").all(), extremes, strict=True):
        field.fill(value)


def test_from_the_calculator_to_the_marked_45_mm_set(open_page, assert_usable):
    page = open_page()
    page.goto("/")
    page.get_by_role("link", name="Cvičení", exact=True).click()
    assert_usable(page)
    page.get_by_role("link", name="Řešit sadu Ø45 mm").click()
    expect(page.locator("#question-strip button")).to_have_count(8)
    groups = page.locator(".group").all()
    expect(shown(groups[5]).get_by_role("textbox", name="2. mezní vůle/přesah")).to_be_visible()
    for group, text in zip(groups, KEY, strict=True):
        answer(group, text)
    shown(groups[5]).get_by_role("textbox", name="Největší přesah pmax").fill("2")
    shown(groups[0])  # the check leads back to the mistake
    page.get_by_role("button", name="Zkontrolovat vše").click()
    expect(page.get_by_role("status")).to_contain_text("Správně: 23 z 24")
    expect(groups[5]).to_contain_text("Odečítáte nesprávné dva mezní rozměry")
    expect(groups[5].get_by_role("img")).to_be_hidden()
    assert_usable(page)

    groups[5].get_by_role("textbox").last.fill("18")
    expect(groups[5].get_by_text("Chybně")).to_be_hidden()
    groups[5].get_by_role("button", name="Zkontrolovat").click()
    expect(page.locator(".tally")).to_contain_text("Vše je správně")
    expect(page.locator(".group svg")).to_have_count(8)
    shown(groups[2]).get_by_text("Postup řešení").click()
    expect(groups[2].get_by_text("45,025 − 44,950").first).to_be_visible()
    page.get_by_role("link", name="Další podobná").click()
    expect(page).to_have_url(re.compile(r"set=like45&seed=\d+$"))
    expect(page.get_by_role("textbox").first).to_have_value("")


def test_answers_outlive_the_tables_a_reload_and_a_switch_of_language(open_page, assert_usable):
    page = open_page()
    page.goto(THE_SET)
    group = page.locator(".group").first
    answer(group, "v 400 8")
    page.click("#open-tables")
    expect(page.get_by_role("table")).to_be_visible()
    group.get_by_role("button", name="Zkontrolovat").click()
    expect(group).to_contain_text("Záměna µm a mm")
    expect(page.get_by_role("table")).to_be_visible()
    page.reload()
    expect(group).to_contain_text("Záměna µm a mm")
    group.get_by_role("textbox").last.fill("80")
    page.get_by_role("link", name="English").click()
    expect(group.get_by_role("textbox", name="Minimum clearance")).to_have_value("80")
    assert page.url.endswith(THE_SET)


def test_what_is_typed_during_a_slow_check_stays(open_page):
    page = open_page("en", LAPTOP)
    page.goto(THE_SET)
    held = []
    page.route("**/*show=marks*", lambda route: held.append(route))
    fields = page.get_by_role("textbox")
    fields.first.fill("400")
    with page.expect_request("**/*show=marks*"):
        fields.first.press("Enter")
    fields.nth(1).fill("80")
    held[0].continue_()
    expect(page.locator(".tally")).to_contain_text("Right: 1 of 1.")
    expect(fields.nth(1)).to_have_value("80")


def test_a_hint_then_the_solution_without_javascript(open_page):
    page = open_page("en", java_script_enabled=False)
    page.goto("/practice/size_by_class/?count=1&sizes_mm=30&classes=H7")
    expect(page.get_by_role("button", name="Show the solution")).to_be_hidden()
    page.get_by_text("A hint").click()
    expect(page.get_by_role("button", name="Show the solution")).to_be_visible()
    page.get_by_label("Upper limit deviation").fill("+25")
    page.get_by_role("button", name="Check").click()
    expect(page.locator(".advice")).to_contain_text("neighbouring size range")
    page.get_by_role("link", name="Česky").click()
    page.get_by_role("button", name="Ukázat řešení").click()
    expect(page.get_by_label("Horní mezní úchylka")).to_have_value("+25")
    expect(page.locator(".note").first).to_contain_text("+21 µm")
    page.get_by_role("link", name="Procvičit právě toto").click()
    expect(page.get_by_text("Tato úloha se zaměřuje na jednu chybu")).to_be_visible()


@pytest.mark.parametrize("address", ["size_by_class/?level=2", "size_written/?level=2", "fit_steps/?level=2"])
def test_a_kind_at_phone_width(open_page, assert_usable, address):
    page = open_page()
    page.goto(f"/practice/{address}&seed=1")
    page.get_by_role("textbox").first.fill("x")
    page.locator("#check-all").click()
    expect(page.get_by_text("„x“ není číslo.")).to_be_visible()
    page.get_by_role("button", name="Ukázat řešení").click()
    expect(page.get_by_role("img").first).to_be_visible()
    for summary in page.locator(".task-tools summary").all():
        summary.click()
    assert_usable(page)


def test_check_my_working_with_a_keypad_that_has_no_minus(open_page, assert_usable):
    page = open_page("en")
    page.goto("/check/")
    page.get_by_label("Size or fit").fill("45 H7/g6")
    page.keyboard.press("Enter")
    part = page.locator("[data-part=a-shaft_upper_um]")
    part.get_by_role("textbox").fill("9")
    page.keyboard.press("Enter")
    expect(part).to_contain_text("Wrong sign")
    assert_usable(page)
    part.get_by_label("Change the sign").click()
    page.keyboard.press("Enter")
    expect(part).to_contain_text("Correct")
