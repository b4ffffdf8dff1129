import re
from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fits.diagrams.chain import chain_diagram
from fits.forms.base import TYPED, ReadField, ToolForm, with_tables
from fits.iso286 import chain
from fits.iso286.chain import MAX_LINKS, Link
from fits.iso286.numbers import number
from fits.iso286.reading import at_field, read_link
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.iso286.typed import plain, read_quantity
from fits.solutions.chain import closing_steps, closing_symbol, rss_step, shown_rss, unknown_steps

EXAMPLE_LINKS = {"size1": "50 ±0.1", "size2": "23 f9", "direction2": "-1", "size3": "20 0/-0.1", "direction3": "-1"}
UNKNOWN_FIELDS = ("unknown", "unknown_direction", "min", "max")


def _direction_field(label: Any) -> forms.TypedChoiceField:
    choices = {chain.WIDENS: _("+ widens"), chain.NARROWS: _("− narrows")}
    return forms.TypedChoiceField(choices=choices, coerce=int, label=label)


class ChainForm(ToolForm):
    """Links are numbered fields: name1, size1, direction1 and on. The last row is always a blank one."""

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
        sent = [row for row in range(1, MAX_LINKS + 1) if f"size{row}" in self.data or f"name{row}" in self.data]
        used = [row for row in sent if self._typed(f"size{row}") or self._typed(f"name{row}")]
        self.rows_sent = max(sent, default=0)
        self.row_numbers = range(1, min(max(self.rows_sent, max(used, default=0) + 1), MAX_LINKS) + 1)
        self.unknown_name = self._typed("unknown") or "X"
        spare = chain.spare_names({self.unknown_name, *(self._typed(f"name{row}") for row in used)})
        self.names = {row: self._typed(f"name{row}") or next(spare) for row in self.row_numbers}
        self.data = {f"direction{row}": "1" for row in self.row_numbers} | dict(self.data)
        for row in self.row_numbers:
            self._add_row(row)

    def opening(self, query: Mapping[str, str]) -> Mapping[str, str]:
        return self.example if any(name.startswith("size") for name in query) else {**self.example, **EXAMPLE_LINKS}

    def _typed(self, name: str) -> str:
        return plain(self.data.get(name, ""))

    def _add_row(self, row: int) -> None:
        place = {"number": row}
        self.fields[f"name{row}"] = ReadField(
            plain,
            required=False,
            widget=forms.TextInput(TYPED | {"placeholder": self.names[row]}),
            label=gettext("Name of link %(number)d") % place,
        )
        self.fields[f"size{row}"] = ReadField(
            with_tables(read_link), required=False, label=gettext("Size of link %(number)d") % place
        )
        self.fields[f"direction{row}"] = _direction_field(gettext("Effect of link %(number)d on the gap") % place)

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{part}{row}"] for part in ("name", "size", "direction")] for row in self.row_numbers]

    def new_rows(self) -> list[list[forms.BoundField]]:
        """Those that the page which sent this form does not have yet."""
        return self.rows()[self.rows_sent :]

    def hidden_now(self) -> Collection[str]:
        return () if self.data["find"] == "unknown" else UNKNOWN_FIELDS

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        links, warnings = self._links(values)
        beyond = [name for name in self.data if re.fullmatch(r"size[1-9][0-9]+", name) and name not in self.fields]
        chain.check_link_count(MAX_LINKS + 1 if beyond else len(links))
        if values["find"] == "unknown":
            result, links = self._unknown(links, values)
        else:
            result = self._closing(links)
        return result | {"warnings": warnings, "rows": list(zip(links, chain.shares(links), strict=True))}

    def _links(self, values: dict[str, Any]) -> tuple[list[Link], list[str]]:
        links: list[Link] = []
        warnings = []
        for row, name in self.names.items():
            if values[f"size{row}"]:
                size, notes = values[f"size{row}"]
                with at_field(f"name{row}"):
                    chain.checked_name(name, [link.name for link in links])
                links.append(Link(name, size, values[f"direction{row}"]))
                warnings += [f"{name}: {note}" for note in notes]
            elif values[f"name{row}"]:
                message = gettext("Type the size of %(name)s, or clear its name to leave it out.")
                raise Refusal("empty", message % {"name": name}, f"size{row}")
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
