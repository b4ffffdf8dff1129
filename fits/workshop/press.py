"""An elastic press fit of two plain cylinders of one length, after DIN 7190-1. Nothing here is rounded."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286.fit import Fit
from fits.iso286.numbers import ZERO, mm_to_um, number, um_to_mm
from fits.iso286.refusal import Refusal
from fits.iso286.selection import Wanted
from fits.workshop.measures import rounded, to_places

PI = Decimal("3.141592653589793238462643383")
ONE = Decimal(1)
SMOOTHING_FACTOR = Decimal("0.4")  # of the 2017 edition; that of 2001 had 0.8
LEAST_BRITTLE_SAFETY = Decimal(2)
_ROOT_OF_3 = Decimal(3).sqrt()


class Elastic(NamedTuple):
    """The material of the hub or the shaft."""

    e_mpa: Decimal
    poisson: Decimal
    strength_mpa: Decimal | None = None  # the yield strength; of a brittle material, the tensile one
    brittle: bool = False

    def safety(self, wanted: Decimal) -> Decimal:
        """A brittle part gives no warning by yielding, so it gets at least 2."""
        return max(wanted, LEAST_BRITTLE_SAFETY) if self.brittle else wanted


def smoothing_um(hub_rz_um: Decimal, shaft_rz_um: Decimal) -> Decimal:
    """The interference lost as the peaks are flattened: G = 0.4 · (Rz + Rz)."""
    return SMOOTHING_FACTOR * (hub_rz_um + shaft_rz_um)


@dataclass(frozen=True)
class Joint:
    """A hub on a shaft, before their fit is known.

    >>> steel = Elastic(Decimal(210000), Decimal("0.3"))
    >>> joint = Joint(Decimal(40), Decimal(50), Decimal(80), ZERO, Decimal("0.1"), steel, steel, Decimal(4))
    >>> rounded(joint.pressure_mpa(Decimal(18)), 3)
    Decimal('27.6')
    """

    diameter_mm: Decimal
    length_mm: Decimal
    hub_outer_mm: Decimal
    shaft_bore_mm: Decimal  # 0 for a solid shaft
    friction: Decimal
    hub: Elastic
    shaft: Elastic
    smoothing_um: Decimal = ZERO

    def __post_init__(self) -> None:
        diameter = {"diameter": number(self.diameter_mm)}
        if self.hub_outer_mm <= self.diameter_mm:
            message = _("The hub’s outside diameter must be larger than the joint’s %(diameter)s mm.")
            raise Refusal("impossible_geometry", message % diameter, "hub_outer")
        if self.shaft_bore_mm >= self.diameter_mm:
            message = _("The shaft’s bore must be smaller than the joint’s %(diameter)s mm.")
            raise Refusal("impossible_geometry", message % diameter, "shaft_bore")

    @property
    def hub_ratio(self) -> Decimal:
        """Qa"""
        return self.diameter_mm / self.hub_outer_mm

    @property
    def shaft_ratio(self) -> Decimal:
        """Qi"""
        return self.shaft_bore_mm / self.diameter_mm

    @property
    def hub_factor(self) -> Decimal:
        """Ca = (1 + Qa²) / (1 − Qa²)"""
        return (1 + self.hub_ratio**2) / (1 - self.hub_ratio**2)

    @property
    def shaft_factor(self) -> Decimal:
        """Ci = (1 + Qi²) / (1 − Qi²)"""
        return (1 + self.shaft_ratio**2) / (1 - self.shaft_ratio**2)

    @property
    def compliance_per_mpa(self) -> Decimal:
        """K = (Ca + νa) / Ea + (Ci − νi) / Ei"""
        of_hub = (self.hub_factor + self.hub.poisson) / self.hub.e_mpa
        return of_hub + (self.shaft_factor - self.shaft.poisson) / self.shaft.e_mpa

    def pressure_mpa(self, interference_um: Decimal) -> Decimal:
        """p = (U − G) / (d · K), and 0 where smoothing takes all the interference."""
        effective_mm = um_to_mm(max(interference_um - self.smoothing_um, ZERO))
        return effective_mm / (self.diameter_mm * self.compliance_per_mpa)

    def interference_um(self, pressure_mpa: Decimal) -> Decimal:
        """U = p · d · K + G"""
        return mm_to_um(pressure_mpa * self.diameter_mm * self.compliance_per_mpa) + self.smoothing_um

    def force_n(self, pressure_mpa: Decimal) -> Decimal:
        """F = π · d · L · μ · p"""
        return PI * self.diameter_mm * self.length_mm * self.friction * pressure_mpa

    def torque_nm(self, force_n: Decimal) -> Decimal:
        """T = F · d / 2"""
        return force_n * self.diameter_mm / 2000

    def hub_limit_mpa(self, safety: Decimal = ONE) -> Decimal | None:
        """The pressure up to which the hub stays elastic: (1 − Qa²) · Re / (√3 · S). None if Re is unknown."""
        return _limit_mpa(1 - self.hub_ratio**2, self.hub, safety)

    def shaft_limit_mpa(self, safety: Decimal = ONE) -> Decimal | None:
        """As the hub's, with 1 − Qi², or with 2 for a solid shaft."""
        return _limit_mpa(1 - self.shaft_ratio**2 if self.shaft_bore_mm else Decimal(2), self.shaft, safety)


def _limit_mpa(factor: Decimal, material: Elastic, safety: Decimal) -> Decimal | None:
    if material.strength_mpa is None:
        return None
    return factor * material.strength_mpa / (_ROOT_OF_3 * material.safety(safety))


class PressFit(NamedTuple):
    joint: Joint
    fit: Fit  # at the temperature in question
    safety: Decimal  # against yielding
    min_pressure_mpa: Decimal
    max_pressure_mpa: Decimal
    # At the least pressure, with no safety factor:
    axial_force_n: Decimal
    torque_nm: Decimal
    # At the greatest pressure:
    press_in_force_n: Decimal
    hub_hoop_mpa: Decimal  # at its bore
    hub_von_mises_mpa: Decimal
    shaft_hoop_mpa: Decimal  # negative; at the bore of a hollow shaft
    hub_limit_mpa: Decimal | None
    shaft_limit_mpa: Decimal | None

    @property
    def hub_yields(self) -> bool:
        return self.hub_limit_mpa is not None and self.max_pressure_mpa > self.hub_limit_mpa

    @property
    def shaft_yields(self) -> bool:
        return self.shaft_limit_mpa is not None and self.max_pressure_mpa > self.shaft_limit_mpa


def check_interference(fit: Fit) -> None:
    """For the fit as it is assembled. One that only comes loose at work is a result, not a fault of the input."""
    if fit.min_clearance_um >= 0:
        message = _("This fit never has an interference, so it holds nothing. Try one such as H7/s6.")
        raise Refusal("no_interference", message, "q")


def press_fit(joint: Joint, fit: Fit, safety: Decimal = ONE) -> PressFit:
    """For a service temperature, pass the fit that `thermal.fit_at` gives."""
    least_mpa, greatest_mpa = joint.pressure_mpa(-fit.max_clearance_um), joint.pressure_mpa(-fit.min_clearance_um)
    held_n = joint.force_n(least_mpa)
    in_shaft = 2 / (1 - joint.shaft_ratio**2) if joint.shaft_bore_mm else ONE
    return PressFit(
        joint,
        fit,
        safety,
        least_mpa,
        greatest_mpa,
        axial_force_n=held_n,
        torque_nm=joint.torque_nm(held_n),
        press_in_force_n=joint.force_n(greatest_mpa),
        hub_hoop_mpa=greatest_mpa * joint.hub_factor,
        hub_von_mises_mpa=greatest_mpa * (3 + joint.hub_ratio**4).sqrt() / (1 - joint.hub_ratio**2),
        shaft_hoop_mpa=-greatest_mpa * in_shaft,
        hub_limit_mpa=joint.hub_limit_mpa(safety),
        shaft_limit_mpa=joint.shaft_limit_mpa(safety),
    )


class Load(NamedTuple):
    torque_nm: Decimal
    axial_n: Decimal = ZERO
    safety: Decimal = ONE  # against slipping

    def force_n(self, diameter_mm: Decimal) -> Decimal:
        """What friction must hold: S · √(Fa² + (2T/d)²)"""
        return self.safety * (self.axial_n**2 + (2000 * self.torque_nm / diameter_mm) ** 2).sqrt()

    def pressure_mpa(self, joint: Joint) -> Decimal:
        return self.force_n(joint.diameter_mm) / joint.force_n(ONE)

    def interference_um(self, joint: Joint, loosening_um: Decimal = ZERO) -> Decimal:
        """The least that holds both at 20 °C and at work, rounded up to 0.01 µm."""
        return to_places(joint.interference_um(self.pressure_mpa(joint)) + max(loosening_um, ZERO), 2, ROUND_CEILING)


class Usable(NamedTuple):
    """The interferences, measured at 20 °C, that carry a load without yielding."""

    joint: Joint
    load: Load
    safety: Decimal  # against yielding
    loosening_um: Decimal  # at work the hole grows by so much more than the shaft
    needed_mpa: Decimal
    allowed_mpa: Decimal
    min_interference_um: Decimal  # rounded up to 0.01 µm
    max_interference_um: Decimal  # rounded down

    def check(self) -> None:
        """Refuses where no interference does both."""
        if self.min_interference_um >= self.max_interference_um:
            message = _(
                "The load needs an interference of %(least)s µm, but the parts bear only %(most)s µm. Make the joint "
                "longer or the hub thicker, or choose a stronger material."
            )
            values = {"least": number(rounded(self.min_interference_um)), "most": number(self.max_interference_um)}
            raise Refusal("no_usable_interference", message % values, "torque")

    @property
    def wanted(self) -> Wanted:
        """For `selection.select`."""
        self.check()
        return Wanted(-self.max_interference_um, -self.min_interference_um)


def usable_interference(joint: Joint, load: Load, safety: Decimal = ONE, loosening_um: Decimal = ZERO) -> Usable:
    """The joint must hold and stay elastic both at 20 °C and at work."""
    if not load.torque_nm and not load.axial_n:
        raise Refusal("no_load", _("Give a torque or an axial force."), "torque")
    hub_mpa, shaft_mpa = joint.hub_limit_mpa(safety), joint.shaft_limit_mpa(safety)
    if hub_mpa is None or shaft_mpa is None:
        field = "hub_yield" if hub_mpa is None else "shaft_yield"
        raise Refusal("missing_strength", _("Give the yield strength, or choose a material."), field)
    allowed_mpa, least_um = min(hub_mpa, shaft_mpa), load.interference_um(joint, loosening_um)
    most_um = to_places(joint.interference_um(allowed_mpa) + min(loosening_um, ZERO), 2, ROUND_FLOOR)
    return Usable(joint, load, safety, loosening_um, load.pressure_mpa(joint), allowed_mpa, least_um, most_um)
