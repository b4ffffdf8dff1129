"""Find wrong answers that are the right ones for somebody else's variant. It is a fact to show, and costs nothing."""

from collections.abc import Iterable
from typing import Generic, NamedTuple, TypeVar

from exercises.marking.believing import is_slip_of_the_pen
from exercises.marking.formats import Choice, Name, Value
from exercises.marking.marks import mark
from exercises.marking.task import Answers, Part, Task
from exercises.marking.verdicts import Mark, Verdict

Owner = TypeVar("Owner")
# How much one matching answer tells. A class has few fits to choose from, and a choice has fewer options.
_NUMBER, _NAME, _CHOICE = 3, 2, 1
_ENOUGH = 6
_LEAST_SHARE = 0.75  # of the wrong answers, in the questions where any match


class Likeness(NamedTuple, Generic[Owner]):
    owners: list[Owner]  # of the variant, or of several that match equally well
    part_ids: list[str]  # the wrong answers that are right there
    wrong: int  # how many answers are wrong in all


class _Wrong(NamedTuple):
    value: Value
    tells: int


def find_likeness(task: Task, answers: Answers, others: Iterable[tuple[Owner, Task]]) -> Likeness[Owner] | None:
    """`others` is not read unless enough is wrong that no honest slip explains."""
    wrong = _wrong_answers(task, answers)
    if _evidence(wrong, wrong) < _ENOUGH:
        return None
    best: Likeness[Owner] | None = None
    for owner, other in others:
        matching = [part.id for part in other.resolved({}) if part.id in wrong and _is_key(part, wrong[part.id].value)]
        if not _is_telling(task, wrong, matching):
            continue
        if best is None or len(matching) > len(best.part_ids):
            best = Likeness([owner], matching, len(wrong))
        elif matching == best.part_ids:
            best.owners.append(owner)
    return best


def _wrong_answers(task: Task, answers: Answers) -> dict[str, _Wrong]:
    wrong = {}
    for part_id, found in mark(task, answers).items():
        if found.verdict in (Verdict.WRONG, Verdict.FOLLOW_THROUGH):
            value = found.part.format.read(answers[part_id])
            wrong[part_id] = _Wrong(value, _tells(found, value))
    return wrong


def _tells(found: Mark, value: Value) -> int:
    """Nothing, where an honest slip explains the value: whoever reads the next row gets a classmate's answers too."""
    part = found.part
    if found.mistake or found.credit or value == part.origin or is_slip_of_the_pen(part, value, part.key):
        return 0
    if isinstance(part.format, Choice):
        return _CHOICE
    return _NAME if isinstance(part.format, Name) else _NUMBER


def _evidence(wrong: dict[str, _Wrong], part_ids: Iterable[str]) -> int:
    return sum(wrong[part_id].tells for part_id in part_ids)


def _is_key(part: Part, value: Value) -> bool:
    return isinstance(value, str) == isinstance(part.key, str) and part.format.same(value, part.key)


def _is_telling(task: Task, wrong: dict[str, _Wrong], matching: list[str]) -> bool:
    if _evidence(wrong, matching) < _ENOUGH:
        return False
    wrong_beside = 0
    for group in task.groups:
        ids = {part.id for part in group.parts}
        if not ids.isdisjoint(matching):
            wrong_beside += len(ids & wrong.keys())
    return len(matching) >= _LEAST_SHARE * wrong_beside
