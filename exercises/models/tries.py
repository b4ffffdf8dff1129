"""What a signed-in student did on the learning path. It hangs on the account, so it goes with them to any class."""

from django.db import models

from exercises.models.accounts import User


class SkillTry(models.Model):
    """One task, from its first hint or check. Most fields are those of `learning.mastery.Try`."""

    student = models.ForeignKey(User, models.CASCADE, related_name="skill_tries")
    skill = models.CharField(max_length=40)
    number = models.PositiveIntegerField()
    at = models.DateTimeField()
    guided = models.BooleanField(default=False)
    focus = models.CharField(max_length=40, blank=True)
    helped = models.JSONField(default=list)
    percent = models.PositiveSmallIntegerField(null=True, blank=True)
    made = models.JSONField(default=list)
    avoided = models.JSONField(default=list)
    brought = models.BooleanField(default=False)

    variant = models.JSONField(null=True, blank=True, help_text="A kinds.base.Variant; empty for a brought try")
    answers = models.JSONField(default=dict, help_text="Raw text by part id, as first checked")
    masters = models.BooleanField(default=False, help_text="It first mastered the skill; assignments count these")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["student", "skill", "number"], name="one_try_a_number")]

    def __str__(self) -> str:
        return f"{self.student}: {self.skill}, try {self.number}"
