"""The three questions about a press fit, each from its stored problem."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, load_fit
from exercises.kinds.workshop.common import follows, measured
from exercises.marking.fit_parts import FitQuestions
from exercises.marking.formats import AMOUNT_UM
from exercises.marking.mistakes import Mistake
from exercises.marking.size_parts import DEVIATIONS
from exercises.marking.task import Group, OwnValues, Part, Slip, Solution
from fits.diagrams.workshop.press import section_diagram
from fits.iso286 import callout, terms
from fits.iso286.fit import Fit, Size
from fits.iso286.numbers import ZERO, mm_to_um, number, um_to_mm
from fits.iso286.tables import Tables
from fits.solutions.size import lookup_step
from fits.solutions.workshop.parts import extremes_step
from fits.solutions.workshop.press import compliance_step, holding_steps, needed_steps, pressing_steps
from fits.workshop.measures import rounded
from fits.workshop.press import ONE, Elastic, Joint, Load, press_fit

_FIGURES = ("diameter_mm", "length_mm", "hub_outer_mm", "shaft_bore_mm", "friction", "smoothing_um")
_PRESSURE, _EFFECTIVE = _("contact pressure"), _("interference after smoothing")


def store_joint(joint: Joint, hub_code: str, shaft_code: str) -> Data:
    """A material with the teacher's own E has no code."""
    stored: Data = {name: f"{getattr(joint, name):f}" for name in _FIGURES}
    for part, code, elastic in (("hub", hub_code, joint.hub), ("shaft", shaft_code, joint.shaft)):
        stored[part] = {"code": code, "e_mpa": f"{elastic.e_mpa:f}", "poisson": f"{elastic.poisson:f}"}
    return stored


def load_joint(stored: Data) -> Joint:
    hub, shaft = (
        Elastic(Decimal(stored[part]["e_mpa"]), Decimal(stored[part]["poisson"])) for part in ("hub", "shaft")
    )
    return Joint(hub=hub, shaft=shaft, **{name: Decimal(stored[name]) for name in _FIGURES})


def _material(tables: Tables, stored: Data) -> str:
    figures = [f"E = {number(Decimal(stored['e_mpa']))} MPa", f"ν = {number(Decimal(stored['poisson']))}"]
    name = [tables.materials[stored["code"]].name] if stored["code"] else []
    return ", ".join([*name, *(figure.replace(" ", "\u00a0") for figure in figures)])


def _described(tables: Tables, stored: Data) -> str:
    values = {name: number(Decimal(stored[name])) for name in _FIGURES}
    values |= {part: _material(tables, stored[part]) for part in ("hub", "shaft")}
    shaft = (
        _("The shaft has a bore of %(shaft_bore_mm)s mm.")
        if Decimal(stored["shaft_bore_mm"])
        else _("The shaft is solid.")
    )
    materials = _("Both parts: %(hub)s.") if stored["hub"] == stored["shaft"] else _("Hub: %(hub)s. Shaft: %(shaft)s.")
    sentences = [
        _("The hub is %(length_mm)s mm long and %(hub_outer_mm)s mm across."),
        shaft,
        materials,
        _("Friction μ = %(friction)s, smoothing G = %(smoothing_um)s µm."),
    ]
    return " ".join(sentence % values for sentence in sentences)


def _hub_factor(joint: Joint, prefix: str) -> Part:
    return measured(prefix + "hub_factor", _("factor of the hub"), "Ca", "", joint.hub_factor)


def _per_mpa_mm(joint: Joint, hub_factor: Decimal) -> Decimal:
    """d · K, with the student's own Ca."""
    return joint.diameter_mm * (joint.compliance_per_mpa + (abs(hub_factor) - joint.hub_factor) / joint.hub.e_mpa)


def _thousandfold(parts: list[Part], own_values: OwnValues) -> Iterator[Slip]:
    for part in parts:
        following = part.rules[0](own_values.filled) if part.rules else None
        for power in (-3, 3):
            yield Slip(Mistake.WRONG_PREFIX, {part.id: rounded(Decimal(following or part.key).scaleb(power))})


def fit_group(tables: Tables, problem: Data, prefix: str) -> Group:
    """What the loosest pair holds, or what the tightest needs and bears."""
    joint, fit, holding = load_joint(problem["joint"]), load_fit(problem["fit"]), problem["question"] == "holding"
    found, questions, end = press_fit(joint, fit), FitQuestions(tables, fit, prefix), "min" if holding else "max"
    interference = questions.extreme_part("interference_um", f"{end}_interference")
    effective = Part(
        prefix + "effective_um",
        _EFFECTIVE,
        AMOUNT_UM,
        max(Decimal(interference.key) - joint.smoothing_um, ZERO),
        f"U{end}",
        rules=follows(lambda own_um: max(abs(own_um) - joint.smoothing_um, ZERO) or None, interference),
    )
    factor = _hub_factor(joint, prefix)
    pressure = measured(
        prefix + "pressure_mpa",
        _PRESSURE,
        f"q{end}",
        "MPa",
        found.min_pressure_mpa if holding else found.max_pressure_mpa,
        follows(lambda own_um, own: rounded(um_to_mm(own_um) / _per_mpa_mm(joint, own)), effective, factor),
    )
    force_rules = follows(lambda own_mpa: rounded(joint.force_n(own_mpa)), pressure)
    if holding:
        force = measured(prefix + "force_n", _("axial force held"), "F", "N", found.axial_force_n, force_rules)
        torque_rules = follows(lambda own_n: rounded(joint.torque_nm(own_n)), force)
        last = measured(prefix + "torque_nm", _("torque held"), "Mk", "N·m", found.torque_nm, torque_rules)
    else:
        force = measured(prefix + "force_n", _("press-in force"), "Fp", "N", found.press_in_force_n, force_rules)
        hoop_rules = follows(lambda own_mpa, own: rounded(own_mpa * own), pressure, factor)
        last = measured(prefix + "hoop_mpa", _("hoop stress in the hub"), "σt", "MPa", found.hub_hoop_mpa, hoop_rules)
    # Half a µm from a handbook's rounded js can be more than 1 % of the results.
    for rounded_um in set(interference.also_right) - {interference.key}:
        values = {effective.id: max(Decimal(rounded_um) - joint.smoothing_um, ZERO), factor.id: factor.key}
        for part in (pressure, force, last):
            values[part.id] = part.rules[0](values) or ZERO
        for part in (effective, pressure, force, last):
            part.also_right = sorted([*part.also_right, values[part.id]])

    def slips(own_values: OwnValues) -> Iterator[Slip]:
        yield from questions.slips(own_values, {interference.id: f"{end}_interference"})
        own_um, own_n = (Decimal(own_values.filled[part.id]) for part in (interference, force))
        if own_um:
            yield Slip(Mistake.MISSING_SMOOTHING, {effective.id: abs(own_um)})
        if holding and own_n:
            yield Slip(Mistake.WRONG_LEVER, {last.id: rounded(2 * joint.torque_nm(own_n))})
        yield from _thousandfold([pressure, force, last], own_values)

    def solution() -> Solution:
        steps = [
            *(lookup_step(tables, size) for size in (fit.hole, fit.shaft)),
            extremes_step(str(_("Extremes")), fit),
            compliance_step(joint),
            *(holding_steps if holding else pressing_steps)(found),
        ]
        return Solution(steps, section_diagram(found))

    worked_out = [interference, effective, factor, pressure, force, last]
    shown = [*questions.hole.ids(DEVIATIONS), *questions.shaft.ids(DEVIATIONS), *(part.id for part in worked_out)]
    return Group(
        callout.as_diameter(fit),
        [*questions.hole.parts(DEVIATIONS), *questions.shaft.parts(DEVIATIONS), *worked_out],
        solution,
        slips,
        _described(tables, problem["joint"]),
        shown_order=shown,
        headings={shown[0]: _("hole"), shown[2]: _("shaft"), interference.id: _("the joint")},
    )


def load_of(problem: Data) -> Load:
    return Load(*(Decimal(problem[name]) for name in ("torque_nm", "axial_n", "safety")))


def load_group(tables: Tables, problem: Data, prefix: str) -> Group:
    """The least interference that carries a load."""
    joint, load = load_joint(problem["joint"]), load_of(problem)
    force = measured(prefix + "needed_n", _("force that friction must hold"), "F", "N", load.force_n(joint.diameter_mm))
    pressure = measured(
        prefix + "needed_mpa",
        _PRESSURE,
        "qmin",
        "MPa",
        load.pressure_mpa(joint),
        follows(lambda own_n: rounded(own_n / joint.force_n(ONE)), force),
    )
    factor = _hub_factor(joint, prefix)
    effective = measured(
        prefix + "elastic_um",
        _EFFECTIVE,
        "Umin",
        "µm",
        joint.interference_um(load.pressure_mpa(joint)) - joint.smoothing_um,
        follows(lambda own_mpa, own: rounded(mm_to_um(own_mpa * _per_mpa_mm(joint, own))), pressure, factor),
    )
    interference = measured(
        prefix + "to_make_um",
        terms.QUANTITIES["min_interference"],
        terms.extreme_symbol("min_interference"),
        "µm",
        load.interference_um(joint),
        follows(lambda own_um: rounded(own_um + joint.smoothing_um), effective),
    )

    def slips(own_values: OwnValues) -> Iterator[Slip]:
        yield Slip(Mistake.MISSING_SAFETY, {force.id: rounded(load._replace(safety=ONE).force_n(joint.diameter_mm))})
        yield Slip(Mistake.WRONG_LEVER, {force.id: rounded(load.force_n(2 * joint.diameter_mm))})
        own_um = Decimal(own_values.filled[effective.id])
        for without_um in (own_um, own_um - joint.smoothing_um):
            yield Slip(Mistake.MISSING_SMOOTHING, {interference.id: without_um})
        yield from _thousandfold([force, pressure], own_values)

    def solution() -> Solution:
        least_um = load.interference_um(joint)
        exact = Fit(Size(joint.diameter_mm, ZERO, ZERO), Size(joint.diameter_mm, least_um, least_um))
        picture = section_diagram(press_fit(joint, exact), str(_("Stresses at this interference")))
        return Solution(needed_steps(joint, load), picture)

    figures = {name: number(value) for name, value in load._asdict().items()}
    if load.axial_n:
        carried = _("It must carry %(torque_nm)s N·m and an axial force of %(axial_n)s N, with the safety %(safety)s.")
    else:
        carried = _("It must carry %(torque_nm)s N·m, with the safety %(safety)s.")
    return Group(
        _("A joint of Ø%(size)s mm") % {"size": number(joint.diameter_mm)},
        [force, pressure, factor, effective, interference],
        solution,
        slips,
        f"{carried % figures} {_described(tables, problem['joint'])}",
    )
