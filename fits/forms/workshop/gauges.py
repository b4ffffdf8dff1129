from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fits.diagrams.workshop.gauges import gauge_diagram
from fits.forms.base import ReadField, ToolForm, feature_field, with_tables
from fits.iso286.inspection import OUTCOMES
from fits.iso286.reading import read_size, with_feature
from fits.iso286.tables import Tables
from fits.solutions.workshop.gauges import gauge_name, gauge_steps, verdict_reason
from fits.workshop.gauges import gauge_for, verdict


def _passes_field(label: Any) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        choices={"": _("not tried"), "true": _("passes"), "false": _("does not pass")},
        coerce=lambda text: text == "true",
        empty_value=None,
        required=False,
        label=label,
    )


class GaugeForm(ToolForm):
    example = {"q": "25 H7", "go_passes": "true", "no_go_passes": "false"}

    q = ReadField(with_tables(read_size), label=_("Size on the drawing"))
    feature = feature_field(explained=False)
    go_passes = _passes_field(_("GO side"))
    no_go_passes = _passes_field(_("NO-GO side"))

    def opening(self, query: Mapping[str, str]) -> Mapping[str, str]:
        return {} if "q" in query else self.example

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        size, warnings = values["q"]
        found = gauge_for(with_feature(size, values["feature"]))
        result = {
            "found": found,
            "name": gauge_name(found),
            "warnings": warnings,
            "diagram": gauge_diagram(found),
            "steps": gauge_steps(tables, found),
        }
        sides = values["go_passes"], values["no_go_passes"]
        if None in sides:
            return result
        outcome = verdict(*sides)
        return result | {
            "verdict": outcome,
            "outcome": OUTCOMES[outcome],
            "reason": verdict_reason(found.feature, *sides),
        }
