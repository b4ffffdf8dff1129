import pytest

from exercises.models.assignments import Mode
from exercises.services.standing import start
from exercises.tests.coursework import client_of, clock_at, first_work, new_assignment, submit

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


def test_a_visitor_costs_no_query_and_may_be_cached(client, django_assert_num_queries):
    with django_assert_num_queries(0):
        assert "no-store" not in client.get("/?q=45+H7/f7").get("Cache-Control", "")


def test_no_page_of_a_signed_in_user_is_stored(attempt):
    for user in (attempt.student, attempt.work.assignment.classroom.teachers.get()):
        client = client_of(user)
        for address in ["/learn/", "/teach/", "/tables/", "/nowhere/", *PAGES[:2], *JSON]:
            assert "no-store" in client.get(address)["Cache-Control"], address
