"""What a teacher sets: an assignment with its policy, and its tasks."""

import secrets
from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exercises.kinds.base import Kind, Settings
from exercises.kinds.registry import KINDS
from exercises.marking.rule import MarkingRule
from exercises.models.accounts import User
from exercises.models.classes import Classroom

MAX_POINTS = Decimal(100)


def new_seed() -> str:
    return secrets.token_hex(16)


class Mode(models.TextChoices):
    HOMEWORK = "homework", pgettext_lazy("assignment", "Homework")
    TEST = "test", pgettext_lazy("assignment", "Test")
    PAPER = "paper", pgettext_lazy("assignment", "Paper test")  # students cannot open it online


class Counts(models.TextChoices):
    BEST = "best", _("The best attempt")
    LAST = "last", _("The last attempt")


class Shown(models.TextChoices):
    HAND_IN = "hand_in", _("After handing in")
    CLOSED = "closed", _("After the deadline")
    RELEASED = "released", _("When I release the results")


MARKING_RULES = {
    MarkingRule.BELIEVABLE.value: _("Only after a believable slip: made-up and copied numbers earn nothing"),
    MarkingRule.LENIENT.value: _("Lenient: anything carried forward earns"),
    MarkingRule.RELEASE_1.value: _("Lenient, exactly as when it was published"),
}


class AssignmentQuerySet(models.QuerySet["Assignment"]):
    def published(self) -> "AssignmentQuerySet":
        return self.filter(published_at__isnull=False)


class Assignment(models.Model):
    classroom = models.ForeignKey(Classroom, models.CASCADE, related_name="assignments")
    title = models.CharField(max_length=120)
    instructions = models.TextField(blank=True)
    mode = models.CharField(max_length=10, choices=Mode, default=Mode.HOMEWORK)
    seed = models.CharField(max_length=32, default=new_seed, help_text="Never shown to anyone")
    created_at = models.DateTimeField(auto_now_add=True)
    published_at = models.DateTimeField(null=True, blank=True)

    opens_at = models.DateTimeField(null=True, blank=True)
    due_at = models.DateTimeField(null=True, blank=True)
    late_until = models.DateTimeField(null=True, blank=True, help_text="Empty: late work is not taken")
    late_penalty_percent = models.PositiveSmallIntegerField(default=0)
    max_attempts = models.PositiveSmallIntegerField(default=1)
    counts = models.CharField(max_length=10, choices=Counts, default=Counts.BEST)
    time_limit_minutes = models.PositiveSmallIntegerField(null=True, blank=True)
    follow_through_percent = models.PositiveSmallIntegerField(default=100)
    marking_rule = models.CharField(max_length=12, choices=MARKING_RULES, default=MarkingRule.BELIEVABLE.value)
    closes_tools = models.BooleanField(default=False, help_text="While this test runs, visitors have only the tables")
    show_score = models.CharField(max_length=10, choices=Shown, default=Shown.HAND_IN)
    show_feedback = models.CharField(max_length=10, choices=Shown, default=Shown.HAND_IN)
    show_solution = models.CharField(max_length=10, choices=Shown, default=Shown.HAND_IN)
    released = models.BooleanField(default=False, help_text="Shows the results, whatever the three above say")

    objects = AssignmentQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.title

    @property
    def is_published(self) -> bool:
        return self.published_at is not None

    @property
    def on_paper(self) -> bool:
        return self.mode == Mode.PAPER

    @property
    def rule(self) -> MarkingRule:
        return MarkingRule(self.marking_rule)

    @property
    def closes_at(self) -> datetime | None:
        """For the class as a whole, late work included; a student's extension may reach further."""
        return self.late_until or self.due_at

    @property
    def deadline_has_passed(self) -> bool:
        return self.closes_at is not None and self.closes_at <= timezone.now()

    @property
    def holds_results_back(self) -> bool:
        return not self.released and {self.show_score, self.show_feedback, self.show_solution} != {Shown.HAND_IN}

    @property
    def zone(self) -> ZoneInfo:
        return self.classroom.zone

    def lock(self) -> None:
        """Inside a transaction: wait for others who change this assignment, and read it afresh."""
        self.refresh_from_db(from_queryset=Assignment.objects.select_for_update(no_key=True))


class AssignmentTask(models.Model):
    """One task as the teacher set it. Once published, only its points can change."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="tasks")
    position = models.PositiveSmallIntegerField()
    kind = models.CharField(max_length=40)
    settings = models.JSONField(default=dict, help_text="Settings.as_json()")
    points = models.DecimalField(max_digits=5, decimal_places=2)
    variety = models.PositiveSmallIntegerField(
        null=True, blank=True, help_text="How many variants with different answers there are; empty for plenty"
    )

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return str(self.exercise.title)

    @property
    def exercise(self) -> Kind:
        return KINDS[self.kind]

    @property
    def chosen_settings(self) -> Settings:
        return self.exercise.defaults.updated(self.settings)

    @property
    def prefix(self) -> str:
        """Put before a part's id, it names the field on the sheet and in `Attempt.answers`."""
        return f"t{self.pk}-"


class FitList(models.Model):
    """A teacher's own list of allowed fits. A task keeps a copy, so changing the list changes no task."""

    teacher = models.ForeignKey(User, models.CASCADE, related_name="fit_lists")
    name = models.CharField(max_length=60)
    fits = models.JSONField(default=list)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name
