"""Excusing a student from an assignment, and letting one sit it again."""

from datetime import datetime

from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.models.attempts import Extension, Work
from exercises.services.sittings import begin_next_sitting, draw_next_sitting
from exercises.services.standing import standing_of
from fits.iso286.refusal import Refusal


def _check_not_writing(work: Work) -> None:
    if standing_of(work).open_attempt and not work.assignment.on_path:
        raise Refusal("still_open", _("%(name)s is working on it right now.") % {"name": work.student})


@transaction.atomic
def excuse(work: Work, excused: bool = True) -> None:
    """Whatever was handed in stays, and counts again if this is taken back."""
    work.assignment.lock()
    if excused:
        _check_not_writing(work)
    Work.objects.filter(pk=work.pk).update(excused=excused)


def give_retake(work: Work, opens_at: datetime | None, due_at: datetime | None, counts: str) -> None:
    """One attempt at new variants, drawn now so that they can be printed. One not yet begun only gets the new times."""
    if work.assignment.on_path:
        raise Refusal("no_retake", _("Skills have no retake. Give the student a later due time."))
    work.refresh_from_db()
    drawn_after, variants = work.sitting, draw_next_sitting(work)
    with transaction.atomic():
        work.assignment.lock()
        _check_not_writing(work)
        work.refresh_from_db()
        if not _is_unused(work):
            if work.sitting != drawn_after:
                raise Refusal("still_open", _("%(name)s is working on it right now.") % {"name": work.student})
            begin_next_sitting(work, variants)
            work.retake_from = work.sitting
        work.retake_opens_at, work.retake_due_at, work.retake_counts = opens_at, due_at, counts
        work.excused, work.waived, work.ended_at = False, False, None
        work.save()
        Extension.objects.filter(work=work).update(extra_attempts=0)  # those were for the sitting before


def _is_unused(work: Work) -> bool:
    """Whether there is a retake that was neither begun nor had its key shown."""
    begun = work.attempts.filter(sitting__gte=work.retake_from).exists()
    seen = work.variants.filter(sitting__gte=work.retake_from, key_shown=True).exists()
    return bool(work.retake_from) and not begun and not seen


@transaction.atomic
def take_retake_back(work: Work) -> None:
    work.assignment.lock()
    work.refresh_from_db()
    if not work.retake_from:
        return
    if work.attempts.filter(sitting__gte=work.retake_from).exists():
        raise Refusal("begun", _("The retake has been sat. You can choose that the earlier result counts."))
    work.variants.filter(sitting__gte=work.retake_from).delete()
    work.sitting = work.retake_from - 1
    # A retake before this one is over.
    work.retake_from = work.attempts.filter(is_retake=True).aggregate(last=Max("sitting"))["last"] or 0
    work.retake_opens_at, work.retake_due_at = None, timezone.now() if work.retake_from else None
    work.save()


def choose_what_counts(work: Work, counts: str) -> None:
    Work.objects.filter(pk=work.pk).update(retake_counts=counts)
