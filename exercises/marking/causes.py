"""Choose the slips that explain a student's wrong values: the one that explains most first, and none invented."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from exercises.marking.formats import Choice, Quantity
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Group, OwnValues, Part, Slip

UNIT_FACTORS = tuple(Decimal(10) ** power for power in (1, -1, 2, -2, 3, -3))
_EVERY_MISTAKE = frozenset(Mistake)


class Cause(NamedTuple):
    slip: Slip
    parts: list[Part]


def find_causes(
    group: Group,
    parts: Sequence[Part],
    own_values: OwnValues,
    wrong: Sequence[Part],
    following_on: Sequence[Part],
    known: Container[Mistake] = _EVERY_MISTAKE,
) -> Iterator[Cause]:
    """Each of `wrong` gets one cause at the most. A value of `following_on` joins a cause, but shows none alone."""
    by_id = {part.id: part for part in parts}
    slips = list(group.slips(own_values)) if group.slips else []
    slips += _sign_and_unit_slips(wrong, own_values)
    slips += _limits_for_deviations(wrong, own_values)
    candidates = []
    for slip in slips:
        agreeing = _agreeing(slip, by_id, own_values)
        if agreeing and slip.mistake in known:
            candidates.append((slip, agreeing))

    # Numbers first: a slip is charged where it can be seen.
    unexplained = sorted(wrong, key=lambda part: not isinstance(part.format, Quantity)) + list(following_on)
    wrong_ids = {part.id for part in wrong}
    while True:
        causes = []
        for slip, agreeing in candidates:
            explained = [part for part in unexplained if part.id in agreeing]
            if _is_evidence(slip, [part for part in explained if part.id in wrong_ids]):
                causes.append(Cause(slip, explained))
        if not causes:
            return
        best = max(causes, key=lambda cause: len(cause.parts))
        yield best
        taken = {part.id for part in best.parts}
        unexplained = [part for part in unexplained if part.id not in taken]


def _is_evidence(slip: Slip, wrong: Sequence[Part]) -> bool:
    """A wrong number shows a slip. One wrong choice may be a guess; two that one slip predicts together are not."""
    if any(not isinstance(part.format, Choice) for part in wrong):
        return True
    if slip.from_one_choice:
        return bool(wrong)
    return len(wrong) > 1 and not slip.separately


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


def _meant(part: Part, own_values: OwnValues) -> set[Decimal]:
    """What the student may have meant to write: a right value, or the one that follows from their own."""
    values = [part.key, *part.also_right]
    following = part.rules[0](own_values.filled) if part.rules else None
    if following is not None:
        values.append(following)
    return {Decimal(value) for value in values}


def _sign_and_unit_slips(wrong: Sequence[Part], own_values: OwnValues) -> list[Slip]:
    """Any number can lose its sign or decimal place.

    The slip is undone on the student's value, not done to the key, so that a rounding tolerance keeps its meaning.
    """
    found: defaultdict[tuple[Mistake, Decimal], dict[str, Decimal]] = defaultdict(dict)
    for part in wrong:
        if not isinstance(part.format, Quantity):
            continue
        given = Decimal(own_values.given[part.id])
        for meant in _meant(part, own_values):
            for mistake, factor, undone in _undone(part, part.format.unit, given):
                if part.format.same(undone, meant):
                    found[mistake, factor][part.id] = given
    return [Slip(mistake, values, separately=True, factor=factor) for (mistake, factor), values in found.items()]


def _undone(part: Part, unit: str, given: Decimal) -> Iterator[tuple[Mistake, Decimal, Decimal]]:
    """Each slip with its factor, and the value as it was before that slip."""
    offset = given - part.origin
    yield Mistake.WRONG_SIGN, Decimal(-1), part.origin - offset
    if unit in ("mm", "µm"):
        for factor in UNIT_FACTORS:
            yield Mistake.WRONG_UNIT, factor, part.origin + offset / factor
        if part.origin:
            yield Mistake.WRONG_UNIT, Decimal(1000), given / 1000  # the whole limit in µm


def _limits_for_deviations(wrong: Sequence[Part], own_values: OwnValues) -> list[Slip]:
    """A limit of size where its deviation was asked, or the reverse, in mm or in µm."""
    values, telling = {}, False
    for part in wrong:
        if not isinstance(part.format, Quantity):
            continue
        given = Decimal(own_values.given[part.id])
        for meant in _meant(part, own_values):
            if any(part.format.same(undone, meant) for undone in _as_the_other(part, given)):
                values[part.id] = given
                # A bare 0 for the limit 45.000, or 45 for the deviation 0, shows nothing by itself.
                telling = telling or meant != part.origin
    return [Slip(Mistake.LIMIT_FOR_DEVIATION, values, separately=True)] if telling else []


def _as_the_other(part: Part, given: Decimal) -> list[Decimal]:
    """What the part's value would be, were `given` its deviation in place of its limit, or its limit."""
    in_mm = (given, given / 1000)
    if part.origin:
        return [part.origin + deviation_mm for deviation_mm in in_mm]
    if part.deviates_from_mm:
        per_mm = 1000 if part.format.unit == "µm" else 1
        return [(limit_mm - part.deviates_from_mm) * per_mm for limit_mm in in_mm]
    return []
