"""Tasks from written-out variants, so that a test can state the course's own examples."""

import json

from exercises.kinds.base import store_fit, store_size
from exercises.kinds.registry import KINDS
from exercises.marking.marks import mark
from fits.iso286.fit import Fit
from fits.iso286.notation import read


def stored(tables, text):
    subject = read(tables, text).subject
    return store_fit(subject) if isinstance(subject, Fit) else store_size(subject)


def variant_data(tables, slug, seed=0, **settings):
    """As a database gives it back: plain JSON, whose keys may have another order."""
    kind = KINDS[slug]
    return json.loads(json.dumps(kind.variant(tables, seed, kind.defaults.updated(settings))["data"], sort_keys=True))


def generated_task(tables, slug, seed=0, **settings):
    return KINDS[slug].task(tables, variant_data(tables, slug, seed, **settings))


def verdicts(task, prefix, **answers):
    """For each answer its verdict, and after a colon its mistake."""
    marks = mark(task, {prefix + name: text for name, text in answers.items()})
    found = [marks[prefix + name] for name in answers]
    return [f"{one.verdict}:{one.mistake}" if one.mistake else one.verdict for one in found]
