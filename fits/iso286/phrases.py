"""Group tokens into phrases: what was written about each part, before any table is opened."""

from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext as _

from fits.iso286.classes import Feature, ToleranceClass, read_class
from fits.iso286.refusal import Refusal
from fits.iso286.tokens import Kind, Token, not_understood

_SEPARATORS = (Kind.BAR, Kind.SLASH, Kind.COMMA, Kind.DASH, Kind.AND)
_FIGURES = (Kind.LIMITS, Kind.GENERAL, Kind.HALF_GRADE)
_TOLERANCES = (Kind.CLASS, Kind.SIGNED, Kind.PLUS_MINUS, *_FIGURES)
_LABELS = {Kind.HOLE: Feature.HOLE, Kind.SHAFT: Feature.SHAFT}


@dataclass
class Deviation:
    value: Decimal
    unit: Kind | None = None


@dataclass
class Phrase:
    nominal: Token | None = None
    label: Feature | None = None
    tolerance_class: ToleranceClass | None = None
    deviations: list[Deviation] = field(default_factory=list)
    envelope: bool = False
    figures: Token | None = None  # limits, a general tolerance or ±IT/2: deviations once the nominal size is known

    @property
    def has_tolerance(self) -> bool:
        return bool(self.tolerance_class or self.deviations or self.figures)


def split_phrases(tokens: list[Token]) -> list[Phrase]:
    return _Splitter(tokens).split()


class _Splitter:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.phrases = [Phrase()]
        self.separator: Token | None = None  # seen, and waiting for what it separates
        self.previous: Token | None = None
        self.in_brackets = False

    @property
    def current(self) -> Phrase:
        return self.phrases[-1]

    def split(self) -> list[Phrase]:
        for index, token in enumerate(self.tokens):
            rest = self.tokens[index + 1 :]
            if token.kind in _SEPARATORS:
                if self.separator or not self.previous:
                    raise not_understood(token.text)
                self.separator = token
            elif token.kind in (Kind.OPEN, Kind.CLOSE):
                self._bracket(token, rest)
            elif token.kind is Kind.DIAMETER:
                if not rest or rest[0].kind not in (Kind.NUMBER, Kind.LIMITS):
                    raise Refusal("missing_size", _("The diameter sign needs a size after it, as in Ø45 H7."))
                self.previous = token
            else:
                self._take(token, rest)
                self.previous, self.separator = token, None
        if self.separator:
            raise Refusal("incomplete", _("Something is missing after “%(text)s”.") % {"text": self.separator.text})
        if self.in_brackets:
            raise Refusal("incomplete", _("A bracket is not closed."))
        return self.phrases

    def _bracket(self, token: Token, rest: list[Token]) -> None:
        opens = token.kind is Kind.OPEN
        if opens == self.in_brackets:
            raise not_understood(token.text)
        self.in_brackets = opens
        current = self.current
        # `(+0.1/0) (0/−0.1)`: a full pair can take no more, unless the bracket holds its class or its unit.
        holds_figures = bool(rest) and rest[0].kind in (Kind.SIGNED, Kind.PLUS_MINUS, Kind.NUMBER)
        second_pair = len(current.deviations) == 2 and not current.tolerance_class and holds_figures
        if opens and current.has_tolerance and (self.separator or second_pair):
            self._begin()
            self.separator = None

    def _begin(self) -> None:
        self.phrases.append(Phrase())

    def _take(self, token: Token, rest: list[Token]) -> None:
        if token.kind in _LABELS:
            self._label(token, rest)
        elif token.kind is Kind.CLASS:
            if self.current.tolerance_class or (self.separator and self.current.has_tolerance):
                self._begin()
            self.current.tolerance_class = read_class(token.text.replace(" ", ""))
        elif token.kind in _FIGURES:
            if self.current.figures or self.current.deviations or (self.separator and self.current.has_tolerance):
                self._begin()
            self.current.figures = token
        elif token.kind is Kind.RANGE:
            raise limits_without_nominal()
        elif token.kind in (Kind.MM, Kind.UM):
            self._unit(token)
        elif token.kind is Kind.ENVELOPE:
            if not self.current.has_tolerance or self.separator:
                raise not_understood(token.text)
            self.current.envelope = True
        elif token.kind is Kind.NUMBER and (token.value or self._expects_nominal()):
            self._nominal(token)
        else:
            self._deviation(token)

    def _expects_nominal(self) -> bool:
        """Whether a zero stands where the size does, as in `0 H7`, rather than a deviation."""
        if self.previous:
            return self.previous.kind is Kind.DIAMETER
        return len(self.tokens) < 2 or self.tokens[1].kind in (Kind.CLASS, Kind.MM, Kind.PLUS_MINUS)

    def _label(self, word: Token, rest: list[Token]) -> None:
        current = self.current
        if current.label:
            self._begin()  # a part has one name
        elif current.has_tolerance and (self.separator or self._names_next_part(word, rest)):
            self._begin()
        self.current.label = _LABELS[word.kind]

    def _names_next_part(self, word: Token, rest: list[Token]) -> bool:
        """Whether a word after a part without one belongs to what follows, as in `45 H7 shaft 0/−0.012`."""
        kinds = [token.kind for token in rest]
        if set(kinds).isdisjoint(_TOLERANCES):
            return False  # `45 H7 hole`: no other part follows
        if kinds[0] in (*_SEPARATORS, Kind.CLOSE):
            return False  # `45 H7 hole | f7`
        if kinds[-1] in _LABELS:
            return False  # `45 H7 hole f7 shaft`: the words come after their parts
        if self.current.tolerance_class:
            return self.current.tolerance_class.feature is not _LABELS[word.kind]
        if word.kind is Kind.HOLE:  # a word comes before its part, but the hole comes first
            message = _("It is not clear which part “%(text)s” names. Put | between the hole and the shaft.")
            raise Refusal("unclear_part", message % {"text": word.text})
        return True

    def _unit(self, token: Token) -> None:
        if self.separator or not self.previous:
            raise not_understood(token.text)
        if self.previous.kind not in (Kind.CLASS, Kind.LIMITS) and self.previous is not self.current.nominal:
            if not self.current.deviations or self.current.deviations[-1].unit:
                raise not_understood(token.text)
            self.current.deviations[-1].unit = token.kind
        elif token.kind is Kind.UM:
            raise Refusal("wrong_unit", _("The nominal size is in mm; µm can follow only written deviations."))

    def _nominal(self, token: Token) -> None:
        current = self.current
        marked = self.previous is not None and self.previous.kind is Kind.DIAMETER
        repeats = current.nominal is not None and current.nominal.value == token.value
        if current.nominal and not marked and not repeats:
            within_a_tenth = abs(token.value - current.nominal.value) * 10 <= token.value
            if within_a_tenth and not current.has_tolerance:
                raise limits_without_nominal()
            deviation_is_due = len(current.deviations) == 1 or not current.has_tolerance or self.in_brackets
            parts_are_separated = self.separator and self.separator.kind in (Kind.BAR, Kind.COMMA, Kind.AND)
            if deviation_is_due and not parts_are_separated:
                message = _("“%(text)s” stands where a deviation would, but has no sign. Put + or − before it.")
                raise Refusal("missing_sign", message % {"text": token.text})
        ends_phrase = self.separator is not None and self.separator.kind is not Kind.DASH
        if ends_phrase and not current.nominal and len(current.deviations) == 1:
            raise missing_size()
        if current.nominal or (ends_phrase and current.has_tolerance):
            self._begin()
        self.current.nominal = token

    def _deviation(self, token: Token) -> None:
        current, separator = self.current, self.separator
        symmetric = token.kind is Kind.PLUS_MINUS
        if (separator and not current.has_tolerance) or (current.figures and not separator):
            raise not_understood(separator.text + token.text if separator else token.text)
        if separator:
            completes_pair = len(current.deviations) == 1 and not symmetric
            if not completes_pair or (separator.kind is Kind.BAR and not self.in_brackets):
                self._begin()
        elif len(current.deviations) + symmetric >= 2:
            message = _("A size has two deviations. Put | between the hole and the shaft.")
            raise Refusal("too_many_deviations", message)
        if symmetric:
            self.current.deviations.append(Deviation(-token.value))
        self.current.deviations.append(Deviation(token.value))


def limits_without_nominal() -> Refusal:
    message = _("If these are two limits of size, write them with decimals, as in 25.000/24.987. They must lie close.")
    return Refusal("limits_without_nominal", message)


def missing_size() -> Refusal:
    return Refusal("missing_size", _("The nominal size is missing. Put it first, in mm, as in 45 H7/f7."))
