"""The one-time link that makes the first teacher."""

from exercises.models.accounts import User
from exercises.models.invitations import Invitation


def first_teacher_path() -> str | None:
    """The path of a new link, or None once a teacher exists. The sample class's teacher does not count.

    Earlier links stay good, so any server on the database accepts what any other printed.
    """
    if User.objects.real_teachers().exists():
        return None
    return Invitation.objects.issue(invited_by=None)
