"""Choosing a fit: the search alone, the JSON route and the page, against working out one fit."""

from decimal import Decimal
from functools import partial

from django.test import Client

from benchmarks.harness import median_ms, report

# isort: split
from fits.iso286.fit import Basis
from fits.iso286.selection import Wanted, select
from fits.models import get_tables

TARGET = "under 50 ms"
# The widest range keeps nearly every fit, which makes it the slowest to rank and to send.
CASES = {
    "40 mm, 24 to 92 µm": (40, 24, 92, Basis.HOLE),
    "40 mm, nothing fits": (40, 24, 25, Basis.BOTH),
    "40 mm, everything fits, both systems": (40, -99999, 99999, Basis.BOTH),
}


def fetch(client, address):
    response = client.get(address)
    if response.status_code != 200:
        raise SystemExit(f"{address} answered {response.status_code}")


def main():
    client = Client()
    baseline = "the calculator page", median_ms(partial(fetch, client, "/?q=40+H8/f7"))
    for name, (size, low, high, basis) in CASES.items():
        search = partial(select, get_tables(), Decimal(size), Wanted(Decimal(low), Decimal(high)), basis)
        query = f"?size={size}&min={low}&max={high}&basis={basis}"
        report(f"Search, {name}", median_ms(search), *baseline, TARGET)
        report(f"JSON, {name}", median_ms(partial(fetch, client, "/api/v1/select" + query)), *baseline, TARGET)
        report(f"Page, {name}", median_ms(partial(fetch, client, "/select/" + query)), *baseline, TARGET)


if __name__ == "__main__":
    main()
