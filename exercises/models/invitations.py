"""One-time links that make a teacher's account."""

import hashlib
import secrets
from datetime import timedelta
from typing import ClassVar

from django.db import models
from django.urls import reverse
from django.utils import timezone

from exercises.models.accounts import User
from exercises.models.classes import Classroom

INVITATION_LIFETIME = timedelta(days=7)


def _token_hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


class InvitationManager(models.Manager["Invitation"]):
    def issue(self, invited_by: User | None, classroom: Classroom | None = None) -> str:
        """The path of a new link. Only its hash is stored, so it cannot be shown again."""
        token = secrets.token_urlsafe(18)
        expires_at = timezone.now() + INVITATION_LIFETIME if invited_by else None
        self.create(token_hash=_token_hash(token), invited_by=invited_by, classroom=classroom, expires_at=expires_at)
        return reverse("invitation", args=[token])

    def usable(self) -> models.QuerySet["Invitation"]:
        unexpired = models.Q(expires_at__gt=timezone.now())
        if User.objects.real_teachers().exists():
            return self.filter(unexpired)
        return self.filter(unexpired | models.Q(invited_by=None))

    def find(self, token: str) -> "Invitation | None":
        return self.usable().filter(token_hash=_token_hash(token)).first()


class Invitation(models.Model):
    """A link that makes one teacher. The first teacher's is invited by nobody, and lasts until there is one."""

    token_hash = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.CASCADE, null=True, related_name="invitations")
    classroom = models.ForeignKey(Classroom, models.CASCADE, null=True, related_name="invitations")
    expires_at = models.DateTimeField(null=True)

    objects: ClassVar[InvitationManager] = InvitationManager()

    def __str__(self) -> str:
        return f"Invitation {self.pk}"

    def use_up(self) -> bool:
        """False if somebody was quicker. Using one of the first teacher's links ends them all."""
        ended = Invitation.objects.filter(pk=self.pk) if self.invited_by else Invitation.objects.filter(invited_by=None)
        count, _ = ended.delete()
        return count > 0
