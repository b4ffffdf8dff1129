"""What heat does to a fit. Sizes hold at 20 °C, and grow by Δd = α · d · Δt."""

from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286.fit import Fit, Size
from fits.iso286.numbers import ZERO, number, trim
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Material, Tables
from fits.iso286.typed import read_quantity

REFERENCE_C = Decimal(20)
ABSOLUTE_ZERO_C = Decimal("-273.15")
MAX_TEMPERATURE_C = Decimal(1500)
MIN_ALPHA, MAX_ALPHA = Decimal("0.1"), Decimal(300)
MAX_ASSEMBLY_CLEARANCE_UM = 10_000


class Condition(NamedTuple):
    """One part at work."""

    alpha_ppm_per_k: Decimal
    temperature_c: Decimal


class Assembly(NamedTuple):
    """Either part alone is brought to its temperature, while the other stays at 20 °C."""

    needed_um: Decimal  # the largest interference plus the clearance wanted for sliding the parts together
    heat_hub_to_c: Decimal
    cool_shaft_to_c: Decimal | None  # None where that would be below absolute zero


def growth_um(nominal_mm: Decimal, condition: Condition) -> Decimal:
    """Δd = α · d · (t − 20 °C), to 0.01 µm.

    >>> growth_um(Decimal(45), Condition(Decimal(12), Decimal(80)))
    Decimal('32.4')
    """
    exact_um = (condition.alpha_ppm_per_k * nominal_mm * (condition.temperature_c - REFERENCE_C)).scaleb(-3)
    return trim(exact_um.quantize(Decimal("0.01"), ROUND_HALF_UP))


def fit_at(fit: Fit, hole: Condition, shaft: Condition) -> Fit:
    """Both zones moved by their growth, still measured from the nominal size at 20 °C."""
    return grown_fit(fit, growth_um(fit.nominal_mm, hole), growth_um(fit.nominal_mm, shaft))


def grown_fit(fit: Fit, hole_um: Decimal, shaft_um: Decimal) -> Fit:
    return Fit(_grown(fit.hole, hole_um), _grown(fit.shaft, shaft_um))


def _grown(size: Size, change_um: Decimal) -> Size:
    return Size(size.nominal_mm, size.upper_um + change_um, size.lower_um + change_um, size.feature)


def temperature_change_k(nominal_mm: Decimal, alpha_ppm_per_k: Decimal, change_um: Decimal) -> Decimal:
    """Δt = Δd / (α · d), rounded up to 0.1 K so that it is always enough."""
    return trim((change_um * 1000 / (alpha_ppm_per_k * nominal_mm)).quantize(Decimal("0.1"), ROUND_CEILING))


def assembly(fit: Fit, hole_alpha: Decimal, shaft_alpha: Decimal, clearance_um: Decimal = ZERO) -> Assembly | None:
    """None where even the tightest pair goes together with this clearance as it is."""
    needed_um = clearance_um - fit.min_clearance_um
    if needed_um <= 0:
        return None
    hub_c = REFERENCE_C + temperature_change_k(fit.nominal_mm, hole_alpha, needed_um)
    shaft_c = REFERENCE_C - temperature_change_k(fit.nominal_mm, shaft_alpha, needed_um)
    return Assembly(needed_um, hub_c, shaft_c if shaft_c > ABSOLUTE_ZERO_C else None)


def find_material(tables: Tables, code: str) -> Material:
    if code not in tables.materials:
        message = _("There is no material “%(text)s”. Choose one of the list, or type its α.")
        raise Refusal("unknown_material", message % {"text": code[:40]})
    return tables.materials[code]


def read_temperature(text: str) -> Decimal:
    temperature_c = read_quantity(text, "°C")
    if not ABSOLUTE_ZERO_C <= temperature_c <= MAX_TEMPERATURE_C:
        message = _("The temperature must be from %(low)s to %(high)s °C.")
        raise Refusal("out_of_range", message % {"low": number(ABSOLUTE_ZERO_C), "high": number(MAX_TEMPERATURE_C)})
    return temperature_c


def read_alpha(text: str) -> Decimal:
    alpha_ppm_per_k = read_quantity(text)
    if not MIN_ALPHA <= alpha_ppm_per_k <= MAX_ALPHA:
        message = _("Give α in 10⁻⁶/K, from %(low)s to %(high)s. Steel has 12.")
        raise Refusal("out_of_range", message % {"low": number(MIN_ALPHA), "high": number(MAX_ALPHA)})
    return alpha_ppm_per_k


def read_assembly_clearance(text: str) -> Decimal:
    clearance_um = read_quantity(text, "µm")
    if not 0 <= clearance_um <= MAX_ASSEMBLY_CLEARANCE_UM:
        message = _("The assembly clearance must be from 0 to %(limit)d µm.")
        raise Refusal("out_of_range", message % {"limit": MAX_ASSEMBLY_CLEARANCE_UM})
    return clearance_um
