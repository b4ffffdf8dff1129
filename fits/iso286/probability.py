"""How often a fit has clearance, when real sizes are normal about the middles of their zones."""

from decimal import Decimal
from statistics import NormalDist
from typing import NamedTuple

from fits.iso286.fit import Fit
from fits.iso286.numbers import number, trim

SIGMAS = (3, 2)  # the limits lie at ±3σ in most books, and at ±2σ in the course


class Scatter(NamedTuple):
    sigmas: int
    mean_um: Decimal  # of the clearance
    sigma_um: Decimal  # of the clearance, to 0.001 µm
    z: Decimal  # the mean in standard deviations, to 0.001
    clearance_percent: Decimal  # to 0.1

    @property
    def interference_percent(self) -> Decimal:
        return 100 - self.clearance_percent


def scatter(fit: Fit, sigmas: int = 3) -> Scatter:
    """σ = √(T² + t²) / (2 · sigmas), and P(clearance) = Φ(mean / σ). Parts outside their limits are counted too."""
    mean_um = fit.hole.middle_um - fit.shaft.middle_um
    sigma_um = (fit.hole.tolerance_um**2 + fit.shaft.tolerance_um**2).sqrt() / (2 * sigmas)
    z = mean_um / sigma_um
    percent = Decimal(100 * NormalDist().cdf(float(z)))
    return Scatter(sigmas, trim(mean_um), trim(round(sigma_um, 3)), trim(round(z, 3)), trim(round(percent, 1)))


def percent(value: Decimal) -> str:
    """A bell curve never ends, so a probability is never quite 0 or 100 %."""
    return f"{number(value, 1)} %" if 0 < value < 100 else f"≈ {number(value)} %"
