from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fits.diagrams.comparison import comparison_diagram
from fits.diagrams.workshop.keys import key_diagram
from fits.forms.base import ReadField, ToolForm
from fits.iso286.reading import read_length
from fits.iso286.tables import Tables
from fits.solutions.listing import listed
from fits.solutions.workshop.parts import key_steps
from fits.workshop.keys import KEYWAY_CLASSES, TIGHTNESSES, Tightness, key_joint


def _joint_choices() -> dict[str, str]:
    return {each.value: f"{TIGHTNESSES[each]} ({', '.join(KEYWAY_CLASSES[each])})" for each in Tightness}


class KeyForm(ToolForm):
    example = {"diameter": "45", "joint": "normal"}

    diameter = ReadField(read_length, numeric=True, label=_("Shaft’s diameter, mm"))
    joint = forms.TypedChoiceField(choices=_joint_choices, coerce=Tightness, label=_("Kind of joint"))

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        found = key_joint(tables, values["diameter"], values["joint"])
        fits = [(gettext("in the shaft"), found.in_shaft), (gettext("in the hub"), found.in_hub)]
        return {
            "found": found,
            "rows": [(place, listed(fit)) for place, fit in fits],
            "diagram": key_diagram(found),
            "zones": comparison_diagram(fits),
            "steps": key_steps(tables, found),
        }
