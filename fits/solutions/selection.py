"""Choosing a fit by hand: the grades from the width of the range, the letter from its bound, then the check."""

from decimal import Decimal

from django.utils.translation import gettext as _

from fits.iso286 import terms
from fits.iso286.fit import Basis, Fit, FitKind
from fits.iso286.numbers import number, signed, term
from fits.iso286.recommended import fit_name
from fits.iso286.selection import Wanted
from fits.iso286.tables import Tables
from fits.solutions.size import deviation_step
from fits.solutions.steps import Line, Step

_FORMULAS = {
    "max_clearance": "ES − ei",
    "min_clearance": "EI − es",
    "max_interference": "es − EI",
    "min_interference": "ei − ES",
}


def selection_steps(tables: Tables, wanted: Wanted, fit: Fit) -> list[Step]:
    """The way to `fit`, which has a class for each part."""
    letter = [_letter_step(wanted, fit)] if fit.basis else []
    lookups = [deviation_step(tables, size) for size in (fit.hole, fit.shaft)]
    return [_range_step(wanted), _grade_step(wanted, fit), *letter, *lookups, check_step(wanted, fit)]


def _range_step(wanted: Wanted) -> Step:
    (first, first_um), (second, second_um) = wanted.extremes
    operator = "+" if wanted.kind is FitKind.TRANSITION else "−"
    span = Line(
        "T + t",
        f"{number(wanted.span_um)} µm",
        f"{terms.extreme_symbol(first)} {operator} {terms.extreme_symbol(second)}",
        f"{number(first_um)} {operator} {number(second_um)}",
        _("the most that the two tolerances may add up to"),
    )
    half = Line("(T + t) / 2", f"{number(wanted.span_um / 2)} µm", note=_("about this much for each part"))
    return Step(_("Halve the wanted range"), [span, half])


def _grade_step(wanted: Wanted, fit: Fit) -> Step:
    hole, shaft = (f"IT{size.tolerance_class.grade}" for size in (fit.hole, fit.shaft) if size.tolerance_class)
    numbers = f"{number(fit.hole.tolerance_um)} + {number(fit.shaft.tolerance_um)}"
    line = Line(f"{hole} + {shaft}", f"{number(fit.tolerance_um)} µm", numbers=numbers)
    if fit.tolerance_um > wanted.span_um:
        explanation = _("That is more than the %(span)s µm allowed, so no letter can keep the fit inside the range.")
    else:
        explanation = _(
            "Take the coarsest grades that stay within %(span)s µm, as they are the cheapest to make. "
            "If no letter suits them, go one grade finer."
        )
    return Step(_("Choose the grades"), [line], explanation % {"span": number(wanted.span_um)})


def _letter_step(wanted: Wanted, fit: Fit) -> Step:
    on_hole = fit.basis is not Basis.SHAFT
    mate = fit.shaft if on_hole else fit.hole
    letter = mate.tolerance_class.letter if mate.tolerance_class else ""
    if wanted.kind is FitKind.TRANSITION:
        return _transition_letter_step(wanted, letter)
    name, bound_um = wanted.extremes[1]
    bound, basic_um = terms.extreme_symbol(name), (fit.hole if on_hole else fit.shaft).tolerance_um
    # The edge of the mating zone that makes the wanted minimum, with the basic part's zone starting at zero.
    if wanted.kind is FitKind.CLEARANCE and on_hole:
        line, actual_um = Line("es", f"{signed(-bound_um)} µm", f"−{bound}"), mate.upper_um
    elif wanted.kind is FitKind.CLEARANCE:
        line, actual_um = Line("EI", f"{signed(bound_um)} µm", bound), mate.lower_um
    elif on_hole:
        numbers = f"{number(basic_um)} + {number(bound_um)}"
        line, actual_um = Line("ei", f"{signed(basic_um + bound_um)} µm", f"ES + {bound}", numbers), mate.lower_um
    else:
        numbers = f"{number(-basic_um)} − {number(bound_um)}"
        line, actual_um = Line("ES", f"{signed(-basic_um - bound_um)} µm", f"ei − {bound}", numbers), mate.upper_um
    explanation = _(
        "Look for a letter whose fundamental deviation is this value or lies a little farther from the zero line. "
        "%(letter)s has %(value)s µm."
    )
    return Step(_("Choose the letter"), [line], explanation % {"letter": letter, "value": signed(actual_um)})


def hinted_letter(ratio: Decimal) -> str:
    """The course's rule of thumb for a transition fit, from its largest clearance over its largest interference."""
    return "j" if ratio > 2 else "k" if ratio >= 1 else "m" if ratio >= Decimal("0.5") else "n"


def _transition_letter_step(wanted: Wanted, letter: str) -> Step:
    (first, first_um), (second, second_um) = wanted.extremes
    ratio = first_um / second_um
    symbol = f"{terms.extreme_symbol(first)} / {terms.extreme_symbol(second)}"
    line = Line(symbol, number(round(ratio, 2)), numbers=f"{number(first_um)} / {number(second_um)}")
    hint = hinted_letter(ratio)
    explanation = _(
        "A ratio over 2 hints at j, 1 to 2 at k, 0.5 to 1 at m and under 0.5 at n. Start from %(hint)s and try its "
        "neighbours if the check fails. Here the letter is %(letter)s."
    )
    values = {"hint": hint.upper() if letter.isupper() else hint, "letter": letter}
    return Step(_("Choose the letter"), [line], explanation % values)


def check_step(wanted: Wanted, fit: Fit) -> Step:
    edges_um = {"ES": fit.hole.upper_um, "EI": fit.hole.lower_um, "es": fit.shaft.upper_um, "ei": fit.shaft.lower_um}
    lines = []
    for name, bound_um in wanted.extremes:
        first, second = _FORMULAS[name].split(" − ")
        value_um = fit.extreme_um(name)
        if name.startswith("max"):
            note, met = _("wanted at most %(bound)s µm"), value_um <= bound_um
        else:
            note, met = _("wanted at least %(bound)s µm"), value_um >= bound_um
        note = note % {"bound": number(bound_um)} + ": " + (_("met") if met else _("not met"))
        numbers = f"{number(edges_um[first])} − {term(edges_um[second])}"
        lines.append(Line(terms.extreme_symbol(name), f"{number(value_um)} µm", _FORMULAS[name], numbers, note))
    return Step(_("Check both extremes of %(name)s") % {"name": fit_name(fit)}, lines)
