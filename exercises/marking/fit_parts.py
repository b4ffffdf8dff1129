"""The parts that ask about a fit: its kind, then two extremes that are named after the student's choice."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, partial
from itertools import product

from django.utils.translation import gettext_lazy as _

from exercises.marking.formats import AMOUNT_UM, INTERFERENCE_UM, Choice, Value
from exercises.marking.misreadings import Misreading, misreadings
from exercises.marking.mistakes import LOOK_UP_SLIPS, Mistake
from exercises.marking.size_parts import DEVIATIONS, LIMITS, SizeQuestions
from exercises.marking.task import OwnValues, Part, Rule, Slip, Values
from fits.iso286 import terms
from fits.iso286.fit import EXTREME_NAMES, Fit, FitKind, Size, extremes_by_name, is_loosest, kind_of
from fits.iso286.limits import handbook_rounded
from fits.iso286.tables import Tables

Zone = Size | Misreading

KIND = Choice(
    {kind.value: label for kind, label in terms.FIT_KINDS.items()},
    {
        "clearance": ("s vůlí", "vůle", "hybné", "uložení hybné", "hybné uložení"),
        "transition": ("přechodné", "přechodné uložení"),
        "interference": ("s přesahem", "přesah", "nehybné", "uložení nehybné", "nehybné uložení"),
    },
)
KIND_LABEL = _("kind of fit")
SLOT_LABELS = {"extreme_1": _("first extreme"), "extreme_2": _("second extreme")}
REVERSED_HINT = _("The signs were read the wrong way round. Hole minus shaft: plus is clearance, minus interference.")
_OwnSize = Callable[[SizeQuestions, Values], Size | None]  # from the student's limits, or from their deviations


@dataclass(frozen=True)
class FitQuestions:
    """Part ids are `prefix` and `kind`, `extreme_1` or `extreme_2`; `hole` and `shaft` ask about the two sizes."""

    tables: Tables
    fit: Fit
    prefix: str = ""

    @cached_property
    def hole(self) -> SizeQuestions:
        return SizeQuestions(self.tables, self.fit.hole, self.prefix + "hole_")

    @cached_property
    def shaft(self) -> SizeQuestions:
        return SizeQuestions(self.tables, self.fit.shaft, self.prefix + "shaft_")

    def parts(self) -> list[Part]:
        """The kind and the two extremes; they follow from any parts of `hole` and `shaft` put before them."""
        parts = [self.kind_part()]
        for index, (slot, label) in enumerate(SLOT_LABELS.items()):
            cases = {kind.value: self.extreme_part(slot, names[index]) for kind, names in EXTREME_NAMES.items()}
            key = cases[self.fit.kind].key
            parts.append(Part(self.prefix + slot, label, AMOUNT_UM, key, depends_on=parts[0].id, cases=cases))
        return parts

    def kind_part(self) -> Part:
        return Part(
            self.prefix + "kind",
            KIND_LABEL,
            KIND,
            self.fit.kind.value,
            also_right=[fit.kind.value for fit in self._rounded],
            rules=self._rules(lambda fit: _put_in_order(fit).kind.value),
        )

    def extreme_part(self, part_id: str, name: str) -> Part:
        return Part(
            self.prefix + part_id,
            terms.QUANTITIES[name],
            AMOUNT_UM if name.endswith("clearance") else INTERFERENCE_UM,
            self.fit.extreme_um(name),
            terms.extreme_symbol(name),
            also_right=[fit.extreme_um(name) for fit in self._rounded],
            rules=self._rules(lambda fit: fit.extreme_um(name)),
            only_follows=name not in self._extreme_names,
        )

    def slips(self, own_values: OwnValues, extremes: Mapping[str, str] | None = None) -> Iterator[Slip]:
        """`extremes` names the extreme that each part asks for, where those are not the two of `parts`."""
        kind_id = self.prefix + "kind"
        if extremes is None:
            chosen = FitKind(str(own_values.given.get(kind_id, self.fit.kind)))
            extremes = {self.prefix + slot: name for slot, name in zip(SLOT_LABELS, EXTREME_NAMES[chosen], strict=True)}
        yield from self.hole.slips(own_values)
        yield from self.shaft.slips(own_values)
        yield from self._changed_places(own_values)
        own = self._own(own_values.filled, SizeQuestions.by_limits) or self.fit
        for fit in [own, *self._rounded]:
            yield from _subtraction_slips(fit, extremes, own_values.given)
            if fit.kind is not FitKind.TRANSITION and kind_id in own_values.given:
                yield Slip(Mistake.WRONG_SIGN, self._values(fit.shaft, fit.hole, extremes), hint=REVERSED_HINT)
        if own.min_clearance_um == 0:
            yield Slip(Mistake.ZERO_CLEARANCE, {kind_id: FitKind.TRANSITION.value}, from_one_choice=True)
        for mistake, hole, shaft in self._misread(own, own_values):
            yield Slip(mistake, self._values(hole, shaft, extremes), costs_once=mistake in LOOK_UP_SLIPS)

    def _changed_places(self, own_values: OwnValues) -> Iterator[Slip]:
        """The shaft's figures written under the hole, and the hole's under the shaft."""
        values = {}
        for questions, other in ((self.hole, self.fit.shaft), (self.shaft, self.fit.hole)):
            names = questions.answered(own_values)
            if names not in (DEVIATIONS, LIMITS):
                return
            for name in names:
                values[questions.prefix + name] = getattr(other, name)
        yield Slip(Mistake.SWAPPED_FEATURE, values)

    def _values(self, hole: Zone, shaft: Zone, extremes: Mapping[str, str]) -> Values:
        """As `Fit` gives them, without building one for each of some thirty slips."""
        largest_um, smallest_um = hole.upper_um - shaft.lower_um, hole.lower_um - shaft.upper_um
        by_name = extremes_by_name(largest_um, smallest_um)
        values: dict[str, Value] = {self.prefix + "kind": kind_of(largest_um, smallest_um)}
        for part_id, name in extremes.items():
            values[part_id] = by_name[name]
        return values

    @cached_property
    def _rounded(self) -> list[Fit]:
        """The fit as a handbook's rounded js and JS give it."""
        holes = filter(None, (self.fit.hole, handbook_rounded(self.fit.hole)))
        shafts = filter(None, (self.fit.shaft, handbook_rounded(self.fit.shaft)))
        _exact, *rounded = [Fit(hole, shaft) for hole, shaft in product(holes, shafts)]
        return rounded

    @cached_property
    def _extreme_names(self) -> set[str]:
        return {name for fit in (self.fit, *self._rounded) for name in EXTREME_NAMES[fit.kind]}

    def _own(self, values: Values, by: _OwnSize) -> Fit | None:
        hole, shaft = by(self.hole, values), by(self.shaft, values)
        if hole is self.fit.hole and shaft is self.fit.shaft:
            return self.fit
        # Nothing follows from two parts without a tolerance, or one number in every field would earn the extremes.
        if hole and shaft and (hole.tolerance_um or shaft.tolerance_um):
            return Fit(hole, shaft)
        return None

    def _rules(self, value_of: Callable[[Fit], Value]) -> list[Rule]:
        return [
            partial(self._follow, value_of, SizeQuestions.by_limits, False),
            partial(self._follow, value_of, SizeQuestions.by_deviations, False),
            partial(self._follow, value_of, SizeQuestions.by_limits, True),
        ]

    def _follow(self, value_of: Callable[[Fit], Value], by: _OwnSize, in_order: bool, values: Values) -> Value | None:
        own = self._own(values, by)
        if own is None:
            return None
        return value_of(_put_in_order(own) if in_order else own)

    def _misread(self, own: Fit, own_values: OwnValues) -> Iterator[tuple[Mistake, Zone, Zone]]:
        """The two zones after a slip in the tables, for the sizes of which the student shows no working."""
        holes, shafts = _unseen_misreadings(self.hole, own_values), _unseen_misreadings(self.shaft, own_values)
        for hole, shaft in product(holes, shafts):
            # The same slip in both sizes. Two classes have two grades, so a wrong grade is not shared.
            if hole.mistake is shaft.mistake and hole.step == shaft.step and hole.mistake is not Mistake.WRONG_GRADE:
                yield hole.mistake, hole, shaft
        for base in [own, *self._rounded]:
            yield from ((one.mistake, one, base.shaft) for one in holes)
            yield from ((one.mistake, base.hole, one) for one in shafts)


def _unseen_misreadings(questions: SizeQuestions, own_values: OwnValues) -> tuple[Misreading, ...]:
    if questions.answered(own_values):
        return ()
    return misreadings(questions.tables, questions.size, whole_only=True)


def _put_in_order(fit: Fit) -> Fit:
    """A student who wrote two limits the wrong way round may still take the larger as the larger."""
    if fit.hole.upper_um >= fit.hole.lower_um and fit.shaft.upper_um >= fit.shaft.lower_um:
        return fit
    hole, shaft = (
        size if size.tolerance_um >= 0 else replace(size, upper_um=size.lower_um, lower_um=size.upper_um)
        for size in (fit.hole, fit.shaft)
    )
    return Fit(hole, shaft)


def _subtraction_slips(fit: Fit, extremes: Mapping[str, str], given: Values) -> Iterator[Slip]:
    def other(name: str) -> Decimal:
        uses_largest_hole = is_loosest(name)
        return abs(fit.min_clearance_um if uses_largest_hole else fit.max_clearance_um)

    yield Slip(Mistake.SWAPPED_LIMITS, {part_id: other(name) for part_id, name in extremes.items()})
    # For 45 H7/f7 both the span and a wrong pair give 50. With the other extreme right, the span explains more.
    right = {part_id: fit.extreme_um(name) for part_id, name in extremes.items()}
    spans = [{part_id: fit.tolerance_um} for part_id, name in extremes.items() if name.startswith("max")]
    if len(given.keys() & right.keys()) > 1:
        yield from (Slip(Mistake.SPAN_FOR_EXTREME, right | span) for span in spans)
    of_uppers, of_lowers = fit.hole.upper_um - fit.shaft.upper_um, fit.hole.lower_um - fit.shaft.lower_um
    for first, second in dict.fromkeys([(of_uppers, of_lowers), (abs(of_uppers), abs(of_lowers))]):
        # "Check my working" can be sent all four extremes, so the pair is given twice.
        for differences in ((first, second, first, second), (second, first, second, first)):
            yield Slip(Mistake.WRONG_PAIR, dict(zip(extremes, differences, strict=False)), separately=True)
    yield from (Slip(Mistake.SPAN_FOR_EXTREME, span) for span in spans)
