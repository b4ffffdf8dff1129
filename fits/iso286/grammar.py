"""The arrangements in which people write a size or a fit. Tokens that stand in any other are refused.

Each token is written as one character, and the grammar is a regular expression over those.
"""

import re

from django.utils.translation import gettext as _

from fits.iso286.refusal import Refusal
from fits.iso286.tokens import Kind, Token

_CHARACTERS = {
    Kind.HOLE: "W",  # a word that names the part
    Kind.SHAFT: "W",
    Kind.DIAMETER: "Ø",
    Kind.NUMBER: "N",
    Kind.SIGNED: "D",  # a deviation; a bare 0 is one too
    Kind.PLUS_MINUS: "P",
    Kind.CLASS: "C",
    Kind.LIMITS: "L",
    Kind.GENERAL: "G",
    Kind.HALF_GRADE: "G",
    Kind.ENVELOPE: "E",
    Kind.MM: "u",
    Kind.UM: "u",
    Kind.SLASH: "/",
    Kind.COMMA: ",",
    Kind.DASH: "-",
    Kind.BAR: ";",
    Kind.AND: ";",
    Kind.OPEN: "(",
    Kind.CLOSE: ")",
}

_SEPARATOR = "[/,;-]"
_WORD = f"(?:W{_SEPARATOR}?)?"
_SIZE = "Ø?Nu?"  # Ø45 mm
_DEVIATIONS = f"(?:Du?(?:{_SEPARATOR}?Du?)?|Pu?)"  # +0.1/−0.2, +0.1 or ±0.1
_FIGURES = f"(?:{_DEVIATIONS}|Ø?Lu?|G)"  # also 32.025/32.000, ISO 2768-m or ±IT12/2
_TOLERANCE = f"(?:Cu?E?{_FIGURES}?|{_FIGURES}E?(?:Cu?)?)E?"  # H7, figures, or both in either order
_PART = f"{_WORD}(?:{_SIZE}{_SEPARATOR}?{_WORD})?{_TOLERANCE}W?E?"  # hole Ø45 H7
_SIZE_LAST = f"[,;-]?{_SIZE}W?E?"  # H7/f7, Ø45; never after a slash, as in the thread G3/4
_DESIGNATION = re.compile(f"{_PART}(?:{_SIZE_LAST})?(?:{_SEPARATOR}?{_PART}(?:{_SIZE_LAST})?)?")
# With nothing stronger than a slash or a comma between them, deviations come in pairs.
_ROW_OF_DEVIATIONS = re.compile("(?:[DP]u?[/,]?){2,}")


def check_grammar(tokens: list[Token]) -> None:
    written = "".join(map(_character, tokens))
    for row in _ROW_OF_DEVIATIONS.findall(written):
        if row.count("D") + 2 * row.count("P") == 3:
            message = _("A size has two deviations. Put | between the hole and the shaft.")
            raise Refusal("too_many_deviations", message)
    if not _DESIGNATION.fullmatch(written.replace("(", "").replace(")", "")):
        message = _("A size is not written in this order. Write it as 45 H7, 45 H7/f7, 45 +0.1/−0.2 or 45.025/45.000.")
        raise Refusal("not_understood", message)


def _character(token: Token) -> str:
    if token.kind is Kind.NUMBER and not token.text.strip("0.,"):
        return "D"
    return _CHARACTERS.get(token.kind, "?")
