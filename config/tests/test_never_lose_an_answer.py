"""An answer shown as saved is on disk: shown with real server processes."""

import itertools
import json
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from http.client import HTTPException
from pathlib import Path

import pytest
from playwright.sync_api import expect

from config.tests import school
from config.tests.installation import Visitor
from config.tests.school import Student


def at_once(*actions):
    barrier = threading.Barrier(len(actions))
    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(lambda action: (barrier.wait(), action())[1], actions))


def test_sigkill_in_a_burst_loses_nothing_acknowledged(site):
    sheets = site.call(school.add_class, 24)["sheets"]
    server = site.serve(workers=2)
    students = [Student(server.port, sheet) for sheet in sheets]
    saved, handed_in = {student.attempt: {} for student in students}, set()

    def work(student, fields):
        with suppress(OSError, HTTPException):
            for name, text in itertools.islice(student.key.items(), fields):
                assert student.save({name: text}).status == 200
                saved[student.attempt][name] = text
            assert student.hand_in().status == 200
            handed_in.add(student.attempt)
            if len(handed_in) >= 8:
                server.kill()

    # Each answers another number of fields, so that hand-ins and saves are both under way at the kill.
    with ThreadPoolExecutor(len(students)) as pool:
        list(pool.map(work, students, range(1, 25)))
    assert 8 <= len(handed_in) < 24

    port = site.serve().port
    stored = {attempt["id"]: attempt for attempt in site.call(school.stored_attempts)}
    assert stored.keys() == saved.keys()
    for attempt_id, answers in saved.items():
        assert stored[attempt_id]["answers"].items() >= answers.items()
    for attempt_id in handed_in:
        assert (stored[attempt_id]["ending"], stored[attempt_id]["correct"]) == ("handed_in", len(saved[attempt_id]))

    # Every phone now sends again what it got no reply to, and nothing is counted twice.
    for student, fields in zip(students, range(1, 25), strict=True):
        student.port = port
        for name, text in list(student.key.items())[len(saved[student.attempt]) : fields]:
            assert student.save({name: text}).status == 200
        assert student.hand_in().status == 200
    results = site.call(school.stored_attempts)
    assert [(one["revision"], one["correct"]) for one in results] == [(fields, fields) for fields in range(1, 25)]


def test_one_hand_in_from_two_connections_is_one_submission(site):
    sheets = site.call(school.add_class, 10, True, {"max_attempts": 3})["sheets"]
    port = site.serve(workers=2).port
    for student in (Student(port, sheet) for sheet in sheets):
        student.save(student.key)
        replies = at_once(student.hand_in, student.hand_in)
        assert [(reply.status, reply.json()["state"]) for reply in replies] == [(200, "handed_in")] * 2
    assert [(one["ending"], one["correct"]) for one in site.call(school.stored_attempts)] == [("handed_in", 24)] * 10


def test_a_save_at_the_deadline_is_either_marked_or_refused(site):
    made = site.call(school.add_class, 4)
    port = site.serve(workers=2).port
    students = [Student(port, sheet) for sheet in made["sheets"]]
    teacher, over = Visitor(port, made["teacher"]), threading.Event()

    def keep_saving(student):
        """Right and wrong by turns, so that the mark tells which save was the last."""
        name, right = list(student.key.items())[1]
        last = None
        for text in itertools.islice(itertools.cycle([right, "7777"]), 100_000):
            if (reply := student.save({name: text})).status != 200:
                break
            last = text
        assert reply.status == 409
        return {"answers": {name: last}, "revision": student.revision, "correct": int(last == right)}

    def keep_watching():
        while not over.is_set():
            assert teacher.send(f"/teach/assignments/{made['assignment']}/results/").status == 200

    with ThreadPoolExecutor(5) as pool:
        watching, saving = pool.submit(keep_watching), pool.map(keep_saving, students)
        try:
            site.call(school.end_attempts_in, 1)
            acknowledged = list(saving)
        finally:
            over.set()
        watching.result()
    for stored, expected in zip(site.call(school.stored_attempts), acknowledged, strict=True):
        assert stored.items() >= (expected | {"ending": "time_up", "in_time": True}).items()


def test_everybody_who_joins_while_it_is_published_gets_one_variant(site):
    made = site.call(school.add_class, 5, False)
    port = site.serve(workers=2).port

    def joiner(name):
        form = {
            "given_name": name,
            "family_name": "Nový",
            "password": "vule-a-presah",
            "password_again": "vule-a-presah",
        }
        return lambda: Visitor(port, {"csrftoken": school.CSRF_TOKEN}).send(f"/join/{made['code']}/", form)

    def publish():
        return Visitor(port, made["teacher"]).send(f"/teach/assignments/{made['assignment']}/publish/", {})

    replies = at_once(*map(joiner, "ABCDEF"), publish, *map(joiner, "GHIJKL"))
    assert [reply.status for reply in replies] == [302] * 13
    assert list(site.call(school.variants_by_student).values()) == [1] * 17


@contextmanager
def locked(site, server):
    with closing(sqlite3.connect(site.database)) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


@contextmanager
def disk_full(site, server):
    """The system lets the worker write no further byte to any file."""
    import resource

    if not hasattr(resource, "prlimit"):
        pytest.skip("Only Linux can limit the writes of a running process.")
    pid = server.process.pid
    workers = [int(worker) for worker in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]
    for worker in workers:
        resource.prlimit(worker, resource.RLIMIT_FSIZE, (0, resource.RLIM_INFINITY))
    yield
    for worker in workers:
        resource.prlimit(worker, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))


@pytest.mark.parametrize("trouble", [locked, disk_full])
def test_when_nothing_can_be_written_the_student_is_told_and_keeps_their_typing(sqlite_site, browser, trouble):
    (sheet,) = sqlite_site.call(school.add_class, 1)["sheets"]
    server = sqlite_site.serve()
    address, name = f"http://127.0.0.1:{server.port}", list(sheet["key"])[1]
    with browser.new_context(locale="en") as context:
        context.add_cookies([{"name": "sessionid", "value": sheet["cookies"]["sessionid"], "url": address}])
        page = context.new_page()
        page.goto(f"{address}/learn/attempts/{sheet['attempt']}/")
        with trouble(sqlite_site, server):
            with page.expect_response("**/save/") as refused:
                page.fill(f"[name={name}]", "123")
            assert refused.value.status == 503
            expect(page.get_by_text("Not saved, trying again")).to_be_visible()
            expect(page.locator(f"[name={name}]")).to_have_value("123")
        expect(page.get_by_text("✓ Saved")).to_be_visible()
    assert sqlite_site.call(school.stored_attempts)[0]["answers"] == {name: "123"}


@pytest.mark.postgres
def test_two_servers_with_nothing_of_their_own_serve_one_attempt(site, tmp_path):
    (sheet,) = site.call(school.add_class, 1)["sheets"]
    servers = [site.serve(ZEROLINE_DATA_DIR=str(tmp_path / name)) for name in ("first", "second")]
    student = Student(servers[0].port, sheet | {"cookies": {}}).sign_in(sheet["username"], "vule-a-presah")
    for server, (name, text) in zip(itertools.cycle(servers), student.key.items()):
        student.port = server.port
        assert student.save({name: text}).status == 200
    servers[0].kill()
    assert student.hand_in().status == 200
    assert site.call(school.stored_attempts)[0]["correct"] == 24
    assert [*(tmp_path / "first").iterdir(), *(tmp_path / "second").iterdir()] == []


@pytest.mark.postgres
def test_a_school_moves_from_sqlite_to_postgres(sqlite_site, site, tmp_path):
    accounts = json.loads(sqlite_site.run("demo", "--json").stdout)
    sqlite_site.run("backup", backup := tmp_path / "school.backup")
    site.run("move-to-postgres", backup)
    before, after = (json.loads(place.call(school.every_record)) for place in (sqlite_site, site))
    assert len(before) > 300
    assert after == before

    assert "already has accounts" in site.run("move-to-postgres", backup, status=1).stderr
    site.call(school.add_class, 2)  # new rows must not collide with the copied ones
    assert Visitor(site.serve().port).sign_in(**accounts["teacher"]).send("/teach/").status == 200
