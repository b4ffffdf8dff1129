"""The whole calculator page against a bare view, under wrk on loopback, and the size of a first visit."""

import gzip
import itertools
import random
import re
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

import benchmarks.harness  # noqa: F401

from config.tests.installation import Installation, Visitor
from exercises.kinds.common.choosing import HOLE_BASIS_FITS, SHAFT_BASIS_FITS

ROUNDS, SECONDS, CONNECTIONS = 5, 5, 16
# Both sides go through this script, so that wrk does the same work for each.
EACH_IN_TURN = """
local paths, sent = {}, 0
function init(arguments) for line in io.lines(arguments[1]) do paths[#paths + 1] = line end end
function request() sent = sent + 1; return wrk.format(nil, paths[sent % #paths + 1]) end
"""


def rate(server, paths, folder):
    (folder / "paths").write_text("\n".join(paths))
    (folder / "script.lua").write_text(EACH_IN_TURN)
    command = ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{SECONDS}s", "-s", folder / "script.lua"]
    command += ["-H", "Accept-Language: cs", "-H", "Accept-Encoding: gzip"]
    command += [f"http://127.0.0.1:{server.port}", "--", folder / "paths"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "Non-2xx" not in printed, printed
    assert "Socket errors" not in printed, printed
    return float(re.search(r"Requests/sec:\s+([\d.]+)", printed)[1])


def against_a_bare_view(server, folder):
    fits = itertools.product(range(40, 5000), HOLE_BASIS_FITS + SHAFT_BASIS_FITS)
    paths = [f"/?q={tenths / 10:g}+{fit}" for tenths, fit in fits]
    random.Random(286).shuffle(paths)
    rounds = [(rate(server, paths[start::ROUNDS], folder), rate(server, ["/bare/"], folder)) for start in range(ROUNDS)]
    ratios = sorted(page / bare for page, bare in rounds)
    page, bare = map(statistics.median, zip(*rounds, strict=True))
    print(f"calculator page: {statistics.median(ratios):.3f} × a bare view ({page:.0f}/s and {bare:.0f}/s)", end="; ")
    print(f"the rounds lie between {ratios[0]:.3f} and {ratios[-1]:.3f}  [target: 0.15]")


def first_visit(server):
    page = Visitor(server.port).send("/?q=45+H7/f7").text
    files = [page, *(Visitor(server.port).send(path).text for path in set(re.findall(r'"(/static/[^"]+)"', page)))]
    size = sum(len(gzip.compress(text.encode(), 6)) for text in files)
    print(f"first visit: {len(files)} files, {size / 1000:.1f} kB with gzip")


def main():
    if not shutil.which("wrk"):
        raise SystemExit("This benchmark needs wrk. On Debian: apt-get install wrk")
    with tempfile.TemporaryDirectory() as folder, Installation(Path(folder) / "data") as site:
        server = site.serve(workers=2, DJANGO_SETTINGS_MODULE="benchmarks.bare_site")
        first_visit(server)
        against_a_bare_view(server, Path(folder))


main()
