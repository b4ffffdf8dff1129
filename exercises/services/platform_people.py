"""Accounts for a platform's people. They are found by the platform's id alone, never by a name or an e-mail."""

from contextlib import suppress
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.models.accounts import User
from exercises.models.attempts import Work
from exercises.models.classes import Classroom, Membership
from exercises.models.platforms import CourseLink, Identity, Platform
from exercises.people.names import MAX_NAME_LENGTH, same_name_key
from exercises.services import enrolment, merging, staff
from fits.iso286.refusal import Refusal


class Person(NamedTuple):
    subject: str
    given_name: str = ""  # both are empty where the platform shares no names
    family_name: str = ""


def is_nameless(user: User) -> bool:
    return not user.given_name


def identity_for(platform: Platform, person: Person, teaches: bool) -> Identity:
    """With a new account the first time. A name that the platform shares later replaces only the stand-in."""
    known = platform.identities.filter(subject=person.subject, teaches=teaches).select_related("user")
    identity = known.first()
    if identity is None:
        with transaction.atomic():
            platform.lock()
            identity = known.first() or _new_identity(platform, person, teaches)
    if is_nameless(identity.user) and person.given_name:
        identity.user.given_name, identity.user.family_name = person.given_name, person.family_name
        identity.user.save(update_fields=["given_name", "family_name"])
    return identity


def _new_identity(platform: Platform, person: Person, teaches: bool) -> Identity:
    family_name = person.family_name if person.given_name else f"{platform.name[:40]} {person.subject}"
    user = User(given_name=person.given_name, family_name=family_name[:MAX_NAME_LENGTH], is_teacher=teaches)
    user.set_unusable_password()
    enrolment.create_accounts([user])
    return platform.identities.create(subject=person.subject, teaches=teaches, user=user)


def admit_student(course: CourseLink, identity: Identity) -> None:
    """The platform says who is in the course, so this also brings back one who had left."""
    classroom = course.classroom
    membership = classroom.memberships.filter(student=identity.user).first()
    if membership is None:
        enrolment.enrol(classroom, [identity.user])
    elif membership.left_at:
        enrolment.set_left(membership, False)
    former = classroom.teachers.filter(identities__platform=course.platform, identities__subject=identity.subject)
    for teacher in former:
        dismiss_teacher(classroom, teacher)


def admit_teacher(course: CourseLink, identity: Identity) -> None:
    course.classroom.teachers.add(identity.user)
    # Moodle's roster calls a non-editing teacher a learner, so they may stand in the list.
    for membership in _present(course).filter(
        student__identities__in=_students(course).filter(subject=identity.subject)
    ):
        enrolment.set_left(membership)


def dismiss_teacher(classroom: Classroom, teacher: User) -> None:
    """The owner stays, or the class would have nobody."""
    with suppress(Refusal):
        staff.remove_teacher(classroom, teacher)


def _students(course: CourseLink) -> QuerySet[Identity]:
    return Identity.objects.filter(platform=course.platform_id, teaches=False)


def _present(course: CourseLink) -> QuerySet[Membership]:
    return Membership.objects.filter(classroom=course.classroom_id, left_at=None)


def unlinked_students(course: CourseLink) -> list[User]:
    """Those in the class whom the platform does not know, such as all of a class that was linked afterwards."""
    memberships = _present(course).exclude(student__in=_students(course).values("user")).select_related("student")
    return [membership.student for membership in memberships]


def newcomers_among(course: CourseLink, learners: list[Person]) -> list[Person]:
    """Without those who may have an account in the class already: they are asked when they first come."""
    known = set(_students(course).values_list("subject", flat=True))
    names = {same_name_key(student.given_name, student.family_name) for student in unlinked_students(course)}

    def may_be_here(person: Person) -> bool:
        return same_name_key(person.given_name, person.family_name) in names if person.given_name else bool(names)

    return [person for person in learners if person.subject in known or not may_be_here(person)]


@transaction.atomic
def link_account(made: User, existing: User) -> None:
    """The account that a launch `made` gives way to one that its holder has just signed in to."""
    if made.is_teacher != existing.is_teacher:
        raise Refusal("other_role", _("A teacher’s account and a student’s cannot be linked."))
    if not made.is_teacher:
        if _worked_in(made) & _worked_in(existing):  # or a new account would be a second go at a test
            message = _("Both accounts have work in the same assignment, so only your teacher can merge them.")
            raise Refusal("worked_twice", message)
        merging.merge(existing, made)
        return
    merging.move_identities(existing, made)
    staff.hand_on_classes(made, existing)
    made.library_items.update(owner=existing)
    made.fit_lists.update(teacher=existing)
    # It stays, so that its name still stands under the marks that it gave.
    User.objects.filter(pk=made.pk).update(is_active=False)
    made.invitations.all().delete()


def _worked_in(student: User) -> set[int]:
    works = Work.objects.filter(Q(attempts__from_path=False) | Q(overrides__isnull=False), membership__student=student)
    return set(works.values_list("assignment", flat=True))


def note_launch(identity: Identity) -> None:
    Identity.objects.filter(pk=identity.pk).update(launched_at=timezone.now())
