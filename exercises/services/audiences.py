"""Who gets an assignment, and when: the class, some of its groups, or chosen students."""

from collections.abc import Iterable, Sequence

from django.db import transaction
from django.utils import timezone

from exercises.models.assignments import Assignment, Audience
from exercises.models.attempts import StoredVariant, Work
from exercises.models.classes import StudentGroup
from exercises.services.deadlines import move_ends
from exercises.services.shares import NEVER, Shares

_SHARE = ["assigned", "own_opens_at", "own_due_at"]


@transaction.atomic
def set_audiences(assignment: Assignment, audiences: Sequence[Audience]) -> list[Work]:
    """With none, it goes to the whole class. Returns the works that stay all the same, because they have begun."""
    assignment.lock()
    assignment.audiences.all().delete()
    for audience in audiences:
        audience.assignment = assignment
    Audience.objects.bulk_create(audiences)
    assignment.whole_class = not audiences
    assignment.save(update_fields=["whole_class"])
    shares, begun = Shares(assignment), _begun(assignment)
    works = list(assignment.works.select_related("membership__student"))
    staying = [work for work in works if work.pk in begun and not shares.of(work.membership_id)["assigned"]]
    _tell([work for work in works if work not in staying], shares)
    if not assignment.is_published:
        # What a preview dealt to the others would use up variants that the audience needs.
        StoredVariant.objects.filter(work__assignment=assignment, work__assigned=False).delete()
    move_ends(assignment)
    return staying


def _begun(assignment: Assignment) -> set[int]:
    with_attempts = assignment.works.filter(attempts__isnull=False).values_list("pk", flat=True)
    return {*with_attempts, *assignment.works.filter(overrides__isnull=False).values_list("pk", flat=True)}


def _tell(works: Sequence[Work], shares: Shares) -> None:
    for work in works:
        share = shares.of(work.membership_id)
        if share["own_due_at"] != work.own_due_at:
            work.ended_at = None
        for name, value in share.items():
            setattr(work, name, value)
    Work.objects.bulk_update(works, [*_SHARE, "ended_at"], batch_size=100)


@transaction.atomic
def set_members(group: StudentGroup, membership_ids: Iterable[int]) -> None:
    """Work that is still ahead follows. What was begun, has closed or was released stays as it was."""
    group.members.set(membership_ids)
    now = timezone.now()
    for assignment in Assignment.objects.filter(audiences__group=group, released=False).order_by("pk"):
        assignment.lock()
        shares, begun, ahead = Shares(assignment), _begun(assignment), []
        for work in assignment.works.select_related("extension"):
            share = shares.of(work.membership_id)
            has_closed = work.assigned and (work.closes_at or NEVER) <= now
            would_be_over = share["assigned"] and (share["own_due_at"] or assignment.due_at or NEVER) <= now
            if work.pk not in begun and not work.retake_from and not has_closed and not would_be_over:
                ahead.append(work)
        _tell(ahead, shares)


@transaction.atomic
def delete_group(group: StudentGroup) -> None:
    """Its students keep their assignments and times, now by name."""
    for audience in group.audiences.all():
        for membership in group.members.all():
            audience.assignment.audiences.create(
                membership=membership, opens_at=audience.opens_at, due_at=audience.due_at
            )
    group.delete()
