from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from fits.diagrams.workshop.general import general_diagram
from fits.forms.base import ReadField, ToolForm, accuracy_field
from fits.iso286.reading import read_length
from fits.iso286.tables import Tables
from fits.solutions.workshop.general import general_steps
from fits.workshop.general import SUBJECTS, Subject, general_for


class GeneralForm(ToolForm):
    example = {"subject": "length", "size": "40", "class": "m"}

    subject = forms.TypedChoiceField(
        choices={subject.value: capfirst(name) for subject, name in SUBJECTS.items()},
        coerce=Subject,
        widget=forms.RadioSelect,
        label=_("What is toleranced"),
    )
    size = ReadField(read_length, numeric=True, label=_("Size, mm"))

    def __init__(self, query: Mapping[str, str]) -> None:
        super().__init__(query)
        self.fields["class"] = accuracy_field()  # a name that Python keeps for itself

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        found = general_for(tables, values["subject"], values["size"], values["class"])
        result = {"found": found, "diagram": general_diagram(found), "steps": general_steps(found)}
        if found.subject is Subject.ANGLE:
            return result
        return result | {"limits_mm": (found.size_mm - found.plus_minus, found.size_mm + found.plus_minus)}
