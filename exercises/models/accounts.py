import hashlib
import itertools
import secrets
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import TYPE_CHECKING, Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.urls import reverse
from django.utils import timezone

from exercises.names import MAX_NAME_LENGTH, SortKey, fold, register_key, username_stem

if TYPE_CHECKING:
    from exercises.models.classes import Classroom

INVITATION_LIFETIME = timedelta(days=7)


class UserManager(BaseUserManager["User"]):
    def real_teachers(self) -> models.QuerySet["User"]:
        return self.filter(is_teacher=True, is_sample=False)

    def assign_usernames(self, users: Sequence["User"]) -> None:
        """Give each unsaved user a free username from their name: `jan.novak`, then `jan.novak2`."""
        taken = set(self.values_list("username", flat=True))
        numbers: defaultdict[str, Iterator[int]] = defaultdict(lambda: itertools.count(2))
        for user in users:
            user.username = stem = username_stem(user.given_name, user.family_name)
            while user.username in taken:
                user.username = f"{stem}{next(numbers[stem])}"
            taken.add(user.username)


class User(AbstractBaseUser):
    """A teacher or a student. Students are minors, so a name is all that is needed."""

    username = models.CharField(max_length=150, unique=True)
    given_name = models.CharField(max_length=MAX_NAME_LENGTH)
    family_name = models.CharField(max_length=MAX_NAME_LENGTH)
    email = models.EmailField(blank=True)
    is_teacher = models.BooleanField(default=False)
    is_sample = models.BooleanField(default=False, help_text="Made up by `zeroline demo`")

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"

    def __str__(self) -> str:
        return self.full_name

    @classmethod
    def normalize_username(cls, username: Any) -> Any:
        """A phone adds a capital, accents, and a space after a dot or at the end."""
        return fold(username).replace(" ", "")

    @property
    def full_name(self) -> str:
        return f"{self.given_name} {self.family_name}".strip()

    @property
    def register_name(self) -> str:
        return f"{self.family_name} {self.given_name}".strip()

    @property
    def register_key(self) -> tuple[SortKey, SortKey, int]:
        """Sorts the Czech way; namesakes keep the order in which they were added."""
        return (*register_key(self.family_name, self.given_name), self.pk)

    @property
    def home_path(self) -> str:
        return "/teach/" if self.is_teacher else "/learn/"


def _token_hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


class InvitationManager(models.Manager["Invitation"]):
    def issue(self, invited_by: User | None, classroom: "Classroom | None" = None) -> str:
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
    classroom = models.ForeignKey("exercises.Classroom", models.CASCADE, null=True, related_name="invitations")
    expires_at = models.DateTimeField(null=True)

    objects: ClassVar[InvitationManager] = InvitationManager()

    def __str__(self) -> str:
        return f"Invitation {self.pk}"

    def use_up(self) -> bool:
        """False if somebody was quicker. Using one of the first teacher's links ends them all."""
        ended = Invitation.objects.filter(pk=self.pk) if self.invited_by else Invitation.objects.filter(invited_by=None)
        count, _ = ended.delete()
        return count > 0
