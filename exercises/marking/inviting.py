"""Which mistakes a question invites, and what the answers look like after one."""

from collections.abc import Iterator
from decimal import Decimal
from random import Random

from exercises.marking.formats import Choice, Quantity, Value
from exercises.marking.marks import mark
from exercises.marking.mistakes import LOOK_UP_SLIPS, Mistake
from exercises.marking.task import Group, OwnValues, Task, Values


def invites(group: Group, mistake: Mistake) -> bool:
    """Whether a student with this misunderstanding would show it here. 45 H7 gives Δ no chance, but 45 K7 does."""
    return with_mistake(group, mistake, Random(0)) is not None


def carried_through(group: Group, slipped: Values) -> dict[str, str]:
    """The raw answers of a student who has these values wrong, and works on faultlessly from them."""
    values: dict[str, Value] = {}
    answers = {}
    for listed in group.parts:
        part = listed.cases[str(values[listed.depends_on])] if listed.cases else listed
        follows = part.rules[0](values) if part.rules and slipped else None
        value = values[part.id] = slipped.get(part.id, part.key if follows is None else follows)
        answers[part.id] = str(value) if isinstance(part.format, Choice) else part.format.show(value)
    return answers


def with_mistake(group: Group, mistake: Mistake, rng: Random) -> dict[str, str] | None:
    """Raw answers that show this mistake and no other; None if the question gives it no chance."""
    candidates = list(_slipped_values(group, mistake))
    rng.shuffle(candidates)
    if mistake in LOOK_UP_SLIPS:
        # Whoever reads the wrong cell takes all from it: IT and Δ too, where they are asked.
        candidates.sort(key=len, reverse=True)
    for slipped in candidates:
        answers = carried_through(group, slipped)
        if {found.mistake for found in mark(Task("", [group]), answers).values()} - {None} == {mistake}:
            return answers
    return None


def _slipped_values(group: Group, mistake: Mistake) -> Iterator[Values]:
    keys = {part.id: part.key for part in group.parts}
    # A student who shows the working slips there; one who names another kind of fit is asked other extremes.
    choices = [{part.depends_on: code} for part in group.parts for code in part.cases] or [{}]
    for choice in choices:
        for slip in group.slips(OwnValues(keys | choice, keys | choice)) if group.slips else ():
            if slip.mistake is mistake and all(slip.values.get(key, keys[key]) == choice[key] for key in choice):
                yield slip.values
    factor = {Mistake.WRONG_SIGN: -1, Mistake.WRONG_UNIT: 10}.get(mistake)
    for part in group.parts:
        if factor and isinstance(part.format, Quantity):
            yield {part.id: part.origin + (Decimal(part.key) - part.origin) * factor}
        if mistake is Mistake.LIMIT_FOR_DEVIATION and part.origin:
            yield {part.id: Decimal(part.key) - part.origin}
