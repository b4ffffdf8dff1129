"""A press fit: what it holds, what pressing it in takes, and the interference that a torque needs."""

from dataclasses import replace
from decimal import Decimal
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_fit, store_fit
from exercises.kinds.common.choosing import choose_size_mm
from exercises.kinds.common.mixing import fits_at
from exercises.kinds.given.heat_line import is_one_length
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from exercises.kinds.workshop.common import SIZE_SETTINGS, TOPIC, by_class, drawn, gathered, joined, numbered
from exercises.kinds.workshop.lines import PRESS_FIT
from exercises.kinds.workshop.press_questions import fit_group, load_group, load_joint, load_of, store_joint
from exercises.marking.task import Task
from fits.iso286.fit import Fit, sizes_of
from fits.iso286.numbers import ZERO, number
from fits.iso286.reading import read_fit, read_nominal
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.solutions.workshop.press import press_warnings
from fits.workshop.measures import to_places
from fits.workshop.press import ONE, Joint, Load, check_interference, press_fit, usable_interference
from fits.workshop.press_input import DEFAULT_MATERIAL, joint_of

_FITS = ("H7/r6", "H7/s6", "H7/s7", "H8/s7", "H7/u7", "H8/u7")  # all in a student's handbook
_HUBS = ("steel", "steel", "bronze", "cast_iron", "aluminium")
_ROUGHNESSES_UM = ("2.5", "5", "7.5")  # so that the smoothing is a whole number
_LEAST_EFFECTIVE_UM = 5
_QUESTIONS = {1: "holding", 2: "pressing", 3: "load"}
_LEVELS = {1: _("What a press fit holds"), 2: _("Press-in force and stress"), 3: _("The interference for a torque")}
_FORMULAS = _(
    "Use q = U / (d · K), K = (Ca + νa) / Ea + (Ci − νi) / Ei and C = (1 + Q²) / (1 − Q²). A result within one per "
    "cent is right."
)
_PROMPTS = {
    "holding": _("Find what the loosest pair holds."),
    "pressing": _("Find the press-in force and the hub’s stress for the tightest pair."),
    "load": _("Find the least interference that carries the load."),
}


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    question = _QUESTIONS.get(settings.level, "holding")

    def draw(index: int) -> Data:
        diameter_mm, hub = (
            choose_size_mm(tables, settings, rng),
            "steel" if question == "holding" else rng.choice(_HUBS),
        )
        values: Data = {
            "length": _times(diameter_mm, rng.uniform(0.8, 1.5)),
            "hub_outer": max(_times(diameter_mm, rng.uniform(1.4, 2.6)), diameter_mm + 1),
            "friction": Decimal(rng.choice(("0.08", "0.1", "0.12", "0.14"))),
            "hub_material": hub,
            "hub_rz": Decimal(rng.choice(_ROUGHNESSES_UM)),
            "shaft_rz": Decimal(rng.choice(_ROUGHNESSES_UM)),
        }
        joint = joint_of(tables, diameter_mm, values)
        problem = {"question": question, "joint": store_joint(joint, hub, DEFAULT_MATERIAL)}
        if question == "load":
            return problem | _stored_load(_sound_load(joint, rng))
        fit = rng.choice(fits_at(tables, diameter_mm, settings.fits or _FITS))
        _check_sound(joint, fit)
        return problem | {"fit": store_fit(fit)}

    return drawn(settings, draw)


def _times(size_mm: Decimal, factor: float | Decimal) -> Decimal:
    """As a designer would round it."""
    exact_mm = size_mm * Decimal(f"{factor:.3f}")
    return max(to_places(exact_mm / 5, 0) * 5 if exact_mm > 60 else to_places(exact_mm, 0), ONE)


def _check_sound(joint: Joint, fit: Fit) -> None:
    found = press_fit(joint, fit)
    if -fit.max_clearance_um - joint.smoothing_um < _LEAST_EFFECTIVE_UM or found.hub_yields:
        message = _("A press fit needs an interference that outlasts the smoothing and does not overload the hub.")
        raise Refusal("no_variant", str(message), "fits")


def _sound_load(joint: Joint, rng: Random) -> Load:
    """It takes up to half of the pressure that the hub bears. A safety of 2 would look like a slip of the lever."""
    safety = Decimal(rng.choice(("1.3", "1.5", "1.8", "2.5")))
    pressure_mpa = (joint.hub_limit_mpa() or ONE) * rng.randint(20, 50) / 100
    torque_nm = joint.torque_nm(joint.force_n(pressure_mpa)) / safety
    return Load(_two_digits(torque_nm), ZERO, safety)


def _two_digits(value: Decimal) -> Decimal:
    return to_places(value, 1 - value.adjusted())


def _stored_load(load: Load) -> Data:
    return {name: f"{value:f}" for name, value in load._asdict().items()}


def task(tables: Tables, data: Data) -> Task:
    problems = data["problems"]
    groups = [(fit_group if "fit" in one else load_group)(tables, one, prefix) for prefix, one in numbered(problems)]
    return Task(
        f"{joined(_PROMPTS[problem['question']] for problem in problems)} {_FORMULAS}",
        groups,
        _(
            "Each part has the factor C = (1 + Q²) / (1 − Q²), where Q is its inside diameter over its outside one. "
            "Friction holds F = π · d · L · μ · q, at the radius of the shaft."
        ),
        lookups=by_class(size for one in problems if "fit" in one for size in sizes_of(load_fit(one["fit"]))),
    )


def _read_given(tables: Tables, query: Data, settings: Settings) -> Problem:
    codes = [
        query.get(f"{part}_material", "" if f"{part}_e" in query else DEFAULT_MATERIAL) for part in ("hub", "shaft")
    ]
    if "torque" in query or "axial" in query:
        return _read_load(tables, query, codes)
    if "slip_safety" in query or is_one_length(query["q"]):
        PRESS_FIT.require(query, "torque")
    fit, warnings = read_fit(tables, query["q"])
    check_interference(fit)
    joint = joint_of(tables, fit.nominal_mm, query)
    found, question = press_fit(joint, fit), "pressing" if settings.level == 2 else "holding"
    if not (found.max_pressure_mpa if question == "pressing" else found.min_pressure_mpa):
        raise Refusal("no_answer", str(_("No interference is left after the smoothing, so there is no pressure.")))
    problem = {"question": question, "joint": store_joint(joint, *codes), "fit": store_fit(fit)}
    _check_can_be_typed(tables, problem)
    return Problem(problem, (*warnings, *press_warnings(found), *_assumed(query, joint)))


def _read_load(tables: Tables, query: Data, codes: list[str]) -> Problem:
    if not is_one_length(query["q"]):
        raise Refusal("not_a_size", str(_("With a load, give only the diameter: the interference is what is asked.")))
    joint = joint_of(tables, read_nominal(tables, query["q"]), query)
    load = Load(query.get("torque", ZERO), query.get("axial", ZERO), query.get("slip_safety", ONE))
    if all(codes):
        usable_interference(joint, load).check()
    problem = {"question": "load", "joint": store_joint(joint, *codes)} | _stored_load(load)
    _check_can_be_typed(tables, problem)
    return Problem(problem, _assumed(query, joint))


def _assumed(query: Data, joint: Joint) -> tuple[str, ...]:
    if "friction" in query:
        return ()
    return (_("No friction is given, so μ = %(value)s is taken.") % {"value": number(joint.friction)},)


def _check_can_be_typed(tables: Tables, problem: Data) -> None:
    for part in task(tables, {"problems": [problem]}).parts:
        if part.format.unit in ("N", "N·m", "MPa") and not Decimal("0.01") <= Decimal(part.key) < 10**9:
            raise Refusal(
                "out_of_range", str(_("The results would be too small or too large to type. Check the units."))
            )


def _vary(variation: Variation, problem: Data) -> Data:
    """The materials stay, and the joint keeps its proportions roughly."""
    old = load_joint(problem["joint"])
    fit = variation.fit(load_fit(problem["fit"])) if "fit" in problem else None
    diameter_mm = fit.nominal_mm if fit else variation.nominal_mm(old.diameter_mm, by_class=False)
    scale, wall = diameter_mm / old.diameter_mm, Decimal(variation.rng.randint(80, 125)) / 100
    joint = replace(
        old,
        diameter_mm=diameter_mm,
        length_mm=_times(variation.figure(old.length_mm), scale),
        hub_outer_mm=diameter_mm + _times(old.hub_outer_mm - old.diameter_mm, scale * wall),
        shaft_bore_mm=_times(old.shaft_bore_mm, scale) if old.shaft_bore_mm else ZERO,
    )
    new = problem | {"joint": store_joint(joint, problem["joint"]["hub"]["code"], problem["joint"]["shaft"]["code"])}
    if fit:
        _check_no_worse(problem, old, joint, fit)
        return new | {"fit": store_fit(fit)}
    load, area = load_of(problem), joint.force_n(ONE) / old.force_n(ONE)
    return new | _stored_load(
        Load(_two_digits(load.torque_nm * area * scale), _two_digits(load.axial_n * area), load.safety)
    )


def _check_no_worse(problem: Data, old: Joint, joint: Joint, fit: Fit) -> None:
    """A varied joint still holds, and is loaded hardly more than the teacher's own."""
    before, after = press_fit(old, load_fit(problem["fit"])), press_fit(joint, fit)
    asked_mpa = after.min_pressure_mpa if problem["question"] == "holding" else after.max_pressure_mpa
    if not asked_mpa or after.hub_hoop_mpa > before.hub_hoop_mpa * Decimal("1.15"):
        message = _("No other numbers keep the shape of these problems. Allow other sizes, or do not vary them.")
        raise Refusal("no_variant", str(message), "vary")


KIND = Kind(
    "press_fit",
    _("Press fit"),
    _("From an interference to the pressure, the force and the torque, and back."),
    TOPIC,
    generate,
    task,
    (*SIZE_SETTINGS, "fits"),
    Settings(min_size_mm=20, max_size_mm=200),
    _LEVELS,
    max_count=4,
    givens=Givens(
        _read_given,
        _vary,
        gathered,
        _(
            "press fit: 40 H7/s6; length 50; hub 80; friction 0.1; smoothing 4\n"
            "press fit: 40; torque 200; safety 1.5; length 50; hub 80; hub material bronze; friction 0.1"
        ),
        PRESS_FIT.notation,
        ("level",),
        {level: _LEVELS[level] for level in (1, 2)},
    ),
)
