from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fits.diagrams.ranges import ranges_diagram
from fits.forms.base import TYPED, ReadField, ToolForm, basis_field, nominal_field
from fits.iso286 import callout, terms
from fits.iso286.classes import GRADE_RANK
from fits.iso286.fit import EXTREME_NAMES, Basis, Fit, FitKind
from fits.iso286.fit_list import read_fit_list
from fits.iso286.numbers import mm_to_um, number
from fits.iso286.recommended import RECOMMENDED, defined_fits, fit_name
from fits.iso286.selection import Wanted, select, wanted_from_extremes
from fits.iso286.tables import Tables
from fits.iso286.typed import plain, read_quantity
from fits.solutions.listing import SHORT_KINDS, listed
from fits.solutions.selection import selection_steps

DRAWN, LISTED = 5, 12
# The course's symbols name the fields in every language, so that an address can be shared.
FIELDS = {"min_clearance": "vmin", "max_clearance": "vmax", "min_interference": "pmin", "max_interference": "pmax"}


class SelectionForm(ToolForm):
    example = {"size": "40", "kind": "clearance", "unit": "um", "basis": "hole", "among": "all"}
    refusal_fields = FIELDS

    size = nominal_field()
    kind = forms.ChoiceField(
        choices={kind: capfirst(name) for kind, name in SHORT_KINDS.items()},
        widget=forms.RadioSelect,
        label=_("Kind of fit"),
    )
    unit = forms.ChoiceField(choices={"um": "µm", "mm": "mm"}, label=_("Unit of the limits"))
    basis = basis_field()
    among = forms.ChoiceField(
        choices={"all": _("all fits"), "recommended": _("recommended fits"), "list": _("my own list")},
        label=_("Choose among"),
    )
    fits = ReadField(
        read_fit_list,
        widget=forms.Textarea(TYPED | {"rows": "3"}),
        label=_("Your list"),
        help_text=_("For example: H7/f7, H7/g6, or H7 with e8 f7 g6."),
    )

    def __init__(self, query: Mapping[str, str]) -> None:
        super().__init__(query)
        for name, field in FIELDS.items():
            label = f"{str(terms.QUANTITIES[name]).capitalize()} {terms.extreme_symbol(name)}"
            self.fields[field] = ReadField(self._read_um, numeric=True, label=label)

    def opening(self, query: Mapping[str, str]) -> Mapping[str, str]:
        if "min" in query and "max" in query:
            return {**self.example, **_from_signed(query["min"], query["max"])}
        if any(field in query for field in FIELDS.values()):
            kind = "clearance" if not query.get("pmax") else "interference" if query.get("pmin") else "transition"
            return {**self.example, "kind": kind}
        return {**self.example, "vmin": "24", "vmax": "92", "pmin": "10", "pmax": "70"}

    def _read_um(self, text: str) -> Decimal:
        return mm_to_um(read_quantity(text, "mm")) if self.data["unit"] == "mm" else read_quantity(text, "µm")

    def hidden_now(self) -> Collection[str]:
        shown = EXTREME_NAMES.get(self.data["kind"], ())
        hidden = [field for name, field in FIELDS.items() if name not in shown]
        return hidden if self.data["among"] == "list" else [*hidden, "fits"]

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        kind, basis = FitKind(values["kind"]), Basis(values["basis"])
        wanted = wanted_from_extremes(kind, *(values[FIELDS[name]] for name in EXTREME_NAMES[kind]))
        among = {"recommended": RECOMMENDED[basis], "list": values.get("fits")}.get(values["among"])
        inside, nearest, reason, left_out = select(tables, values["size"], wanted, basis, among)
        fits = inside or nearest
        result: dict[str, Any] = {"reason": reason, "count": len(inside), "warnings": _warnings(wanted, inside)}
        if values["among"] == "list" and left_out:
            other_fits = defined_fits(tables, values["size"], left_out)
            result["warnings"] += _why_left_out(left_out, other_fits)
            result["bought"] = _bought_part(other_fits, wanted)
        if not fits:
            return result
        return result | {
            "rows": [listed(fit) for fit in fits[:LISTED]],
            "miss_um": wanted.miss_um(fits[0]),
            "diagram": ranges_diagram(fits[:DRAWN], wanted),
            "steps": selection_steps(tables, wanted, fits[0]),
        }


def _from_signed(low: str, high: str) -> dict[str, str]:
    """An address may give the range as the JSON route takes it: signed `min` and `max`."""
    if not plain(low).startswith("-"):
        return {"vmin": low, "vmax": high}
    if plain(high).startswith("-"):
        return {"kind": "interference", "pmax": plain(low)[1:], "pmin": plain(high)[1:]}
    return {"kind": "transition", "pmax": plain(low)[1:], "vmax": high}


def _why_left_out(names: list[str], defined: list[Fit]) -> list[str]:
    """`defined` are those of the named fits that exist at this size."""
    of_no_system = [fit_name(fit) for fit in defined if fit.basis is None]
    of_the_other = [fit_name(fit) for fit in defined if fit.basis is not None]
    undefined = [name for name in names if name not in of_no_system + of_the_other]
    reasons = [
        (undefined, gettext("Left out, as they are not defined at this size: %(names)s.")),
        (of_the_other, gettext("Left out, as they are of the other basis system: %(names)s.")),
        (of_no_system, gettext("Left out, as they have neither an H hole nor an h shaft: %(names)s.")),
    ]
    warnings = [message % {"names": ", ".join(group)} for group, message in reasons if group]
    if defined:
        warnings[-1] += " " + gettext("Choose “either basis” to try them all the same.")
    return warnings


def _bought_part(fits: list[Fit], wanted: Wanted) -> dict[str, str] | None:
    """A fit of neither system is made around a given part. Returns the query of the tool that finds its mate."""
    fits = [fit for fit in fits if fit.basis is None]
    if not fits:
        return None
    share_the_hole = len(fits) > 1 and all(fit.hole == fits[0].hole for fit in fits)
    part = fits[0].hole if share_the_hole else fits[0].shaft
    return {
        "q": callout.designation(part),
        "min": number(wanted.min_clearance_um),
        "max": number(wanted.max_clearance_um),
    }


def _warnings(wanted: Wanted, inside: list[Fit]) -> list[str]:
    if wanted.span_um < 1:
        return [gettext("The range is narrower than 1 µm. If you typed millimetres, change the unit.")]
    if inside and (found := inside[0].shaft.tolerance_class) and GRADE_RANK[found.grade] < 5:
        return [gettext("Grades finer than IT5 are meant for gauges and are very costly. Widen the range if you can.")]
    return []
