from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from exercises.access import closing
from exercises.models.assignments import Mode
from exercises.services import composing
from exercises.services.attempting import start
from exercises.services.deadlines import extend
from exercises.tests.coursework import client_of, clock_at, first_work, key_answers, new_assignment, save, submit
from exercises.tests.people import make_class, make_student

pytestmark = pytest.mark.usefixtures("tables")
PAGES = ["/?q=45+H7/f7", "/diagram.svg?q=45+H7", "/select/", "/chain/", "/guide/", "/practice/", "/check/"]
PAGES += ["/practice/fit_table/?seed=1", "/practice/fit_table/paper/?seed=1"]
JSON = ["/api/v1/calc?q=45+H7/f7", "/api/v1/select?size=10&min=12&max=63"]


@pytest.fixture
def attempt():
    return start(first_work(new_assignment(mode=Mode.TEST, time_limit_minutes=30)))


def test_during_a_test_the_tools_are_closed_with_a_way_back(attempt):
    client = client_of(attempt.student)
    for address in PAGES:
        page = client.get(address)
        assert (page.status_code, f"/learn/attempts/{attempt.pk}/" in page.text) == (403, True), address
    posts = [client.post(f"/api/v1/{name}", {}, content_type="application/json") for name in ("check", "chain")]
    for reply in [*map(client.get, JSON), *posts]:
        assert (reply.status_code, reply.json()["error"]["code"]) == (403, "test_in_progress")


def test_the_tables_and_the_test_stay_open_but_other_assignments_solutions_do_not(attempt):
    client, test = client_of(attempt.student), attempt.work.assignment
    own = [f"/learn/attempts/{attempt.pk}/", f"/learn/assignments/{test.pk}/"]
    assert {client.get(address).status_code for address in ["/tables/", "/tables/?embed=1", "/learn/", *own]} == {200}
    assert client.get(f"/learn/assignments/{new_assignment(test.classroom).pk}/").status_code == 403
    assert client.post("/accounts/logout/").status_code == 302


def test_the_lock_holds_only_for_that_student_and_only_while_the_test_runs(attempt):
    classroom, client = attempt.work.assignment.classroom, client_of(attempt.student)
    classmate = classroom.register()[1]
    start(new_assignment(classroom).works.get(membership__student=classmate))
    assert [client_of(user).get("/").status_code for user in (classmate, classroom.teachers.get())] == [200, 200]
    with clock_at(attempt.ends_at):
        assert client.get("/").status_code == 200
    submit(attempt.work.assignment, attempt.student)
    assert client.get("/").status_code == 200


def test_visitors_share_one_query_and_may_be_cached(client, django_assert_max_num_queries, monkeypatch):
    monkeypatch.setattr(closing, "_QUIET_SECONDS", 60)
    closing.ask_again()
    with django_assert_max_num_queries(1):
        client.get("/practice/")
        assert "no-store" not in client.get("/?q=45+H7/f7").get("Cache-Control", "")


def test_no_page_of_a_signed_in_user_is_stored(attempt):
    for user in (attempt.student, attempt.work.assignment.classroom.teachers.get()):
        client = client_of(user)
        for address in ["/learn/", "/teach/", "/tables/", "/nowhere/", *PAGES[:2], *JSON]:
            assert "no-store" in client.get(address)["Cache-Control"], address


def test_the_lock_holds_between_two_attempts_until_the_rest_are_given_up():
    work = first_work(new_assignment(mode=Mode.TEST, max_attempts=2, show_solution="released"))
    client, page = client_of(work.student), f"/learn/assignments/{work.assignment_id}/"
    assert client.get("/").status_code == 200
    submit(work.assignment, work.student, fit1_extreme_1="7")
    refused = client.get("/")
    assert (refused.status_code, page in refused.text) == (403, True)
    assert "Give up further attempts<" in client.get(page).text
    assert client.get(f"/learn/attempts/{work.attempts.get().pk}/").url == page
    client.post(page + "finish/")
    assert client.get("/").status_code == 200


def test_the_lock_between_attempts_ends_with_the_test_or_the_last_attempt():
    due_at = timezone.now() + timedelta(hours=1)
    work = first_work(new_assignment(mode=Mode.TEST, max_attempts=1, due_at=due_at))
    client = client_of(work.student)
    submit(work.assignment, work.student, fit1_extreme_1="7")
    assert client.get("/").status_code == 200
    extend(work, work.assignment.classroom.teachers.get(), extra_attempts=1)
    assert client.get("/").status_code == 403
    with clock_at(due_at):
        assert client.get("/").status_code == 200


def test_archiving_ends_a_running_test_and_bringing_the_class_back_reopens_it(attempt):
    work, classroom = attempt.work, attempt.work.assignment.classroom
    save(work, key_answers(work))
    teacher, settings = client_of(classroom.teachers.get()), f"/teach/classes/{classroom.pk}/settings/"
    teacher.post(settings, {"archive": ""})
    sent = {work.assignment.tasks.get().prefix + "fit1_extreme_1": "1", "base": 1, "revision": 2, "tab": "a"}
    assert client_of(work.student).post(f"/learn/attempts/{attempt.pk}/save/", sent).status_code == 409
    attempt.refresh_from_db()
    assert (attempt.ending, attempt.answers) == ("time_up", key_answers(work))
    teacher.post(settings, {"restore": ""})
    attempt.refresh_from_db()
    assert (attempt.is_open, client_of(work.student).get("/").status_code) == (True, 403)


OPENS, DUE = datetime(2030, 3, 4, 7, tzinfo=UTC), datetime(2030, 3, 4, 7, 45, tzinfo=UTC)
TICK = timedelta(microseconds=1)


def test_a_test_can_close_the_tools_to_visitors_from_its_opening_to_its_end(client):
    new_assignment(mode=Mode.TEST, closes_tools=True, opens_at=OPENS, due_at=DUE)
    with clock_at(OPENS):
        for address in [address for address in PAGES if address != "/guide/"]:
            page = client.get(address)
            assert (page.status_code, "closed until 4 Mar 08:45" in page.text) == (403, True), address
            assert page["Cache-Control"] == "no-store"
        assert {client.get(address).json()["error"]["code"] for address in JSON} == {"test_in_progress"}
        for address in ("/tables/", "/guide/", "/accounts/login/", "/join/", "/healthz", "/learn/"):
            assert client.get(address).status_code in (200, 302), address
    for moment, status in ((OPENS - TICK, 200), (DUE - TICK, 403), (DUE, 200)):
        with clock_at(moment):
            assert client.get("/").status_code == status


def test_closed_tools_stay_open_to_teachers_and_other_classes_but_not_to_a_second_account():
    classroom = new_assignment(mode=Mode.TEST, closes_tools=True, due_at=DUE).classroom
    people = [classroom.teachers.get(), make_student(make_class()), make_student(classroom)]
    assert [client_of(user).get("/").status_code for user in people] == [200, 200, 403]


def test_without_a_due_time_the_tools_are_closed_while_anyone_writes(client):
    work = first_work(new_assignment(mode=Mode.TEST, closes_tools=True))
    assert client.get("/").status_code == 200
    start(work)
    assert "until they finish" in client.get("/").text
    composing.change_policy(work.assignment, {"closes_tools": False})
    assert client.get("/").status_code == 200


@pytest.mark.parametrize("policy", [{"closes_tools": False}, {"mode": Mode.HOMEWORK}, {"published": False}])
def test_nothing_else_closes_the_tools(client, policy):
    new_assignment(**{"mode": Mode.TEST, "closes_tools": True, "due_at": DUE, **policy})
    assert client.get("/").status_code == 200
