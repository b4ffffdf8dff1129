"""A whole school against `zeroline serve` on loopback, with locust. Every run is bounded and stops by itself."""

import locust  # first: it makes sockets cooperative

# isort: split
import argparse
import gzip
import itertools
import random
import re
import statistics
import tempfile
import time
from html import unescape
from pathlib import Path

import gevent
import psutil
from locust.env import Environment
from locust.exception import StopUser
from locust.stats import StatsEntry

import benchmarks.harness  # noqa: F401

from config.commands.serve import allow_many_connections
from config.tests import school
from config.tests.installation import Installation, Visitor
from exercises.kinds.common.choosing import HOLE_BASIS_FITS, SHAFT_BASIS_FITS
from exercises.tests.people import PASSWORD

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


def student_at_work(sheet):
    def behave(browser):
        address = f"/learn/attempts/{sheet['attempt']}/"
        gevent.sleep(rng.random())  # locust starts each second's users in the same instant
        browser.send("open the sheet", address, sheet["cookies"])
        next_save, next_ask = time.monotonic() + rng.uniform(30, 90), time.monotonic() + ASKS_THE_TIME_EVERY_S
        while True:
            gevent.sleep(max(0, min(next_ask, next_save) - time.monotonic()))
            if next_ask < next_save:
                browser.send("ask the time", address + "state/", sheet["cookies"])
                next_ask = time.monotonic() + ASKS_THE_TIME_EVERY_S
            else:
                browser.save(sheet)
                next_save = time.monotonic() + rng.uniform(30, 90)

    return behave


def teacher_watching(made):
    def behave(browser):
        address, name = f"/teach/assignments/{made['assignment']}/results/", "open the results"
        while True:
            page = browser.send(name, address, made["teacher"], expected=(200, 204)).text or ""
            if polled := re.search(r'hx-get="([^"]+\?activity[^"]+)"', page):
                address, name = unescape(polled[1]), "live view"
            gevent.sleep(LIVE_VIEW_EVERY_S)

    return behave


def whole_school(server, classes, seconds):
    behaviours = [
        behaviour for made in classes for behaviour in (teacher_watching(made), *map(student_at_work, made["sheets"]))
    ]
    stats, _ = run(server, behaviours, seconds, spawn_rate=len(behaviours) / (seconds / 2))
    print(
        f"{len(classes) * CLASS_SIZE} students and {len(classes)} live views for {seconds} s: {describe(stats.total)}"
    )
    for entry in stats.entries.values():
        print(f"  {entry.name}: {describe(entry)}")
    print(f"  workers: {memory(server)}")


def hand_ins(site, server, sheets):
    def fill(sheet):
        def behave(browser):
            # A third of the answers wrong, so that marking has causes to look for.
            browser.save(sheet, {name: "77" if name.endswith("_2") else text for name, text in sheet["key"].items()})
            raise StopUser

        return behave

    def hand_in(sheet):
        def behave(browser):
            gevent.sleep(rng.uniform(0, 4))
            form = {"revision": sheet["revision"]}
            browser.send("hand in", f"/learn/attempts/{sheet['attempt']}/hand-in/", sheet["cookies"], form)
            raise StopUser

        return behave

    run(server, list(map(fill, sheets)), 60, spawn_rate=len(sheets))
    stats, elapsed = run(server, list(map(hand_in, sheets)), 60, spawn_rate=len(sheets))
    marked = sum(one["ending"] == "handed_in" and one["correct"] >= 16 for one in site.call(school.stored_attempts))
    print(f"{len(sheets)} hand-ins sent within 4 s: {marked} marked after {elapsed:.1f} s; {describe(stats.total)}")


def sign_ins(server, sheets):
    def sign_in(sheet):
        def behave(browser):
            form = {"username": sheet["username"], "password": PASSWORD}
            browser.send("sign in", "/accounts/login/", {"csrftoken": school.CSRF_TOKEN}, form, expected=(302,))
            raise StopUser

        return behave

    stats, elapsed = run(server, list(map(sign_in, sheets)), 60, spawn_rate=len(sheets))
    print(f"{len(sheets)} sign-ins at once: done after {elapsed:.1f} s; {describe(stats.total)}")


def rates(server, sheets, seconds):
    pairs = list(itertools.product(range(40, 5000), HOLE_BASIS_FITS + SHAFT_BASIS_FITS))
    fits = itertools.cycle(rng.sample(pairs, len(pairs)))

    def calculator(browser, sheet):
        tenths, fit = next(fits)
        browser.send("calculator", f"/?q={tenths / 10:g}+{fit}", {})

    requests = {
        "bare view": lambda browser, sheet: browser.send("bare", "/bare/", {}),
        "calculator page": calculator,
        "bare write": lambda browser, sheet: browser.send("write", "/bare-write/", sheet["cookies"], {"value": 1}),
        "save": Browser.save,
    }
    per_second, cpu_ms, sizes = {name: [] for name in requests}, {name: [] for name in requests}, []
    for _round in range(3):
        for name, request in requests.items():
            cpu_before = sum(sum(worker.cpu_times()[:2]) for worker in workers(server))
            behaviours = [lambda browser, sheet=sheet, request=request: request(browser, sheet) for sheet in sheets]
            stats, elapsed = run(server, behaviours, seconds, spawn_rate=len(sheets))
            assert not stats.total.num_failures, stats.errors
            cpu = sum(sum(worker.cpu_times()[:2]) for worker in workers(server)) - cpu_before
            per_second[name].append(stats.total.num_requests / elapsed)
            cpu_ms[name].append(1000 * cpu / stats.total.num_requests)
        sizes.append(memory(server))
    for name, baseline in (("calculator page", "bare view"), ("save", "bare write")):
        rate, base = (statistics.median(per_second[which]) for which in (name, baseline))
        cost, base_cost = (statistics.median(cpu_ms[which]) for which in (name, baseline))
        print(f"{name}: {rate:.0f}/s = {rate / base:.2f} × {baseline} ({base:.0f}/s)", end="; ")
        print(f"by the server's CPU time {base_cost / cost:.2f} × ({cost:.2f} and {base_cost:.2f} ms)")
    print(f"workers after each round: {'; '.join(sizes)}")


def first_visit(server):
    page = Visitor(server.port).send("/?q=45+H7/f7").text
    files = [page, *(Visitor(server.port).send(path).text for path in set(re.findall(r'"(/static/[^"]+)"', page)))]
    size = sum(len(gzip.compress(text.encode(), 6)) for text in files)
    print(f"first visit: {len(files)} files, {size / 1000:.1f} kB with gzip")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--classes", type=int, default=67, help="of 30 students each; at least 12")
    parser.add_argument("--seconds", type=int, default=240, help="of the whole school; it arrives in the first half")
    options = parser.parse_args()
    allow_many_connections()
    with tempfile.TemporaryDirectory() as folder, Installation(Path(folder) / "data") as site:
        classes = site.call(school.add_classes, options.classes, CLASS_SIZE, TEST)
        server = site.serve(workers=2, DJANGO_SETTINGS_MODULE="benchmarks.bare_site")
        sheets = [sheet for made in classes for sheet in made["sheets"]]
        first_visit(server)
        whole_school(server, classes, options.seconds)
        hand_ins(site, server, sheets[:300])
        sign_ins(server, sheets[300:330])
        rates(server, sheets[330:346], seconds=8)


main()
