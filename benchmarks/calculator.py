"""A fit from text beside the `pressfit` package, and 10,000 lines through `zeroline calc`."""

import random
import subprocess
import sys
from functools import partial

import pressfit

from benchmarks.harness import median_ms, report

from fits.iso286.notation import read
from fits.models import get_tables

rng = random.Random(286)
# Only what pressfit knows too: hole H, and thirteen shaft letters up to 500 mm.
TEXTS = [
    f"{rng.randint(4, 499)} H{rng.randint(6, 11)}/{rng.choice('cdefghkmnpsu')}{rng.randint(5, 7)}"
    for _ in range(10_000)
]


def ours(texts):
    tables = get_tables()
    for text in texts:
        fit = read(tables, text).subject
        _ = fit.kind, fit.max_clearance_um, fit.min_clearance_um


def theirs():
    for text in TEXTS:
        fit = pressfit.fit(text)
        _ = fit.kind, fit.clearance_um


def calc(texts):
    command = [sys.executable, "manage.py", "calc", "-", "--json"]
    printed = subprocess.run(command, input="\n".join(texts).encode(), capture_output=True, check=True).stdout
    assert printed.count(b"\n") == len(texts)


untidy = [f"Ø{text.replace(' ', ',5 mm ').replace('/', ' – ')}" for text in TEXTS]
baseline_ms = median_ms(theirs, 7) / len(TEXTS)
report("a fit from text", median_ms(partial(ours, TEXTS), 7) / len(TEXTS), "pressfit", baseline_ms, "4 ×")
report("a fit from untidy text", median_ms(partial(ours, untidy), 3) / len(TEXTS), "pressfit", baseline_ms)
callouts = [f"4x Ø{text} Ra 0.8" for text in TEXTS]
report("a fit from a callout", median_ms(partial(ours, callouts), 3) / len(TEXTS), "pressfit", baseline_ms)
one_line_ms = median_ms(partial(calc, TEXTS[:1]), 3)
report("calc, 10,000 lines", median_ms(partial(calc, TEXTS), 3), "one line", one_line_ms, "3000 ms")
report("calc, 10,000 untidy lines", median_ms(partial(calc, untidy), 3), "one line", one_line_ms, "3000 ms")
