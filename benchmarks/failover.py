"""A school at work on two servers that share PostgreSQL. One is killed halfway, and no saved answer may be lost."""

from benchmarks import crowd

# isort: split
import argparse
import itertools
import time
from collections import Counter
from http.client import HTTPException
from urllib.parse import urlsplit

import gevent

from config.tests import school

SAVES_EVERY_S = (5, 15)  # six times as often as in `load`, so that the kill meets saves on their way


def work(student, ports, until, acknowledged, counts):
    """Every save holds a new value. One that fails is sent again to the other server, as a proxy would route it."""
    for number, name in enumerate(itertools.cycle(student.key)):
        gevent.sleep(crowd.rng.uniform(*SAVES_EVERY_S) if number else crowd.rng.uniform(0, SAVES_EVERY_S[1]))
        if time.monotonic() > until:
            return
        started = time.monotonic()
        try:
            reply = student.save({name: str(number)})
        except (OSError, HTTPException) as error:
            counts["refused" if isinstance(error, ConnectionRefusedError) else "cut off on their way"] += 1
            student.port = ports[1]
            reply = student.save({name: str(number)})
        counts[f"answered with {reply.status}"] += 1
        if reply.status == 200:
            acknowledged.append((student.attempt, name, str(number), time.monotonic() - started))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("url", help="of a PostgreSQL on this computer, where a database is made and dropped")
    parser.add_argument("--classes", type=int, default=67, help="of 30 students each")
    parser.add_argument("--seconds", type=int, default=60, help="at most 100, so that no field is saved twice")
    options = parser.parse_args()
    if urlsplit(options.url).hostname not in ("127.0.0.1", "localhost"):
        parser.error("the database must be on loopback")
    with crowd.made_up_school(options.classes, postgres_url=options.url) as (site, classes):
        servers = [site.serve(ZEROLINE_DATA_DIR=str(site.folder.parent / name)) for name in ("first", "second")]
        ports, until = [server.port for server in servers], time.monotonic() + min(options.seconds, 100)
        sheets = [sheet for made in classes for sheet in made["sheets"]]
        students = [school.Student(port, sheet) for port, sheet in zip(itertools.cycle(ports), sheets)]
        acknowledged, counts = [], Counter()
        working = [gevent.spawn(work, student, ports, until, acknowledged, counts) for student in students]
        gevent.sleep((until - time.monotonic()) / 2)
        servers[0].kill()
        gevent.joinall(working, raise_error=True)
        stored = {attempt["id"]: attempt["answers"] for attempt in site.call(school.stored_attempts)}
    lost = sum(stored[attempt].get(name) != text for attempt, name, text, _ in acknowledged)
    p95 = sorted(seconds for *_, seconds in acknowledged)[len(acknowledged) * 95 // 100]
    print(
        f"{len(students)} students, {len(acknowledged)} saves acknowledged (95 % in {p95 * 1000:.0f} ms), {lost} lost"
    )
    print(f"  saves: {dict(counts)}")
    raise SystemExit(bool(lost))


main()
