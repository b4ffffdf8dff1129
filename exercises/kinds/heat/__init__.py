"""Heat: the change of a size, a fit at its working temperature, and heating a hub to shrink it on."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_fit, store_fit
from exercises.kinds.common.choosing import allowed_fits, choose_size_mm, first_new
from exercises.kinds.common.mixing import fits_at
from exercises.kinds.heat.given import GIVENS
from exercises.kinds.heat.questions import CLEAR_OF_ZERO_UM, growth_group, shrink_group, working_group
from exercises.marking.task import Task
from fits.iso286.fit import FitKind
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.thermal import Condition, fit_at

# The course's own materials come first; aluminium makes the differences large enough to matter.
MATERIALS = ("steel", "cast_iron", "bronze", "brass", "aluminium")
# Bushes and housings on shafts of steel.
HOLES_AND_SHAFTS = (
    ("bronze", "steel"),
    ("brass", "steel"),
    ("aluminium", "steel"),
    ("cast_iron", "steel"),
    ("bronze", "stainless_steel"),
    ("cast_iron", "stainless_steel"),
)
HUBS = ("steel", "cast_iron", "bronze")
WARM_C = range(60, 151, 10)
COLD_C = (-40, -30, -25, -10)  # at −20 °C, counting from zero and halving the size would give one answer


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    question, draw = LEVELS.get(settings.level, LEVELS[1])
    cases: list[Data] = []
    first = rng.randrange(2)  # so that a single part is as likely to be cooled as warmed
    for index in range(first, first + settings.count):
        cases.append(first_new(partial(draw, tables, settings, rng, index), cases))
    return {"question": question, "cases": cases}


def _material(tables: Tables, code: str) -> Data:
    return {"code": code, "alpha_ppm_per_k": f"{tables.materials[code].alpha_ppm_per_k:f}"}


def _growth(tables: Tables, settings: Settings, rng: Random, index: int) -> Data:
    """Parts are warmed and cooled in turn."""
    return {
        "nominal_mm": f"{choose_size_mm(tables, settings, rng):f}",
        "material": _material(tables, rng.choice(MATERIALS)),
        "temperature_c": str(rng.choice(COLD_C if index % 2 else WARM_C)),
    }


def _working(tables: Tables, settings: Settings, rng: Random, index: int) -> Data | None:
    fit = rng.choice(fits_at(tables, choose_size_mm(tables, settings, rng), allowed_fits(settings)))
    codes, temperature_c = rng.choice(HOLES_AND_SHAFTS), Decimal(rng.choice(WARM_C))
    hot = fit_at(fit, *(Condition(tables.materials[code].alpha_ppm_per_k, temperature_c) for code in codes))
    if min(abs(hot.max_clearance_um), abs(hot.min_clearance_um)) < CLEAR_OF_ZERO_UM:
        return None
    hole, shaft = (_material(tables, code) for code in codes)
    return {"fit": store_fit(fit), "hole": hole, "shaft": shaft, "temperature_c": str(temperature_c)}


def _shrink(tables: Tables, settings: Settings, rng: Random, index: int) -> Data:
    fits = fits_at(tables, choose_size_mm(tables, settings, rng), allowed_fits(settings))
    tight = [fit for fit in fits if fit.kind is FitKind.INTERFERENCE]
    tight = tight or [fit for fit in fits if fit.kind is FitKind.TRANSITION]
    if not tight:
        raise Refusal("no_variant", str(_("Shrinking a hub on needs a fit with interference.")), "fits")
    fit = rng.choice(tight)
    # About half a micrometre to the millimetre, in round steps.
    clearance_um = 5 * max(1, round(float(fit.nominal_mm) * rng.uniform(0.3, 0.7) / 5))
    return {"fit": store_fit(fit), "hole": _material(tables, rng.choice(HUBS)), "clearance_um": str(clearance_um)}


LEVELS: dict[int, tuple[str, Callable[[Tables, Settings, Random, int], Data | None]]] = {
    1: ("growth", _growth),
    2: ("working", _working),
    3: ("shrink", _shrink),
}
QUESTIONS = {
    "growth": (
        growth_group,
        _(
            "Sizes hold at 20 °C. Find the change of temperature, the change of size and the new size. You may round "
            "to whole µm: a length within 1 µm (0.001 mm) of the exact one is right."
        ),
        _("Δd = α · d · Δt, where Δt is counted from 20 °C. With d in mm, Δd comes out in mm."),
    ),
    "working": (
        working_group,
        _(
            "Sizes hold at 20 °C. Find how much the hole and the shaft grow, then the kind of fit and its extremes at "
            "the working temperature. You may round to whole µm: a value within 1 µm of the exact one is right."
        ),
        _(
            "Work the fit out at 20 °C first. Each part grows by α · d · Δt: the growth of the hole adds clearance, "
            "and the growth of the shaft takes it away."
        ),
    ),
    "shrink": (
        shrink_group,
        _(
            "Sizes hold at 20 °C. Find the temperature to which the hub must be heated so that it slides onto any "
            "good shaft. You may round to whole degrees: a temperature within 1 °C of the exact one is right."
        ),
        _("The hole must grow by the largest interference plus the assembly clearance. Solve Δd = α · d · Δt for Δt."),
    ),
}


def task(tables: Tables, data: Data) -> Task:
    # A teacher's own cases need not all ask the same.
    questions = [QUESTIONS[case.get("question", data["question"])] for case in data["cases"]]
    groups = []
    for index, (case, (group, _prompt, _hint)) in enumerate(zip(data["cases"], questions, strict=True), 1):
        groups.append(group(tables, case, f"case{index}_"))
    fits = [load_fit(case["fit"]) for case in data["cases"] if "fit" in case]
    return Task(
        "\n".join(dict.fromkeys(str(prompt) for _group, prompt, _hint in questions)),
        groups,
        " ".join(dict.fromkeys(str(hint) for _group, _prompt, hint in questions)),
        lookups=[size for fit in fits for size in (fit.hole, fit.shaft) if size.tolerance_class],
    )


KIND = Kind(
    "heat",
    _("Heat"),
    _("How a size and a fit change with temperature."),
    "heat",
    generate,
    task,
    ("level", "count", "min_size_mm", "max_size_mm", "sizes_mm", "fits", "basis"),
    Settings(count=2, min_size_mm=40),
    {1: _("The change of one size"), 2: _("A fit at its working temperature"), 3: _("Heating a hub for assembly")},
    max_count=6,
    givens=GIVENS,
)
