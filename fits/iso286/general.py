"""General tolerances of lengths after ISO 2768-1, for sizes that a drawing leaves without their own."""

from decimal import Decimal
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from fits.iso286.fit import Size
from fits.iso286.numbers import mm_to_um, number
from fits.iso286.refusal import Refusal
from fits.iso286.tables import GeneralTolerance, Tables

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

ACCURACIES: dict[str, "StrOrPromise"] = {
    "f": pgettext_lazy("general tolerance", "fine"),
    "m": pgettext_lazy("general tolerance", "medium"),
    "c": pgettext_lazy("general tolerance", "coarse"),
    "v": pgettext_lazy("general tolerance", "very coarse"),
}


def general_tolerance(tables: Tables, nominal_mm: Decimal, accuracy: str) -> GeneralTolerance:
    if accuracy not in ACCURACIES:
        raise Refusal("unknown_class", _("ISO 2768-1 has the classes f, m, c and v."), "class")
    rows = [row for row in tables.general_tolerances if row.accuracy == accuracy]
    # Only the table's very first range includes its lower bound.
    smallest_mm = tables.general_tolerances[0].over_mm
    for row in rows:
        if row.over_mm < nominal_mm <= row.up_to_mm or nominal_mm == row.over_mm == smallest_mm:
            return row
    if rows[0].over_mm == smallest_mm:
        message = _("Class %(name)s covers sizes from %(low)s to %(high)s mm. Write the deviations out.")
    else:
        message = _("Class %(name)s covers sizes over %(low)s to %(high)s mm. Write the deviations out.")
    values = {"name": accuracy, "low": number(rows[0].over_mm), "high": number(rows[-1].up_to_mm)}
    raise Refusal("size_out_of_range", message % values, "size")


def general_size(tables: Tables, nominal_mm: Decimal, accuracy: str) -> Size:
    half_um = mm_to_um(general_tolerance(tables, nominal_mm, accuracy).plus_minus_mm)
    return Size(nominal_mm, half_um, -half_um)
