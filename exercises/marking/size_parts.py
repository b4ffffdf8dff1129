"""The parts that ask about one size, how each follows from the others, and the slips they can show."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from exercises.marking.formats import AMOUNT_UM, DEVIATION_UM, LIMIT_MM
from exercises.marking.misreadings import misreadings
from exercises.marking.mistakes import LOOK_UP_SLIPS, Mistake
from exercises.marking.task import OwnValues, Part, Rule, Slip, Values
from fits.iso286 import terms
from fits.iso286.fit import Size
from fits.iso286.limits import derive, handbook_rounded
from fits.iso286.tables import Tables

DEVIATIONS = ("upper_um", "lower_um")
LIMITS = ("max_mm", "min_mm")
TOLERANCE = ("tolerance_um",)
_FORMATS = dict.fromkeys(DEVIATIONS, DEVIATION_UM) | dict.fromkeys(LIMITS, LIMIT_MM) | {"tolerance_um": AMOUNT_UM}


@dataclass(frozen=True)
class SizeQuestions:
    """Part ids are `prefix` and the attribute of `Size` that holds the key: `hole_upper_um`."""

    tables: Tables
    size: Size
    prefix: str = ""

    def parts(self, names: tuple[str, ...] = (*DEVIATIONS, *LIMITS, *TOLERANCE)) -> list[Part]:
        """In the order in which they follow from each other, so the fundamental deviation first."""
        size, rounded = self.size, handbook_rounded(self.size)
        symbols = terms.symbols(size.feature)
        rules = self._rules()
        parts = []
        for name in sorted(names, key=list(rules).index):
            quantity = name.partition("_")[0]
            part = Part(
                self.prefix + name,
                terms.QUANTITIES[quantity],
                _FORMATS[name],
                getattr(size, name),
                getattr(symbols, quantity),
                also_right=(getattr(rounded, name),) if rounded else (),
                rules=rules[name],
                from_table=name in DEVIATIONS,
            )
            if name in LIMITS:
                part.origin = size.nominal_mm
            elif name in DEVIATIONS:
                part.deviates_from_mm = size.nominal_mm
            parts.append(part)
        return parts

    def ids(self, names: tuple[str, ...]) -> list[str]:
        return [self.prefix + name for name in names]

    def by_deviations(self, values: Values) -> Size | None:
        """The size as the student's deviations have it; the key's where they were not asked."""
        size = self.size
        upper_um = values.get(self.prefix + "upper_um", size.upper_um)
        lower_um = values.get(self.prefix + "lower_um", size.lower_um)
        if upper_um == size.upper_um and lower_um == size.lower_um:
            return size
        return self._own(Decimal(upper_um), Decimal(lower_um))

    def by_limits(self, values: Values) -> Size | None:
        """The size as the student's limits have it; by their deviations where no limits were asked."""
        if self.prefix + "max_mm" not in values or self.prefix + "min_mm" not in values:
            return self.by_deviations(values)
        max_mm, min_mm = Decimal(values[self.prefix + "max_mm"]), Decimal(values[self.prefix + "min_mm"])
        return self._own((max_mm - self.size.nominal_mm) * 1000, (min_mm - self.size.nominal_mm) * 1000)

    def answered(self, own_values: OwnValues) -> tuple[str, ...]:
        """The first of deviations, limits and tolerance that the student gave: where a slip in the tables shows."""
        for names in (DEVIATIONS, LIMITS, TOLERANCE):
            if any(part_id in own_values.given for part_id in self.ids(names)):
                return names
        return ()

    def slips(self, own_values: OwnValues) -> Iterator[Slip]:
        names = self.answered(own_values)
        if not names:
            return
        for size in filter(None, (self.size, handbook_rounded(self.size))):
            yield Slip(Mistake.SWAPPED_LIMITS, self._swapped(size, DEVIATIONS))
        yield Slip(Mistake.SWAPPED_LIMITS, self._swapped(self.by_deviations(own_values.filled) or self.size, LIMITS))
        for misreading in misreadings(self.tables, self.size):
            read = misreading.applied_to(self.size)
            values = {self.prefix + name: getattr(read, name) for name in names}
            yield Slip(misreading.mistake, values, costs_once=misreading.mistake in LOOK_UP_SLIPS)
        own = self.by_deviations(own_values.filled)
        if own and own.upper_um and own.lower_um:
            # +0.1 − (−0.2) worked as 0.1 − 0.2
            yield Slip(Mistake.WRONG_SIGN, {self.prefix + "tolerance_um": abs(own.upper_um + own.lower_um)})

    def _swapped(self, size: Size, names: tuple[str, ...]) -> Values:
        upper, lower = names
        return {self.prefix + upper: getattr(size, lower), self.prefix + lower: getattr(size, upper)}

    def _own(self, upper_um: Decimal, lower_um: Decimal) -> Size | None:
        # Nothing follows from two zeros, or a sheet of zeros would earn most of its marks.
        return Size(self.size.nominal_mm, upper_um, lower_um, self.size.feature) if upper_um or lower_um else None

    def _rules(self) -> dict[str, list[Rule]]:
        size = self.size
        rules: dict[str, list[Rule]] = {"upper_um": [], "lower_um": []}
        if size.tolerance_class:
            found = derive(self.tables, size.nominal_mm, size.tolerance_class)
            first, second = DEVIATIONS if found.fundamental_is_upper else reversed(DEVIATIONS)
            step_um = getattr(size, second) - getattr(size, first)

            def other_deviation(values: Values) -> Decimal:
                own_um = Decimal(values.get(self.prefix + first, getattr(size, first)))
                return own_um + step_um if found.deviation else -own_um

            rules = {first: [], second: [other_deviation]}
        rules["max_mm"] = [partial(self._own_limit, "max_mm")]
        rules["min_mm"] = [partial(self._own_limit, "min_mm")]
        # After swapped limits the formula gives a negative tolerance, with which a student may or may not stay.
        rules["tolerance_um"] = [
            partial(_own_tolerance, self.by_limits, abs),
            partial(_own_tolerance, self.by_deviations, abs),
            partial(_own_tolerance, self.by_limits, Decimal),
            partial(_own_tolerance, self.by_deviations, Decimal),
        ]
        return rules

    def _own_limit(self, name: str, values: Values) -> Decimal | None:
        own = self.by_deviations(values)
        return getattr(own, name) if own else None


def _own_tolerance(
    own_size: Callable[[Values], Size | None], with_sign: Callable[[Decimal], Decimal], values: Values
) -> Decimal | None:
    """A tolerance of zero never follows, or any two equal values would earn it."""
    own = own_size(values)
    if own is None or not own.tolerance_um:
        return None
    return with_sign(own.tolerance_um)
