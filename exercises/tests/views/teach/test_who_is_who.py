"""The owner of a class, namesakes, claimed names and merged accounts."""

import pytest
from django.test import Client
from django.urls import reverse

from exercises.models.accounts import User
from exercises.models.attempts import Attempt
from exercises.services.dealing import work_of
from exercises.services.standing import standing_of
from exercises.tests.coursework import client_of, new_assignment, submit
from exercises.tests.marked_class import UNNAMED_SLIP, marked_class
from exercises.tests.people import PASSWORD, make_class, make_student, make_teacher, signs_in


@pytest.fixture
def marked(tables):
    return marked_class()


@pytest.fixture
def substitute(marked):
    teacher = make_teacher("Iva", "Nová")
    marked.classroom.teachers.add(teacher)
    return teacher


def post(user, route, *args, **data):
    return client_of(user).post(reverse(route, args=[arg.pk for arg in args]), data)


def test_only_the_owner_removes_a_teacher_hands_the_class_on_or_deletes_it(marked, substitute):
    classroom, owner = marked.classroom, marked.teacher
    tries = [
        ("remove_teacher", classroom, owner),
        ("hand_on_class", classroom, substitute),
        ("delete_class", classroom),
    ]
    assert [post(substitute, *each, name="2.A").status_code for each in tries] == [403] * 3
    assert (classroom.owner, classroom.teachers.count()) == (owner, 2)
    post(owner, "hand_on_class", classroom, substitute)
    assert post(owner, "remove_teacher", classroom, substitute).status_code == 403
    post(substitute, "remove_teacher", classroom, owner)
    assert classroom.teachers.get() == substitute


def test_a_removed_teacher_has_no_say_over_the_students_whom_they_copied(marked, substitute):
    own = make_class(substitute, "Mine")
    own.students.add(marked.cech)
    post(marked.teacher, "remove_teacher", marked.classroom, substitute)
    assert (
        post(substitute, "class_student", own, marked.cech, save="", given_name="X", family_name="Y").status_code == 403
    )
    post(substitute, "class_slips", own, student=marked.cech.pk, batch="a" * 32)
    assert signs_in(marked.cech.username)
    post(marked.teacher, "class_slips", marked.classroom, student=marked.cech.pk, batch="a" * 32)
    assert not signs_in(marked.cech.username)


def test_namesakes_are_told_apart_by_their_usernames(marked):
    twin = make_student(marked.classroom, "Jiří", "Čech")
    for name in (
        "gradebook",
        "gradebook_list",
        "gradebook_csv",
        "results",
        "room",
        "paper_print",
        "assignment_students",
    ):
        page = marked.get(name).text
        assert (name, twin.username in page, page.count("jiri.cech") > page.count(twin.username)) == (name, True, True)
    post(marked.teacher, "remove_student", marked.classroom, twin)
    assert "jiri.cech" not in marked.get("gradebook").text


def claim_horak(marked):
    client, form = Client(), {"given_name": "filip", "family_name": "horak", "password": "jine-heslo-123"}
    form["password_again"] = form["password"]
    address = reverse("join_class", args=[marked.classroom.join_code])
    assert 'name="claim"' in client.post(address, form).text
    client.post(address, form | {"claim": ""})
    return client, marked.classroom.claims.get()


def test_a_claimed_name_passes_only_when_the_teacher_confirms(marked):
    submit(marked.assignment, marked.horak, **UNNAMED_SLIP)
    client, claim = claim_horak(marked)
    assignment_page = reverse("learn_assignment", args=[marked.assignment.pk])
    assert client.get(assignment_page).status_code == 404
    assert "waiting for you to confirm" in marked.client.get("/teach/").text
    post(marked.teacher, "decide_claim", marked.classroom, claim, listed=marked.horak.pk)
    assert client.get(assignment_page).context["score"].points == 5
    assert [each.full_name for each in marked.classroom.register()].count("Filip Horák") == 1
    assert (signs_in(claim.student.username, "jine-heslo-123"), signs_in(marked.horak.username, PASSWORD)) == (
        True,
        False,
    )


def test_a_refused_claim_leaves_no_account_behind(marked):
    _client, claim = claim_horak(marked)
    post(marked.teacher, "decide_claim", marked.classroom, claim, reject="")
    assert not User.objects.filter(pk=claim.student_id).exists()
    assert signs_in(marked.horak.username)


def test_merged_accounts_keep_every_attempt_and_the_better_counts(marked):
    twin = make_student(marked.classroom, "Jiří", "Čech")
    submit(marked.assignment, twin, **UNNAMED_SLIP)
    only_twin = new_assignment(marked.classroom)
    submit(only_twin, twin)
    before = Attempt.objects.count()
    post(marked.teacher, "merge_students", marked.classroom, marked.cech, other=twin.pk, kept=marked.cech.pk)
    standing = marked.standing(marked.cech)
    assert [standing.score_of(attempt).points for attempt in standing.attempts] == [4, 5]
    assert (standing.score.points, standing_of(work_of(only_twin, marked.cech.pk)).score.points) == (5, 6)
    assert (Attempt.objects.count(), len(marked.classroom.register())) == (before, 4)
    for number in (1, 2):
        marked.get("student_sheet", marked.cech, attempt=number)
