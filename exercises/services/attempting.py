"""A student's steps between attempts: starting one, giving up the rest, and being shown the solution."""

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.models.assignments import Mode
from exercises.models.attempts import Attempt, Ending, Work
from exercises.services.answering import repeats_previous, withdraw
from exercises.services.sittings import begin_next_sitting, draw_next_sitting, key_is_out
from exercises.services.standing import Standing, standing_of
from fits.iso286.refusal import Refusal


def start(work: Work) -> Attempt:
    """The open attempt, or a new one. Raises a `Refusal` if neither.

    A new one begins with the answers of the last. If the key is out, it gets new variants and an empty sheet.
    """
    standing = standing_of(work)
    if standing.assignment.on_path:
        raise _cannot_start()
    if standing.open_attempt:
        return standing.open_attempt
    if not standing.can_start:
        raise _cannot_start()
    last = standing.attempts[-1] if standing.attempts else Attempt(number=0)
    next_variants = draw_next_sitting(standing.work) if key_is_out(standing.work) else []
    with transaction.atomic():
        # Under the lock, so that extra time granted in this very moment is not missed.
        standing.assignment.lock()
        fresh = standing.assignment.works.select_related("extension", "membership").get(pk=work.pk)
        if newer := fresh.attempts.filter(Q(number__gt=last.number) | Q(ending=Ending.OPEN)).last():
            work.sitting = fresh.sitting
            return newer
        if fresh.waived or fresh.retake_from != standing.work.retake_from:
            raise _cannot_start()
        if next_variants:
            begin_next_sitting(fresh, next_variants)
        work.sitting, now = fresh.sitting, timezone.now()
        return fresh.attempts.create(
            number=last.number + 1,
            sitting=fresh.sitting,
            student_id=fresh.membership.student_id,
            started_at=now,
            ends_at=fresh.end_of_attempt(now),
            answers=last.answers if last.sitting == fresh.sitting else {},
            is_retake=bool(fresh.retake_from),
        )


def _cannot_start() -> Refusal:
    return Refusal("cannot_start", _("This assignment cannot be started now."))


def may_waive(standing: Standing) -> bool:
    """Giving up brings the solution nearer, or ends the lock that a test keeps between its attempts."""
    if standing.is_done or standing.retake_waits:
        return False
    if standing.assignment.mode == Mode.TEST and any(not attempt.is_open for attempt in standing.present_attempts):
        return True
    return bool(standing.submissions) and standing.solution_is_due


def waive(work: Work) -> None:
    """Give up the remaining attempts. Changed answers are never thrown away for it."""
    standing = standing_of(work)
    if not may_waive(standing):
        return
    attempt = standing.open_attempt
    if attempt and repeats_previous(attempt, attempt.given_tasks()):
        withdraw(attempt)
    with transaction.atomic():
        standing.assignment.lock()
        if not Work.objects.filter(pk=work.pk).exclude(attempts__ending=Ending.OPEN).update(waived=True):
            raise Refusal("still_open", _("You have changed some answers. Hand them in first."))


def standing_to_show(work: Work) -> Standing:
    """For the student's own page. If it shows the solution, that is recorded first."""
    standing = standing_of(work)
    unseen = work.variants.filter(key_shown=False)
    if not standing.shows_solution or not unseen.exists():
        return standing
    with transaction.atomic():
        # Asked again under the lock: the teacher may be giving more time in this very moment.
        standing.assignment.lock()
        standing = standing_of(work)
        if standing.shows_solution:
            unseen.update(key_shown=True)
    return standing
