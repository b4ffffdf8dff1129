from dataclasses import replace

from exercises.learning.checking import own_task
from exercises.marking.marks import mark
from fits.iso286.notation import read


def marked(tables, text, **answers):
    """The marks of the given answers to a size or a fit, through the parts that the kinds are built from."""
    marks = mark(own_task(tables, read(tables, text).subject), answers)
    return {part_id: marks[part_id] for part_id in answers}


def outcomes(marks):
    """Each verdict, with its cause if it has one."""
    return [f"{found.verdict} {found.mistake or ''}".strip() for found in marks.values()]


def variant_of(tables, kind, seed=1, **settings):
    return kind.variant(tables, seed, replace(kind.defaults, **settings))


def task_with(tables, kind, seed=1, **settings):
    return kind.task(tables, variant_of(tables, kind, seed, **settings)["data"])
