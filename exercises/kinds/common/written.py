"""Draw deviations as a designer writes them out: round figures in mm, in proportion to the size."""

from decimal import Decimal
from random import Random

from fits.iso286.classes import Feature
from fits.iso286.fit import Size
from fits.iso286.tables import Tables

STEPS_UM = (5, 10, 20, 50, 100, 200)


def round_step_um(tables: Tables, nominal_mm: Decimal, rng: Random) -> int:
    """A round unit of which a few make a tolerance of about IT7 to IT13."""
    it7 = tables.tolerances["7"][tables.row(nominal_mm)]
    assert it7
    return rng.choice([step for step in STEPS_UM if it7.value_um / 3 <= step <= it7.value_um * 3])


def round_size(nominal_mm: Decimal, step_um: int, rng: Random, feature: Feature | None = None) -> Size | None:
    """None where the zone would take up too much of a small size."""
    width, lower = rng.randint(1, 6), rng.randint(-7, 4)
    return sensible(Size(nominal_mm, Decimal((lower + width) * step_um), Decimal(lower * step_um), feature))


def sensible(size: Size) -> Size | None:
    return size if size.min_mm > size.nominal_mm * Decimal("0.8") else None
