"""Made-up lists in the layouts of school systems. What is left out or guessed is said in the preview."""

import pytest

from exercises.tests.exchange.test_class_list_reader import read, refusal

EVA, TOMAS = ("Eva", "Horáková"), ("Tomáš", "Beneš")


def names(data):
    students, warnings = read(data)
    return [student[:2] for student in students], " ".join(warnings)


@pytest.mark.parametrize(
    "text",
    [
        "Příjmení;Jméno\nBeneš, DiS.;Bc. Tomáš\nHoráková;Ing. arch. Eva",
        "Jméno a příjmení\nMgr. et Mgr. Tomáš Beneš, Ph.D.\nEva Horáková MBA",
        'Student,ID\n"Beneš, Tomáš",7\n"Horáková, Eva",8',
        "Display name,First name,Last name\nTomáš Beneš (2.A),Tomáš,Beneš\nEva Horáková,Eva,Horáková",
        "First Name [Required],Last Name [Required]\nTomáš,Beneš\nEva,Horáková",
        "Name;Vorname;Klasse\nBeneš;Tomáš;2A\nHoráková;Eva;2A",
        "Imię;Nazwisko\nTomáš;Beneš\nEva;Horáková",
        "Příjmení / Surname;Jméno / First name\nBeneš;Tomáš\nHoráková;Eva",
        "Topic,Host\nFits,2.A\n\nName (Original Name),Duration\nTomáš Beneš,45\nEva Horáková,44",
    ],
)
def test_the_layout_does_not_matter(text):
    assert names(text)[0] == [TOMAS, EVA]


def test_a_full_name_begins_with_the_given_name():
    assert names("Full name\nZuri Okafor\nKeanu Tane") == ([("Zuri", "Okafor"), ("Keanu", "Tane")], "")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('Student,ID\n"    Points Possible",\n"Beneš, Tomáš",7\n"Horáková, Eva",8', "Points Possible"),
        ('Student,ID\n"Beneš, Tomáš",7\n"Horáková, Eva",8\n"Student, Test",9', "Student, Test"),
        ("First name,Last name,Roles\nIvo,Král,Teacher\nTomáš,Beneš,Student\nEva,Horáková,Student", "Ivo Král"),
        ("Name,Role\nTomáš Beneš,Attendee\nEva Horáková,Presenter\n\nName,Join,Role\nEva Horáková,8:00,x", "line 5"),
        ("Příjmení;Jméno;Kontakt rodiče\nBeneš;Tomáš;a@example.org\nHoráková;Eva;b@example.org", "“Kontakt rodiče”"),
    ],
)
def test_what_is_left_out_is_named(text, said):
    students, warnings = names(text)
    assert students == [TOMAS, EVA]
    assert said in warnings


@pytest.mark.parametrize(
    ("header", "given", "family", "encoding"),
    [
        ("Imię;Nazwisko", "Łucja", "Śliwińska", "windows-1250"),
        ("Vorname;Nachname", "Jörg", "Weißmüller", "windows-1252"),
        ("Vorname;Nachname", "Françoise", "Lefèvre", "windows-1252"),
    ],
)
def test_a_code_page_is_a_guess(header, given, family, encoding):
    students, warnings = names(f"{header}\n{given};{family}".encode(encoding))
    assert students == [(given, family)]
    assert f"{encoding.upper()} is a guess" in warnings


@pytest.mark.parametrize("text", ["Nachname;Vorname", "Full name,Email", "Username,Cohort,Enrolled", "Imię i nazwisko"])
def test_a_header_alone_is_refused(text):
    assert refusal(text).code == "no_students"


def test_a_role_is_never_taken_for_a_missing_name():
    assert refusal("Příjmení;Role\nBeneš;Student\nHoráková;Student").code == "no_students"
