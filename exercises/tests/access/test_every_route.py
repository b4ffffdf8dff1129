"""Every URL pattern, by GET and by POST, for every kind of visitor, against the table in routes.py."""

import re
from collections import Counter
from decimal import Decimal
from http.cookies import SimpleCookie
from typing import NamedTuple

import pytest
from django.apps import apps
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone

from exercises.lti.keys import present_key
from exercises.models.assignments import Mode
from exercises.models.invitations import Invitation
from exercises.models.pictures import Picture
from exercises.models.platforms import Platform
from exercises.services.composing import plan_of
from exercises.services.dealing import work_of
from exercises.services.library import keep
from exercises.services.papers import record_points
from exercises.services.remarking import Remarking
from exercises.tests.coursework import TWO_FITS, client_of, key_answers, new_assignment, new_class, save, submit
from exercises.tests.marked_class import WRONG_PAIR
from exercises.tests.people import make_class, make_student, make_teacher
from exercises.tests.routes import ANYBODY, ROUTES

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("tables")]


def walk(patterns, namespace="", parameters=()):
    """Each pattern's name and the names of its parameters."""
    for each in patterns:
        own = (*parameters, *each.pattern.regex.groupindex)
        if isinstance(each, URLResolver):
            yield from walk(each.url_patterns, namespace + (f"{each.namespace}:" if each.namespace else ""), own)
        else:
            yield namespace + (each.name or str(each.pattern)), own


PATTERNS = list(walk(get_resolver().url_patterns))


class School(NamedTuple):
    people: dict
    values: dict  # for the parameters of addresses, and for the forms


def add_school():
    """A class in which every route has something to show or to change."""
    classroom, colleague, substitute = new_class(), make_teacher(), make_teacher()
    teacher, (student, classmate) = classroom.teachers.get(), classroom.register()
    classroom.teachers.add(colleague, substitute)
    source = make_class(teacher, "3.B")
    source.teachers.add(colleague)
    marked, running = new_assignment(classroom, max_attempts=3), new_assignment(classroom)
    draft = new_assignment(classroom, [TWO_FITS] * 2, published=False)
    paper = new_assignment(classroom, mode=Mode.PAPER)
    for each in (student, classmate):
        submit(marked, each, **WRONG_PAIR)
    running.tasks.update(picture=Picture.objects.create(content_type="image/png", content=b"made up"))
    work = work_of(running, student.pk)
    attempt = save(work, key_answers(work))
    record_points(work_of(paper, student.pk), {}, teacher)
    sheet = client_of(student).get(reverse("attempt", args=[attempt.pk]))
    assignments = {"marked": marked, "running": running, "draft": draft, "paper": paper}
    assignments["unwritten"] = new_assignment(classroom, mode=Mode.PAPER)
    values = {
        **{name: assignment.pk for name, assignment in assignments.items()},
        **{f"{name}_task": assignment.tasks.last().pk for name, assignment in assignments.items()},
        "class_id": classroom.pk,
        "student_id": student.pk,
        "classmate_id": classmate.pk,
        "group_id": classroom.groups.create(name="Workshop").pk,
        "claim_id": classroom.claims.create(student=make_student()).pk,
        "teacher_id": substitute.pk,
        "source_id": source.pk,
        "student_of_source": make_student(source).pk,
        "task_id": draft.tasks.last().pk,
        "attempt_id": attempt.pk,
        **dict.fromkeys(("item_id", "name"), keep(plan_of(draft), teacher).pk),
        "tool": "calculator",
        "list_id": teacher.fit_lists.create(name="Workshop", fits=["H7/f7"]).pk,
        "code": classroom.join_code,
        "token": Invitation.objects.issue(teacher).split("/")[-2],
        "sheet_token": re.search(r'name="token" value="(\w+)"', sheet.text)[1],
        "remarking_stamp": Remarking(marked, {marked.tasks.get().pk: Decimal(9)}, set()).stamp,
    }
    return School({"teacher": teacher, "colleague": colleague, "student": student, "classmate": classmate}, values)


@pytest.fixture
def ours(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    school = add_school()
    school.people["teacher"].is_administrator = True
    school.people["teacher"].save()
    present_key()
    platform = Platform.objects.create(name="Moodle", issuer="https://lms.example", client_id="made-up")
    times = dict.fromkeys(("busy_at", "marks_due_at", "roster_due_at"), timezone.now())
    platform.courses.create(classroom_id=school.values["class_id"], **times)
    school.values["platform_id"] = platform.pk
    return school


@pytest.fixture
def theirs():
    return add_school()


def every_row():
    """In plain SQL, because it is read after each of several hundred requests."""
    rows = []
    with connection.cursor() as cursor:
        for model in apps.get_app_config("exercises").get_models(include_auto_created=True):
            cursor.execute(f"SELECT * FROM {model._meta.db_table} ORDER BY 1")
            rows.append(cursor.fetchall())
    return rows


class Visitor:
    """Each request starts from the same data and the same cookies."""

    def __init__(self, user):
        self.client = client_of(user) if user else Client()
        self.cookies, self.rows = SimpleCookie(self.client.cookies), every_row()

    def send(self, method, name, parameters, values):
        """The response, and whether it was a POST that changed data."""
        route = ROUTES[name]
        known = values | {"assignment_id": values[route.on]}
        if name == "task_picture":
            known["task_id"] = values["running_task"]
        known |= dict.fromkeys(("slug", "code"), route.slug) if route.slug else {}
        address = reverse(name, kwargs={each: known[each] for each in parameters}) + "?" + route.query
        form = {field.format(**values): text.format(**values) for field, text in (route.form or {}).items()}
        self.client.cookies = SimpleCookie({key: cookie.value for key, cookie in self.cookies.items()})
        with transaction.atomic():
            if method == "GET":
                response = self.client.get(address)
            elif route.json:
                response = self.client.post(address, route.json, content_type="application/json")
            else:
                response = self.client.post(address, form)
            changed = method == "POST" and every_row() != self.rows
            transaction.set_rollback(True)
        return response, changed


def expected_statuses(route, role, method):
    status = route.get if method == "GET" else route.differs.get(role, route.post)
    if role in route.who:
        return {status} if status else {route.get, 405}
    turned_away = route.signed_out if role == "stranger" else 404
    if role in route.forbidden:
        turned_away = 403
    # A method that the route never takes may be refused before anybody is looked at.
    return {turned_away, 405} if status in (None, 405) else {turned_away}


def faults_of(response, changed, name, role, method):
    route, status = ROUTES[name], response.status_code
    if status not in expected_statuses(route, role, method):
        yield f"status {status}"
    to_sign_in = response.get("Location", "").startswith(reverse("login") + "?next=")
    if status == 302 and to_sign_in != (role not in route.who):
        yield f"sent to {response['Location']}"
    writes = method == "POST" and role in route.who and route.form is not None and role not in route.differs
    # Those who are in the class already have nothing to join.
    if changed != (writes and not (name == "join_class" and role in ("student", "classmate"))):
        yield "changed data" if changed else "changed nothing, so the form in the table proves nothing"
    signed_in = role != "stranger" and (method, name) != ("POST", "logout")
    if signed_in and name != "tables_panel" and "no-store" not in response.get("Cache-Control", ""):
        yield "may be cached"


def test_the_table_has_every_route_and_no_other():
    assert {name for name, _ in PATTERNS} == set(ROUTES)


def test_no_route_hides_behind_another_of_its_name():
    """`reverse` would give the same address for both, so one of them would never be visited."""
    counts = Counter((name, frozenset(parameters)) for name, parameters in PATTERNS)
    assert [name for (name, _), count in counts.items() if count > 1] == []


@pytest.mark.parametrize("role", sorted(ANYBODY))
def test_each_route_answers_as_the_table_says(role, ours, theirs):
    elsewhere = {"other_teacher": theirs.people["teacher"], "student_elsewhere": theirs.people["student"]}
    visitor = Visitor((ours.people | elsewhere | {"stranger": None})[role])
    faults = [
        f"{method} {name}: {fault}"
        for name, parameters in PATTERNS
        for method in ("GET", "POST")
        for fault in faults_of(*visitor.send(method, name, parameters, ours.values), name, role, method)
    ]
    assert not faults, "\n".join(faults)


def test_a_class_of_ones_own_in_the_address_opens_nothing_of_another(ours, theirs):
    visitor = Visitor(theirs.people["teacher"])
    inner = ("student_id", "source_id", "task_id", "teacher_id", "group_id", "claim_id")
    values = theirs.values | {each: ours.values[each] for each in (*inner, "running_task")}
    nested = [(name, parameters) for name, parameters in PATTERNS if set(parameters) & set(inner)]
    assert {each for _, parameters in nested for each in parameters[1:]} == set(inner)
    for name, parameters in nested:
        # Removing somebody who is not there is done already, and so is deciding about them.
        allowed = {302, 405} if name in ("remove_teacher", "decide_claim") else {404, 405}
        for method in ("GET", "POST"):
            response, changed = visitor.send(method, name, parameters, values)
            assert response.status_code in allowed, f"{method} {name}"
            assert not changed, name


@pytest.mark.parametrize("role", ["teacher", "student", "stranger"])
def test_a_nul_in_any_field_is_no_crash(role, ours, monkeypatch):
    """PostgreSQL refuses one in a query."""
    visitor = Visitor(ours.people.get(role))
    for name, parameters in PATTERNS:
        route = ROUTES[name]
        for field in route.form or ():
            monkeypatch.setitem(ROUTES, name, route._replace(form=route.form | {field: "1\0"}))
            assert visitor.send("POST", name, parameters, ours.values)[0].status_code < 500
