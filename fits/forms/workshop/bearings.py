from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from django import forms
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fits.diagrams.workshop.bearings import seat_diagram
from fits.forms.base import ReadField, ToolForm
from fits.iso286.reading import read_length
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.typed import plain
from fits.solutions.listing import Listed, listed
from fits.solutions.workshop.parts import seat_steps
from fits.workshop.bearings import RINGS, LoadCase, Ring, Seat, check_diameters, seat, usual_housings, usual_shafts


class _ShownSeat(NamedTuple):
    found: Seat
    name: str
    row: Listed
    usual: tuple[str, ...]
    is_unusual: bool
    diagram: SafeString


def usual_classes(ring: Ring, diameter_mm: Decimal, case: LoadCase, light: bool) -> tuple[str, ...]:
    return usual_shafts(case, light, diameter_mm) if ring is Ring.INNER else usual_housings(case, light)


def read_seats(tables: Tables, values: Mapping[str, Any]) -> list[Seat]:
    """Of each ring that has its diameter or its seat's class among `values`; it then needs both."""
    seats = []
    for ring in Ring:
        diameter, seat_class = ring.fields
        if values[diameter] is None and not values[seat_class]:
            continue
        if values[diameter] is None:
            raise Refusal("empty", gettext("Type this diameter, or clear the class to leave the ring out."), diameter)
        if not values[seat_class]:
            message = gettext("Type the class of this seat, or clear the diameter to leave the ring out.")
            raise Refusal("empty", message, seat_class)
        seats.append(seat(tables, ring, values[diameter], values[seat_class]))
    if not seats:
        raise Refusal("empty", gettext("Type the bore, the outside diameter or both."), "bore")
    if len(seats) == 2:
        check_diameters(values["bore"], values["outer"])
    return seats


class BearingForm(ToolForm):
    example = {"load": "inner", "light": "false"}

    bore = ReadField(read_length, numeric=True, required=False, label=_("Bearing’s bore, mm"))
    shaft = ReadField(plain, required=False, label=_("Shaft’s class"))
    outer = ReadField(read_length, numeric=True, required=False, label=_("Outside diameter, mm"))
    housing = ReadField(plain, required=False, label=_("Housing’s class"))
    load = forms.TypedChoiceField(
        choices={
            LoadCase.INNER.value: RINGS[Ring.INNER],
            LoadCase.OUTER.value: RINGS[Ring.OUTER],
            LoadCase.UNKNOWN.value: _("not known"),
        },
        coerce=LoadCase,
        label=_("Rotating load on"),
    )
    light = forms.TypedChoiceField(
        choices={"false": _("normal or heavy"), "true": _("light")},
        coerce=lambda text: text == "true",
        label=_("The load is"),
    )

    def opening(self, query: Mapping[str, str]) -> Mapping[str, str]:
        if "bore" in query or "outer" in query:
            return self.example
        return {**self.example, "bore": "35", "shaft": "k6", "outer": "72", "housing": "H7"}

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        seats = read_seats(tables, values)
        steps = []
        for each in seats:
            steps += seat_steps(tables, each)
        shown = [_shown(each, values["load"], values["light"]) for each in seats]
        return {"found": seats, "seats": shown, "steps": steps}


def _shown(found: Seat, case: LoadCase, light: bool) -> _ShownSeat:
    usual = usual_classes(found.ring, found.fit.nominal_mm, case, light)
    is_unusual = bool(usual) and str(found.seat_size.tolerance_class) not in usual
    return _ShownSeat(found, str(RINGS[found.ring]), listed(found.fit), usual, is_unusual, seat_diagram(found))
