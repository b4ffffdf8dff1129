"""Who gets an assignment and when, and who sits it again."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exercises.forms.assignments import MomentField
from exercises.forms.classes import StudentsField
from exercises.models.accounts import User
from exercises.models.assignments import Assignment, Audience
from exercises.models.attempts import RetakeCounts

_CLASS, _GROUPS, _STUDENTS = "class", "groups", "students"
_LABELS = {"opens": pgettext_lazy("assignment", "Opens"), "due": pgettext_lazy("assignment", "Due")}


class _TimedForm(forms.Form):
    def _add_times(self, assignment: Assignment, suffix: str, stored: Audience | None = None) -> None:
        for name, label in _LABELS.items():
            field = MomentField(label=label, initial=getattr(stored, f"{name}_at", None))
            field.zone = assignment.zone
            self.fields[name + suffix] = field

    def _times(self, suffix: str) -> dict[str, datetime | None]:
        return {f"{name}_at": self.cleaned_data[name + suffix] for name in _LABELS}

    def _check_times(self, suffix: str, opens_at: datetime | None, due_at: datetime | None) -> None:
        """The two that hold where the form's own are empty."""
        own = self._times(suffix)
        opens_at, due_at = own["opens_at"] or opens_at, own["due_at"] or due_at
        is_new = "due" + suffix in self.changed_data
        if opens_at and due_at and due_at <= opens_at:
            self.add_error("due" + suffix, _("The due time must come after the opening time."))
        elif own["due_at"] and is_new and own["due_at"] <= timezone.now():
            self.add_error("due" + suffix, _("This time has already passed."))


class AudienceForm(_TimedForm):
    def __init__(self, assignment: Assignment, data: Mapping[str, Any] | None) -> None:
        super().__init__(data)
        self.assignment, self.groups = assignment, list(assignment.classroom.groups.all())
        stored = list(assignment.audiences.select_related("membership"))
        by_group = {each.group_id: each for each in stored if each.group_id}
        by_name = [each for each in stored if each.membership]
        choices = {_CLASS: _("The whole class"), _GROUPS: _("Groups"), _STUDENTS: _("Chosen students")}
        goes_to = _CLASS if assignment.whole_class else _GROUPS if by_group else _STUDENTS
        self.fields["to"] = forms.ChoiceField(
            label=_("Who gets it"), choices=choices, initial=goes_to, widget=forms.RadioSelect
        )
        for group in self.groups:
            ticked = group.pk in by_group
            self.fields[f"group{group.pk}"] = forms.BooleanField(label=group.name, required=False, initial=ticked)
            self._add_times(assignment, str(group.pk), by_group.get(group.pk))
        chosen = sorted(each.membership.student_id for each in by_name if each.membership)
        self.fields["students"] = StudentsField(assignment.classroom.register(), initial=chosen)
        self._add_times(assignment, "", by_name[0] if by_name else None)

    def group_rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{name}{group.pk}"] for name in ("group", "opens", "due")] for group in self.groups]

    def audiences(self) -> list[Audience]:
        """None for the whole class."""
        values = self.cleaned_data
        if values["to"] == _GROUPS:
            ticked = [group for group in self.groups if values[f"group{group.pk}"]]
            return [Audience(group=group, **self._times(str(group.pk))) for group in ticked]
        if values["to"] == _STUDENTS:
            memberships = self.assignment.classroom.memberships.filter(student__in=values["students"])
            return [Audience(membership=membership, **self._times("")) for membership in memberships]
        return []

    def clean(self) -> None:
        if self.errors or self.cleaned_data["to"] == _CLASS:
            return
        audiences = self.audiences()
        if not audiences:
            self.add_error("to", _("Tick at least one group or student."))
        for suffix in {str(audience.group_id or "") for audience in audiences}:
            self._check_times(suffix, self.assignment.opens_at, self.assignment.due_at)


class RetakeForm(_TimedForm):
    counts = forms.ChoiceField(
        label=_("Which result counts"),
        choices=RetakeCounts.choices,
        initial=RetakeCounts.BETTER,
        widget=forms.RadioSelect,
    )

    def __init__(
        self, assignment: Assignment, students: Sequence[User], data: Mapping[str, Any] | None, ticked: Sequence[str]
    ) -> None:
        super().__init__(data)
        self.fields["students"] = StudentsField(students, initial=ticked)
        self._add_times(assignment, "")
        self.fields["opens"].help_text = _("Empty: at once.")
        self.fields["due"].help_text = _("Empty: no deadline.")

    def clean(self) -> None:
        if self.errors:
            return
        if not self.cleaned_data["students"]:
            self.add_error("students", _("Tick at least one student."))
        self._check_times("", None, None)
