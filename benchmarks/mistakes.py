"""How often a simulated slip is named rightly, and how often a random wrong answer is given a cause."""

from collections import Counter

import benchmarks.harness  # noqa: F401

from exercises.tests.slips import false_causes, generated, named_slips
from fits.models import get_tables

SEEDS = range(200)


def print_shares(title, part, whole, by):
    parts, wholes = Counter(), Counter()
    for key, count in whole.items():
        parts[by(key)] += part[key]
        wholes[by(key)] += count
    print(title)
    for name, count in wholes.items():
        print(f"  {name:<16} {parts[name] / count:6.1%} of {count}")


def main():
    tasks = generated(get_tables(), SEEDS)
    made, named = named_slips(get_tables(), tasks)
    print(f"Slips named rightly: {named.total() / made.total():.1%} of {made.total()}  [target: at least 95 %]")
    print_shares("By mistake", named, made, lambda key: key[0])
    print_shares("By kind", named, made, lambda key: key[1])
    for reach in (50, 10, 100):
        made, caused = false_causes(tasks, reach)
        share = f"{caused.total() / made.total():.1%} of {made.total()}"
        print(f"Random wrong answers within {reach} µm given a cause: {share}")
        if reach == 50:
            print_shares("By kind  [target: under 5 % in all]", caused, made, str)


if __name__ == "__main__":
    main()
