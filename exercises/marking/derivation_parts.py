"""The parts that ask for a class the long way: IT and Δ from the base tables, then the deviations and limits."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exercises.marking.formats import AMOUNT_UM
from exercises.marking.misreadings import misreadings, neighbouring_lookups
from exercises.marking.mistakes import LOOK_UP_SLIPS, Mistake
from exercises.marking.size_parts import DEVIATIONS, LIMITS, SizeQuestions
from exercises.marking.task import OwnValues, Part, Rule, Slip, Values
from fits.iso286.classes import ToleranceClass
from fits.iso286.limits import handbook_rounded
from fits.iso286.numbers import ZERO

LOOKED_UP = ("it_um", "delta_um")


@dataclass(frozen=True)
class DerivationQuestions:
    """Δ is asked of every class, because knowing where it applies is half the lesson."""

    questions: SizeQuestions
    tolerance_class: ToleranceClass
    delta_um: Decimal

    def parts(self) -> list[Part]:
        size = self.questions.size
        it_id, delta_id = self.questions.ids(LOOKED_UP)
        first, second, *limits = self.questions.parts((*DEVIATIONS, *LIMITS))
        first.rules, second.rules = self._symmetric(first, second) or self._placed(first, second)
        rounded = handbook_rounded(size)
        also_right = [rounded.tolerance_um] if rounded else []
        symbol = "IT" + self.tolerance_class.grade
        return [
            Part(it_id, _("standard tolerance"), AMOUNT_UM, size.tolerance_um, symbol, also_right=also_right),
            Part(delta_id, _("correction (0 if none)"), AMOUNT_UM, self.delta_um, "Δ"),
            first,
            second,
            *limits,
        ]

    def slips(self, own_values: OwnValues) -> Iterator[Slip]:
        tables, size = self.questions.tables, self.questions.size
        it_id, delta_id = self.questions.ids(LOOKED_UP)
        upper_id, lower_id = self.questions.ids(DEVIATIONS)
        lookups = list(neighbouring_lookups(tables, size.nominal_mm, self.tolerance_class))
        for mistake, _step, read in lookups:
            values = {it_id: read.tolerance.value_um, delta_id: read.delta_um}
            values |= {upper_id: read.upper_um, lower_id: read.lower_um}
            yield Slip(mistake, values, costs_once=mistake in LOOK_UP_SLIPS)
        if self.delta_um:
            values = {delta_id: ZERO, upper_id: size.upper_um - self.delta_um}
            yield Slip(Mistake.MISSING_DELTA, values | {lower_id: size.lower_um - self.delta_um}, separately=True)
        for one in misreadings(tables, size):
            if one.mistake in LOOK_UP_SLIPS:
                values = {it_id: one.upper_um - one.lower_um, upper_id: one.upper_um, lower_id: one.lower_um}
                yield Slip(one.mistake, values, costs_once=True)
        yield from self.questions.slips(own_values)
        # Each base table can be misread on its own.
        for mistake, _step, read in lookups:
            if mistake in LOOK_UP_SLIPS:
                yield Slip(mistake, {it_id: read.tolerance.value_um, delta_id: read.delta_um}, separately=True)

    def _own(self, values: Values, name: str) -> Decimal:
        return Decimal(values[self.questions.prefix + name])

    def _symmetric(self, upper: Part, lower: Part) -> tuple[list[Rule], list[Rule]] | None:
        if self.tolerance_class.letter.lower() != "js":
            return None
        return [lambda values: self._own(values, "it_um") / 2 or None], list(lower.rules)

    def _placed(self, fundamental: Part, other: Part) -> tuple[list[Rule], list[Rule]]:
        direction = 1 if other.id.endswith("upper_um") else -1

        def with_own_delta(values: Values) -> Decimal:
            return Decimal(fundamental.key) - self.delta_um + self._own(values, "delta_um")

        def with_own_width(values: Values) -> Decimal | None:
            width_um = self._own(values, "it_um")
            return Decimal(values[fundamental.id]) + direction * width_um if width_um else None

        return [with_own_delta], [with_own_width, *other.rules]
