"""A real server on loopback, with clients that stall and a terminal that closes."""

import os
import shlex
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

from config.tests.installation import ROOT, Visitor, free_port, is_listening, wait_for
from exercises.tests.people import PASSWORD, make_teacher


def begin_post(port, framing="Content-Length: 100", body=b"a=1"):
    phone = socket.create_connection(("127.0.0.1", port), timeout=60)
    head = f"POST /api/v1/check HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n{framing}\r\n\r\n"
    phone.sendall(head.encode() + body)
    return phone


def all_of(phone):
    """Returns only once the server has closed the connection."""
    return b"".join(iter(lambda: phone.recv(65536), b""))


def test_stalled_requests_hold_nobody_up_and_are_dropped(sqlite_site):
    port = sqlite_site.serve().port
    with ExitStack() as stack:
        stalled = [stack.enter_context(begin_post(port)) for _phone in range(90)]
        stalled += [
            stack.enter_context(begin_post(port, "Transfer-Encoding: chunked", b"1\r\na\r\n")) for _ in range(10)
        ]
        assert "75 µm" in Visitor(port).send("/?q=45+H7/f7").text
        stalled[0].setblocking(False)
        with pytest.raises(BlockingIOError):
            stalled[0].recv(1)  # so the page was served while they were all still waiting
        stalled[0].settimeout(60)
        assert {all_of(phone)[:12] for phone in stalled} == {b"HTTP/1.1 408"}


def test_a_body_may_come_in_pieces_but_not_too_large(sqlite_site):
    port = sqlite_site.serve().port
    body = b'{"task": "45 H7", "answers": {"upper_um": "25"}}'
    with begin_post(port, "Transfer-Encoding: chunked\r\nConnection: close", b"") as phone:
        for piece in (body[:9], body[9:], b""):
            phone.sendall(b"%x\r\n%s\r\n" % (len(piece), piece))
        assert b'"correct"' in all_of(phone)
    with begin_post(port, "Content-Length: 149000000") as phone:
        assert b'"too_large"' in all_of(phone)


@pytest.mark.parametrize("ending", [signal.SIGHUP, signal.SIGKILL], ids=["terminal closed", "parent killed"])
def test_no_worker_outlives_its_parent(sqlite_site, ending):
    # If the tests run under `nohup`, the server would inherit that and rightly go on.
    inherited = signal.signal(signal.SIGHUP, signal.SIG_DFL)
    try:
        server = sqlite_site.serve(workers=2)
    finally:
        signal.signal(signal.SIGHUP, inherited)
    try:
        server.process.send_signal(ending)
        wait_for(lambda: not is_listening(server.port))
    finally:
        if is_listening(server.port):
            os.killpg(server.process.pid, signal.SIGKILL)


def add_administrator():
    return make_teacher(is_administrator=True).username


def test_the_launcher_starts_the_server_once_opens_the_browser_and_can_stop_it(sqlite_site, tmp_path):
    home, opened = tmp_path / "it's $HOME 100%", tmp_path / "opened"
    (browser := tmp_path / "browser").write_text(f'#!/bin/sh\necho "$1" >> {opened}\n')
    browser.chmod(0o755)
    desk = {"BROWSER": str(browser), "HOME": str(home), "XDG_CONFIG_HOME": str(home), "PYTHONPATH": str(ROOT)}

    def addresses(count):
        return wait_for(lambda: opened.exists() and len(lines := opened.read_text().split()) >= count and lines)

    assert "Zeroline.desktop" in sqlite_site.run("shortcut", **desk).stdout
    entry = dict(line.split("=", 1) for line in (home / "Desktop" / "Zeroline.desktop").read_text().splitlines()[1:])
    assert entry["Terminal"] == "false"
    port = free_port()
    command = [*shlex.split(entry["Exec"]), "--port", str(port)]
    del sqlite_site.environment["ZEROLINE_DATA_DIR"]  # the launcher must bring its own
    server = sqlite_site.start(command, port, **desk)
    assert Visitor(port).send(addresses(1)[0].removeprefix(f"http://127.0.0.1:{port}")).status == 200
    assert "/accounts/invitation/" in addresses(1)[0]

    sqlite_site.environment["ZEROLINE_DATA_DIR"] = str(sqlite_site.folder)
    teacher = Visitor(port).sign_in(sqlite_site.call(add_administrator), PASSWORD)
    assert "already running" in sqlite_site.run("open", **desk).stdout
    assert addresses(2)[1] == f"http://127.0.0.1:{port}/teach/"
    assert "Phones are kept out" in teacher.send("/teach/server/").text
    assert "has stopped" in teacher.send("/teach/server/", {"stop": ""}).text
    assert server.process.wait(60) == 0

    with socket.create_server(("127.0.0.1", port)):
        subprocess.run([sys.executable, *command[3:]], env=sqlite_site.environment | desk, capture_output=True)
    assert addresses(3)[2].endswith("failure.html")
    assert "cannot be used" in (sqlite_site.folder / "failure.html").read_text()
