"""A class's name, settings and teachers, and its join code."""

import functools
import itertools
import zoneinfo
from typing import Any, cast

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from exercises.forms.accounts import AS_TYPED, NameField
from exercises.forms.base import RowForm
from exercises.models.accounts import User
from exercises.models.classes import CODE_LENGTH, Classroom, read_join_code
from exercises.people.names import fold

BOUND_FIELDS = ("bound_1", "bound_2", "bound_3", "bound_4")


@functools.cache
def _time_zones() -> list[tuple[str, str]]:
    names = {"UTC", *(name for name in zoneinfo.available_timezones() if "/" in name and not name.startswith("Etc/"))}
    return [(name, name.replace("_", " ")) for name in sorted(names)]


class PercentField(forms.IntegerField):
    widget = forms.TextInput({"inputmode": "numeric"})

    def __init__(self, label: Any) -> None:
        super().__init__(label=label, min_value=1, max_value=100)

    def to_python(self, value: Any) -> int | None:
        return super().to_python(str(value or "").replace("%", "").replace(",", ".").strip())


class NewClassForm(RowForm):
    name = NameField(label=_("Name of the class"), help_text=_("For example 2.A, or 2.A 2026/27."))

    class Meta:
        model = Classroom
        fields = ["name"]


class ClassSettingsForm(NewClassForm):
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=_time_zones)
    bound_1 = PercentField(pgettext_lazy("school grade", "1 from"))
    bound_2 = PercentField(pgettext_lazy("school grade", "2 from"))
    bound_3 = PercentField(pgettext_lazy("school grade", "3 from"))
    bound_4 = PercentField(pgettext_lazy("school grade", "4 from"))

    class Meta(NewClassForm.Meta):
        fields = ["name", "time_zone"]

    def __init__(self, classroom: Classroom, data: Any) -> None:
        bounds = dict(zip(BOUND_FIELDS, classroom.grade_bounds, strict=True))
        super().__init__(data, initial=bounds, instance=classroom)
        self.classroom = classroom

    def bound_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in BOUND_FIELDS]

    def clean(self) -> None:
        bounds = [(name, self.cleaned_data[name]) for name in BOUND_FIELDS if name in self.cleaned_data]
        for (_name, better), (name, worse) in itertools.pairwise(bounds):
            if worse >= better:
                self.add_error(name, gettext("It must be below the better grade's %(bound)d.") % {"bound": better})

    def save(self, commit: bool = True) -> Classroom:
        self.classroom.name, self.classroom.time_zone = self.instance.name, self.instance.time_zone
        self.classroom.grade_bounds = [self.cleaned_data[name] for name in BOUND_FIELDS]
        if commit:
            self.classroom.save(update_fields=["name", "time_zone", "grade_bounds"])
        return self.classroom


class DeleteClassForm(forms.Form):
    name = NameField(label=_("To confirm, type the name of the class"), widget=forms.TextInput({"autocomplete": "off"}))

    def __init__(self, classroom: Classroom, data: Any) -> None:
        super().__init__(data)
        self.classroom = classroom

    def clean_name(self) -> None:
        if fold(self.cleaned_data["name"]) != fold(self.classroom.name):
            raise ValidationError(gettext("The class is called “%(name)s”.") % {"name": self.classroom.name})


class ColleagueForm(forms.Form):
    colleague = forms.TypedChoiceField(label=_("A colleague who has an account"), coerce=int)

    def __init__(self, classroom: Classroom, teacher: User, data: Any) -> None:
        super().__init__(data)
        others = (
            []
            if teacher.is_sample
            else User.objects.real_teachers().filter(is_active=True).exclude(taught_classes=classroom)
        )
        self.colleagues = sorted(others, key=lambda other: other.register_key)
        choices = [(other.pk, f"{other.register_name} ({other.username})") for other in self.colleagues]
        cast(forms.ChoiceField, self.fields["colleague"]).choices = [("", "—"), *choices]


class SuccessorForm(forms.Form):
    def __init__(self, teacher: User, data: Any) -> None:
        super().__init__(data)
        others = User.objects.real_teachers().filter(is_active=True).exclude(pk=teacher.pk).order_by("family_name")
        self.has_choices = others.exists()
        self.fields["successor"] = forms.ModelChoiceField(others, label=_("Who takes them over"), empty_label="—")


class InviteForm(forms.Form):
    def __init__(self, teacher: User, data: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.fields["classroom"] = forms.ModelChoiceField(
            teacher.taught_classes.filter(archived=False).order_by("name"),
            label=_("A class to teach together"),
            empty_label=_("None of mine"),
            required=False,
        )


class JoinCodeForm(forms.Form):
    code = forms.CharField(
        label=_("Class code"),
        max_length=200,
        help_text=_("Ten letters and digits, from your teacher."),
        widget=forms.TextInput({**AS_TYPED, "autocapitalize": "characters", "autocomplete": "off"}),
    )

    def clean_code(self) -> Classroom:
        # The whole link may have been pasted.
        code = read_join_code(self.cleaned_data["code"].rstrip("/").rpartition("/join/")[2])
        if len(code) != CODE_LENGTH:
            raise ValidationError(gettext("A code has ten characters, and this has %(count)d.") % {"count": len(code)})
        classroom = Classroom.objects.filter(join_code=code).first()
        if not classroom:
            raise ValidationError(gettext("No class has this code. Check it, or ask your teacher for the new one."))
        if not classroom.can_be_joined:
            raise ValidationError(gettext("This class is closed to new students. Ask your teacher to open it."))
        return classroom
