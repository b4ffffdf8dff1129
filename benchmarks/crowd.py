"""Simulated students and teachers against `zeroline serve` on loopback. Every run is bounded and stops by itself.

Import this before anything else: locust must be first, to make sockets cooperative.
"""

import locust

# isort: split
import random
import re
import tempfile
import time
from contextlib import contextmanager
from html import unescape
from pathlib import Path

import gevent
import psutil
from locust.env import Environment
from locust.stats import StatsEntry

import benchmarks.harness  # noqa: F401

from config.commands.serve import allow_many_connections
from config.tests import school
from config.tests.installation import Installation

CLASS_SIZE = 30
TEST = {"mode": "test", "time_limit_minutes": 90}
ASKS_THE_TIME_EVERY_S = 45  # as static/js does during a timed test
LIVE_VIEW_EVERY_S = 5
rng = random.Random(286)


class Browser(locust.FastHttpUser):
    abstract = True

    def send(self, name, path, cookies, form=None, expected=(200,)):
        headers = {
            "Cookie": "; ".join(f"{key}={value}" for key, value in cookies.items()),
            "X-CSRFToken": school.CSRF_TOKEN,
            "Accept-Language": "cs",
            "Accept-Encoding": "gzip",
        }
        if name == "live view":
            headers["HX-Request"] = "true"
        options = {"name": name, "headers": headers, "allow_redirects": False, "catch_response": True}
        with self.client.request("POST" if form else "GET", path, data=form, **options) as response:
            if response.status_code in expected:
                response.success()
            else:
                response.failure(getattr(response, "error", None) or f"status {response.status_code}")
        return response

    def save(self, sheet, answers=None):
        sheet["revision"] = revision = sheet.get("revision", 0) + 1
        answers = answers or dict([rng.choice(list(sheet["key"].items()))])
        form = {"base": revision - 1, "revision": revision, "tab": "phone", **answers}
        self.send("save", f"/learn/attempts/{sheet['attempt']}/save/", sheet["cookies"], form)


def run(server, behaviours, seconds, spawn_rate):
    """One simulated browser for each behaviour, which is called again and again until it stops or time is up."""
    waiting, finished = iter(behaviours), []

    class Simulated(Browser):
        host = f"http://127.0.0.1:{server.port}"

        def on_start(self):
            self.behaviour = next(waiting)

        def on_stop(self):
            finished.append(self)

        @locust.task
        def act(self):
            self.behaviour(self)

    environment = Environment(user_classes=[Simulated])
    runner = environment.create_local_runner()
    started = time.monotonic()
    runner.start(len(behaviours), spawn_rate)
    while time.monotonic() - started < seconds and len(finished) < len(behaviours):
        gevent.sleep(0.05)
    elapsed = time.monotonic() - started
    runner.quit()
    assert not runner.exceptions, runner.exceptions
    for error in environment.stats.errors.values():
        print(f"  {error.occurrences} × {error.name}: {error.error}")
    return environment.stats, elapsed


def describe(entry: StatsEntry):
    median, p95 = (entry.get_response_time_percentile(share) for share in (0.5, 0.95))
    times = f"median {median:.0f} ms, 95 % {p95:.0f} ms, slowest {entry.max_response_time:.0f} ms"
    return f"{entry.num_requests} requests, {entry.num_failures} errors, {times}"


def workers(server):
    return psutil.Process(server.process.pid).children()


def memory(server):
    return " and ".join(f"{worker.memory_info().rss / 2**20:.0f}" for worker in workers(server)) + " MB"


def report(title, stats, server):
    print(f"{title}: {describe(stats.total)}")
    for entry in stats.entries.values():
        print(f"  {entry.name}: {describe(entry)}")
    print(f"  workers: {memory(server)}")


@contextmanager
def made_up_school(classes, started=True, postgres_url=None):
    """An installation and its classes, each with a timed test of eight fits. Everybody is signed in."""
    allow_many_connections()
    with tempfile.TemporaryDirectory() as folder, Installation(Path(folder) / "data", postgres_url) as site:
        yield site, site.call(school.add_classes, classes, CLASS_SIZE, TEST, started)


def keep_working(browser, sheet):
    address = f"/learn/attempts/{sheet['attempt']}/"
    next_save, next_ask = time.monotonic() + rng.uniform(30, 90), time.monotonic() + ASKS_THE_TIME_EVERY_S
    while True:
        gevent.sleep(max(0, min(next_ask, next_save) - time.monotonic()))
        if next_ask < next_save:
            browser.send("ask the time", address + "state/", sheet["cookies"])
            next_ask = time.monotonic() + ASKS_THE_TIME_EVERY_S
        else:
            browser.save(sheet)
            next_save = time.monotonic() + rng.uniform(30, 90)


def teachers_watching(classes):
    """Half of them have the view of the running test open, and half the results."""
    return [_watching(made, "results" if index % 2 else "live") for index, made in enumerate(classes)]


def _watching(made, page):
    def behave(browser):
        address, name = f"/teach/assignments/{made['assignment']}/{page}/", "open a teacher's page"
        gevent.sleep(rng.uniform(0, LIVE_VIEW_EVERY_S))
        while True:
            html = browser.send(name, address, made["teacher"], expected=(200, 204)).text or ""
            if polled := re.search(r'hx-get="([^"]+\?activity[^"]+)"', html):
                address, name = unescape(polled[1]), "live view"
            gevent.sleep(LIVE_VIEW_EVERY_S)

    return behave
