"""Students coming into a class, leaving it, and being deleted."""

from collections.abc import Sequence

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from exercises.models.accounts import User
from exercises.models.classes import MAX_STUDENTS, Classroom, Membership
from exercises.services.computer import checkpoint
from exercises.services.lockout import unlock
from fits.iso286.refusal import Refusal

USERNAME_TRIES = 5


def hold(classroom: Classroom) -> None:
    """Inside a transaction: wait until nobody else is changing who is in the class."""
    list(Classroom.objects.select_for_update(no_key=True).filter(pk=classroom.pk).values_list("pk"))


def _create(students: Sequence[User]) -> None:
    # On PostgreSQL a namesake joining another class at this moment may take a username first.
    for tries_left in reversed(range(USERNAME_TRIES)):
        User.objects.assign_usernames(students)
        try:
            with transaction.atomic():
                User.objects.bulk_create(students)
        except IntegrityError:
            if not tries_left:
                raise
        else:
            return


@transaction.atomic
def enrol(classroom: Classroom, students: Sequence[User]) -> None:
    """Put the students in the class, all or none. Unsaved ones get an account, with no password unless one is set."""
    hold(classroom)
    present = set(classroom.students.values_list("pk", flat=True))
    coming = [student for student in students if student.pk not in present]
    if len(present) + len(coming) > MAX_STUDENTS:
        raise Refusal("class_full", _("A class may have 2,000 students at most."))
    unsaved = [student for student in coming if student.pk is None]
    for student in unsaved:
        if not student.password:
            student.set_unusable_password()
    _create(unsaved)
    memberships = [Membership(classroom=classroom, student=student) for student in coming]
    if memberships:
        # Saving one membership deals the published work to all who lack it, so the rest can go in bulk.
        Membership.objects.bulk_create(memberships[:-1])
        memberships[-1].save()


def _delete_accounts_in_no_class(student_ids: Sequence[int]) -> None:
    unattached = User.objects.filter(pk__in=student_ids, memberships=None)
    unlock(unattached)
    unattached.delete()
    # Until then the deleted names and answers stay readable in the database's log.
    transaction.on_commit(checkpoint, robust=True)


@transaction.atomic
def remove_student(classroom: Classroom, student: User) -> None:
    """Their work in this class goes with the membership, and the account too unless another class has it."""
    classroom.memberships.filter(student=student).delete()
    _delete_accounts_in_no_class([student.pk])


@transaction.atomic
def delete_class(classroom: Classroom) -> None:
    """Delete the class with all its work, and the accounts of the students who are in no other."""
    hold(classroom)
    student_ids = list(classroom.students.values_list("pk", flat=True))
    classroom.delete()
    _delete_accounts_in_no_class(student_ids)
