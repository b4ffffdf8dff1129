from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fits.diagrams.workshop.sharing import sharing_diagram
from fits.forms.base import ReadField, with_tables
from fits.forms.links import LinksForm
from fits.iso286.reading import read_nominal
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.solutions.workshop.sharing import sharing_steps
from fits.workshop.measures import to_places
from fits.workshop.sharing import Method, OpenLink, read_tolerance, share_out

_EXAMPLE_LINKS = {"size1": "20", "size2": "40", "size3": "60"}


class SharingForm(LinksForm):
    third_column = "bought"
    example = {"closing_tolerance_um": "300", "method": "equal_grade", "statistical": "false"}
    refusal_fields = {"links": "size1"}

    method = forms.TypedChoiceField(
        choices={Method.EQUAL_GRADE.value: _("An equal grade"), Method.EQUAL_TOLERANCE.value: _("Equal tolerances")},
        coerce=Method,
        widget=forms.RadioSelect,
        label=_("What the links get"),
    )
    closing_tolerance_um = ReadField(read_tolerance, numeric=True, label=_("Closing tolerance, µm"))
    statistical = forms.TypedChoiceField(
        choices={"false": _("worst case"), "true": _("statistically (RSS)")},
        coerce=lambda text: text == "true",
        label=_("Add them up"),
    )

    def opening(self, query: Mapping[str, str]) -> Mapping[str, str]:
        if any(name.startswith("size") for name in query):
            return self.example
        return {**self.example, **_EXAMPLE_LINKS}

    def _row_fields(self, row: int) -> tuple[forms.Field, forms.Field]:
        size = gettext("Size of link %(number)d") % {"number": row}
        bought = gettext("Tolerance of link %(number)d if it is bought, µm") % {"number": row}
        return (
            ReadField(with_tables(read_nominal), numeric=True, required=False, label=size),
            ReadField(read_tolerance, numeric=True, required=False, label=bought),
        )

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        for row in self.row_numbers:
            if values[f"bought{row}"] and not values[f"size{row}"]:
                raise Refusal("empty", gettext("Type the size of this bought part too."), f"size{row}")
        links = [OpenLink(*row) for row in self._filled_rows(values)]
        found = share_out(tables, links, values["closing_tolerance_um"], values["method"], values["statistical"])
        return {
            "found": found,
            "total_um": to_places(found.total_um, 2),
            "diagram": sharing_diagram(found),
            "steps": sharing_steps(tables, found),
        }
