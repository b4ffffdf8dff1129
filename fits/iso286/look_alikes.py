"""What stands on drawings and looks like a size, but is none. It is refused by its name, or read with a doubt."""

import re

from django.utils.translation import gettext_lazy as _

from fits.iso286.refusal import Refusal
from fits.iso286.typed import PLAIN_NUMBER as _N

_THREAD = _("This looks like a thread. Threads have their own tolerances, and ISO 286 is for plain holes and shafts.")
_SPLINE = _("This looks like a spline, which has several sizes. Type one of them with its class, such as 23 H7.")
_DATE = _("This looks like a date or a part number, not like a size with its tolerance.")
_ANGLE = _("This looks like an angle or a chamfer. ISO 286 is for lengths.")
_INCHES = _("This looks like inches. Give the size in mm.")
_DIMENSIONS = _("These look like several dimensions. Type the one that has the tolerance, such as 45 H7.")
_SOVIET = _(
    "“%(text)s” in Cyrillic looks like a class of the old Soviet system (OST), which differs from ISO 286. Type its "
    "deviations, or an ISO class in Latin letters."
)

# The code of the refusal, its message, and the pattern, in the order in which they are tried.
_NOT_SIZES = [
    ("thread", _THREAD, r"\AM ?[0-9]+(?:[.,][0-9]| ?[x×X*-] ?[0-9]| [3-9][e-hGH]\b| ?LH|\Z)"),
    (
        "thread",
        _THREAD,
        r"\A(?:G|R|Rp|Rc|W) ?(?:[0-9]+[ -])?[0-9]+/[0-9]+(?! ?[A-Za-z]{1,2}[0-9])|\A(?:G|R[pc]) ?[0-9]\"?\Z",
    ),
    ("thread", _THREAD, rf"\A(?:Tr|Rd|Pg|PG) ?{_N}|(?<![A-Za-z])(?:UN(?:C|F|EF)|NPTF?|BSP[PT]?|BS[WF])\b"),
    ("angle", _ANGLE, r"[°º˚]|(?<![A-Za-z])deg\b"),
    ("spline", _SPLINE, rf"\A(?:[dDb] ?- ?)?[0-9]+ ?[x×X] ?{_N} ?[A-Za-z][^x×X]*(?:[x×X][^x×X]+){{2}}|DIN ?5480"),
    ("spline", _SPLINE, r"\A[dDb] ?- ?[0-9]+ ?[x×X]"),
    ("date", _DATE, r"\A[0-9]+(?:-[0-9]+){2,}(?![0-9.,]| ?[µu]m?)|\A[0-9]+(?:/[1-9][0-9]*|/0[1-9]){2}\Z"),
    ("date", _DATE, r"\A[0-9]{1,2}\. ?[0-9]{1,2}\. ?(?:19|20)[0-9]{2}"),
    ("not_understood", _INCHES, r"""[0-9] ?(?:"|″|''|in\.?|inch(?:es)?)\Z"""),
]
_REFUSED = [(code, message, re.compile(pattern)) for code, message, pattern in _NOT_SIZES]
_ANY_REFUSED = re.compile("|".join(pattern for _code, _message, pattern in _NOT_SIZES))
_SEVERAL_DIMENSIONS = re.compile(
    rf"\A\S? ?{_N} ?(?:mm ?)?(?:[×*]|[xX] ?(?:[0-9]+[.,][0-9]|19|[2-9][0-9]|[0-9]{{3}}|[0-9]+ ?(?:mm\Z|[xX×*])))"
    rf"|\A[Øø⌀∅] ?{_N} ?[xX] ?{_N} ?[a-z]{{1,2}}[0-9]"
)
# The grades of OST end at 5 for fits, and at 9 for the basic hole А and the basic shaft В.
_SOVIET_CLASS = re.compile(
    r"(?<![А-Яа-яA-Za-z])(?:(?:[АСХВ][1-5]|[НТ][12]|(?:Пр|Пл|Гр|[ГДЛШП])[0-9]{0,2})а?|[АСХВ])(?![0-9А-Яа-я])"
    r"|(?<![А-Яа-яA-Za-z])[АВ][6-9]\Z"
)

_LIKE_A_NUMBER = _("This could also be a part number or a range. It was read as a size with one deviation in mm.")
_LIKE_A_SCREW = _("This could also be a metric thread. It was read as a hole with the letter M.")
_LIKE_A_SECTION = _("The x could also mean “by”, as between two dimensions. It was read as the letter of a class.")
_LIKE_A_CODE = _("This class is hardly ever used. Check that it is not a code, or a class of the old Soviet system.")
_DOUBTS = [
    (_LIKE_A_NUMBER, re.compile(r"\A[0-9]+ ?- ?[1-9][0-9]*\Z")),
    (_LIKE_A_SCREW, re.compile(r"\AM ?[0-9]+,? [0-9]+ ?(?:mm)?\Z|\A[0-9]+ ?- ?M[0-9]+\Z")),
    (_LIKE_A_SECTION, re.compile(rf"\A{_N}(?:[xX] ?| [xX] )[0-9]+\Z|\A{_N} [xX](?![5-8]\Z)[0-9]+\Z")),
    (_LIKE_A_CODE, re.compile(r"(?<![A-Za-z])(?:[ABCabc][1-5]|X[1-4])(?![0-9])")),
]


def refuse_soviet_class(typed: str) -> None:
    """Call it before Cyrillic letters are taken for the Latin ones that they look like."""
    found = None if typed.isascii() else _SOVIET_CLASS.search(typed.strip())
    if found and re.search("[0-9]", typed):
        raise Refusal("soviet_class", _SOVIET % {"text": found[0]})


def refuse_look_alike(text: str) -> None:
    if not _ANY_REFUSED.search(text):
        return
    for code, message, pattern in _REFUSED:
        if pattern.search(text):
            raise Refusal(code, str(message))


def refuse_several_dimensions(text: str) -> None:
    """Call it once a count and a depth are set aside."""
    if _SEVERAL_DIMENSIONS.search(text):
        raise Refusal("several_dimensions", str(_DIMENSIONS))


def doubts_about(text: str) -> list[str]:
    return [str(message) for message, pattern in _DOUBTS if pattern.search(text)]
