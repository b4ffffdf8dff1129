"""Sort the lines of a pasted handout into tasks, by what each line looks like."""

from collections.abc import Iterable

from exercises.kinds.given import heat_line, measured_line, wanted_line
from exercises.kinds.given.problems import unnumbered
from exercises.kinds.workshop.lines import HEADINGS
from fits.iso286 import notation
from fits.iso286.fit import Fit
from fits.iso286.tables import Tables


def kind_of_line(tables: Tables, line: str) -> str:
    """A kind's slug. A line that looks like none is read as a designation, and so refused as the calculator would."""
    text = unnumbered(line)
    for slug, heading in HEADINGS.items():
        if heading.opens(text):
            return slug
    if wanted_line.BOUND.search(text):
        return "choose_fit"
    if heat_line.TEMPERATURE.search(text) or heat_line.CLEARANCE.search(text):
        return "heat"
    if text.count("=") > 1:
        return "chain"
    if measured_line.MEASURED.fullmatch(text):
        return "inspection"
    subject = notation.read(tables, text).subject
    if isinstance(subject, Fit):
        return "fit_steps"
    return "size_by_class" if subject.tolerance_class else "size_written"


def in_runs(sorted_lines: Iterable[tuple[str, str]]) -> list[tuple[str, list[str]]]:
    """Neighbouring lines of one kind make one task.

    >>> in_runs([("chain", "a"), ("chain", "b"), ("heat", "c")])
    [('chain', ['a', 'b']), ('heat', ['c'])]
    """
    runs: list[tuple[str, list[str]]] = []
    for slug, line in sorted_lines:
        if not runs or runs[-1][0] != slug:
            runs.append((slug, []))
        runs[-1][1].append(line)
    return runs
