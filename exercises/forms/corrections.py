"""A teacher's comment and overrides, and the change of points and voided parts."""

from collections.abc import Sequence
from decimal import Decimal

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from exercises.forms.amounts import AmountField
from exercises.forms.assignments import NEW_RULES
from exercises.forms.base import LinesField
from exercises.marking.rule import MarkingRule
from exercises.marking.scoring import CENT, WHOLE_TASK, PartKey, Rules
from exercises.models.assignments import MARKING_RULES, MAX_POINTS
from exercises.reports.outline import TaskOutline
from fits.iso286.numbers import ZERO, number

MAX_REASON_LENGTH = 500
MAX_COMMENT_LENGTH = 2000


def _reason(required: bool) -> forms.CharField:
    label = pgettext_lazy("override", "Reason") if required else pgettext_lazy("override", "Reason (optional)")
    return forms.CharField(label=label, max_length=MAX_REASON_LENGTH, required=required)


class CommentForm(forms.Form):
    text = LinesField(
        label=_("Comment for the student"),
        help_text=_("The student sees it together with the score."),
        max_length=MAX_COMMENT_LENGTH,
        required=False,
        widget=forms.Textarea({"rows": 3}),
    )


class PartOverrideForm(forms.Form):
    prefix = "part"

    percent = AmountField(ZERO, Decimal(100), "%", label=_("Credit for this answer (0 to 100)"))
    why = _reason(required=True)


class TotalOverrideForm(forms.Form):
    prefix = "total"

    def __init__(self, data: QueryDict | None, out_of: Decimal, points: Decimal | None) -> None:
        super().__init__(data)
        label = gettext("Points in all (0 to %(most)s)") % {"most": number(out_of)}
        self.fields["points"] = AmountField(ZERO, out_of, label=label, initial=points)
        self.fields["why"] = _reason(required=True)


class WrittenMarkForm(forms.Form):
    def __init__(self, data: QueryDict | None, out_of: Decimal, points: Decimal | None, comment: str) -> None:
        super().__init__(data, initial={"points": points, "comment": comment})
        label = gettext("Points (0 to %(most)s)") % {"most": number(out_of)}
        self.fields["points"] = AmountField(ZERO, out_of, label=label)
        self.fields["points"].widget.attrs["autofocus"] = True
        self.fields["comment"] = LinesField(
            label=_("Comment for the student"),
            max_length=MAX_COMMENT_LENGTH,
            required=False,
            widget=forms.Textarea({"rows": 2}),
        )


class RemarkingForm(forms.Form):
    why = _reason(required=False)

    def __init__(
        self,
        data: QueryDict | None,
        tasks: Sequence[TaskOutline],
        rules: Rules,
        rule: MarkingRule = MarkingRule.BELIEVABLE,
    ) -> None:
        super().__init__(data)
        self.present_rule = rule
        self.fields["marking_rule"] = forms.ChoiceField(
            label=_("A value carried forward earns"),
            choices=list(MARKING_RULES.items()) if rule is MarkingRule.RELEASE_1 else NEW_RULES,
            initial=rule.value,
            required=False,
            widget=forms.RadioSelect,
        )
        self.tasks = tasks
        for task in tasks:
            pk = task.setup.pk
            voided = [part_id for task_id, part_id in rules.voided if task_id == pk]
            self.fields[f"points_{pk}"] = AmountField(
                CENT, MAX_POINTS, label=pgettext_lazy("export", "Points"), initial=rules.points[pk]
            )
            self.fields[f"whole_{pk}"] = forms.BooleanField(
                label=_("Void the whole task"), required=False, initial=WHOLE_TASK in voided
            )
            self.fields[f"parts_{pk}"] = forms.MultipleChoiceField(
                label=_("Answers that count for nobody"),
                choices=list(task.part_names.items()),
                required=False,
                initial=[part_id for part_id in voided if part_id != WHOLE_TASK],
                widget=forms.CheckboxSelectMultiple,
            )

    def by_task(self) -> list[tuple[TaskOutline, *tuple[forms.BoundField, ...]]]:
        return [
            (task, *(self[f"{name}_{task.setup.pk}"] for name in ("points", "whole", "parts"))) for task in self.tasks
        ]

    def rule(self) -> MarkingRule:
        return MarkingRule(self.cleaned_data["marking_rule"] or self.present_rule)

    def points(self) -> dict[int, Decimal]:
        return {task.setup.pk: self.cleaned_data[f"points_{task.setup.pk}"] for task in self.tasks}

    def voided(self) -> frozenset[PartKey]:
        ids = [task.setup.pk for task in self.tasks]
        parts = {(pk, part_id) for pk in ids for part_id in self.cleaned_data[f"parts_{pk}"]}
        return frozenset(parts | {(pk, WHOLE_TASK) for pk in ids if self.cleaned_data[f"whole_{pk}"]})
