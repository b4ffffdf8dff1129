"""The working for a press fit: from a fit to what it holds, and from a load to the interference.

The pressure is q and the torque Mk, because in this course p is an interference and T a tolerance.
"""

from decimal import Decimal

from django.utils.translation import gettext as _

from fits.iso286 import terms
from fits.iso286.numbers import ZERO, number, term, um_to_mm
from fits.solutions.steps import Line, Step
from fits.workshop.measures import rounded
from fits.workshop.press import Elastic, Joint, Load, PressFit, Usable


def shown(value: Decimal) -> str:
    return number(rounded(value))


def _compliance(joint: Joint) -> str:
    return f"{shown(joint.compliance_per_mpa.scaleb(6))} · 10⁻⁶"


def compliance_step(joint: Joint) -> Step:
    diameter, hub, shaft = number(joint.diameter_mm), joint.hub, joint.shaft
    lines = [
        Line("Qa", shown(joint.hub_ratio), "d / Da", f"{diameter} / {number(joint.hub_outer_mm)}"),
        _factor_line("a", joint.hub_ratio, joint.hub_factor),
    ]
    if joint.shaft_bore_mm:
        lines.append(Line("Qi", shown(joint.shaft_ratio), "di / d", f"{number(joint.shaft_bore_mm)} / {diameter}"))
        lines.append(_factor_line("i", joint.shaft_ratio, joint.shaft_factor))
    else:
        lines.append(Line("Ci", "1", "(1 + 0²) / (1 − 0²)", note=_("solid shaft")))
    numbers = (
        f"({shown(joint.hub_factor)} + {number(hub.poisson)}) / {number(hub.e_mpa)} + "
        f"({shown(joint.shaft_factor)} − {number(shaft.poisson)}) / {number(shaft.e_mpa)}"
    )
    lines.append(Line("K", f"{_compliance(joint)} /MPa", "(Ca + νa) / Ea + (Ci − νi) / Ei", numbers))
    return Step(_("How far the two parts give"), lines, _("The index a stands for the hub, and i for the shaft."))


def _factor_line(index: str, ratio: Decimal, factor: Decimal) -> Line:
    formula = f"(1 + Q{index}²) / (1 − Q{index}²)"
    return Line(f"C{index}", shown(factor), formula, formula.replace(f"Q{index}", shown(ratio)))


def pressure_lines(joint: Joint, end: str, interference_um: Decimal) -> list[Line]:
    """The interference that smoothing leaves, and its pressure. `end` is min or max."""
    left_um = max(interference_um - joint.smoothing_um, ZERO)
    if not left_um:
        return [Line(f"q{end}", "0 MPa", note=_("no interference is left"))]
    formula = terms.extreme_symbol(f"{end}_interference") + " − G"
    pressure = f"{number(um_to_mm(left_um))} / ({number(joint.diameter_mm)} · {_compliance(joint)})"
    return [
        Line(f"U{end}", f"{number(left_um)} µm", formula, f"{number(interference_um)} − {number(joint.smoothing_um)}"),
        Line(f"q{end}", f"{shown(joint.pressure_mpa(interference_um))} MPa", f"U{end} / (d · K)", pressure),
    ]


def _force_line(symbol: str, joint: Joint, end: str, pressure_mpa: Decimal, note: str) -> Line:
    numbers = " · ".join(["π", *map(number, (joint.diameter_mm, joint.length_mm, joint.friction)), shown(pressure_mpa)])
    return Line(symbol, f"{shown(joint.force_n(pressure_mpa))} N", f"π · d · L · μ · q{end}", numbers, note)


def holding_steps(found: PressFit) -> list[Step]:
    """At the least interference."""
    joint = found.joint
    explanation = _("Pressing flattens the roughness, which takes G = 0.4 · (Rz + Rz) off the interference.")
    torque = f"{shown(found.axial_force_n)} · {number(um_to_mm(joint.diameter_mm))} / 2"
    held = [
        _force_line("F", joint, "min", found.min_pressure_mpa, _("axial force held")),
        Line("Mk", f"{shown(found.torque_nm)} N·m", "F · d / 2", torque, _("torque held, with d in m")),
    ]
    return [
        Step(_("Least contact pressure"), pressure_lines(joint, "min", -found.fit.max_clearance_um), explanation),
        Step(_("What the loosest pair holds"), held, _("It holds either of the two alone, with no safety factor.")),
    ]


def pressing_steps(found: PressFit) -> list[Step]:
    """At the greatest interference."""
    joint, pressure = found.joint, shown(found.max_pressure_mpa)
    hoop = f"{pressure} · {shown(joint.hub_factor)}"
    lines = [
        _force_line("Fp", joint, "max", found.max_pressure_mpa, _("press-in force")),
        Line("σt", f"{shown(found.hub_hoop_mpa)} MPa", "qmax · Ca", hoop, _("hoop stress at the hub’s bore")),
    ]
    return [
        Step(_("Greatest contact pressure"), pressure_lines(joint, "max", -found.fit.min_clearance_um)),
        Step(_("What the tightest pair needs and bears"), lines),
    ]


def _limit_lines(joint: Joint, safety: Decimal) -> list[Line]:
    hub_factor = ("(1 − Qa²)", f"(1 − {shown(joint.hub_ratio)}²)")
    shaft_factor = ("(1 − Qi²)", f"(1 − {shown(joint.shaft_ratio)}²)") if joint.shaft_bore_mm else ("2", "2")
    lines = [
        _limit_line("qa", hub_factor, joint.hub, safety, joint.hub_limit_mpa(safety), _("what the hub bears")),
        _limit_line("qi", shaft_factor, joint.shaft, safety, joint.shaft_limit_mpa(safety), _("what the shaft bears")),
    ]
    return [line for line in lines if line]


def _limit_line(
    symbol: str, factor: tuple[str, str], material: Elastic, safety: Decimal, limit_mpa: Decimal | None, note: str
) -> Line | None:
    if limit_mpa is None or material.strength_mpa is None:
        return None
    formula = f"{factor[0]} · {'Rm' if material.brittle else 'Re'} / (√3 · S)"
    numbers = f"{factor[1]} · {number(material.strength_mpa)} / (√3 · {number(material.safety(safety))})"
    return Line(symbol, f"{shown(limit_mpa)} MPa", formula, numbers, note)


def press_steps(found: PressFit) -> list[Step]:
    joint, ratio = found.joint, shown(found.joint.hub_ratio)
    von_mises = Line(
        "σred",
        f"{shown(found.hub_von_mises_mpa)} MPa",
        "qmax · √(3 + Qa⁴) / (1 − Qa²)",
        f"{shown(found.max_pressure_mpa)} · √(3 + {ratio}⁴) / (1 − {ratio}²)",
        _("von Mises stress at the hub’s bore"),
    )
    explanation = _("A part stays elastic while qmax is below what it bears.")
    against_yield = Step(_("Against yielding"), [von_mises, *_limit_lines(joint, found.safety)], explanation)
    return [compliance_step(joint), *holding_steps(found), *pressing_steps(found), against_yield]


def press_warnings(found: PressFit) -> list[str]:
    warnings = []
    if not found.min_pressure_mpa:
        warnings.append(_("The loosest pair has no interference left, so the joint is not sure to hold anything."))
    if found.hub_yields:
        warnings.append(_("The tightest pair overloads the hub. Beyond the elastic limit these formulas do not hold."))
    if found.shaft_yields:
        warnings.append(
            _("The tightest pair overloads the shaft. Beyond the elastic limit these formulas do not hold.")
        )
    if found.hub_limit_mpa is None or found.shaft_limit_mpa is None:
        warnings.append(_("A part whose yield strength is not given was not checked against yielding."))
    return warnings + material_warnings(found.joint)


def material_warnings(joint: Joint) -> list[str]:
    if joint.hub.brittle or joint.shaft.brittle:
        return [_("Grey iron breaks without yielding, so its tensile strength counts, with a safety of at least 2.")]
    return []


def needed_steps(joint: Joint, load: Load, loosening_um: Decimal = ZERO) -> list[Step]:
    """From the load to the least interference."""
    force_n, pressure_mpa = load.force_n(joint.diameter_mm), load.pressure_mpa(joint)
    formula, numbers = "2 · Mk / d", f"2 · {number(load.torque_nm)} / {number(um_to_mm(joint.diameter_mm))}"
    if load.axial_n:
        formula, numbers = f"√(Fa² + ({formula})²)", f"√({number(load.axial_n)}² + ({numbers})²)"
    area = f"π · {number(joint.diameter_mm)} · {number(joint.length_mm)} · {number(joint.friction)}"
    lines = [
        Line("F", f"{shown(force_n)} N", f"S · {formula}", f"{number(load.safety)} · {numbers}", _("with d in m")),
        Line("qmin", f"{shown(pressure_mpa)} MPa", "F / (π · d · L · μ)", f"{shown(force_n)} / ({area})"),
    ]
    least_um = load.interference_um(joint, loosening_um)
    return [
        Step(_("The pressure that the load needs"), lines),
        compliance_step(joint),
        _interference_step(joint, "min", pressure_mpa, least_um, max(loosening_um, ZERO)),
    ]


def _interference_step(joint: Joint, end: str, pressure_mpa: Decimal, total_um: Decimal, heat_um: Decimal) -> Step:
    name, elastic = f"{end}_interference", shown(joint.interference_um(pressure_mpa) - joint.smoothing_um)
    product = f"1000 · {shown(pressure_mpa)} · {number(joint.diameter_mm)} · {_compliance(joint)}"
    formula, numbers = f"U{end} + G", f"{elastic} + {number(joint.smoothing_um)}"
    if heat_um:
        formula, numbers = f"{formula} + (ΔD − Δd)", f"{numbers} + {term(heat_um)}"
    lines = [
        Line(f"U{end}", f"{elastic} µm", f"1000 · q{end} · d · K", product),
        Line(terms.extreme_symbol(name), f"{number(total_um)} µm", formula, numbers),
    ]
    return Step(str(terms.QUANTITIES[name]).capitalize(), lines)


def usable_steps(found: Usable) -> list[Step]:
    joint, tightening_um = found.joint, min(found.loosening_um, ZERO)
    allowed = Line("qmax", f"{shown(found.allowed_mpa)} MPa", note=_("the smaller of the two"))
    return [
        *needed_steps(joint, found.load, found.loosening_um),
        Step(_("The pressure that the parts bear"), [*_limit_lines(joint, found.safety), allowed]),
        _interference_step(joint, "max", found.allowed_mpa, found.max_interference_um, tightening_um),
    ]
