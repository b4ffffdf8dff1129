from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from fits.diagrams.inspection import inspection_diagram
from fits.diagrams.zero_line import zero_line_diagram
from fits.forms.base import ReadField, ToolForm, feature_field, with_tables
from fits.iso286.inspection import OUTCOMES, inspect
from fits.iso286.reading import read_length, read_size, with_feature
from fits.iso286.tables import Tables
from fits.solutions.inspection import inspection_steps, inspection_warnings, reason


class InspectionForm(ToolForm):
    example = {"q": "45 f7", "measured": "44.982"}

    q = ReadField(with_tables(read_size), label=_("Size on the drawing"))
    measured = ReadField(read_length, numeric=True, required=False, label=_("Measured, mm"))
    feature = feature_field()

    def opening(self, query: Mapping[str, str]) -> Mapping[str, str]:
        return {} if "q" in query else self.example

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        size, warnings = values["q"]
        size = with_feature(size, values["feature"])
        if values["measured"] is None:
            return {"size": size, "warnings": warnings, "diagram": zero_line_diagram(size)}
        found = inspect(size, values["measured"])
        return {
            "size": size,
            "inspection": found,
            "outcome": OUTCOMES[found.outcome],
            "reason": reason(found),
            "warnings": [*warnings, *inspection_warnings(found)],
            "diagram": inspection_diagram(found),
            "steps": inspection_steps(tables, found),
        }
