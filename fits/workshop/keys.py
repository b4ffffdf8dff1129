"""A parallel key in its two keyways. In each fit the keyway is the hole, and the key the shaft."""

from decimal import Decimal
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from fits.iso286.fit import Fit
from fits.iso286.limits import class_fit
from fits.iso286.refusal import Refusal
from fits.iso286.tables import ParallelKey, Tables

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

KEY_CLASS = "h9"


class Tightness(StrEnum):
    FREE = "free"
    NORMAL = "normal"
    CLOSE = "close"


TIGHTNESSES: dict[Tightness, "StrOrPromise"] = {
    Tightness.FREE: pgettext_lazy("key joint", "free"),
    Tightness.NORMAL: pgettext_lazy("key joint", "normal"),
    Tightness.CLOSE: pgettext_lazy("key joint", "close"),
}
# The keyway's width in the shaft, and in the hub.
KEYWAY_CLASSES = {Tightness.FREE: ("H9", "D10"), Tightness.NORMAL: ("N9", "JS9"), Tightness.CLOSE: ("P9", "P9")}


class KeyJoint(NamedTuple):
    diameter_mm: Decimal
    tightness: Tightness
    row: ParallelKey
    in_shaft: Fit
    in_hub: Fit


def key_row(tables: Tables, diameter_mm: Decimal) -> ParallelKey:
    for row in tables.parallel_keys:
        if row.over_mm < diameter_mm <= row.up_to_mm:
            return row
    limits = {"over": tables.parallel_keys[0].over_mm, "up_to": tables.parallel_keys[-1].up_to_mm}
    message = _("The table of keys covers shafts over %(over)d to %(up_to)d mm.")
    raise Refusal("size_out_of_range", message % limits, "diameter")


def key_joint(tables: Tables, diameter_mm: Decimal, tightness: Tightness = Tightness.NORMAL) -> KeyJoint:
    row = key_row(tables, diameter_mm)
    in_shaft, in_hub = (class_fit(tables, row.width_mm, f"{name}/{KEY_CLASS}") for name in KEYWAY_CLASSES[tightness])
    return KeyJoint(diameter_mm, tightness, row, in_shaft, in_hub)
