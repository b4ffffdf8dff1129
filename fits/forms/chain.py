from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fits.diagrams.chain import chain_diagram
from fits.forms.base import TYPED, ReadField, with_tables
from fits.forms.links import LinksForm
from fits.iso286 import chain
from fits.iso286.chain import Link
from fits.iso286.numbers import number
from fits.iso286.reading import at_field, read_link
from fits.iso286.tables import Tables
from fits.iso286.typed import plain, read_quantity
from fits.solutions.chain import closing_steps, closing_symbol, rss_step, shown_rss, unknown_steps

EXAMPLE_LINKS = {"size1": "50 ±0.1", "size2": "23 f9", "direction2": "-1", "size3": "20 0/-0.1", "direction3": "-1"}
UNKNOWN_FIELDS = ("unknown", "unknown_direction", "min", "max")


def _direction_field(label: Any) -> forms.TypedChoiceField:
    choices = {chain.WIDENS: _("+ widens"), chain.NARROWS: _("− narrows")}
    return forms.TypedChoiceField(choices=choices, coerce=int, label=label)


class ChainForm(LinksForm):
    third_column = "direction"
    example = {"find": "closing", "unknown_direction": "-1", "min": "0.1", "max": "0.6"}
    refusal_fields = {
        "closing.min_mm": "min",
        "closing.max_mm": "max",
        "unknown.direction": "unknown_direction",
        "links": "size1",
    }

    find = forms.ChoiceField(
        choices={"closing": _("Find the closing link"), "unknown": _("Find an unknown link")},
        widget=forms.RadioSelect,
        label=_("What to find"),
    )
    unknown = ReadField(
        plain, required=False, widget=forms.TextInput(TYPED | {"placeholder": "X"}), label=_("Unknown link")
    )
    unknown_direction = _direction_field(_("Its effect on the gap"))
    min = ReadField(partial(read_quantity, unit="mm"), numeric=True, signed=True, label=_("Smallest gap, mm"))
    max = ReadField(partial(read_quantity, unit="mm"), numeric=True, signed=True, label=_("Largest gap, mm"))

    def __init__(self, query: Mapping[str, str]) -> None:
        super().__init__(query)
        self.data = {f"direction{row}": "1" for row in self.row_numbers} | dict(self.data)

    @property
    def unknown_name(self) -> str:
        return self._typed("unknown") or "X"

    def opening(self, query: Mapping[str, str]) -> Mapping[str, str]:
        return self.example if any(name.startswith("size") for name in query) else {**self.example, **EXAMPLE_LINKS}

    def _reserved_names(self) -> list[str]:
        return [self.unknown_name]

    def _row_fields(self, row: int) -> tuple[forms.Field, forms.Field]:
        place = {"number": row}
        size = ReadField(with_tables(read_link), required=False, label=gettext("Size of link %(number)d") % place)
        return size, _direction_field(gettext("Effect of link %(number)d on the gap") % place)

    def hidden_now(self) -> Collection[str]:
        return () if self.data["find"] == "unknown" else UNKNOWN_FIELDS

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        links, warnings = self._links(values)
        chain.check_link_count(len(links))
        if values["find"] == "unknown":
            result, links = self._unknown(links, values)
        else:
            result = self._closing(links)
        return result | {"warnings": warnings, "rows": list(zip(links, chain.shares(links), strict=True))}

    def _links(self, values: dict[str, Any]) -> tuple[list[Link], list[str]]:
        links: list[Link] = []
        warnings = []
        for name, (size, notes), direction in self._filled_rows(values):
            links.append(Link(name, size, direction))
            warnings += [f"{name}: {note}" for note in notes]
        return links, warnings

    def _closing(self, links: list[Link]) -> dict[str, Any]:
        closing, spread = chain.closing_link(links), shown_rss(links)
        return {
            "closing": closing,
            "rss": spread,
            "rss_limits": (spread.mean_mm - spread.plus_minus_mm, spread.mean_mm + spread.plus_minus_mm),
            "diagram": chain_diagram(
                links, f"{closing_symbol()} = {number(closing.min_mm)} … {number(closing.max_mm)}"
            ),
            "steps": [*closing_steps(links), rss_step(links)],
        }

    def _unknown(self, links: list[Link], values: dict[str, Any]) -> tuple[dict[str, Any], list[Link]]:
        with at_field("unknown"):
            name = chain.checked_name(self.unknown_name, [link.name for link in links])
        direction, min_mm, max_mm = values["unknown_direction"], values["min"], values["max"]
        unknown = Link(name, chain.solve_unknown(links, direction, min_mm, max_mm), direction)
        label = f"{closing_symbol()} = {number(min_mm)} … {number(max_mm)}"
        result = {
            "unknown": unknown,
            "diagram": chain_diagram([*links, unknown], label, name),
            "steps": unknown_steps(links, unknown, min_mm, max_mm),
        }
        return result, [*links, unknown]
