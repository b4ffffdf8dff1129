"""The bell rings: a whole school presses Start within half a minute, while its teachers watch.

Each student has the assignment's page open, which has fetched the sheet's scripts and tables.
"""

from benchmarks import crowd

# isort: split
import argparse
import statistics
import time

import gevent

from config.tests import school

TEACHERS_FIRST_S = 10


def pressing_start(made, sheet, at, waits):
    def behave(browser):
        gevent.sleep(at - time.monotonic())
        begun = browser.send(
            "start", f"/learn/assignments/{made['assignment']}/start/", sheet["cookies"], {"go": 1}, (302,)
        )
        address = begun.headers["Location"]
        browser.send("open the sheet", address, sheet["cookies"])
        # From the moment planned, so that a client that falls behind cannot hide a queue.
        waits.append(time.monotonic() - at)
        crowd.keep_working(browser, sheet | {"attempt": address.split("/")[-2]})

    return behave


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--classes", type=int, default=67, help="of 30 students each")
    parser.add_argument("--seconds", type=int, default=30, help="within which each student presses Start")
    options = parser.parse_args()
    with crowd.made_up_school(options.classes, started=False) as (site, classes):
        server, waits = site.serve(workers=2), []
        bell = time.monotonic() + TEACHERS_FIRST_S
        students = [
            pressing_start(made, sheet, bell + crowd.rng.uniform(0, options.seconds), waits)
            for made in classes
            for sheet in made["sheets"]
        ]
        everybody = crowd.teachers_watching(classes) + students
        stats, _ = crowd.run(server, everybody, TEACHERS_FIRST_S + options.seconds + 20, len(everybody))
        crowd.report(f"{len(students)} students press Start within {options.seconds} s", stats, server)
        median, p95 = statistics.median(waits), statistics.quantiles(waits, n=20)[-1]
        print(f"  from the press to the sheet: median {median:.2f} s, 95 % {p95:.2f} s, slowest {max(waits):.2f} s")
        print(f"  {len(waits)} sheets shown, {len(site.call(school.stored_attempts))} attempts stored")


main()
