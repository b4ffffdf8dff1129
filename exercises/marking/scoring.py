"""Stored marks and the teacher's rules → a score. Pure, so a changed rule can be previewed."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from exercises.marking.school_grades import percentage
from exercises.marking.verdicts import ONE, Mark, Verdict
from fits.iso286.numbers import ZERO

WHOLE_TASK = ""  # in place of a part's id: a voided task, or a paper of which only the points were typed in
CENT = Decimal("0.01")
PartKey = tuple[int, str]  # the task's id and the part's


class StoredMark(NamedTuple):
    """One part's mark as the database holds it, a JSON list."""

    verdict: str  # a `Verdict`
    credit: str  # 0 to 1, before the share for following through
    weight: int
    mistake: str  # a `Mistake`, or empty

    @classmethod
    def of(cls, mark: Mark) -> "StoredMark":
        return cls(mark.verdict.value, str(mark.credit), mark.part.weight, mark.mistake.value if mark.mistake else "")


Marks = Mapping[int, Mapping[str, StoredMark]]  # by task id and part id


@dataclass(frozen=True)
class Rules:
    """What holds for the whole class."""

    points: Mapping[int, Decimal]  # by task id
    follow_through_share: Decimal = ONE
    voided: Set[PartKey] = frozenset()
    late_penalty: Decimal = ZERO  # the share of the marks that late work loses


@dataclass(frozen=True)
class Overrides:
    """What the teacher set for one student."""

    parts: Mapping[PartKey, Decimal] = field(default_factory=dict)  # the share of the part, 0 to 1
    total: Decimal | None = None  # points


NO_OVERRIDES = Overrides()


class TaskScore(NamedTuple):
    points: Decimal
    out_of: Decimal  # zero for a task that is voided whole
    shares: Mapping[str, Decimal]  # what each part earned in the end, 0 to 1; voided parts are left out
    waiting: int = 0  # written answers that count as 0 until the teacher marks them


class Score(NamedTuple):
    points: Decimal
    out_of: Decimal
    tasks: Mapping[int, TaskScore]
    late: bool
    is_final: bool = True  # not while a written answer waits

    @property
    def percent(self) -> int | None:
        """As shown everywhere, and as grades use it. None when everything is voided."""
        return percentage(self.points, self.out_of)


def compute_score(marks: Marks, rules: Rules, late: bool = False, overrides: Overrides = NO_OVERRIDES) -> Score:
    """Automatic marks, then voided parts, then the late penalty, then the override, which always wins.

    The other parts of its task share the points of a voided part. A task with no part left does not count.
    """
    kept = ONE - rules.late_penalty if late else ONE
    tasks = {task_id: _task_score(task_id, marks.get(task_id, {}), rules, kept, overrides) for task_id in rules.points}
    points = sum((task.points for task in tasks.values()), ZERO) if overrides.total is None else overrides.total
    is_final = overrides.total is not None or not any(task.waiting for task in tasks.values())
    return Score(points, sum((task.out_of for task in tasks.values()), ZERO), tasks, late, is_final)


def _task_score(
    task_id: int, marks: Mapping[str, StoredMark], rules: Rules, kept: Decimal, overrides: Overrides
) -> TaskScore:
    all_voided = (task_id, WHOLE_TASK) in rules.voided
    shares: dict[str, Decimal] = {}
    earned, weights, waiting = ZERO, 0, 0
    for part_id, (verdict, credit, weight, _mistake) in marks.items():
        share = overrides.parts.get((task_id, part_id))
        if share is None:
            if all_voided or (task_id, part_id) in rules.voided:
                continue
            share = Decimal(credit) * kept
            if verdict == Verdict.FOLLOW_THROUGH:
                share *= rules.follow_through_share
            elif verdict == Verdict.WAITING:
                waiting += 1
        shares[part_id] = share
        earned += share * weight
        weights += weight
    out_of = rules.points[task_id]
    if not weights:
        return TaskScore(ZERO, ZERO if marks or all_voided else out_of, shares)
    return TaskScore((out_of * earned / weights).quantize(CENT, ROUND_HALF_UP), out_of, shares, waiting)
