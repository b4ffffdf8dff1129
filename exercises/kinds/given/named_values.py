"""A problem on one line, `press fit: 40 H7/s6; length 50; hub 80`: a subject, then values after their words."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from exercises.kinds.base import Data
from exercises.kinds.given.problems import Notation, check_names, text_in
from exercises.marking.formats import Text
from exercises.people.names import fold
from fits.iso286.numbers import number
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables


class Word(NamedTuple):
    label: Text  # as it is written out; `pattern` must match it in every language
    pattern: str  # in small letters, without accents
    read: Callable[[str], Any] = str
    unit: str = ""
    stands_alone: bool = False  # its value is a word that needs no other before it


class Heading(NamedTuple):
    """What stands before the colon. In a mixed handout it tells the kind; elsewhere it may be left out."""

    label: Text
    pattern: str

    def opens(self, line: str) -> bool:
        return ":" in line and bool(re.fullmatch(self.pattern, fold(line.partition(":")[0])))

    def pieces(self, line: str) -> list[str]:
        rest = line.partition(":")[2] if self.opens(line) else line
        return [piece.strip() for piece in re.split(r";|, ", rest.rstrip(" .")) if piece.strip()]


def value_after(word: Word, piece: str) -> str | None:
    """
    >>> value_after(Word("", "delka|l"), "Délka = 50 mm"), value_after(Word("", "delka|l"), "náboj 80")
    ('50 mm', None)
    """
    tokens = re.sub(r"[=:]", " ", piece).split()
    for count in range(min(len(tokens) - 1, 4), 0, -1):
        if re.fullmatch(word.pattern, fold(" ".join(tokens[:count])) or tokens[0]):
            return " ".join(tokens[count:])
    return None


def one_of(patterns: Mapping[str, str], labels: Mapping[Any, Text]) -> Callable[[str], str]:
    """A reader of a word that stands for a code."""

    def read(text: str) -> str:
        for code, pattern in patterns.items():
            if text == code or re.fullmatch(pattern, fold(text)):
                return code
        options = ", ".join(map(str, labels.values()))
        raise Refusal("not_an_option", _("Choose one of: %(options)s.") % {"options": options})

    return read


def not_understood(piece: str, labels: Sequence[Text]) -> Refusal:
    message = _("“%(text)s” was not understood. Part the values with semicolons, each after its word: %(words)s.")
    return Refusal("not_understood", message % {"text": piece[:40], "words": ", ".join(map(str, labels))})


@dataclass(frozen=True)
class NamedValues:
    heading: Heading
    words: Mapping[str, Word]  # by the name in the query; of two that match, the first counts
    subject: str = ""  # the name of the first piece, which has no word
    needed: tuple[str, ...] = ()
    shown: Callable[[Tables, str, Any], Text] | None = None  # a code as its word, by its name in the query

    @property
    def notation(self) -> Notation:
        return Notation(self._query_of, self._line_of)

    def _query_of(self, line: str) -> Data:
        pieces, query = self.heading.pieces(line), {}
        if self.subject:
            query[self.subject] = pieces.pop(0) if pieces else ""
        for piece in pieces:
            name, text = self._named(piece)
            if name in query:
                message = _("“%(word)s” is given twice.")
                raise Refusal("given_twice", message % {"word": self.words[name].label})
            try:
                query[name] = self.words[name].read(text)
            except Refusal as refusal:
                raise Refusal(refusal.code, f"{self.words[name].label}: {refusal.message}") from None
        self.require(query, *self.needed)
        return query

    def require(self, query: Data, *names: str) -> None:
        for name in names:
            if name not in query:
                raise Refusal("missing", _("“%(name)s” is missing.") % {"name": self.words[name].label})

    def _named(self, piece: str) -> tuple[str, str]:
        for name, word in self.words.items():
            text = value_after(word, piece)
            if text is not None:
                return name, text
            if word.stands_alone:
                with suppress(Refusal):
                    return name, word.read(piece)
        raise not_understood(piece, [word.label for word in self.words.values()])

    def _line_of(self, tables: Tables, query: Data) -> str:
        check_names(query, (self.subject, *self.words))
        pieces = [self._subject_text(query)] if self.subject else []
        for name, word in self.words.items():
            if text := text_in(query, name, ""):
                value = word.read(text)
                if isinstance(value, Decimal | int):
                    value = number(value)
                elif self.shown:
                    value = self.shown(tables, name, value)
                pieces.append(f"{word.label} {value} {word.unit}".strip())
        return f"{self.heading.label}: {'; '.join(pieces)}"

    def _subject_text(self, query: Data) -> str:
        value = query.get(self.subject)
        text = text_in(query, self.subject)
        return number(Decimal(text)) if isinstance(value, Decimal) else text
