"""For the kinds whose problem is a hole and a shaft and nothing more."""

from exercises.kinds.base import Settings, store_fit
from exercises.kinds.given.problems import Problem
from fits.iso286.reading import read_fit
from fits.iso286.tables import Tables


def read_given_fit(tables: Tables, text: str, settings: Settings) -> Problem:
    fit, warnings = read_fit(tables, text)
    return Problem(store_fit(fit), warnings)
