"""Two accounts of one student become one, and a name on the list goes to the student who claims it."""

from django.db import transaction
from django.db.models import F, Max
from django.utils.translation import gettext as _

from exercises.models.accounts import User
from exercises.models.attempts import Attempt, Ending, Work
from exercises.models.classes import Claim, Classroom, Membership
from exercises.models.corrections import Comment
from exercises.people.names import same_name_key
from exercises.services import enrolment
from exercises.services.deadlines import close_overdue
from fits.iso286.refusal import Refusal

MAX_CLAIMS = 200


def of_the_same_name(classroom: Classroom, student: User) -> list[User]:
    key = same_name_key(student.given_name, student.family_name)
    others = classroom.students.exclude(pk=student.pk or 0).order_by("pk")
    return [other for other in others if same_name_key(other.given_name, other.family_name) == key]


@transaction.atomic
def claim(classroom: Classroom, student: User) -> None:
    """An unsaved student gets an account, which is in no class until the teacher decides."""
    enrolment.hold(classroom)
    if classroom.claims.count() >= MAX_CLAIMS:
        raise Refusal("too_many", _("Too many students are waiting for your teacher. Try again later."))
    if student.pk is None:
        enrolment.create_accounts([student])
    classroom.claims.get_or_create(student=student)


@transaction.atomic
def accept(claimed: Claim, listed: User | None) -> None:
    """The claimant's account takes the listed one's place, and its spelling. With none, they join as somebody else."""
    if not Claim.objects.filter(pk=claimed.pk).delete()[0]:
        return  # a double click
    student = claimed.student
    if listed is None:
        enrolment.enrol(claimed.classroom, [student])
        return
    student.given_name, student.family_name = listed.given_name, listed.family_name
    student.save(update_fields=["given_name", "family_name"])
    merge(student, listed)


@transaction.atomic
def reject(claimed: Claim) -> None:
    student_id = claimed.student_id
    claimed.delete()
    enrolment.delete_accounts_in_no_class([student_id])


@transaction.atomic
def merge(kept: User, other: User) -> None:
    """All of the other account's classes and work go to the kept one, whose username and password stay."""
    classrooms = list(other.classes.order_by("pk"))
    for classroom in classrooms:
        enrolment.hold(classroom)
    move_identities(kept, other)
    close_overdue(student__in=[kept, other])
    for membership in other.memberships.all():
        own = kept.memberships.filter(classroom=membership.classroom_id).first()
        if own:
            # The older one is that of the list, under which papers were printed.
            older, newer = sorted((own, membership), key=lambda each: each.pk)
            _merge_memberships(older, newer)
            membership = older
        Membership.objects.filter(pk=membership.pk).update(student=kept)
    Attempt.objects.filter(student=other).update(student=kept)
    _move_tries(kept, other)
    if other.email and not kept.email:
        User.objects.filter(pk=kept.pk).update(email=other.email)
    other.claims.all().delete()
    enrolment.delete_accounts_in_no_class([other.pk])
    for classroom in classrooms:
        enrolment.forget_results(classroom)
        enrolment.note_namesakes(classroom)


def move_identities(kept: User, other: User) -> None:
    """A platform then brings its person into the kept account."""
    if kept.identities.filter(platform__identities__user=other).exists():
        raise Refusal("two_people", _("The two accounts belong to two different people of the platform."))
    other.identities.update(user=kept)


def _move_tries(kept: User, other: User) -> None:
    """Their numbers go on from the kept account's, skill by skill. A task that was never checked is dropped."""
    other.skill_tries.filter(percent=None).delete()
    for skill in set(other.skill_tries.values_list("skill", flat=True)):
        kept.skill_tries.filter(skill=skill, percent=None).delete()
        before = kept.skill_tries.filter(skill=skill).aggregate(last=Max("number"))["last"] or 0
        other.skill_tries.filter(skill=skill).update(student=kept, number=F("number") + before)


def _merge_memberships(kept: Membership, other: Membership) -> None:
    for work in other.works.select_related("assignment"):
        work.assignment.lock()
        own = kept.works.filter(assignment=work.assignment_id).first()
        if own and (_has_records(own) or not _has_records(work)) and (own.assigned or not work.assigned):
            _append(own, work)
        else:
            if own:
                _append(work, own)
            Work.objects.filter(pk=work.pk).update(membership=kept)
    kept.groups.add(*other.groups.all())
    other.audiences.exclude(assignment__audiences__membership=kept).update(membership=kept)
    other.carried_marks.update(membership=kept)
    kept.left_at = kept.left_at and other.left_at
    kept.borrowed = kept.borrowed and other.borrowed
    kept.save(update_fields=["left_at", "borrowed"])
    other.delete()


def _has_records(work: Work) -> bool:
    return work.attempts.exists() or work.overrides.exists()


def _append(kept: Work, other: Work) -> None:
    """Where both accounts worked, the other's attempts become later sittings, so that nothing is lost."""
    other.attempts.filter(from_path=True).delete()  # the kept work is credited from the tries of both
    if other.attempts.exists():
        if Attempt.objects.filter(work__in=[kept, other], ending=Ending.OPEN).exists():
            message = _(
                "Both accounts have work in “%(title)s”, and one is still open. Merge them once it is handed in."
            )
            raise Refusal("still_open", message % {"title": kept.assignment.title})
        later = {"work": kept, "sitting": F("sitting") + kept.sitting}
        attempts_before = kept.attempts.aggregate(last=Max("number"))["last"] or 0
        other.attempts.update(number=F("number") + attempts_before, **later)
        other.variants.update(**later)
        other.overrides.update(**later)
        for mark in other.written_marks.all():
            if not kept.written_marks.filter(task=mark.task_id, digest=mark.digest).exists():
                other.written_marks.filter(pk=mark.pk).update(work=kept)
        if other.retake_from:
            kept.retake_from = other.retake_from + kept.sitting
            kept.retake_opens_at, kept.retake_due_at = other.retake_opens_at, other.retake_due_at
        kept.sitting += other.sitting
    else:
        other.overrides.update(work=kept)
        kept.excused = kept.excused or (other.excused and not _has_records(kept))
    kept.save()
    if hasattr(other, "extension") and not hasattr(kept, "extension"):
        other.extension.work = kept
        other.extension.save()
    for comment in Comment.objects.filter(work=other):
        own, made = Comment.objects.get_or_create(work=kept, defaults={"text": comment.text, "by": comment.by})
        if not made:
            Comment.objects.filter(pk=own.pk).update(text=f"{own.text}\n{comment.text}")
    Work.objects.filter(pk=other.pk).delete()
