"""The working for selective assembly. Clearances are signed, because groups may differ in their kind of fit."""

from math import ceil

from django.utils.translation import gettext as _

from fits.iso286 import terms
from fits.iso286.numbers import number, signed, term
from fits.iso286.selection import Wanted
from fits.iso286.tables import Tables
from fits.solutions.size import lookup_step
from fits.solutions.steps import Line, Step
from fits.workshop.sorting import Sorting, sort_into


def _width_step(found: Sorting) -> Step:
    fit, count = found.fit, len(found.groups)
    lines = [
        Line("T / n", f"{number(found.hole_step_um)} µm", numbers=f"{number(fit.hole.tolerance_um)} / {count}"),
        Line("t / n", f"{number(found.shaft_step_um)} µm", numbers=f"{number(fit.shaft.tolerance_um)} / {count}"),
    ]
    return Step(_("The width of one group"), lines, _("Group 1 holds the smallest parts. Like groups are paired."))


def _group_step(found: Sorting, position: int) -> Step:
    """`position` counts from 1."""
    hole, shaft, min_clearance_um, max_clearance_um = found.groups[position - 1]
    steps_um = number(found.hole_step_um), number(found.shaft_step_um)
    hole_from, shaft_from = number(found.fit.hole.lower_um), number(found.fit.shaft.lower_um)
    lines = []
    for symbol, value_um, start, step, times in (
        ("EI", hole.lower_um, hole_from, steps_um[0], position - 1),
        ("ES", hole.upper_um, hole_from, steps_um[0], position),
        ("ei", shaft.lower_um, shaft_from, steps_um[1], position - 1),
        ("es", shaft.upper_um, shaft_from, steps_um[1], position),
    ):
        lines.append(Line(symbol, f"{signed(value_um)} µm", numbers=f"{start} + {times} · {step}"))
    for name, value_um, formula, first_um, second_um in (
        ("min_clearance", min_clearance_um, "EI − es", hole.lower_um, shaft.upper_um),
        ("max_clearance", max_clearance_um, "ES − ei", hole.upper_um, shaft.lower_um),
    ):
        numbers = f"{number(first_um)} − {term(second_um)}"
        note = _("negative, so an interference") if value_um < 0 else ""
        lines.append(Line(terms.extreme_symbol(name), f"{signed(value_um)} µm", formula, numbers, note))
    return Step(_("Group %(number)d") % {"number": position}, lines)


def sorting_steps(tables: Tables, found: Sorting, positions: tuple[int, ...] = ()) -> list[Step]:
    """For these groups; by default the first and the last, between which the others lie."""
    shown = dict.fromkeys(positions or (1, len(found.groups)))
    return [
        lookup_step(tables, found.fit.hole),
        lookup_step(tables, found.fit.shaft),
        _width_step(found),
        *(_group_step(found, position) for position in shown),
    ]


def count_step(found: Sorting, wanted: Wanted) -> Step:
    """Why this many groups: with one fewer, some pair leaves the range."""
    count, lines = len(found.groups), []
    for tried in range(max(count - 1, 1), count + 1):
        reached = sort_into(found.fit, tried)
        label = _("clearance with n = %(count)d") % {"count": tried}
        note = _("inside the range") if tried == count else _("not inside the range")
        lines.append(
            Line(label, f"{signed(reached.min_clearance_um)} … {signed(reached.max_clearance_um)} µm", note=note)
        )
    if count == ceil(found.fit.tolerance_um / wanted.span_um):
        quotient = f"{number(found.fit.tolerance_um)} / {number(wanted.span_um)}"
        lines.append(Line("n", str(count), _("(T + t) / wanted range"), quotient, _("rounded up")))
    else:
        lines.append(Line("n", str(count), note=_("the fewest groups that stay inside the range")))
    bounds = {"least": signed(wanted.min_clearance_um), "greatest": signed(wanted.max_clearance_um)}
    explanation = _("Add groups until every pair stays within %(least)s … %(greatest)s µm.") % bounds
    return Step(_("How many groups"), lines, explanation)


def sorting_warnings(found: Sorting) -> list[str]:
    if len(found.groups) > 1 and found.fit.hole.tolerance_um != found.fit.shaft.tolerance_um:
        return [_("The two tolerances differ, so each group has a fit of its own.")]
    return []
