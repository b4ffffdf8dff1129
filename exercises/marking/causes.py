"""Choose the slips that explain a student's wrong values: the one that explains most first, and none invented."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from exercises.marking.formats import Choice, Quantity
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Group, OwnValues, Part, Slip

UNIT_FACTORS = tuple(Decimal(10) ** power for power in (1, -1, 2, -2, 3, -3))


class Cause(NamedTuple):
    slip: Slip
    parts: list[Part]


def find_causes(
    group: Group, parts: Sequence[Part], own_values: OwnValues, wrong: Sequence[Part], following_on: Sequence[Part]
) -> Iterator[Cause]:
    by_id = {part.id: part for part in parts}
    slips = [*(group.slips(own_values) if group.slips else ()), *_sign_and_unit_slips(wrong, own_values)]
    candidates = [(slip, agreeing) for slip in slips if (agreeing := _agreeing(slip, by_id, own_values))]
    # Numbers first: a slip is charged where it can be seen.
    unexplained = sorted(wrong, key=lambda part: not isinstance(part.format, Quantity)) + list(following_on)
    choices = {part.id for part in wrong if isinstance(part.format, Choice)}
    evidence = {part.id for part in wrong}

    def shows(slip: Slip, wrong_ids: set[str]) -> bool:
        # One wrong choice may be a guess; two that one slip predicts together are not.
        return bool(wrong_ids - choices) or (len(wrong_ids) > 1 and not slip.separately)

    while causes := [
        Cause(slip, [part for part in unexplained if part.id in agreeing])
        for slip, agreeing in candidates
        if shows(slip, agreeing & evidence)
    ]:
        best = max(causes, key=lambda cause: len(cause.parts))
        yield best
        explained = {part.id for part in best.parts}
        unexplained = [part for part in unexplained if part.id not in explained]
        evidence -= explained


def _agreeing(slip: Slip, parts: Mapping[str, Part], own_values: OwnValues) -> set[str]:
    """The ids of the student's values that this slip predicts."""
    agreeing = set()
    for part_id, predicted in slip.values.items():
        if part_id in own_values.given:
            if parts[part_id].format.same(own_values.given[part_id], predicted):
                agreeing.add(part_id)
            elif not slip.separately:
                return set()
    return agreeing


def _sign_and_unit_slips(wrong: Sequence[Part], own_values: OwnValues) -> Iterator[Slip]:
    """Any number can lose its sign or decimal place: the key, or what follows from the student's own values.

    The slip is undone on the student's value, not done to the key, so that a rounding tolerance keeps its meaning.
    """
    found: dict[tuple[Mistake, Decimal], dict[str, Decimal]] = {}
    for part in wrong:
        if not isinstance(part.format, Quantity):
            continue
        given = Decimal(own_values.given[part.id])
        own = part.rules[0](own_values.filled) if part.rules else None
        for target in {part.key, *part.also_right, part.key if own is None else own}:
            for mistake, factor, undone in _undone(part, part.format.unit, given):
                if part.format.same(undone, target):
                    found.setdefault((mistake, factor), {})[part.id] = given
    return (Slip(mistake, values, separately=True) for (mistake, _factor), values in found.items())


def _undone(part: Part, unit: str, given: Decimal) -> Iterator[tuple[Mistake, Decimal, Decimal]]:
    offset = given - part.origin
    yield Mistake.WRONG_SIGN, Decimal(-1), part.origin - offset
    if unit in ("mm", "µm"):
        for factor in UNIT_FACTORS:
            yield Mistake.WRONG_UNIT, factor, part.origin + offset / factor
        if part.origin:
            yield Mistake.WRONG_UNIT, Decimal(1000), given / 1000  # the whole limit in µm
