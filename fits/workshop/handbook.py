"""The tables beyond ISO 286 that a task can need, by name: for the panel beside it, for paper and for Moodle."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from fits.iso286.handbook import Heading, Row, Table, angle_table, bearing_table, edge_table, general_table, key_table
from fits.iso286.numbers import number
from fits.iso286.tables import Tables
from fits.workshop.measures import to_places
from fits.workshop.sharing import UNITS_OF_GRADE, mean_diameter_mm, unit_at

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class OtherTable(NamedTuple):
    tab: "StrOrPromise"
    build: Callable[[Tables], Table]


def _unit_table(tables: Tables) -> Table:
    rows = []
    for cell in dict.fromkeys(filter(None, tables.tolerances["7"])):
        mean_mm = mean_diameter_mm(cell)
        rows.append(Row(cell.over_mm, cell.up_to_mm, [number(to_places(mean_mm, 2), 2), number(unit_at(mean_mm), 3)]))
    counts = ", ".join(f"IT{grade}\u00a0=\u00a0{count}" for grade, count in UNITS_OF_GRADE.items())
    note = _("Units in each grade: %(counts)s.") % {"counts": counts}
    return Table(_("Tolerance units"), [Heading("D", "mm"), Heading("i", "µm")], rows, [note])


OTHER_TABLES = {
    "general": OtherTable(pgettext_lazy("table", "Lengths"), general_table),
    "edges": OtherTable(pgettext_lazy("table", "Edges"), edge_table),
    "angles": OtherTable(pgettext_lazy("table", "Angles"), angle_table),
    "inner": OtherTable(pgettext_lazy("table", "Inner ring"), partial(bearing_table, ring="inner")),
    "outer": OtherTable(pgettext_lazy("table", "Outer ring"), partial(bearing_table, ring="outer")),
    "keys": OtherTable(pgettext_lazy("table", "Keys"), key_table),
    "units": OtherTable(pgettext_lazy("table", "Unit i"), _unit_table),
}
