"""The key of a question outside the kinds."""

from collections.abc import Mapping
from decimal import Decimal
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exercises.forms.base import LinesField
from exercises.kinds import own_questions
from exercises.kinds.base import Data, Kind, Settings
from exercises.kinds.given.problems import unnumbered
from exercises.marking.formats import MAX_WRITING_LENGTH, Quantity
from fits.forms.base import TYPED
from fits.iso286.numbers import ZERO, number
from fits.iso286.refusal import Refusal
from fits.iso286.typed import plain

MAX_OPTIONS = 8
MAX_OPTION_LENGTH = 200
MAX_UNIT_LENGTH = 12
_UNIT_SPELLINGS = {"um": "µm", "MM": "mm", "C": "°C", "° C": "°C", "℃": "°C"}
_long_text = partial(LinesField, required=False, max_length=MAX_WRITING_LENGTH, widget=forms.Textarea({"rows": 3}))


class QuestionForm(forms.Form):
    prefix = "question"
    use_required_attribute = False
    field_order = ["answer", "unit", "tolerance", "options", "right"]
    warnings: tuple[str, ...] = ()

    explanation = _long_text(label=_("Explanation (optional)"), help_text=_("Students see it with the solution."))

    def __init__(self, data: Mapping[str, Any] | None, settings: Settings) -> None:
        super().__init__(data, initial=self._shown(settings.question) if settings.question else None)

    def _shown(self, question: Data) -> Data:
        return question

    def settings(self) -> Settings:
        return Settings(question=dict(self.cleaned_data))


class _NumberForm(QuestionForm):
    answer = forms.CharField(label=_("Right answer"), max_length=40, widget=forms.TextInput(TYPED))
    unit = forms.CharField(
        label=pgettext_lazy("of a number", "Unit"),
        required=False,
        max_length=MAX_UNIT_LENGTH,
        widget=forms.TextInput(TYPED),
    )
    tolerance = forms.CharField(
        label=_("Tolerance, ±"),
        help_text=_("In the same unit. Empty: only the exact number is right."),
        required=False,
        max_length=40,
        widget=forms.TextInput(TYPED),
    )

    def _shown(self, question: Data) -> Data:
        return question | {name: number(Decimal(question[name])) for name in ("answer", "tolerance")}

    def clean_unit(self) -> str:
        unit = plain(self.cleaned_data["unit"])
        if unit[:1].isdigit():
            raise forms.ValidationError(_("A unit cannot begin with a digit."))
        return _UNIT_SPELLINGS.get(unit, unit)

    def clean(self) -> None:
        if self.errors:
            return
        values = self.cleaned_data
        for name, text in {"answer": values["answer"], "tolerance": values["tolerance"].lstrip("±") or "0"}.items():
            try:
                figure = Decimal(Quantity(values["unit"]).read(text))
            except Refusal as refusal:
                self.add_error(name, refusal.message)
            else:
                values[name] = f"{abs(figure) if name == 'tolerance' else figure:f}"
        if not self.errors and ZERO < abs(Decimal(values["answer"])) <= Decimal(values["tolerance"]):
            self.add_error("tolerance", _("With this tolerance, 0 would be right too."))


class _ChoiceForm(QuestionForm):
    options = LinesField(
        label=pgettext_lazy("of a question", "Options"),
        help_text=_("One to a line, from 2 to 8."),
        max_length=MAX_OPTIONS * (MAX_OPTION_LENGTH + 1),
        widget=forms.Textarea({"rows": 4}),
    )
    right = forms.IntegerField(label=_("Number of the right option"), min_value=1, max_value=MAX_OPTIONS)

    def _shown(self, question: Data) -> Data:
        return question | {"options": "\n".join(question["options"]), "right": question["right"] + 1}

    def clean_options(self) -> list[str]:
        options = [" ".join(line.split()) for line in self.cleaned_data["options"].splitlines() if plain(line)]
        if not 2 <= len(options) <= MAX_OPTIONS:
            raise forms.ValidationError(self.fields["options"].help_text)
        if max(map(len, options)) > MAX_OPTION_LENGTH:
            message = _("An option can have at most %(limit)d characters.")
            raise forms.ValidationError(message % {"limit": MAX_OPTION_LENGTH})
        if len(set(map(unnumbered, options))) < len(options):
            raise forms.ValidationError(_("Two options are the same."))
        return options

    def clean(self) -> None:
        if self.errors:
            return
        if self.cleaned_data["right"] > len(self.cleaned_data["options"]):
            self.add_error("right", _("There are not so many options."))
        else:
            self.cleaned_data["right"] -= 1


class _WrittenForm(QuestionForm):
    explanation = _long_text(
        label=_("Model answer (optional)"), help_text=_("You see it while you mark, and students with the solution.")
    )


def question_form(kind: Kind, data: Mapping[str, Any] | None, settings: Settings) -> QuestionForm:
    by_kind = {
        own_questions.NUMBER.slug: _NumberForm,
        own_questions.CHOICE.slug: _ChoiceForm,
        own_questions.WRITTEN.slug: _WrittenForm,
    }
    return by_kind[kind.slug](data, settings)
