"""Marking the 45 mm set, from the stored variant and the raw answers to the score."""

from benchmarks.harness import median_ms, report

from exercises.kinds.fit_table import KIND, SET_FITS, THE_45_MM_SET
from exercises.kinds.registry import task_of
from exercises.marking.formats import Choice
from exercises.marking.marks import mark, score
from exercises.marking.misreadings import misreadings
from fits.iso286 import notation
from fits.models import get_tables


def main():
    tables = get_tables()
    variant = KIND.variant(tables, 1, THE_45_MM_SET)
    task = task_of(tables, variant)
    wrong = {
        part.id: next(code for code in part.format.options if code != part.key)
        if isinstance(part.format, Choice)
        else str(part.key + 3)
        for part in task.parts
    }
    baseline_ms = median_ms(lambda: [notation.read(tables, f"Ø45 {name}") for name in SET_FITS], 201)
    for name, answers, expected in (("all right", task.key_answers(), 1), ("all wrong", wrong, 0)):

        def marking(answers=answers):
            misreadings.cache_clear()  # as for a sheet that has not been seen before
            return score(mark(task_of(tables, variant), answers).values())

        assert marking() == expected
        ms = median_ms(marking, 201)
        report(f"Marking eight fits, {name}", ms, "reading the eight designations", baseline_ms, "under 5 ms")


if __name__ == "__main__":
    main()
