import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models

from exercises.people.names import MAX_NAME_LENGTH, SortKey, fold, register_key, username_stem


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
    is_administrator = models.BooleanField(default=False, help_text="A teacher who looks after the server")
    is_active = models.BooleanField(default=True, help_text="A disabled teacher cannot sign in")
    is_sample = models.BooleanField(default=False, help_text="Made up by `zeroline demo`")
    has_namesake = models.BooleanField(
        default=False, db_default=False, help_text="In one of their classes; see `enrolment`"
    )

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "username"

    def __str__(self) -> str:
        return self._told_apart(self.full_name)

    def _told_apart(self, name: str) -> str:
        return f"{name} ({self.username})" if self.has_namesake else name

    @classmethod
    def normalize_username(cls, username: Any) -> Any:
        """A phone adds a capital, accents, and a space after a dot or at the end."""
        return fold(username).replace(" ", "")

    @property
    def full_name(self) -> str:
        return f"{self.given_name} {self.family_name}".strip()

    @property
    def register_name(self) -> str:
        return self._told_apart(f"{self.family_name} {self.given_name}".strip())

    @property
    def register_key(self) -> tuple[SortKey, SortKey, int]:
        """Sorts the Czech way; namesakes keep the order in which they were added."""
        return (*register_key(self.family_name, self.given_name), self.pk)

    @property
    def home_path(self) -> str:
        return "/teach/" if self.is_teacher else "/learn/"
