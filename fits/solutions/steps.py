"""A worked solution: steps, each a few lines of formula, numbers put in, and value. All text is plain."""

from collections.abc import Sequence
from typing import NamedTuple


class Line(NamedTuple):
    """`Line("ES", "+25 µm", "EI + IT", "0 + 25")` reads ES = EI + IT = 0 + 25 = +25 µm."""

    symbol: str
    value: str
    formula: str = ""
    numbers: str = ""
    note: str = ""  # where the value comes from

    @property
    def lead(self) -> str:
        """Everything before the value."""
        return " = ".join(part for part in (self.symbol, self.formula, self.numbers) if part)


class Step(NamedTuple):
    title: str
    lines: Sequence[Line] = ()
    explanation: str = ""
