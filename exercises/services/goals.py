"""Skills that were mastered on the path become the answers of an assignment that asks for them.

They stand in an ordinary attempt, so the clock closes it, and extensions, overrides and the gradebook work as ever.
"""

from collections import defaultdict
from datetime import datetime

from django.db import transaction

from exercises.kinds.skills import GOAL_PART
from exercises.models.assignments import Assignment
from exercises.models.attempts import Attempt, Ending, Work, mark_sheet
from exercises.models.tries import SkillTry


def credit_goals(assignment: Assignment) -> None:
    """Bring every student's attempt up to date. A skill counts whenever it was mastered, and for good."""
    if not assignment.on_path or not assignment.is_published or assignment.classroom.archived:
        return
    names = {setup.skill.slug: setup.prefix + GOAL_PART for setup in assignment.tasks.all() if setup.skill}
    tries = SkillTry.objects.filter(masters=True, skill__in=names, student__classes=assignment.classroom_id)
    mastered = defaultdict(list)
    for student_id, skill, at in tries.values_list("student_id", "skill", "at"):
        mastered[student_id].append((names[skill], at))
    works = assignment.works.filter(assigned=True, membership__left_at=None, membership__student__in=list(mastered))
    for work in works.select_related("membership", "extension").prefetch_related("attempts"):
        closes_at = work.closes_at
        in_time = {name: at for name, at in mastered[work.membership.student_id] if not closes_at or at < closes_at}
        credited = {name for attempt in work.attempts.all() for name in attempt.answers}
        if in_time.keys() - credited:
            _credit(work, in_time)


@transaction.atomic
def _credit(work: Work, mastered_at: dict[str, datetime]) -> None:
    """`mastered_at` is by the name of the field. With the last skill, the attempt is handed in."""
    work.assignment.lock()
    attempt = work.attempts.select_for_update().filter(from_path=True).first()
    if attempt is None:
        attempt = Attempt(work=work, student_id=work.membership.student_id, from_path=True)
        attempt.number = (work.attempts.last() or Attempt(number=0)).number + 1
        attempt.started_at, attempt.ends_at = min(mastered_at.values()), work.closes_at
    attempt.answers |= dict.fromkeys(mastered_at, GOAL_PART)
    attempt.saved_at = max(mastered_at.values())
    attempt.revision += 1
    tasks = work.given_tasks()
    if len(attempt.answers) == len(tasks):
        attempt.ending, attempt.handed_in_at = Ending.HANDED_IN, attempt.saved_at
    if not attempt.is_open:
        attempt.marks = mark_sheet(tasks, attempt.answers)
    attempt.save()
