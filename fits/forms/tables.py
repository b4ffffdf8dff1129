from collections.abc import Collection
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fits.forms.base import ReadField, ToolForm, accuracy_field
from fits.iso286 import handbook
from fits.iso286.classes import Feature
from fits.iso286.fit_list import read_class_list
from fits.iso286.general import general_size
from fits.iso286.reading import at_field, check_class_size, read_length
from fits.iso286.tables import Tables
from fits.workshop.bearings import Ring, ring_row
from fits.workshop.keys import key_row

TABLES = {
    "grades": _("IT grades"),
    "holes": _("Holes"),
    "shafts": _("Shafts"),
    "chosen": _("Chosen classes"),
    "hole_letters": _("Letters A–ZC"),
    "shaft_letters": _("Letters a–zc"),
    "general": "ISO 2768",
    "bearings": _("Bearings"),
    "keys": _("Keys"),
}


class TablesForm(ToolForm):
    example = {"table": "grades", "accuracy": "m"}
    refusal_fields = {"class": "accuracy", "bore": "size", "diameter": "size"}

    table = forms.ChoiceField(choices=TABLES, widget=forms.HiddenInput)
    size = ReadField(read_length, numeric=True, required=False, label=_("Find a size, mm"))
    classes = ReadField(read_class_list, required=False, label=_("Classes, such as H7 f7"))
    accuracy = accuracy_field()

    def hidden_now(self) -> Collection[str]:
        if self.data["table"] in ("bearings", "keys"):
            return ["classes", "accuracy"]
        return ["classes" if self.data["table"] == "general" else "accuracy"]

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        nominal_mm: Decimal | None = values["size"]
        if nominal_mm is None:
            return {}
        if values["table"] == "general":
            return {"general": general_size(tables, nominal_mm, values["accuracy"]), "nominal_mm": nominal_mm}
        if values["table"] == "bearings":
            ring_row(tables, Ring.INNER, nominal_mm)
        elif values["table"] == "keys":
            key_row(tables, nominal_mm)
        else:
            with at_field("size"):
                check_class_size(tables, nominal_mm)
        return {"nominal_mm": nominal_mm}

    def marked_classes(self) -> list[str]:
        if self.data["table"] == "general":
            return [self.data["accuracy"]] if self.result else []
        return [str(each) for each in self.cleaned_data.get("classes") or ()]

    def build_table(self, tables: Tables) -> handbook.Table | None:
        """Shown even beside a fault in the size, which only marks a row."""
        name, classes = self.data["table"], self.cleaned_data.get("classes") or ()
        if name == "grades":
            return handbook.grade_table(tables)
        if name == "general":
            return handbook.general_table(tables)
        if name == "bearings":
            return handbook.bearing_table(tables, Ring.INNER)
        if name == "keys":
            return handbook.key_table(tables)
        feature = Feature.HOLE if name.startswith("hole") else Feature.SHAFT
        if name.endswith("letters"):
            return handbook.fundamental_table(tables, feature)
        if name != "chosen":
            classes = handbook.printed_classes(feature, classes)
        return handbook.limit_table(tables, classes) if classes else None

    def further_tables(self, tables: Tables) -> list[handbook.Table]:
        """Those that stand after the first one."""
        if self.data["table"] == "general":
            return [handbook.edge_table(tables), handbook.angle_table(tables)]
        if self.data["table"] == "bearings":
            return [handbook.bearing_table(tables, Ring.OUTER)]
        return []
