"""A made-up student's raw answers, for sample data: right, or with one slip carried through faithfully."""

from collections.abc import Iterator
from decimal import Decimal
from random import Random

from exercises.marking.formats import Choice, Quantity, Value
from exercises.marking.marks import mark
from exercises.marking.mistakes import LOOK_UP_SLIPS, Mistake
from exercises.marking.task import Group, OwnValues, Task, Values


def simulated_answers(
    task: Task, rng: Random, mistake: Mistake | None = None, *, careless: float = 0, blank: float = 0
) -> dict[str, str]:
    """As a browser would send them, in the active language.

    `mistake` is made in one group, if the task gives it a chance. Each other group is left out with the probability
    `blank`, or else has one slip of the pen with the probability `careless`.
    """
    answers: dict[str, str] = {}
    for group in rng.sample(task.groups, len(task.groups)):
        if mistake and (slipped := _with_mistake(group, mistake, rng)):
            answers |= slipped
            mistake = None
        elif rng.random() < blank:
            answers |= dict.fromkeys((part.id for part in group.parts), "")
        else:
            answers |= _carried_through(group, _slip_of_the_pen(group, rng) if rng.random() < careless else {})
    return {part.id: answers[part.id] for part in task.parts}


def _carried_through(group: Group, slipped: Values) -> dict[str, str]:
    values: dict[str, Value] = {}
    answers = {}
    for listed in group.parts:
        part = listed.cases[str(values[listed.depends_on])] if listed.cases else listed
        follows = part.rules[0](values) if part.rules and slipped else None
        value = values[part.id] = slipped.get(part.id, part.key if follows is None else follows)
        answers[part.id] = str(value) if isinstance(part.format, Choice) else part.format.show(value)
    return answers


def _with_mistake(group: Group, mistake: Mistake, rng: Random) -> dict[str, str] | None:
    candidates = list(_slipped_values(group, mistake))
    rng.shuffle(candidates)
    if mistake in LOOK_UP_SLIPS:
        # Whoever reads the wrong cell takes all from it: IT and Δ too, where they are asked.
        candidates.sort(key=len, reverse=True)
    for slipped in candidates:
        answers = _carried_through(group, slipped)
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


def _slip_of_the_pen(group: Group, rng: Random) -> Values:
    part = rng.choice(group.parts)
    if isinstance(part.format, Choice):
        return {part.id: rng.choice([code for code in part.format.options if code != part.key] or [part.key])}
    if isinstance(part.format, Quantity):
        step = max(Decimal("0.001") if part.format.unit == "mm" else Decimal(1), 2 * part.format.tolerance)
        return {part.id: Decimal(part.key) + step * rng.choice((1, 2, 10))}
    return {}
