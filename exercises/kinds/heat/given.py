"""A teacher's own problems of heat. What a line holds says which of the three questions it asks."""

from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exercises.kinds.base import Data, Settings, load_fit, store_fit
from exercises.kinds.given.heat_line import HEAT, is_one_length
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from exercises.kinds.heat.questions import CLEAR_OF_ZERO_UM, conditions_of
from fits.iso286 import thermal
from fits.iso286.classes import Feature
from fits.iso286.fit import Fit
from fits.iso286.limits import check_nominal
from fits.iso286.reading import read_fit, read_length
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.thermal import ABSOLUTE_ZERO_C, MAX_TEMPERATURE_C, REFERENCE_C
from fits.solutions.service import heat_warnings


def _read(tables: Tables, query: Data, settings: Settings) -> Problem:
    if is_one_length(query["q"]):
        return _growth(tables, query)
    fit, warnings = read_fit(tables, query["q"])
    case, more = _shrink(tables, fit, query) if "clearance" in query else _working(tables, fit, query)
    return Problem(case, (*warnings, *more))


def _material(tables: Tables, query: Data, side: Feature) -> Data:
    """A teacher's own α has no material's name."""
    if f"{side}_alpha" in query:
        return {"code": "", "alpha_ppm_per_k": f"{query[f'{side}_alpha']:f}"}
    if f"{side}_material" not in query:
        raise Refusal("missing_material", _("Name the material of each part, as in hole bronze; shaft steel."))
    material = thermal.find_material(tables, query[f"{side}_material"])
    return {"code": material.code, "alpha_ppm_per_k": f"{material.alpha_ppm_per_k:f}"}


def _temperatures_c(query: Data) -> list[Decimal]:
    found: list[Decimal] = [query.get(f"{side}_temperature", REFERENCE_C) for side in Feature]
    if set(found) == {REFERENCE_C}:
        message = _("Nothing changes at 20 °C. Give another temperature, or for heating a hub the assembly clearance.")
        raise Refusal("missing_temperature", message)
    return found


def _growth(tables: Tables, query: Data) -> Problem:
    nominal_mm = read_length(query["q"])
    check_nominal(nominal_mm)
    material, (temperature_c, other_c) = _material(tables, query, Feature.HOLE), _temperatures_c(query)
    one_material = all(
        query.get(f"shaft_{name}") in (None, query.get(f"hole_{name}")) for name in ("material", "alpha")
    )
    if "clearance" in query or not one_material or ("shaft_temperature" in query and other_c != temperature_c):
        raise Refusal("not_a_fit", _("One length takes one material and one temperature, and nothing more."))
    case = {"nominal_mm": f"{nominal_mm:f}", "material": material, "temperature_c": f"{temperature_c:f}"}
    return Problem(case | {"question": "growth"})


def _working(tables: Tables, fit: Fit, query: Data) -> Problem:
    hole_c, shaft_c = _temperatures_c(query)
    case: Data = {"question": "working", "fit": store_fit(fit), "temperature_c": f"{hole_c:f}"}
    case |= {side.value: _material(tables, query, side) for side in Feature}
    if shaft_c != hole_c:
        case["shaft_temperature_c"] = f"{shaft_c:f}"
    return Problem(case, tuple(heat_warnings(fit, *conditions_of(case))))


def _shrink(tables: Tables, fit: Fit, query: Data) -> Problem:
    if any(f"{side}_temperature" in query for side in Feature):
        raise Refusal("given_twice", _("Give either a temperature or an assembly clearance, and not both."))
    hub = _material(tables, query, Feature.HOLE)
    case = {"question": "shrink", "fit": store_fit(fit), "hole": hub, "clearance_um": f"{query['clearance']:f}"}
    _check_can_be_shrunk(case)
    return Problem(case)


def _check_can_be_shrunk(case: Data) -> None:
    fit, alpha = load_fit(case["fit"]), Decimal(case["hole"]["alpha_ppm_per_k"])
    found = thermal.assembly(fit, alpha, alpha, Decimal(case["clearance_um"]))
    if fit.min_clearance_um >= 0 or not found:
        raise Refusal("no_answer", _("Shrinking a hub on needs a fit with interference."))
    if found.heat_hub_to_c > MAX_TEMPERATURE_C:
        raise Refusal("no_answer", _("The hub would melt before it grew so much."))


def _vary(variation: Variation, case: Data) -> Data:
    """The materials stay. A part that is warmed stays warmed, and one at 20 °C stays there."""
    if "fit" in case:
        sized = case | {"fit": variation.stored_fit(case["fit"])}
    else:
        sized = case | {"nominal_mm": f"{variation.nominal_mm(Decimal(case['nominal_mm']), by_class=False):f}"}
    if case["question"] == "shrink":
        new = sized | {"clearance_um": f"{variation.figure(Decimal(case['clearance_um'])):f}"}
        _check_can_be_shrunk(new)
        return new

    def draw() -> Data | None:
        changes_k = {name: Decimal(case[name]) - REFERENCE_C for name in case if name.endswith("temperature_c")}
        new_c = {name: REFERENCE_C + variation.figure(change_k) for name, change_k in changes_k.items()}
        new = sized | {name: f"{value_c:f}" for name, value_c in new_c.items()}
        possible = all(ABSOLUTE_ZERO_C < value_c <= MAX_TEMPERATURE_C for value_c in new_c.values())
        return new if possible and ("fit" not in new or _is_clear_of_zero(new)) else None

    return variation.until(draw)


def _is_clear_of_zero(case: Data) -> bool:
    """Parts that grow alike keep their extremes, so there rounding changes nothing."""
    hole, shaft = conditions_of(case)
    hot = thermal.fit_at(load_fit(case["fit"]), hole, shaft)
    return hole == shaft or min(abs(hot.max_clearance_um), abs(hot.min_clearance_um)) >= CLEAR_OF_ZERO_UM


def _gather(cases: list[Data], settings: Settings) -> Data:
    return {"question": cases[0]["question"], "cases": cases}


GIVENS = Givens(
    _read,
    _vary,
    _gather,
    gettext_lazy(
        "100 mm; steel; 80 °C\n45 H7/p6; hole aluminium; shaft steel; 80 °C\n45 H7/s6; steel; clearance 20 µm"
    ),
    HEAT,
)
