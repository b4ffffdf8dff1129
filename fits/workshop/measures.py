"""Forces, torques and stresses: reading them with their units, and rounding what was worked out."""

import re
from decimal import ROUND_HALF_UP, Decimal

from django.utils.translation import gettext as _

from fits.iso286.numbers import number, trim
from fits.iso286.refusal import Refusal
from fits.iso286.typed import plain, read_quantity

SIGNIFICANT_DIGITS = 4
# For each unit: how its kin are typed, in small letters and without spaces or dots, and their power of ten.
_SPELLINGS = {
    "MPa": {"mpa": 0, "n/mm²": 0, "n/mm2": 0, "gpa": 3},
    "N": {"n": 0, "kn": 3},
    "kN": {"n": -3, "kn": 0},
    "N·m": {"nm": 0, "knm": 3, "nmm": -3},
}
_WITH_UNIT = re.compile(r"(?P<number>.*?[0-9]) ?(?P<unit>[^\W\d].*)")


def read_measure(text: str, unit: str) -> Decimal:
    """As `read_quantity`, and also in MPa, N, kN or N·m.

    >>> read_measure("1,2 kNm", "N·m"), read_measure("210 GPa", "MPa"), read_measure("0,02 mm", "µm")
    (Decimal('1200'), Decimal('210000'), Decimal('20'))
    """
    if unit not in _SPELLINGS:
        return read_quantity(text, unit)
    match = _WITH_UNIT.fullmatch(plain(text)[:80])
    spelling = re.sub(r"[ .·⋅*]", "", match["unit"].lower()) if match else ""
    if match and spelling in _SPELLINGS[unit]:
        return trim(read_quantity(match["number"]).scaleb(_SPELLINGS[unit][spelling]))
    if match and any(spelling in spellings for spellings in _SPELLINGS.values()):
        raise Refusal("wrong_unit", _("The unit “%(unit)s” does not belong here.") % {"unit": match["unit"]})
    return read_quantity(text)


def read_within(text: str, unit: str, least: Decimal | int, greatest: Decimal | int) -> Decimal:
    value = read_measure(text, unit)
    if not least <= value <= greatest:
        limits = {"least": number(least), "greatest": f"{number(greatest)} {unit}".strip()}
        raise Refusal("out_of_range", _("The value must be from %(least)s to %(greatest)s.") % limits)
    return value


def rounded(value: Decimal, digits: int = SIGNIFICANT_DIGITS) -> Decimal:
    """To so many significant digits, but never to less than whole units.

    >>> rounded(Decimal("27.5625")), rounded(Decimal("17318.03"))
    (Decimal('27.56'), Decimal('17318'))
    """
    return to_places(value, max(0, digits - 1 - value.adjusted())) if value else trim(value)


def to_places(value: Decimal, places: int, rounding: str = ROUND_HALF_UP) -> Decimal:
    return trim(value.scaleb(places).to_integral_value(rounding).scaleb(-places))
