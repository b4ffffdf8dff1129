import re
from zoneinfo import ZoneInfo

from django.db import models
from django.utils.crypto import get_random_string

from exercises.models.accounts import User
from exercises.people.names import fold

MAX_STUDENTS = 2000
# No vowels, so no words, and no two characters that look alike from the back row. Ten of them hold 43 bits.
CODE_ALPHABET = "CDFHJKMNPRTVWX2345789"
CODE_LENGTH = 10


def default_grade_bounds() -> list[int]:
    return [90, 75, 60, 45]


def new_join_code() -> str:
    return get_random_string(CODE_LENGTH, CODE_ALPHABET)


def read_join_code(typed: str) -> str:
    """
    >>> read_join_code(" cdfhj – 23457")
    'CDFHJ23457'
    """
    return re.sub(r"[\W_]", "", fold(typed)).upper()


class Classroom(models.Model):
    name = models.CharField(max_length=100)
    teachers = models.ManyToManyField(User, related_name="taught_classes")
    students = models.ManyToManyField(User, related_name="classes", through="Membership")
    time_zone = models.CharField(max_length=64, default="Europe/Prague")
    grade_bounds = models.JSONField(default=default_grade_bounds, help_text="Lowest percentages of grades 1 to 4")
    archived = models.BooleanField(default=False)
    join_code = models.CharField(max_length=16, unique=True, default=new_join_code)
    join_open = models.BooleanField(default=True)

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def can_be_joined(self) -> bool:
        return self.join_open and not self.archived

    @property
    def shown_code(self) -> str:
        return f"{self.join_code[:5]}-{self.join_code[5:]}"

    def register(self) -> list[User]:
        """The students in the order of the class register."""
        return sorted(self.students.all(), key=lambda student: student.register_key)


class Membership(models.Model):
    classroom = models.ForeignKey(Classroom, models.CASCADE, related_name="memberships")
    student = models.ForeignKey(User, models.CASCADE, related_name="memberships")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["classroom", "student"], name="one_membership")]

    def __str__(self) -> str:
        return f"{self.student} in {self.classroom}"
