"""Every kind of exercise at every level, for tests that must hold for all of them."""

from dataclasses import replace

import pytest

from exercises.kinds.registry import KINDS, task_of

SETUPS = [(kind, replace(kind.defaults, level=level)) for kind in KINDS.values() for level in kind.levels or [1]]


def for_every_kind(without=()):
    """Gives a test `kind` and its `chosen` settings."""
    setups = [setup for setup in SETUPS if setup[0].slug not in without]
    return pytest.mark.parametrize(("kind", "chosen"), setups, ids=[f"{kind.slug}-{one.level}" for kind, one in setups])


def task_for(tables, slug, seed=1, **changes):
    kind = KINDS[slug]
    return task_of(tables, kind.variant(tables, seed, replace(kind.defaults, **changes)))
