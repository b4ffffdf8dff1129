"""Assignments that a teacher keeps apart from any class."""

from django.db import models

from exercises.models.accounts import User
from exercises.models.assignments import Assignment, SetUp


class LibraryItemQuerySet(models.QuerySet["LibraryItem"]):
    def open_to(self, teacher: User) -> "LibraryItemQuerySet":
        return self.filter(models.Q(owner=teacher) | models.Q(shared=True))


class LibraryItem(models.Model):
    owner = models.ForeignKey(User, models.CASCADE, related_name="library_items")
    title = models.CharField(max_length=120)
    policy = models.JSONField(default=dict, help_text="Fields of an assignment by name, without its dates")
    shared = models.BooleanField(default=False, help_text="Every teacher of the school can see and copy it")
    source = models.ForeignKey(
        Assignment, models.SET_NULL, null=True, blank=True, related_name="+", help_text="Keeping it again replaces this"
    )
    saved_at = models.DateTimeField(auto_now_add=True)

    objects = LibraryItemQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.title


class LibraryTask(SetUp):
    item = models.ForeignKey(LibraryItem, models.CASCADE, related_name="tasks")

    class Meta:
        ordering = ["position"]
