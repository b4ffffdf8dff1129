"""Real `zeroline` processes on loopback with data of their own, and a small client that keeps cookies."""

import json
import os
import secrets
import signal
import socket
import subprocess
import sys
import time
from contextlib import closing, suppress
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

ROOT = Path(__file__).resolve().parents[2]


def wait_for(condition, seconds=60):
    give_up_at = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < give_up_at, "It did not happen in time."
        time.sleep(0.05)
    return found


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Reply(NamedTuple):
    status: int
    headers: object
    text: str

    def json(self):
        return json.loads(self.text)


class Visitor:
    def __init__(self, port, cookies=None):
        self.port = port
        self.cookies = dict(cookies or {})

    def send(self, path, form=None, headers=None):
        """GET, or POST when there is a form."""
        sent = {"Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items())}
        if form is not None:
            sent |= {"Content-Type": "application/x-www-form-urlencoded", "X-CSRFToken": self.cookies["csrftoken"]}
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            body = None if form is None else urlencode(form)
            connection.request("GET" if form is None else "POST", path, body, sent | (headers or {}))
            response = connection.getresponse()
            for header in response.headers.get_all("Set-Cookie", []):
                self.cookies |= {name: cookie.value for name, cookie in SimpleCookie(header).items()}
            return Reply(response.status, response.headers, response.read().decode())

    def sign_in(self, username, password):
        self.send("/accounts/login/")
        assert self.send("/accounts/login/", {"username": username, "password": password}).status == 302
        return self


class Server:
    def __init__(self, command, environment, log, port):
        self.port, self.log = port, log
        with log.open("a") as output:
            self.process = subprocess.Popen(
                command, cwd=ROOT, env=environment, stdout=output, stderr=output, start_new_session=True
            )

    def wait_until_ready(self):
        for _ in range(1200):
            assert self.process.poll() is None, self.log.read_text()
            with suppress(OSError):
                if Visitor(self.port).send("/healthz").status == 200:
                    return self
            time.sleep(0.1)
        raise TimeoutError(self.log.read_text())

    def kill(self):
        """SIGKILL for the server and all its workers: no chance to tidy up."""
        if self.process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()


class Installation:
    """With `postgres_url`, in a new database on that server, which is dropped afterwards."""

    def __init__(self, folder, postgres_url=None):
        self.folder, self.postgres_url, self.servers = folder, postgres_url, []
        self.database = folder / "zeroline.sqlite3"
        own = ("ZEROLINE_", "DJANGO_", "DATABASE_URL", "PYTHONDONTWRITEBYTECODE")  # or each process compiles anew
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(own)}
        self.environment |= {"ZEROLINE_DATA_DIR": str(folder), "LC_ALL": "C.UTF-8"}

    def __enter__(self):
        if self.postgres_url:
            self.name = f"zeroline_{secrets.token_hex(6)}"
            self._administer(f"CREATE DATABASE {self.name}")
            self.environment["DATABASE_URL"] = urlsplit(self.postgres_url)._replace(path=f"/{self.name}").geturl()
        return self

    def __exit__(self, *_):
        for server in self.servers:
            server.kill()
        if self.postgres_url:
            self._administer(f"DROP DATABASE {self.name} WITH (FORCE)")

    def _administer(self, statement):
        import psycopg

        with psycopg.connect(self.postgres_url, autocommit=True) as connection:
            connection.execute(statement)

    def run(self, *arguments, stdin=b"", status=0, **variables):
        command = [sys.executable, "manage.py", *map(str, arguments)]
        done = subprocess.run(command, cwd=ROOT, env=self.environment | variables, input=stdin, capture_output=True)
        done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
        assert done.returncode == status, done.stderr
        return done

    def call(self, function, *arguments):
        """Run `function` of a test module against this installation's data, and give back what it returns."""
        code = (
            f"import json; from config.prepare import prepare_database; prepare_database(); "
            f"from {function.__module__} import {function.__name__} as call; print(json.dumps(call(*{arguments!r})))"
        )
        return json.loads(self.run("shell", "--no-imports", "--command", code).stdout)

    def serve(self, workers=1, *arguments, **variables):
        port = free_port()
        command = [sys.executable, "manage.py", "serve", "--port", str(port), "--workers", str(workers), *arguments]
        return self.start(command, port, **variables)

    def start(self, command, port, **variables):
        self.servers.append(Server(command, self.environment | variables, self.folder.parent / f"{port}.log", port))
        return self.servers[-1].wait_until_ready()
