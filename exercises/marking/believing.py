"""Tell an honest slip from a number that was made up or copied, and find all that rests on the latter."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

from exercises.marking.comparing import Comparison, compare_group
from exercises.marking.formats import Choice, Quantity, Value
from exercises.marking.rule import MarkingRule
from exercises.marking.task import Group, Part, Values
from exercises.marking.verdicts import Mark, Verdict


def find_unfounded(group: Group, parts: Sequence[Part], given: Values, first: Comparison) -> set[str]:
    """The ids of the wrong values that are not believable, and of the values that need one of those to follow.

    They are struck out and the rest is compared again, as if they had been left blank, until all that is left stands.
    """
    # The kind of fit only says which extremes were asked for, so it stays even when it is unfounded.
    deciding = {part.depends_on for part in group.parts}
    unfounded: set[str] = set()
    current = first
    while True:
        left = [part_id for part_id in given if part_id not in unfounded]
        fallen = {part_id for part_id in left if not _stands(first.marks[part_id], current, given[part_id])}
        unfounded |= fallen
        could_still_fall = any(_rests_on_others(first.marks[part_id]) for part_id in left if part_id not in fallen)
        if not fallen or not could_still_fall:
            return unfounded
        kept = {part_id: value for part_id, value in given.items() if part_id not in unfounded - deciding}
        current = compare_group(group, parts, kept, MarkingRule.BELIEVABLE)


def _rests_on_others(found: Mark) -> bool:
    return found.verdict in (Verdict.FOLLOW_THROUGH, Verdict.WRONG)


def _stands(first: Mark, current: Comparison, value: Value) -> bool:
    part = first.part
    found = current.marks[part.id]
    if found.verdict is not Verdict.WRONG:
        return True
    if first.verdict is Verdict.FOLLOW_THROUGH:
        return False  # it followed only from what is now struck out
    if found.mistake:
        return True
    meant = [part.key, *part.also_right, *current.following.get(part.id, ())]
    return any(is_slip_of_the_pen(part, value, right) for right in meant)


def is_slip_of_the_pen(part: Part, value: Value, right: Value) -> bool:
    """Within two units of the last digit or a tenth of the right deviation, a digit miscopied, or two changed round."""
    form = part.format
    if isinstance(form, Choice):
        return False
    if not isinstance(form, Quantity):
        return _is_miscopied(str(value), str(right))
    typed, meant = Decimal(value), Decimal(right)
    if form.either_sign:
        typed, meant = abs(typed), abs(meant)
    last_digit = Decimal(1).scaleb(-form.places)
    if abs(typed - meant) <= max(2 * last_digit, abs(meant - part.origin) / 10):
        return True
    # Where the task allows rounding, the rounded value may be the one that was miscopied.
    written = [meant, meant.quantize(last_digit, ROUND_HALF_UP)] if form.tolerance else [meant]
    return any(_is_miscopied(_digits(typed, form), _digits(one, form)) for one in written)


def _digits(value: Decimal, form: Quantity) -> str:
    return form.show(value).lstrip("+")


def _is_miscopied(typed: str, meant: str) -> bool:
    """
    >>> [_is_miscopied(typed, "−250") for typed in ("−280", "−520", "−52", "250", "−360")]
    [True, True, True, False, False]
    """
    if typed.startswith("−") != meant.startswith("−"):
        return False
    typed, meant = typed.lstrip("−"), meant.lstrip("−")
    if len(typed) == len(meant) - 1:
        # 50 changed round is 05, which is written 5.
        return _are_changed_round("0" + typed, meant)
    if len(typed) != len(meant):
        return False
    differing = _differing(typed, meant)
    one_digit = len(differing) == 1 and "".join(differing[0]).isdigit()
    return one_digit or _are_changed_round(typed, meant)


def _differing(typed: str, meant: str) -> list[tuple[str, str]]:
    return [pair for pair in zip(typed, meant, strict=True) if pair[0] != pair[1]]


def _are_changed_round(typed: str, meant: str) -> bool:
    differing = _differing(typed, meant)
    return len(differing) == 2 and differing[0] == differing[1][::-1] and "".join(differing[0]).isdigit()
