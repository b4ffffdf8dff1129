"""Choose the slips that explain a student's wrong values: the one that explains most first, and none invented."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from exercises.marking.formats import Quantity
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Group, Part, Slip, Work

UNIT_FACTORS = tuple(Decimal(10) ** power for power in (1, -1, 2, -2, 3, -3))


class Cause(NamedTuple):
    slip: Slip
    parts: list[Part]


def find_causes(
    group: Group, parts: Sequence[Part], work: Work, wrong: Sequence[Part], following_on: Sequence[Part]
) -> Iterator[Cause]:
    by_id = {part.id: part for part in parts}
    slips = [*(group.slips(work) if group.slips else ()), *_sign_and_unit_slips(wrong, work)]
    candidates = [(slip, agreeing) for slip in slips if (agreeing := _agreeing(slip, by_id, work))]
    # Numbers first: a slip is charged where it can be seen, and a choice alone is no evidence of one.
    unexplained = sorted(wrong, key=lambda part: not isinstance(part.format, Quantity)) + list(following_on)
    evidence = {part.id for part in wrong if part.format.widget != "choice"}
    while causes := [
        Cause(slip, [part for part in unexplained if part.id in agreeing])
        for slip, agreeing in candidates
        if agreeing & evidence
    ]:
        best = max(causes, key=lambda cause: len(cause.parts))
        yield best
        explained = {part.id for part in best.parts}
        unexplained = [part for part in unexplained if part.id not in explained]
        evidence -= explained


def _agreeing(slip: Slip, parts: Mapping[str, Part], work: Work) -> set[str]:
    """The ids of the student's values that this slip predicts."""
    agreeing = set()
    for part_id, predicted in slip.values.items():
        if part_id in work.given:
            if parts[part_id].format.same(work.given[part_id], predicted):
                agreeing.add(part_id)
            elif not slip.separately:
                return set()
    return agreeing


def _sign_and_unit_slips(wrong: Sequence[Part], work: Work) -> Iterator[Slip]:
    """Any number can lose its sign or decimal place: the key, or what follows from the student's own values."""
    quantities = [(part, part.format.unit) for part in wrong if isinstance(part.format, Quantity)]
    targets = [
        [(part, Decimal(part.key)) for part, _unit in quantities],
        [(part, Decimal(part.also_right[0])) for part, _unit in quantities if part.also_right],
        [
            (part, Decimal(own))
            for part, _unit in quantities
            if part.rules and (own := part.rules[0](work.filled)) is not None and own != part.key
        ],
    ]
    lengths = {part.id for part, unit in quantities if unit in ("mm", "µm")}
    for target in filter(None, targets):
        yield Slip(Mistake.WRONG_SIGN, {part.id: 2 * part.origin - value for part, value in target}, True)
        scalable = [(part, value) for part, value in target if part.id in lengths]
        for factor in UNIT_FACTORS:
            scaled = {part.id: part.origin + (value - part.origin) * factor for part, value in scalable}
            yield Slip(Mistake.WRONG_UNIT, scaled, True)
        yield Slip(Mistake.WRONG_UNIT, {part.id: value * 1000 for part, value in scalable if part.origin}, True)
