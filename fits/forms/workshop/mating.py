from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from fits.diagrams.comparison import comparison_diagram
from fits.forms.base import ReadField, ToolForm, feature_field, with_tables
from fits.forms.workshop.wanted import clearance_fields
from fits.iso286 import terms
from fits.iso286.reading import read_size, with_feature
from fits.iso286.selection import Wanted
from fits.iso286.tables import Tables
from fits.solutions.listing import listed
from fits.solutions.workshop.mating import mating_steps
from fits.workshop.mating import mate, paired

_LISTED = 8


class MatingForm(ToolForm):
    example = {"q": "8 m6", "min": "10", "max": "45"}

    q = ReadField(with_tables(read_size), label=_("The given part"))
    feature = feature_field(explained=False)
    min, max = clearance_fields()

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        size, warnings = values["q"]
        found = mate(tables, with_feature(size, values["feature"]), Wanted(values["min"], values["max"]))
        rows = []
        for other in found.classes[:_LISTED]:
            row = listed(paired(found.known, other))
            # A fit has no name where the given part has written deviations.
            rows.append(row._replace(name=row.name or str(other.tolerance_class)))
        drawn = [(gettext("widest zone"), paired(found.known, found.widest))]
        drawn += [(row.name, row.fit) for row in rows[:1]]
        return {
            "found": found,
            "other": terms.FEATURES[found.widest.feature],
            "rows": rows,
            "warnings": warnings,
            "diagram": comparison_diagram(drawn, gettext("Mating part")),
            "steps": mating_steps(tables, found),
        }
