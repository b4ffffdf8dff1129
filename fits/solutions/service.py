"""The working for a fit in service: heat, assembly by heating or cooling, and scatter."""

from decimal import Decimal

from django.utils.translation import gettext as _

from fits.iso286 import terms
from fits.iso286.fit import Fit, FitKind
from fits.iso286.numbers import number, signed, term, um_to_mm
from fits.iso286.probability import Scatter, percent
from fits.iso286.thermal import REFERENCE_C, Assembly, Condition, fit_at, growth_um
from fits.solutions.steps import Line, Step

LIQUID_NITROGEN_C = -196
HOT_C = 300


def heat_steps(fit: Fit, hole: Condition, shaft: Condition) -> list[Step]:
    hot = fit_at(fit, hole, shaft)
    hole_um, shaft_um = growth_um(fit.nominal_mm, hole), growth_um(fit.nominal_mm, shaft)
    change_um = hole_um - shaft_um
    growth = [
        _growth_line("ΔD", fit.nominal_mm, hole)._replace(note=_("hole")),
        _growth_line("Δd", fit.nominal_mm, shaft)._replace(note=_("shaft")),
    ]
    change = Line("ΔD − Δd", f"{signed(change_um)} µm", numbers=f"{number(hole_um)} − {term(shaft_um)}")
    extremes = [
        Line(
            terms.extreme_symbol(name),
            f"{number(value_um)} µm",
            numbers=f"{number(fit.extreme_um(name))} {'+' if name.endswith('clearance') else '−'} {term(change_um)}",
            note=str(terms.QUANTITIES[name]),
        )
        for name, value_um in hot.extremes
    ]
    explanation = _(
        "Start from the value at 20 °C. A clearance counts as a negative interference, and the other way round."
    )
    return [
        Step(_("Growth of each part"), growth),
        Step(
            _("Change of clearance"), [change], _("A growing hole adds clearance, and a growing shaft takes it away.")
        ),
        Step(_("Extremes at work"), extremes, explanation),
    ]


def _growth_line(symbol: str, nominal_mm: Decimal, condition: Condition) -> Line:
    alpha, temperature = number(condition.alpha_ppm_per_k), number(condition.temperature_c)
    numbers = f"{alpha} · 10⁻⁶ · {number(nominal_mm)} mm · ({temperature} − 20)"
    return Line(symbol, f"{signed(growth_um(nominal_mm, condition))} µm", "α · d · Δt", numbers)


def assembly_steps(fit: Fit, found: Assembly, hole_alpha: Decimal, shaft_alpha: Decimal | None = None) -> list[Step]:
    """Without `shaft_alpha`, only the heating of the hub."""
    interference_um = -fit.min_clearance_um
    needed = Line(
        "Δd",
        f"{number(found.needed_um)} µm",
        terms.extreme_symbol("max_interference") + " + " + _("assembly clearance"),
        f"{number(interference_um)} + {number(found.needed_um - interference_um)}",
    )
    steps = [
        Step(_("Change of diameter needed"), [needed], _("Even the tightest pair of parts must go together.")),
        Step(_("Heat the hub"), _temperature_lines(fit, found, hole_alpha, found.heat_hub_to_c)),
    ]
    if shaft_alpha and found.cool_shaft_to_c is not None:
        steps.append(Step(_("Or cool the shaft"), _temperature_lines(fit, found, shaft_alpha, found.cool_shaft_to_c)))
    return steps


def _temperature_lines(fit: Fit, found: Assembly, alpha: Decimal, temperature_c: Decimal) -> list[Line]:
    change, operator = number(abs(temperature_c - REFERENCE_C)), "+" if temperature_c > REFERENCE_C else "−"
    numbers = f"{number(um_to_mm(found.needed_um))} / ({number(alpha)} · 10⁻⁶ · {number(fit.nominal_mm)})"
    return [
        Line("Δt", f"{change} K", "Δd / (α · d)", numbers, _("rounded up to a tenth")),
        Line("t", f"{number(temperature_c)} °C", f"20 {operator} Δt", f"20 {operator} {change}"),
    ]


def scatter_steps(fit: Fit, found: Scatter) -> list[Step]:
    hole, shaft, parts = fit.hole, fit.shaft, 2 * found.sigmas
    mean = Line(
        _("mean"),
        f"{signed(found.mean_um)} µm",
        "(ES + EI) / 2 − (es + ei) / 2",
        f"{number(hole.middle_um)} − {term(shaft.middle_um)}",
    )
    sigma = Line(
        "σ",
        f"{number(found.sigma_um)} µm",
        f"√(T² + t²) / {parts}",
        f"√({number(hole.tolerance_um)}² + {number(shaft.tolerance_um)}²) / {parts}",
        _("limits at ±%(sigmas)dσ make each tolerance %(parts)dσ wide") % {"sigmas": found.sigmas, "parts": parts},
    )
    shares = [
        Line("z", number(found.z), f"{mean.symbol} / σ", f"{number(found.mean_um)} / {number(found.sigma_um)}"),
        Line(_("P(clearance)"), percent(found.clearance_percent).removeprefix("≈ "), "Φ(z)"),
        Line(_("P(interference)"), percent(found.interference_percent).removeprefix("≈ "), "1 − Φ(z)"),
    ]
    explanation = _("Φ is the distribution function of the standard normal distribution. The results are rounded.")
    return [Step(_("Mean clearance and its scatter"), [mean, sigma]), Step(_("Probabilities"), shares, explanation)]


def scatter_warnings(fit: Fit) -> list[str]:
    if fit.kind is FitKind.TRANSITION:
        return []
    message = _(
        "Parts within their limits always give this kind of fit. "
        "Any remainder comes from parts outside them, which inspection would reject."
    )
    return [message]


def heat_warnings(fit: Fit, hole: Condition, shaft: Condition) -> list[str]:
    kind, warnings = fit_at(fit, hole, shaft).kind, []
    if kind is not fit.kind:
        message = _("The kind of fit changes: %(cold)s at 20 °C, %(hot)s at work.")
        warnings.append(message % {"cold": terms.FIT_KINDS[fit.kind], "hot": terms.FIT_KINDS[kind]})
    if not all(LIQUID_NITROGEN_C <= part.temperature_c <= HOT_C for part in (hole, shaft)):
        warnings.append(_("So far from 20 °C, α is no longer constant. Take the result as an estimate."))
    return warnings


def assembly_warnings(found: Assembly) -> list[str]:
    warnings = []
    if found.heat_hub_to_c > HOT_C:
        warnings.append(
            _("So much heat may spoil the hub’s heat treatment or strength. Check what its material allows.")
        )
    if found.cool_shaft_to_c is None or found.cool_shaft_to_c < LIQUID_NITROGEN_C:
        warnings.append(_("Cooling the shaft is not enough on its own: even liquid nitrogen reaches only −196 °C."))
    return warnings
