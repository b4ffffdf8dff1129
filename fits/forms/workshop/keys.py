from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fits.diagrams.comparison import comparison_diagram
from fits.diagrams.workshop.keys import key_diagram
from fits.forms.base import ReadField, ToolForm
from fits.iso286.reading import read_length
from fits.iso286.tables import Tables
from fits.solutions.listing import listed
from fits.solutions.workshop.parts import key_steps
from fits.workshop.keys import TIGHTNESSES, Tightness, key_joint


class KeyForm(ToolForm):
    example = {"diameter": "45", "joint": "normal"}

    diameter = ReadField(read_length, numeric=True, label=_("Shaft’s diameter, mm"))
    joint = forms.TypedChoiceField(
        choices={tightness.value: capfirst(name) for tightness, name in TIGHTNESSES.items()},
        coerce=Tightness,
        widget=forms.RadioSelect,
        label=_("Kind of joint"),
    )

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        found = key_joint(tables, values["diameter"], values["joint"])
        fits = [(gettext("in the shaft"), found.in_shaft), (gettext("in the hub"), found.in_hub)]
        return {
            "found": found,
            "joint_name": gettext("%(tightness)s joint") % {"tightness": TIGHTNESSES[found.tightness]},
            "rows": [(place, listed(fit)) for place, fit in fits],
            "diagram": key_diagram(found),
            "zones": comparison_diagram(fits),
            "steps": key_steps(tables, found),
        }
