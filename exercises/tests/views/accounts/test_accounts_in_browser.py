"""From the first link to a class with students, as a teacher's laptop and a student's phone see it."""

import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from config.tests.plugin import LAPTOP
from exercises.access.first_run import first_teacher_path
from exercises.tests.coursework import new_class, sign_in_page
from exercises.tests.people import PASSWORD, make_class, make_students, sign_in

pytestmark = pytest.mark.usefixtures("tables")


def fill(page, **fields):
    for name, value in fields.items():
        page.fill(f"main [name={name}]", value)


def press(page, name, role="button"):
    with page.expect_navigation():
        page.get_by_role(role, name=name).first.click()


def test_from_the_first_link_to_a_student_who_joins(open_page, assert_usable, settings, live_server):
    settings.LAN_URL = "http://192.0.2.9:8000"
    laptop, phone = open_page("en", LAPTOP), open_page("cs")
    called = []
    for page in (laptop, phone):
        page.on("request", lambda request: called.append(request.url))
    laptop.goto(first_teacher_path())
    assert_usable(laptop)
    fill(laptop, given_name="Věra", family_name="Králová", username="vera", password=PASSWORD, password_again=PASSWORD)
    press(laptop, "Create the account")
    fill(laptop, name="2.A")
    press(laptop, "Create the class")
    press(laptop, "Show the QR code", "link")
    assert_usable(laptop)
    laptop.get_by_role("button", name="Full screen").click()
    expect(laptop.locator(":fullscreen .qr-code")).to_be_in_viewport(ratio=1)

    phone.goto("/join")
    fill(phone, code=laptop.inner_text(".join-code").lower())
    press(phone, "Pokračovat")
    assert_usable(phone)
    long_name = "Nepomucká-Vyskočilová"
    fill(phone, given_name="Žofie Anastázie", family_name=long_name, password=PASSWORD, password_again=PASSWORD)
    press(phone, "Vytvořit účet a vstoupit")
    expect(phone.get_by_role("status").first).to_contain_text("zofie.nepomucka")
    expect(laptop.locator("#joined")).to_contain_text(long_name)

    name, brand = (phone.locator(part).bounding_box() for part in (".account-menu summary", ".brand"))
    assert name["y"] < brand["y"] + brand["height"] / 2, "a long name must not break the header's first line"
    phone.click(".account-menu summary")
    assert_usable(phone)
    press(phone, "Odhlásit se")
    expect(phone.get_by_role("heading", level=1)).to_have_text("Přihlásit se")
    assert {url.startswith(live_server.url) for url in called} == {True}, "no page may call another site"


def test_from_a_pasted_list_to_printed_slips(open_page, assert_usable, settings):
    settings.LAN_URL = "http://192.0.2.9:8000"
    classroom = make_class()
    names = [student.register_name for student in make_students(make_class(), 30)]
    page = open_page("en")
    sign_in(page, classroom.teachers.get())
    press(page, "2.A", "link")
    press(page, "Add students", "link")
    fill(page, text="\n".join(names))
    press(page, "Preview the list")
    for role, first in (("given_family", "Adam"), ("family_given", "Novák")):
        page.select_option("[name=role]", role)
        expect(page.get_by_role("rowheader").first).to_have_text(first)
    assert_usable(page)
    press(page, "Add the ticked students")
    press(page, "Make the slips")
    assert_usable(page)

    sheets = [sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf(format="A4"))).pages]
    assert len(sheets) == 2
    assert [sheet.count("Password") for sheet in sheets] == [sheet.count("2.A") for sheet in sheets]
    username, password = page.locator(".slips li").first.locator("code").all_inner_texts()
    sign_in(page, classroom.students.get(username=username), password)
    assert page.url.endswith("/learn/")


def test_a_choice_made_the_moment_a_fragment_arrives_is_heard(open_page):
    page = open_page("en")
    sign_in(page, make_class().teachers.get())
    press(page, "2.A", "link")
    press(page, "Add students", "link")
    fill(page, text="Novák Adam")
    press(page, "Preview the list")
    page.evaluate(
        """() => {
          const choose = () => {
            const role = document.querySelector("[name=role]");
            role.value = "family_given";
            role.dispatchEvent(new Event("change", {bubbles: true}));
          };
          document.addEventListener("htmx:afterSwap", () => queueMicrotask(choose), {once: true});
        }"""
    )
    with page.expect_request(lambda request: "family_given" in (request.post_data or "")):
        page.select_option("[name=role]", "given_family")


def test_a_double_click_makes_one_draft(open_page, live_server, tables):
    classroom = new_class()
    page = sign_in_page(open_page("en"), classroom.teachers.get(), live_server)
    page.goto(f"/teach/classes/{classroom.pk}/assignments/")
    sent = page.locator("button.start-from").first.evaluate(
        """button => {
          const sent = [];
          addEventListener("submit", (event) => sent.push(!event.defaultPrevented));
          button.click();
          button.click();
          return sent;
        }"""
    )
    page.wait_for_url("**/teach/assignments/*/")
    assert (sent, classroom.assignments.count()) == ([True, False], 1)


def test_on_a_phone_the_header_holds_the_name_and_the_way_back_in_two_lines(open_page, live_server, tables):
    page = sign_in_page(open_page(), new_class().register()[0], live_server)
    page.goto("/practice/")
    expect(page.get_by_role("link", name="Moje úkoly")).to_be_visible()
    assert page.locator("header.site").bounding_box()["height"] < 90
