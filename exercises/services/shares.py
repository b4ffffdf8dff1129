"""Each student's share of an assignment: whether they get it, and their own times."""

from datetime import UTC, datetime
from typing import Any

from exercises.models.assignments import Assignment, Audience
from exercises.models.attempts import Work
from exercises.models.classes import Classroom

NEVER = datetime.max.replace(tzinfo=UTC)


class Shares:
    """What an assignment's audiences say of each student. One who is in two of its groups has the later due time."""

    def __init__(self, assignment: Assignment) -> None:
        self._whole_class = assignment.whole_class
        self._by_member: dict[int, Audience] = {}
        audiences = [] if assignment.whole_class else assignment.audiences.prefetch_related("group__members")
        for audience in sorted(audiences, key=lambda each: each.due_at or assignment.due_at or NEVER):
            members = [each.pk for each in audience.group.members.all()] if audience.group else [audience.membership_id]
            self._by_member |= dict.fromkeys(filter(None, members), audience)

    def of(self, membership_id: int) -> dict[str, Any]:
        """As fields of a `Work`."""
        audience = self._by_member.get(membership_id)
        if audience is None:
            return {"assigned": self._whole_class, "own_opens_at": None, "own_due_at": None}
        return {"assigned": True, "own_opens_at": audience.opens_at, "own_due_at": audience.due_at}


def add_missing_works(classroom: Classroom) -> None:
    """A work with no variants yet for each student in each published assignment. It is quick, as dealing is not."""
    assignments = list(classroom.assignments.published())
    members = set(classroom.memberships.filter(left_at=None).values_list("pk", flat=True)) if assignments else set()
    existing = set(Work.objects.filter(assignment__in=assignments).values_list("assignment_id", "membership_id"))
    works = []
    for assignment in assignments:
        lacking = [pk for pk in members if (assignment.pk, pk) not in existing]
        if lacking:
            shares = Shares(assignment)
            works += [Work(assignment=assignment, membership_id=pk, **shares.of(pk)) for pk in sorted(lacking)]
    Work.objects.bulk_create(works, ignore_conflicts=True)
