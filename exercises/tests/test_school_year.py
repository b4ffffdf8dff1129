"""A school year in a real browser. Each of the teacher's pages is reached by what the one before it offers."""

import re
from pathlib import Path

from playwright.sync_api import expect

from config.tests.plugin import LAPTOP, PHONE
from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.services.dealing import work_of
from exercises.tests.coursework import key_answers, sign_in_page, submit
from exercises.tests.people import make_class, make_teacher
from exercises.tests.test_journey import Person

NAMES = "Příjmení;Jméno\nAdámek;Petr\nBílá;Eva\nCibulka;Jan\nDušek;Ota\n"


def student(family_name):
    return User.objects.get(family_name=family_name)


def row(teacher, name):
    return teacher.main.locator(".works li", has_text=name)


def test_from_the_import_to_next_year(open_page, assert_usable, live_server, tables):
    other_class = make_class(make_teacher(), "2.B")
    teacher = Person(sign_in_page(open_page("en", LAPTOP), other_class.teachers.get(), live_server), assert_usable)
    import_a_class_and_make_a_group(teacher)
    test = run_a_test_for_the_group(teacher)
    excuse_the_ill_student_and_set_a_retake(teacher)
    eva = Person(sign_in_page(open_page("en", PHONE), student("Bílá"), live_server), assert_usable)
    sit_the_retake(eva, test)
    move_a_student(teacher)
    assert export_the_half_year(teacher) == ["Bílá,Eva,100,1,100,1,0,1", "Cibulka,Jan,,,,,0,", "Dušek,Ota,,,,,0,"]
    start_next_year(teacher)


def import_a_class_and_make_a_group(teacher):
    teacher.open("/teach/")
    teacher.fill({"Name of the class": "2.A"})
    teacher.press("Create the class")
    teacher.follow("Add students")
    teacher.main.locator("textarea").fill(NAMES)
    teacher.press("Preview the list")
    teacher.press("Add the ticked students")
    open_class(teacher, "Groups")
    teacher.fill({"Name of the group": "Workshop"})
    for name in ("Adámek Petr", "Bílá Eva", "Cibulka Jan"):
        teacher.main.get_by_label(name).check()
    teacher.press("Save the group")


def open_class(teacher, tab):
    teacher.open("/teach/")
    teacher.follow(re.compile(r"^2\.A"))
    teacher.follow(re.compile(f"^{tab}$"))


def run_a_test_for_the_group(teacher):
    teacher.follow("Assignments")
    teacher.press("Test: working out fits")
    teacher.fill({"Weight": "5"})
    teacher.main.get_by_label("Half-year").select_option("1")
    teacher.follow(re.compile("^Change$"))
    teacher.main.get_by_role("radio", name="Groups").check()
    teacher.main.get_by_role("checkbox", name="Workshop").check()
    teacher.press("Save")
    teacher.follow("Set-up")
    teacher.press("Save and publish")
    teacher.follow("Watch the test")
    test = Assignment.objects.get()
    submit(test, student("Adámek"))
    submit(test, student("Bílá"), {})
    teacher.sees("2 / 3", ".room-bar")
    teacher.follow("End the test")
    teacher.press("End the test")
    teacher.sees("Not handed in", ".seats")
    return test


def excuse_the_ill_student_and_set_a_retake(teacher):
    teacher.follow(re.compile("^Students$"))
    row(teacher, "Cibulka").get_by_role("button", name="Excuse").click()
    expect(row(teacher, "Cibulka")).to_contain_text("Excused")
    row(teacher, "Bílá").get_by_role("link", name="Retake").click()
    teacher.press("Set the retake")
    teacher.sees("A retake is set for: Bílá Eva.", "body")


def sit_the_retake(eva, test):
    eva.open("/learn/")
    eva.follow(test.title)
    eva.press("Start")
    eva.type_in(key_answers(work_of(test, student("Bílá").pk)))
    eva.press(re.compile("^Hand in$"))


def move_a_student(teacher):
    open_class(teacher, "Students")
    teacher.follow("Adámek Petr")
    teacher.follow("Move to another class")
    teacher.press("Move with the marks")
    teacher.follow("Gradebook")
    teacher.sees("From another class")
    teacher.sees("100 %", "tbody")


def export_the_half_year(teacher):
    open_class(teacher, "Gradebook")
    teacher.follow("First half-year")
    teacher.sees("Weight 5")
    with teacher.page.expect_download() as download:
        teacher.main.get_by_role("link", name="CSV").click()
    return Path(download.value.path()).read_text("utf-8-sig").splitlines()[1:]


def start_next_year(teacher):
    teacher.follow("Settings")
    teacher.follow("Start next year’s class")
    teacher.fill({"Name of the class": "3.A"})
    teacher.main.get_by_label("Test: working out fits").check()
    teacher.press("Create the class")
    teacher.sees("3 students")
    teacher.follow("Assignments")
    teacher.sees("Draft")
