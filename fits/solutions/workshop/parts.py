"""The working for bought parts and their seats: a bearing's ring, and a key in its keyways."""

from decimal import Decimal

from django.utils.translation import gettext as _

from fits.iso286 import callout, terms
from fits.iso286.fit import Fit, is_loosest
from fits.iso286.numbers import number, signed, term
from fits.iso286.tables import Tables
from fits.solutions.fit import kind_step
from fits.solutions.size import lookup_step
from fits.solutions.steps import Line, Step
from fits.workshop.bearings import Ring, Seat
from fits.workshop.keys import KeyJoint


def range_name(over_mm: Decimal | int, up_to_mm: Decimal | int | None) -> str:
    bounds = {"over": number(over_mm), "up_to": number(up_to_mm or 0)}
    if up_to_mm is None:
        return _("over %(over)s mm") % bounds
    if not over_mm:
        return _("up to %(up_to)s mm") % bounds
    return _("over %(over)s to %(up_to)s mm") % bounds


def extremes_step(title: str, fit: Fit) -> Step:
    """Straight from the deviations."""
    lines = []
    for name, value_um in fit.extremes:
        if is_loosest(name):
            operands = [("ES", fit.hole.upper_um), ("ei", fit.shaft.lower_um)]
        else:
            operands = [("EI", fit.hole.lower_um), ("es", fit.shaft.upper_um)]
        (first, first_um), (second, second_um) = operands if name.endswith("clearance") else reversed(operands)
        formula, numbers = f"{first} − {second}", f"{number(first_um)} − {term(second_um)}"
        note = str(terms.QUANTITIES[name])
        lines.append(Line(terms.extreme_symbol(name), f"{number(value_um)} µm", formula, numbers, note))
    return Step(title, lines)


def seat_steps(tables: Tables, seat: Seat) -> list[Step]:
    size, symbols = seat.ring_size, terms.symbols(seat.ring.feature)
    note = _("table of bearing rings, row %(row)s") % {"row": range_name(seat.row.over_mm, seat.row.up_to_mm)}
    lines = [
        Line(symbols.upper, f"{signed(size.upper_um)} µm"),
        Line(symbols.lower, f"{signed(size.lower_um)} µm", note=note),
    ]
    if seat.ring is Ring.INNER:
        title = _("Deviations of the inner ring’s bore")
        explanation = _("The bore is the hole of this fit. Unlike H, its zone lies below the zero line.")
    else:
        title = _("Deviations of the outer ring")
        explanation = _("The outer ring is the shaft of this fit, and the housing is the hole.")
    return [
        Step(title, lines, explanation),
        lookup_step(tables, seat.seat_size),
        kind_step(seat.fit),
        extremes_step(_("Extremes"), seat.fit),
    ]


def key_size_step(joint: KeyJoint) -> Step:
    row = joint.row
    note = _("table of keys, row %(row)s") % {"row": range_name(row.over_mm, row.up_to_mm)}
    lines = [Line("b", f"{number(row.width_mm)} mm"), Line("h", f"{number(row.height_mm)} mm", note=note)]
    explanation = _("The shaft’s diameter chooses the key. All deviations are then looked up for the width b.")
    return Step(_("The key for a shaft of %(size)s mm") % {"size": number(joint.diameter_mm)}, lines, explanation)


def key_width_step(tables: Tables, fit: Fit) -> Step:
    title = _("Deviations of the key’s width, %(name)s") % {"name": callout.designation(fit.shaft)}
    return lookup_step(tables, fit.shaft)._replace(title=title)


def keyway_step(tables: Tables, fit: Fit, in_hub: bool) -> Step:
    title = _("Deviations of the hub’s keyway, %(name)s") if in_hub else _("Deviations of the shaft’s keyway, %(name)s")
    return lookup_step(tables, fit.hole)._replace(title=title % {"name": callout.designation(fit.hole)})


def key_steps(tables: Tables, joint: KeyJoint) -> list[Step]:
    row = joint.row
    depths = [
        Line("t₁", f"{number(row.shaft_depth_mm)} {signed(row.shaft_depth_upper_mm)}/0 mm", note=_("in the shaft")),
        Line("t₂", f"{number(row.hub_depth_mm)} {signed(row.hub_depth_upper_mm)}/0 mm", note=_("in the hub")),
    ]
    caveat = _("These depths are those of DIN 6885-1. Czech handbooks may give others.")
    return [
        key_size_step(joint),
        Step(_("Depths of the keyways"), depths, caveat),
        key_width_step(tables, joint.in_shaft),
        keyway_step(tables, joint.in_shaft, in_hub=False),
        extremes_step(_("The key in the shaft"), joint.in_shaft),
        keyway_step(tables, joint.in_hub, in_hub=True),
        extremes_step(_("The key in the hub"), joint.in_hub),
    ]
