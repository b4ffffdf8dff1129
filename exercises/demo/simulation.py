"""A made-up student's raw answers, for sample data: right, or with one slip carried through faithfully."""

from decimal import Decimal
from random import Random

from exercises.marking.formats import Choice, Quantity
from exercises.marking.inviting import carried_through, with_mistake
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Group, Task, Values


def simulated_answers(
    task: Task, rng: Random, mistake: Mistake | None = None, *, careless: float = 0, blank: float = 0
) -> dict[str, str]:
    """As a browser would send them, in the active language.

    `mistake` is made in one group, if the task gives it a chance. Each other group is left out with the probability
    `blank`, or else has one slip of the pen with the probability `careless`.
    """
    answers: dict[str, str] = {}
    for group in rng.sample(task.groups, len(task.groups)):
        if mistake and (slipped := with_mistake(group, mistake, rng)):
            answers |= slipped
            mistake = None
        elif rng.random() < blank:
            answers |= dict.fromkeys((part.id for part in group.parts), "")
        else:
            answers |= carried_through(group, _slip_of_the_pen(group, rng) if rng.random() < careless else {})
    return {part.id: answers[part.id] for part in task.parts}


def _slip_of_the_pen(group: Group, rng: Random) -> Values:
    part = rng.choice(group.parts)
    if isinstance(part.format, Choice):
        return {part.id: rng.choice([code for code in part.format.options if code != part.key] or [part.key])}
    if isinstance(part.format, Quantity):
        step = max(Decimal("0.001") if part.format.unit == "mm" else Decimal(1), 2 * part.format.tolerance)
        return {part.id: Decimal(part.key) + step * rng.choice((1, 2, 10))}
    return {}
