"""General tolerances after ISO 2768-1: of a length, a broken edge or an angle."""

from decimal import Decimal
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from fits.iso286.general import ACCURACIES, general_tolerance
from fits.iso286.numbers import number
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

MAX_SIZE_MM = 10_000  # the last ranges of edges and angles are open


class Subject(StrEnum):
    LENGTH = "length"
    EDGE = "edge"
    ANGLE = "angle"


SUBJECTS: dict[Subject, "StrOrPromise"] = {
    Subject.LENGTH: pgettext_lazy("general tolerance", "length"),
    Subject.EDGE: pgettext_lazy("general tolerance", "chamfer or radius"),
    Subject.ANGLE: pgettext_lazy("general tolerance", "angle"),
}


class General(NamedTuple):
    subject: Subject
    size_mm: Decimal  # of an angle, its shorter leg
    accuracy: str
    over_mm: Decimal
    up_to_mm: Decimal | None
    plus_minus: Decimal  # in mm; of an angle, in minutes

    @property
    def printed(self) -> str:
        """±0.2 mm, or ±0°30′."""
        return "±" + (degrees(self.plus_minus) if self.subject is Subject.ANGLE else f"{number(self.plus_minus)} mm")


def degrees(minutes: Decimal) -> str:
    """
    >>> degrees(Decimal(90)), degrees(Decimal(20)), degrees(Decimal(120))
    ('1°30′', '0°20′', '2°')
    """
    whole, rest = divmod(minutes, 60)
    return f"{number(whole)}°{number(rest)}′" if rest else f"{number(whole)}°"


def general_for(tables: Tables, subject: Subject, size_mm: Decimal, accuracy: str) -> General:
    if subject is Subject.LENGTH:
        length = general_tolerance(tables, size_mm, accuracy)
        return General(subject, size_mm, accuracy, length.over_mm, length.up_to_mm, length.plus_minus_mm)
    if accuracy not in ACCURACIES:
        raise Refusal("unknown_class", _("ISO 2768-1 has the classes f, m, c and v."), "class")
    rows = [row for row in tables.edges_and_angles if (row.subject, row.accuracy) == (subject, accuracy)]
    if not 0 < size_mm <= MAX_SIZE_MM:
        message = _("The size must be over 0 and at most %(limit)d mm.")
        raise Refusal("size_out_of_range", message % {"limit": MAX_SIZE_MM}, "size")
    if size_mm < rows[0].over_mm:
        message = _("The table of edges starts at %(least)s mm. Write the deviations out.")
        raise Refusal("size_out_of_range", message % {"least": number(rows[0].over_mm)}, "size")
    row = next(row for row in rows if row.up_to_mm is None or size_mm <= row.up_to_mm)
    return General(subject, size_mm, accuracy, row.over_mm, row.up_to_mm, row.plus_minus)
