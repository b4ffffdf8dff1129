from collections.abc import Collection, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fits.diagrams.workshop.sorting import sorting_diagram
from fits.forms.base import ReadField, ToolForm, with_tables
from fits.forms.workshop.wanted import clearance_fields
from fits.iso286.reading import read_fit
from fits.iso286.selection import Wanted
from fits.iso286.tables import Tables
from fits.solutions.workshop.sorting import count_step, sorting_steps, sorting_warnings
from fits.workshop.sorting import groups_needed, read_group_count, sort_into


class SortingForm(ToolForm):
    example = {"find": "limits", "q": "30 H8/f8", "groups": "3", "min": "42", "max": "64"}

    find = forms.ChoiceField(
        choices={"limits": _("Limits of the groups"), "count": _("How many groups")},
        widget=forms.RadioSelect,
        label=_("What to find"),
    )
    q = ReadField(with_tables(read_fit), label=_("Fit"))
    groups = ReadField(read_group_count, numeric=True, label=_("Number of groups"))
    min, max = clearance_fields()

    def opening(self, query: Mapping[str, str]) -> Mapping[str, str]:
        if "min" in query and "groups" not in query:
            return {**self.example, "find": "count"}
        return self.example

    def hidden_now(self) -> Collection[str]:
        return ("groups",) if self.data["find"] == "count" else ("min", "max")

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        fit, warnings = values["q"]
        if values["find"] == "count":
            wanted = Wanted(values["min"], values["max"])
            found = sort_into(fit, groups_needed(fit, wanted))
            steps = [count_step(found, wanted), *sorting_steps(tables, found)]
        else:
            found = sort_into(fit, values["groups"])
            steps = sorting_steps(tables, found)
        return {
            "found": found,
            "warnings": [*warnings, *sorting_warnings(found)],
            "diagram": sorting_diagram(found),
            "steps": steps,
        }
