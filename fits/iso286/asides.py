"""What a callout says beside its size: a count, a depth, roughness. It is taken off, and the reader is told."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286.typed import PLAIN_NUMBER as _N

_LENGTH = rf"{_N} ?(?:mm)?"
_CLASS = r"[A-Za-z]{1,2}[0-9]{1,2}"
_HOLES = r"(?i:holes|d[eě]r|d[ií]ry|dier|otvor[yů]|otw\.?|bohrungen|trous|places|plcs\.?|pl\.|ks)"
_DEEP = r"(?i:deep|dp\.?|depth|lg\.?|long|hl\.?|hloubka|hĺbka|tief|gł\.?|prof\.?)"
_STANDARD = r"(?:(?:ČSN|CSN|STN|PN|DIN|EN|ISO|GOST)[ -]?)+(?![ -]?2768|[ -]?5480)[0-9]{1,5}(?:-[0-9](?![0-9]))?"
_TOLERANCE_NEXT = rf" ?(?:mm ?)?(?:{_CLASS}|[±+-] ?[0-9.,I]|0 ?[/ +-])"

_BEFORE = [
    re.compile(rf"(?:(?i:pin|dowel|kol[ií]k|[cč]ep|stift) )?{_STANDARD} ?[-:]? ?(?=\S)"),
    re.compile(rf"\(?[0-9]{{1,3}} ?(?:[xX×] ?)?{_HOLES}\)? ?(?=[Øø⌀∅φΦ%0-9DdM])"),
    re.compile(r"\(?[0-9]{1,3} ?(?:[xX×]\)? ?(?=[Øø⌀∅φΦ%⌴]|(?:dia|S?R|[DdMG]) ?[0-9])|- ?(?=[Øø⌀∅φΦ]))"),
    # Three holes of 7 mm in `3x7 H7`. With the spaces of `65 x8 H8`, x8 is a shaft.
    re.compile(rf"(?![0-9]+ x[5-8]\b)[0-9]{{1,3}} ?[xX×] ?(?={_N}(?![0-9.,])(?! ?[xX] ?[0-9]){_TOLERANCE_NEXT})"),
    re.compile(r"[⌴□] ?|S(?=[Øø⌀∅φΦ])"),
]
_AFTER = re.compile(
    "(?:"
    + "|".join(
        (
            rf"\(? ?[0-9]{{1,3}} ?(?:[xX×]|{_HOLES}) ?\)|(?<= )[0-9]{{1,3}} ?(?:[xX×]|{_HOLES})|(?i:typ)",
            r"(?i:thru|through)(?i: all)?|(?i:pr[uů]choz[ií]|skrz|durch)",
            rf"(?:[xX×] ?|(?<=[ ,])){_LENGTH} ?{_DEEP}|(?:[↧▼]|(?<![A-Za-z]){_DEEP}) ?{_LENGTH}",
            rf"√? ?(?:Ra|Rz|RA|RZ) ?=? ?{_N} ?(?:[µu]m)?",
            r"""[(\[][-0-9.,/ ~to]+(?:in\.?|inch(?:es)?|"|″) ?[)\]]""",
            rf"(?<= ){_STANDARD}",
        )
    )
    + r")\Z"
)
_LAST_FIGURE = rf"(?:[±+/…~÷-]|\.\.|(?<= )(?:to|a[zž]|bis|do|à)|[.,][0-9]+ ) ?{_N}"  # a deviation, or the second limit
# A length after a tolerance. A pin's type and material may follow it.
_BY = re.compile(
    rf"(?:(?<![A-Za-z])(?P<letter>[A-Za-z]{{1,2}})(?P<grade>[0-9]{{1,2}})|{_LAST_FIGURE}(?: 0)?(?: ?mm)?|\))"
    rf"(?P<by>(?P<gap> ?)(?P<sign>[xX×*])(?P<second_gap> ?)(?P<length>{_N})"
    r"(?P<rest> ?mm|(?: ?- ?[A-Z][A-Za-z0-9]?)*))\Z"
)
_PREFIX = re.compile(rf"(?:[Dd]|S?R) ?(?={_N}(?![0-9.,]){_TOLERANCE_NEXT})")
_SIZE_AT_THE_END = re.compile(rf"[0-9)],? (?:(?:[Øø⌀∅]|dia|f[ií]|D ?=) ?)?(?!0\Z){_LENGTH}\Z")
_SIZE_AGAIN = re.compile(rf"(?<![0-9.,])({_N})(?![0-9]).*/ ?\1 ?(?:mm ?)?x[0-9]+\Z")  # 45 H8 / 45 x8
_USUAL_GRADES_OF_X = ("5", "6", "7", "8")


class Callout(NamedTuple):
    size: str  # what is left
    notes: list[str]


def take_off(text: str) -> Callout:
    text, pieces = _take_off_start(text)
    after: list[str] = []
    while found := _AFTER.search(text):
        after.insert(0, found[0].strip())
        text = text[: found.start()].rstrip(" ,;-")
    notes = []
    by = None if _SIZE_AGAIN.search(text) else _BY.search(text)
    if by and not _is_shaft_x(by):
        after.insert(0, by["by"].strip())
        text = text[: by.start("by")]
    elif by and not _is_surely_shaft_x(by):
        message = _("“%(text)s” was read as the shaft x%(grade)s. If it is a depth, leave it out or add mm after it.")
        notes.append(message % {"text": by["by"].strip(), "grade": by["length"]})
    prefix = _PREFIX.match(text)
    if prefix and not _SIZE_AT_THE_END.search(text):  # in `D9 h9 52`, D9 is a class
        pieces = [*pieces, prefix[0].strip()]
        text = text[prefix.end() :]
    if pieces or after:
        quoted = ", ".join(_("“%(text)s”") % {"text": piece} for piece in (*pieces, *after))
        notes.append(_("Set aside, as no part of the size: %(pieces)s.") % {"pieces": quoted})
    return Callout(text, notes)


def _take_off_start(text: str) -> tuple[str, list[str]]:
    """The text after whatever stands before the size, and those pieces."""
    pieces = []
    for pattern in _BEFORE:
        found = pattern.match(text)
        if found:
            pieces.append(found[0].strip(" -:"))
            text = text[found.end() :]
    return text, pieces


def _is_shaft_x(by: re.Match[str]) -> bool:
    """Only after a hole's class, and in a grade that shaft x could have there."""
    if by["sign"] not in "xX" or by["rest"] or not by["letter"] or by["letter"].islower():
        return False
    if by["length"] in _USUAL_GRADES_OF_X:
        return True
    return not by["second_gap"] and by["length"] in (by["grade"], str(int(by["grade"]) - 1)) and len(by["length"]) < 3


def _is_surely_shaft_x(by: re.Match[str]) -> bool:
    """As in H7x6: written in one piece, and the shaft no coarser than its hole."""
    in_one_piece = not by["gap"] and not by["second_gap"]
    return in_one_piece and by["length"] in _USUAL_GRADES_OF_X and int(by["length"]) <= int(by["grade"])
