"""A wanted range of clearance, typed with signs: an interference is a negative clearance."""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from fits.forms.base import ReadField
from fits.workshop.measures import read_within

_MAX_CLEARANCE_UM = 1_000_000


def read_clearance(text: str) -> Decimal:
    return read_within(text, "µm", -_MAX_CLEARANCE_UM, _MAX_CLEARANCE_UM)


def clearance_fields() -> tuple[ReadField, ReadField]:
    """`min` and `max`."""
    return (
        ReadField(read_clearance, numeric=True, signed=True, label=_("Least clearance, µm")),
        ReadField(read_clearance, numeric=True, signed=True, label=_("Greatest clearance, µm")),
    )
