"""What the tools' forms share: an example to open with, and refusals shown at their fields."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import format_lazy
from django.utils.translation import get_language, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from fits.iso286 import terms
from fits.iso286.classes import Feature
from fits.iso286.fit import Basis
from fits.iso286.general import ACCURACIES
from fits.iso286.reading import read_nominal
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.models import get_tables

TYPED = {"autocomplete": "off", "autocapitalize": "off", "autocorrect": "off", "spellcheck": "false"}


class ReadField(forms.Field):
    """Text that `read` turns into a value or refuses. Left blank, an optional one is None."""

    def __init__(
        self, read: Callable[[str], Any], *, numeric: bool = False, signed: bool = False, **options: Any
    ) -> None:
        options.setdefault("widget", forms.TextInput(TYPED | ({"inputmode": "decimal"} if numeric else {})))
        super().__init__(**options)
        self.read = read
        self.signed = signed  # gets a ± button, since a phone's decimal keypad has no minus

    def clean(self, value: str | None) -> Any:
        text = value or ""
        if not text.strip() and not self.required:
            return None
        try:
            return self.read(text)
        except Refusal as refusal:
            raise ValidationError(refusal.message, refusal.code) from None


def with_tables(read: Callable[[Tables, str], Any]) -> Callable[[str], Any]:
    return lambda text: read(get_tables(), text)


def nominal_field() -> ReadField:
    return ReadField(with_tables(read_nominal), numeric=True, label=_("Size, mm"))


def feature_field(explained: bool = True) -> forms.TypedChoiceField:
    explanation = _("Needed for written deviations. A slot counts as a hole, and a key as a shaft.")
    return forms.TypedChoiceField(
        choices={"": _("by the letter"), **{feature.value: terms.FEATURES[feature] for feature in Feature}},
        coerce=Feature,
        empty_value=None,
        required=False,
        label=_("Hole or shaft"),
        help_text=explanation if explained else "",
    )


def basis_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        choices={Basis.HOLE: _("hole basis"), Basis.SHAFT: _("shaft basis"), Basis.BOTH: _("either basis")},
        label=pgettext_lazy("basis", "System"),
    )


def accuracy_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        choices={name: format_lazy("{} ({})", name, word) for name, word in ACCURACIES.items()},
        label=pgettext_lazy("general tolerance", "Class"),
    )


class ToolForm(forms.Form):
    """Always bound: whatever the address leaves out comes from `example`, so a tool opens on a result."""

    use_required_attribute = False
    example: Mapping[str, str] = {}
    refusal_fields: Mapping[str, str] = {}  # where the pure code's name for an input is not the form's

    def __init__(self, query: Mapping[str, str]) -> None:
        example = self.opening(query)
        if get_language() == "cs":
            example = {name: text.replace(".", ",") for name, text in example.items()}
        super().__init__({**example, **query})
        self.result: dict[str, Any] = {}

    def opening(self, query: Mapping[str, str]) -> Mapping[str, str]:
        return self.example

    def hidden_now(self) -> Collection[str]:
        """The fields that the present choices hide, and whose faults therefore do not count."""
        return ()

    def solve(self, tables: Tables, values: dict[str, Any]) -> dict[str, Any]:
        """What the page shows for valid fields. May raise a `Refusal`."""
        raise NotImplementedError

    def clean(self) -> None:
        for name in self.hidden_now():
            self.errors.pop(name, None)
        if self.errors:
            return
        try:
            self.result = self.solve(get_tables(), self.cleaned_data)
        except Refusal as refusal:
            field = self.refusal_fields.get(refusal.field or "") or refusal.field
            self.add_error(field if field in self.fields else None, refusal.message)
