"""Who comes in from a platform, as whom, and to what."""

import time
from datetime import timedelta
from random import Random

import jwt
import pytest
from django.contrib.auth import get_user
from django.test import Client
from django.utils import timezone

from exercises.models.accounts import User
from exercises.models.assignments import Assignment
from exercises.models.classes import Classroom
from exercises.models.platforms import CourseLink, Platform
from exercises.services.dealing import work_of
from exercises.services.enrolment import managed_by
from exercises.tests.coursework import client_of, new_assignment, new_class, save, submit
from exercises.tests.lti.platform import CLAIM, ROLE, SPEC, rsa_key
from exercises.tests.lti.visits import (
    background_round,
    begin,
    choose,
    connect,
    field_in,
    key_of,
    launch,
    linked_assignment,
)
from exercises.tests.people import PASSWORD, make_student

pytestmark = pytest.mark.django_db(transaction=True)
NOW = int(time.time())


def test_a_course_becomes_a_class_and_a_student_lands_in_the_assignment(moodle):
    item = choose(moodle, "library:" + field_of_first_entry(moodle))
    assignment = Assignment.objects.get()
    assert not assignment.is_published  # the teacher may still press Cancel in the course
    assert (item["title"], item["lineItem"]["resourceId"]) == (assignment.title, key_of(item))
    assert item["lineItem"]["scoreMaximum"] == sum(task.points for task in assignment.tasks.all())
    page = launch(moodle, "s1", key=key_of(item))
    assert (page.path, page.user.full_name) == (f"/learn/assignments/{assignment.pk}/", "Žofie Křížová")
    assert (page.user.is_teacher, page.user.has_usable_password(), page.user.email) == (False, False, "")
    assert launch(moodle, "s1", key=key_of(item)).user == page.user
    classroom = assignment.classroom
    assert (classroom.name, classroom.owner.full_name, classroom.can_be_joined) == ("Course 7", "Jiří Dvořák", False)


def field_of_first_entry(platform):
    return launch(platform, "t1", link=None).context["entries"][0].name


def test_a_double_click_makes_one_assignment_and_a_test_stays_a_draft(moodle):
    page = launch(moodle, "t1", link=None)
    test = next(entry for entry in page.context["entries"] if entry.plan.mode == "test")
    sent = {"ticket": field_in(page, "ticket"), "choice": f"library:{test.name}"}
    items = [moodle.take_choice(field_in(Client().post("/lti/choose/", sent), "JWT")) for _click in range(2)]
    assert (items[0], Assignment.objects.get().is_published, page.user.is_authenticated) == (items[1], False, False)
    assert "not made this activity ready" in launch(moodle, "s1", key=key_of(items[0])).text


def test_the_path_and_a_link_that_was_made_without_choosing(moodle):
    assert "not made this activity ready" in launch(moodle, "s1").text
    assert launch(moodle, "s1", link="16", key=key_of(choose(moodle, "path"))).path == "/path/"
    page = launch(moodle, "t1")
    page.client.post("/lti/choose/", {"ticket": field_in(page, "ticket"), "choice": "path"})
    assert launch(moodle, "s1").path == "/path/"


@pytest.mark.parametrize(
    ("changed", "cause"),
    [
        ({"iss": "https://other.example"}, "InvalidIssuer"),
        ({"aud": "other"}, "InvalidAudience"),
        ({"azp": "other"}, "(azp)"),
        ({"exp": NOW - 100}, "took too long"),
        ({"iat": NOW + 90_000, "exp": NOW + 90_060}, "took too long"),
        ({"iat": NOW - 3600}, "took too long"),
        ({"exp": None}, "MissingRequiredClaim"),
        ({"nonce": "other"}, "(nonce)"),
        ({"sub": ""}, "Only the course’s students"),
        ({CLAIM + "deployment_id": "4"}, "deployment “4”"),
        ({CLAIM + "version": "1.1"}, "(version)"),
        ({CLAIM + "message_type": "Other"}, "(message_type)"),
        ({CLAIM + "context": {}}, "only from a course"),
        (
            {CLAIM + "roles": ["http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"]},
            "Only the course",
        ),
    ],
)
def test_a_launch_with_a_wrong_claim_is_refused(moodle, changed, cause):
    page = launch(moodle, "t1", **changed)
    assert (page.status_code, page.user.is_authenticated, Classroom.objects.count()) == (403, False, 0)
    assert cause in page.text


def test_signature_algorithm_audience_state_browser_and_nonce(moodle, new_platform):
    other, client, claims = connect(new_platform()), Client(), moodle.claims("t1")
    state, nonce = begin(moodle, client, claims)
    claims["nonce"] = nonce
    good, header = moodle.sign(claims), {"kid": moodle.kid}
    refused = [
        (client, state, jwt.encode(claims, rsa_key("a stranger's"), "RS256", header)),
        (client, state, jwt.encode(claims, None, "none", header)),
        (client, state, jwt.encode(claims, "a shared secret of some thirty-two letters", "HS256", header)),
        (client, state, moodle.sign(claims | {"aud": [moodle.client_id, "other"]})),
        (client, state, "not a token"),
        (client, state + "x", good),
        (client, begin(other, client, other.claims("t1"))[0], good),
        (Client(), state, good),
    ]
    for browser, sent_state, token in refused:
        assert browser.post("/lti/launch/", {"state": sent_state, "id_token": token}).status_code == 403
    assert not get_user(client).is_authenticated
    for expected in (200, 403):  # the second time is a replay, with the cookie put back
        client.cookies[f"lti_{nonce}"] = "1"
        assert client.post("/lti/launch/", {"state": state, "id_token": good}).status_code == expected


def test_an_old_state_an_error_and_a_platform_that_is_switched_off(moodle, monkeypatch):
    client, claims = Client(), moodle.claims("t1")
    state, _nonce = begin(moodle, client, claims)
    assert "did not confirm" in client.post("/lti/launch/", {"state": state, "error": "login_required"}).text
    monkeypatch.setattr("exercises.lti.launches.STATE_LIFETIME", timedelta(seconds=-1))
    assert "out of date" in client.post("/lti/launch/", {"state": state, "id_token": "x"}).text
    Platform.objects.update(is_active=False)
    assert "not connected" in client.post("/lti/login/", moodle.login_fields(claims)).text


def test_no_claim_of_any_shape_breaks_a_launch(moodle):
    key, rng = linked_assignment(moodle).key, Random(1)
    odd = [None, 5, 1.5, True, [], [{}], {}, {"id": []}, {"id": "a\0"}, "", "a\0b", "x" * 5000, "\ud800", "1e999"]
    for link in ("15", None):
        for name in moodle.claims("t1", link=link):
            page = launch(moodle, rng.choice(("t1", "s1")), link=link, key=key, **{name: rng.choice(odd)})
            assert page.status_code in (200, 403), name


def test_the_platforms_new_key_is_fetched_and_a_known_one_needs_no_call(moodle):
    launch(moodle, "t1")
    launch(moodle, "t1")
    moodle.kid = "second"
    assert launch(moodle, "t1").status_code == 403  # strangers must not be able to keep us calling
    Platform.objects.update(keys_asked_at=timezone.now() - timedelta(minutes=1))
    assert (launch(moodle, "t1").status_code, moodle.requests.count("/certs")) == (200, 2)


def test_a_learner_never_becomes_a_teacher(moodle):
    key = linked_assignment(moodle).key
    student = launch(moodle, "s1", key=key, **{CLAIM + "roles": [ROLE + "Instructor", ROLE + "Learner"]}).user
    assert "Only a teacher" in launch(moodle, "s1", link=None).text
    elsewhere = launch(moodle, "s1", course="8", role="Instructor").user
    student.refresh_from_db()
    assert (student.is_teacher, elsewhere == student) == (False, False)
    assert [classroom.name for classroom in elsewhere.taught_classes.all()] == ["Course 8"]


def test_one_course_or_platform_reaches_nothing_of_another(moodle, new_platform):
    assignment, other = linked_assignment(moodle), connect(new_platform())
    ours = launch(moodle, "s1", key=assignment.key).user
    for platform, who, course, history in ((moodle, "t2", "8", ""), (other, "t1", "7", "7")):
        page = launch(platform, who, course=course, key=assignment.key, history=history)
        assert "a course that you do not teach" in page.text
        sent = {"ticket": field_in(page, "ticket"), "choice": f"assignment:{assignment.pk}"}
        assert page.client.post("/lti/choose/", sent).status_code == 403
        assert launch(platform, "s1", course=course, key=assignment.key).path == "/learn/"
    assert (Assignment.objects.count(), launch(other, "s1").user == ours) == (1, False)
    assert managed_by(assignment.classroom.owner, [ours]) == set()  # a password would open course 8 too
    elsewhere = {SPEC + "lti-dl/claim/deep_linking_settings": {"deep_link_return_url": f"{other.url}/return"}}
    assert launch(moodle, "t1", link=None, **elsewhere).status_code == 403


@pytest.mark.parametrize(("teacher", "history", "copied"), [("t2", "7,3", 2), ("t1", "", 1)])
def test_a_copied_course_gets_its_own_class_and_drafts(moodle, teacher, history, copied):
    first, _second = linked_assignment(moodle), linked_assignment(moodle, title="Second")
    copy = {"course": "9", "link": "25", "key": first.key, "history": history}
    assert "not made this activity ready" in launch(moodle, "s1", **copy).text
    assert f"copied from the earlier course: {copied}" in launch(moodle, teacher, **copy).text
    launch(moodle, teacher, **copy)
    drafts = list(CourseLink.objects.get(context_id="9").classroom.assignments.filter(published_at=None))
    assert (len(drafts), drafts[0].title, drafts[0].seed == first.seed) == (copied, first.title, False)
    Assignment.objects.filter(pk=drafts[0].pk).update(published_at=timezone.now())
    assert launch(moodle, "s1", **copy).path == f"/learn/assignments/{drafts[0].pk}/"


def test_with_no_names_shared_each_types_their_own_and_a_name_stays_text(moodle):
    assignment = linked_assignment(moodle)
    page = launch(moodle, "s1", key=assignment.key, names=False)
    assert (page.path, page.user.full_name) == ("/accounts/welcome/", "Moodle s1")
    typed = {"go_on": "", "given_name": "Ada", "family_name": "Berg", "next": field_in(page, "next")}
    assert page.client.post(page.path, typed).url == f"/learn/assignments/{assignment.pk}/"
    launch(moodle, "s2", key=assignment.key, given_name="<b>=1+1</b>")
    listed = client_of(assignment.classroom.owner).get(f"/teach/classes/{assignment.classroom_id}/").text
    assert ("Berg Ada" in listed, "&lt;b&gt;=1+1" in listed, "no slip yet" in listed) == (True, True, False)


def link_to(page, user, password=PASSWORD):
    return page.client.post(
        "/accounts/welcome/", {"link": "", "username": user.username, "password": password}, follow=True
    )


def test_an_existing_teacher_class_and_student_are_linked_only_by_signing_in(moodle):
    classroom = new_class(0)
    teacher, student = classroom.owner, make_student(classroom, given_name="Žofie", family_name="Křížová")
    submit(new_assignment(classroom), student)
    assignment = linked_assignment(moodle)
    page = launch(moodle, "t1", key=assignment.key, given_name=teacher.given_name, family_name=teacher.family_name)
    assert (page.path, page.user == teacher) == ("/accounts/welcome/", False)
    assert "password is wrong" in link_to(page, teacher, "a guess").text
    assert "cannot be linked" in link_to(page, student).text
    offered = link_to(page, teacher)
    page.client.post(offered.request["PATH_INFO"], {"use_class": "", "classroom": classroom.pk})
    assert (launch(moodle, "t1", key=assignment.key).user, Classroom.objects.get()) == (teacher, classroom)

    page = launch(moodle, "s1", key=assignment.key)
    assert (page.path, page.user == student) == ("/accounts/welcome/", False)
    submit(Assignment.objects.get(pk=assignment.pk), page.user)
    link_to(page, student)
    assert (launch(moodle, "s1", key=assignment.key).user, classroom.register()) == (student, [student])
    background_round()
    assert (student.attempts.count(), moodle.grade("s1")) == (2, (6, 6))


def test_a_class_that_was_worked_in_is_not_given_up_and_two_people_are_not_merged(moodle):
    assignment = linked_assignment(moodle)
    first, second = (launch(moodle, who, key=assignment.key).user for who in ("s1", "s2"))
    submit(assignment, first)
    teacher, base = assignment.classroom.owner, f"/teach/classes/{assignment.classroom_id}/"
    other = teacher.taught_classes.create(name="Other")
    page = client_of(teacher).post(base + "platform/", {"use_class": "", "classroom": other.pk}, follow=True)
    assert "have worked in this class" in page.text
    page = client_of(teacher).post(f"{base}students/{first.pk}/merge/", {"other": second.pk})
    assert "two different people" in page.text


def test_a_disabled_teacher_stays_out_and_a_student_in_a_test_gets_back_in(moodle):
    test = linked_assignment(moodle, mode="test", closes_tools=True)
    page = launch(moodle, "s1", key=test.key)
    save(work_of(test, page.user.pk), {})
    assert launch(moodle, "s1", page.client, key=test.key).status_code == 200
    assert Client().get("/lti/jwks/").status_code == 200
    User.objects.filter(is_teacher=True).update(is_active=False)
    assert "is disabled" in launch(moodle, "t1", key=test.key).text


def test_only_the_pages_for_a_platform_can_be_framed_and_only_by_it(moodle, new_platform):
    other, key = connect(new_platform()), linked_assignment(moodle).key
    in_frame = Client().post(
        "/lti/login/", moodle.login_fields(moodle.claims("s1")), headers={"Sec-Fetch-Dest": "iframe"}
    )
    for page in (in_frame, launch(moodle, "t1", link=None)):
        policy = page["Content-Security-Policy"]
        assert (f"frame-ancestors {moodle.url}" in policy, other.url in policy) == (True, False)
        assert "X-Frame-Options" not in page
    landed = launch(moodle, "s1", key=key)
    assert ("frame-ancestors 'none'" in landed["Content-Security-Policy"], landed["X-Frame-Options"]) == (True, "DENY")
    cookie = Client().post("/lti/login/", moodle.login_fields(moodle.claims("s1")), secure=True).cookies.output()
    assert all(word in cookie for word in ("SameSite=None", "Secure", "HttpOnly"))
