"""The outbox in real worker processes, across a crash."""

import threading
from importlib import import_module

from config.tests.installation import Visitor, wait_for
from exercises.models.platforms import Delivery, Platform
from exercises.services import platform_courses, platform_people
from exercises.tests.coursework import new_assignment, submit


def add_marked_course(url, client_id):
    addresses = {"login_url": f"{url}/auth", "token_url": f"{url}/token", "keys_url": f"{url}/certs", "site_url": url}
    platform = Platform.objects.create(name="Moodle", issuer=url, client_id=client_id, **addresses)
    teacher = platform_people.identity_for(platform, platform_people.Person("t1"), True).user
    course = platform_courses.open_course(platform, platform_courses.Course("3", "7", "Fits"), teacher)
    assignment = new_assignment(course.classroom)
    course.activities.create(assignment=assignment, column_url=f"{url}/7/lineitems/15/lineitem?type_id=3")
    for number in range(6):
        identity = platform_people.identity_for(platform, platform_people.Person(f"s{number}"), False)
        platform_people.admit_student(course, identity)
        submit(assignment, identity.user)


def end_the_waits():
    Delivery.objects.update(due_at="2020-01-01T00:00Z", held_until="2020-01-01T00:00Z")
    return Delivery.objects.count()


def test_marks_that_waited_through_a_crash_are_sent_once_by_two_workers(site, new_platform):
    moodle = new_platform()
    moodle.tool = {"scope": "https://purl.imsglobal.org/spec/lti-ags/scope/score"}
    moodle.trouble["token"] = 503
    site.call(add_marked_course, moodle.url, moodle.client_id)
    server = site.serve()
    wait_for(lambda: "/token" in moodle.requests)
    server.kill()
    assert site.call(end_the_waits) == 6
    moodle.trouble.clear()
    moodle.tool_keys = lambda: Visitor(site.servers[-1].port).send("/lti/jwks/").json()
    site.serve(workers=2)
    wait_for(lambda: len(moodle.grades) == 6)
    assert sorted(score["userId"] for score in moodle.scores) == [f"s{number}" for number in range(6)]


def test_a_program_that_only_imports_the_worker_calls_no_platform():
    import_module("config.worker")
    assert "talking to platforms" not in [thread.name for thread in threading.enumerate()]
