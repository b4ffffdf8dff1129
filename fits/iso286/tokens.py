"""Cut a typed designation into tokens, refusing whatever is none."""

import re
import unicodedata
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
    AND = auto()
    CLASS = auto()
    OPEN = auto()
    CLOSE = auto()
    BAR = auto()
    SLASH = auto()
    COMMA = auto()
    DASH = auto()
    RANGE = auto()
    LIMITS = auto()  # two numbers, joined by `written_limits`
    GENERAL = auto()
    HALF_GRADE = auto()


class Token(NamedTuple):
    kind: Kind
    text: str

    @property
    def value(self) -> Decimal:
        return checked(to_decimal(self.text.lstrip("±")))


# Cyrillic and Greek letters that look like the standard's.
_LOOK_ALIKES = str.maketrans("АВСЕНКМРТХУЅЈасекмрхуһѕјΑΒΕΖΗΚΜΝΡΤΥΧ", "ABCEHKMPTXYSJacekmpxyhsjABEZHKMNPTYX")
_PLUS_MINUS = re.compile(r"\+ ?/? ?-|- ?/ ?\+|%%p", re.IGNORECASE)
# An equation editor's italic letters, and raised or lowered figures as in 45⁺⁰˙¹ or H₇.
_MATH_LETTERS = re.compile("[ℎ\U0001d400-\U0001d6a3\U0001d7ce-\U0001d7ff]")
_SCRIPTS = re.compile("|".join(f"[{digits}]+(?:[.,·˙][{digits}]+)?" for digits in ("⁰¹²³⁴-⁹", "₀-₉")))
# What a sentence or a spreadsheet's row puts around a designation. A closing quote alone stays: it may mean inches.
_QUOTED = re.compile(r"""["'„“‘](.*)["'“”’]""")
_TITLE = re.compile(
    r"\A(?:ulo[zž]en[ií]e?|l[ií]cov[aá]n[ií]e?|rozm[eě]r|fit|size|passung|pasowanie|ajustement)\b ?:?", re.IGNORECASE
)
_FINAL_PUNCTUATION = ".,; "
# Before their letters are taken for Latin ones.
_RUSSIAN = {"отверстие": "hole", "отв.": "holes", "вал": "shaft", "посадка": "fit", "глуб.": "deep", "до": "to"}
_RUSSIAN |= {"мкм": "µm", "мм": "mm", "и": "and"}
_RUSSIAN_WORD = re.compile(rf"(?<![а-я])(?:{'|'.join(map(re.escape, _RUSSIAN))})(?![а-я])", re.IGNORECASE)
_MAX_AND_MIN = re.compile(r"(?<![a-z])(?:max|min)(?![a-z])\.? ?[:=]?", re.IGNORECASE)
_HOLE = "d[ií]r[ay]|hole|n[aá]boj|otvor|bore|hub|diera|bohrung|nabe|otw[oó]r|piasta|al[eé]sage|moyeu"
_SHAFT = "h[rř][ií]del(?:e(?= ))?|shaft|[cč][ea]p|pin|hriade[lľ]|welle|bolzen|wa[lł](?:ek)?|arbre"
_DIAMETER = r"diameter|diam?\.?|pr[uů]m[eě]r|priemer|durchmesser"
_WORD_END = r"(?![a-zà-ž]{3})(?: (?:size|limits))? ?[:=]?"
# Tried in this order. A unit is one only where no grade follows: 45 m6 has none.
_PATTERNS = {
    Kind.HOLE: rf"(?:{_HOLE}){_WORD_END}",
    Kind.SHAFT: rf"(?:{_SHAFT}){_WORD_END}",
    Kind.ENVELOPE: r"Ⓔ|\( ?e ?\)",
    Kind.DIAMETER: rf"[Øø⌀∅φΦϕФ]|%%c|(?:{_DIAMETER})(?: ?[:=])?|pr(?:[uů]m)?\.|f[ií](?![a-z])|(?:d|jr) ?=",
    Kind.MM: r"mm(?![0-9])",
    Kind.UM: r"(?:[µu]m|mkm|µ)(?![0-9])|mi[ck]ro(?:n[sůuy]?|met(?:ers?|res?|r[ůuy]?))",
    Kind.GENERAL: r"(?:(?:[cč]sn|din|en) )*iso ?2768(?:-1)? ?[- ] ?[a-z][hkl]?(?![a-z0-9])",
    Kind.HALF_GRADE: r"± ?it ?[0-9]+ ?/ ?2(?![0-9])",
    Kind.RANGE: r"\.{2,3}|[…~÷]|(?:to|a[zž]|bis|do|à)(?= ?[0-9Øø⌀∅])",
    Kind.PLUS_MINUS: rf"± ?(?:{NUMBER})",
    Kind.SIGNED: rf"[+-] ?(?:{NUMBER})",
    # Straight after a digit or a bracket, a comma or a point starts no new number.
    Kind.NUMBER: rf"(?!(?<=[0-9a-z)])[.,])(?:{NUMBER})",
    Kind.AND: rf"(?:and|und|et|a|i)(?= ?(?:[Øø⌀∅]|shaft|hole)| (?:{_SHAFT}|{_HOLE}))|and\b|&",
    Kind.CLASS: r"[a-z]+ ?[0-9]+|[a-z]{1,2}(?![a-zà-ž])",
    Kind.OPEN: r"[(\[]",
    Kind.CLOSE: r"[)\]]",
    Kind.BAR: r"[|;]",
    Kind.SLASH: r"[/\\]",
    Kind.COMMA: r",|:(?= ?[a-z])",
    Kind.DASH: r"-(?= ?[a-zØø⌀∅])",
}
_TOKEN = re.compile("|".join(f"(?P<{kind.name}>{pattern})" for kind, pattern in _PATTERNS.items()), re.IGNORECASE)


def not_understood(text: str) -> Refusal:
    if "\ufffd" in text:
        return Refusal("not_understood", _("A character was lost on the way here. Save the text as UTF-8."))
    message = _("“%(text)s” was not understood. Write a size such as 45 H7, 45 H7/f7 or 45 +0.1/−0.2.")
    return Refusal("not_understood", message % {"text": text})


def _on_the_line(match: re.Match[str]) -> str:
    """With a space before it, so that 45² does not become 452."""
    return " " + unicodedata.normalize("NFKC", re.sub("[·˙]", ".", match[0]))


def _in_english(word: re.Match[str]) -> str:
    english = _RUSSIAN.get(word[0].lower(), word[0])
    return english.upper() if word[0].isupper() else english


def cleaned(typed: str) -> str:
    """In plain Latin characters, without a title, quotes or final punctuation."""
    if typed.isascii():
        text = " ".join(typed.split())
    else:
        text = _MATH_LETTERS.sub(lambda match: unicodedata.normalize("NFKC", match[0]), typed)
        text = _RUSSIAN_WORD.sub(_in_english, plain(_SCRIPTS.sub(_on_the_line, text))).translate(_LOOK_ALIKES)
    text = text.rstrip(_FINAL_PUNCTUATION)
    if quoted := _QUOTED.fullmatch(text):
        text = quoted[1].strip().rstrip(_FINAL_PUNCTUATION)
    if "max" in text.lower() and "min" in text.lower():  # the larger limit is the maximum in any case
        text = _MAX_AND_MIN.sub(" ", text)
    return " ".join(_PLUS_MINUS.sub("±", _TITLE.sub("", text)).split())


def tokenize(typed: str) -> list[Token]:
    return cut_into_tokens(cleaned(typed))


def cut_into_tokens(text: str) -> list[Token]:
    """`text` is what `cleaned` gives."""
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
