"""The forms an answer takes. Each reads typed text, and prints a value so that it can read it back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, ClassVar, TypeAlias

from django.utils.translation import gettext as _

from fits.iso286.numbers import ZERO, number, signed
from fits.iso286.refusal import Refusal
from fits.iso286.typed import plain, read_quantity

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Text: TypeAlias = "StrOrPromise"
Value = Decimal | str
MAX_ANSWER_LENGTH = 40


@dataclass(frozen=True)
class Quantity:
    widget: ClassVar[str] = "quantity"

    unit: str
    places: int = 0
    with_sign: bool = False  # printed as a deviation
    either_sign: bool = False  # an interference: 18 and −18 are one answer
    tolerance: Decimal = ZERO  # only where the answer needs rounding, and the task says so

    def read(self, text: str) -> Value:
        return read_quantity(text, self.unit)

    def show(self, value: Value) -> str:
        return (signed if self.with_sign else number)(Decimal(value), self.places)

    def same(self, first: Value, second: Value) -> bool:
        if not (self.either_sign or self.tolerance):
            return first == second
        one, other = Decimal(first), Decimal(second)
        return abs(abs(one) - abs(other) if self.either_sign else one - other) <= self.tolerance


@dataclass(frozen=True)
class Choice:
    widget: ClassVar[str] = "choice"
    unit: ClassVar[str] = ""

    options: Mapping[str, Text]  # label by code

    def read(self, text: str) -> Value:
        typed = plain(text).casefold()
        if typed in self.options:
            return typed
        for code, label in self.options.items():
            if typed in (code.casefold(), plain(str(label)).casefold()):
                return code
        options = ", ".join(map(str, self.options.values()))
        raise Refusal("not_an_option", _("Choose one of: %(options)s.") % {"options": options})

    def show(self, value: Value) -> str:
        return str(self.options[str(value)])

    def same(self, first: Value, second: Value) -> bool:
        return first == second


@dataclass(frozen=True)
class Name:
    """A short name such as H7/f7 or IT11, which `reader` brings to one spelling or refuses."""

    widget: ClassVar[str] = "name"
    unit: ClassVar[str] = ""

    reader: Callable[[str], str]

    def read(self, text: str) -> Value:
        if len(plain(text)) > MAX_ANSWER_LENGTH:
            message = _("An answer can have at most %(limit)d characters.")
            raise Refusal("too_long", message % {"limit": MAX_ANSWER_LENGTH})
        return self.reader(text)

    def show(self, value: Value) -> str:
        return str(value)

    def same(self, first: Value, second: Value) -> bool:
        return first == second


Format = Quantity | Choice | Name

DEVIATION_UM = Quantity("µm", with_sign=True)
AMOUNT_UM = Quantity("µm")
INTERFERENCE_UM = Quantity("µm", either_sign=True)
LIMIT_MM = Quantity("mm", places=3)
