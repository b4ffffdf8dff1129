"""What the school's administrator changes about its teachers."""

from django.db import transaction
from django.utils.translation import gettext as _

from exercises.models.accounts import User
from exercises.services.lockout import unlock
from fits.iso286.refusal import Refusal


def set_password(teacher: User, password: str) -> None:
    """It signs the teacher out everywhere, and lifts their lock."""
    teacher.set_password(password)
    teacher.save(update_fields=["password"])
    unlock([teacher])


@transaction.atomic
def change_rights(teacher: User, **rights: bool) -> None:
    """Set `is_active` or `is_administrator`. A school is never left without an administrator who can sign in."""
    # Locked, so that two administrators cannot remove each other in the same moment.
    list(User.objects.select_for_update(no_key=True).filter(is_administrator=True).order_by("pk"))
    User.objects.filter(pk=teacher.pk).update(**rights)
    if not User.objects.filter(is_administrator=True, is_active=True).exists():
        raise Refusal("last_administrator", _("Make somebody else an administrator first."))
    if rights.get("is_active") is False:
        teacher.invitations.all().delete()


@transaction.atomic
def hand_on_classes(teacher: User, successor: User) -> None:
    """The successor takes the teacher's place in each of their classes. Students and marks stay as they are."""
    successor.taught_classes.add(*teacher.taught_classes.all())
    teacher.taught_classes.clear()
