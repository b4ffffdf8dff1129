"""Cut a typed designation into tokens, refusing whatever is none."""

import re
from decimal import Decimal
from enum import Enum, auto
from typing import NamedTuple

from django.utils.translation import gettext as _

from fits.iso286.refusal import Refusal
from fits.iso286.typed import NUMBER, checked, plain, to_decimal


class Kind(Enum):
    HOLE = auto()
    SHAFT = auto()
    ENVELOPE = auto()
    DIAMETER = auto()
    MM = auto()
    UM = auto()
    PLUS_MINUS = auto()
    SIGNED = auto()
    NUMBER = auto()
    CLASS = auto()
    OPEN = auto()
    CLOSE = auto()
    BAR = auto()
    SLASH = auto()
    COMMA = auto()
    DASH = auto()


class Token(NamedTuple):
    kind: Kind
    text: str

    @property
    def value(self) -> Decimal:
        return checked(to_decimal(self.text.lstrip("±")))


# Cyrillic and Greek letters that look like the standard's.
_LOOK_ALIKES = str.maketrans("АВСЕНКМРТХУЅЈасекмрхуһѕјΑΒΕΖΗΚΜΝΡΤΥΧ", "ABCEHKMPTXYSJacekmpxyhsjABEZHKMNPTYX")
_PLUS_MINUS = re.compile(r"\+ ?/? ?-|- ?/ ?\+|%%p", re.IGNORECASE)
_WORD_END = r"(?![a-zà-ž]{3}) ?:?"
# Tried in this order. A unit is one only where no grade follows: 45 m6 has none.
_PATTERNS = {
    Kind.HOLE: rf"(?:d[ií]ra|hole|n[aá]boj|otvor|bore|hub){_WORD_END}",
    Kind.SHAFT: rf"(?:h[rř][ií]del|shaft|[cč]ep|pin){_WORD_END}",
    Kind.ENVELOPE: r"Ⓔ|\( ?e ?\)",
    Kind.DIAMETER: r"[Øø⌀∅φΦϕФ]|%%c|diameter|diam?\.?|pr[uů]m[eě]r",
    Kind.MM: r"mm(?![0-9])",
    Kind.UM: r"(?:[µu]m|mkm)(?![0-9])",
    Kind.PLUS_MINUS: rf"± ?(?:{NUMBER})",
    Kind.SIGNED: rf"[+-] ?(?:{NUMBER})",
    # Straight after a digit or a bracket, a comma or a point starts no new number.
    Kind.NUMBER: rf"(?!(?<=[0-9a-z)])[.,])(?:{NUMBER})",
    Kind.CLASS: r"[a-z]+ ?[0-9]+|[a-z]{1,2}(?![a-zà-ž])",
    Kind.OPEN: r"[(\[]",
    Kind.CLOSE: r"[)\]]",
    Kind.BAR: r"[|;]",
    Kind.SLASH: r"[/\\]",
    Kind.COMMA: r",",
    Kind.DASH: r"-(?= ?[a-zØø⌀∅])",
}
_TOKEN = re.compile("|".join(f"(?P<{kind.name}>{pattern})" for kind, pattern in _PATTERNS.items()), re.IGNORECASE)


def not_understood(text: str) -> Refusal:
    if "\ufffd" in text:
        return Refusal("not_understood", _("A character was lost on the way here. Save the text as UTF-8."))
    message = _("“%(text)s” was not understood. Write a size such as 45 H7, 45 H7/f7 or 45 +0.1/−0.2.")
    return Refusal("not_understood", message % {"text": text})


def tokenize(typed: str) -> list[Token]:
    text = _PLUS_MINUS.sub("±", plain(typed).translate(_LOOK_ALIKES))
    tokens = []
    position = 0
    while position < len(text):
        if text[position] == " ":
            position += 1
            continue
        match = _TOKEN.match(text, position)
        if not match or not match.lastgroup:
            raise not_understood(text[position:])
        tokens.append(Token(Kind[match.lastgroup], match.group().strip()))
        position = match.end()
    return tokens
