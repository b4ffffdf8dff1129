"""The time and memory that it takes to refuse or read files made to be as costly as possible. Linux only."""

import multiprocessing
import resource
import time

import benchmarks.harness  # noqa: F401

from exercises.exchange.class_list.reader import read_table
from exercises.tests.exchange.sprawling_lists import SPRAWLING
from fits.iso286.refusal import Refusal


def honest_list():
    rows = [f"{number};Novák{number:a>5};Jan;2.A;jan{number}@example.org" for number in range(2000)]
    return "\n".join(["Číslo;Příjmení;Jméno;Třída;E-mail", *rows]).encode()


def measure(name):
    data, outcome = SPRAWLING.get(name, honest_list)(), "read"
    started = time.perf_counter()
    try:
        read_table(data)
    except Refusal as refusal:
        outcome = refusal.code
    seconds = time.perf_counter() - started
    kilobytes = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return outcome, seconds, kilobytes / 1024


def main():
    print("Class lists made to be costly  [target: 2 s and 200 MB]")
    usual_seconds = None
    for name in ("2,000 students", *SPRAWLING):
        with multiprocessing.get_context("fork").Pool(1) as fresh:
            outcome, seconds, megabytes = fresh.apply(measure, [name])
        usual_seconds = usual_seconds or seconds
        print(f"  {name:<32}{outcome:<20}{seconds:5.2f} s {seconds / usual_seconds:5.1f} × {megabytes:5.0f} MB")


if __name__ == "__main__":
    main()
