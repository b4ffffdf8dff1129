"""A whole school at work on a test, then handing in and signing in."""

from benchmarks.crowd import describe, keep_working, made_up_school, memory, report, rng, run, teachers_watching

# isort: split
import argparse
import statistics

import gevent
from locust.exception import StopUser

from config.tests import school
from exercises.tests.people import PASSWORD


def whole_school(server, classes, seconds):
    def student(sheet):
        def behave(browser):
            gevent.sleep(rng.uniform(0, seconds / 2))
            browser.send("open the sheet", f"/learn/attempts/{sheet['attempt']}/", sheet["cookies"])
            keep_working(browser, sheet)

        return behave

    students = [student(sheet) for made in classes for sheet in made["sheets"]]
    everybody = teachers_watching(classes) + students
    stats, _ = run(server, everybody, seconds, spawn_rate=len(everybody))
    report(f"{len(students)} students and {len(classes)} live views for {seconds} s", stats, server)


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


def saves_against_bare_writes(server, sheets, seconds):
    def rate(request):
        behaviours = [lambda browser, sheet=sheet: request(browser, sheet) for sheet in sheets]
        stats, elapsed = run(server, behaviours, seconds, spawn_rate=len(sheets))
        assert not stats.total.num_failures, stats.errors
        return stats.total.num_requests / elapsed

    saves, writes, sizes = [], [], []
    for _round in range(3):
        writes.append(rate(lambda browser, sheet: browser.send("write", "/bare-write/", sheet["cookies"], {"a": 1})))
        saves.append(rate(lambda browser, sheet: browser.save(sheet)))
        sizes.append(memory(server))
    save, write = statistics.median(saves), statistics.median(writes)
    print(f"save: {save:.0f}/s = {save / write:.2f} × a bare write ({write:.0f}/s)")
    print(f"workers after each round: {'; '.join(sizes)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--classes", type=int, default=134, help="of 30 students each; at least 12")
    parser.add_argument("--seconds", type=int, default=240, help="of the whole school; it arrives in the first half")
    options = parser.parse_args()
    with made_up_school(options.classes) as (site, classes):
        server = site.serve(workers=2, DJANGO_SETTINGS_MODULE="benchmarks.bare_site")
        sheets = [sheet for made in classes for sheet in made["sheets"]]
        whole_school(server, classes, options.seconds)
        hand_ins(site, server, sheets[:300])
        sign_ins(server, sheets[300:330])
        saves_against_bare_writes(server, sheets[330:346], seconds=5)


main()
