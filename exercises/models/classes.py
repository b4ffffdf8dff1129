from django.db import models

from exercises.models.accounts import User


def default_grade_bounds() -> list[int]:
    return [90, 75, 60, 45]


class Classroom(models.Model):
    name = models.CharField(max_length=100)
    teachers = models.ManyToManyField(User, related_name="taught_classes")
    students = models.ManyToManyField(User, related_name="classes", through="Membership")
    time_zone = models.CharField(max_length=64, default="Europe/Prague")
    grade_bounds = models.JSONField(default=default_grade_bounds, help_text="Lowest percentages of grades 1 to 4")
    archived = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name

    def register(self) -> list[User]:
        """The students in the order of the class register."""
        return sorted(self.students.all(), key=lambda student: student.register_name)


class Membership(models.Model):
    classroom = models.ForeignKey(Classroom, models.CASCADE, related_name="memberships")
    student = models.ForeignKey(User, models.CASCADE, related_name="memberships")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["classroom", "student"], name="one_membership")]

    def __str__(self) -> str:
        return f"{self.student} in {self.classroom}"
