"""What several forms share."""

from copy import copy
from typing import Any

from django import forms


class RowForm(forms.ModelForm):  # type: ignore[type-arg]
    """It edits a copy, so a refused form leaves the page's heading as stored. Only its own columns are written."""

    def __init__(self, *args: Any, **options: Any) -> None:
        options["instance"] = copy(options.get("instance"))
        super().__init__(*args, **options)

    def save(self, commit: bool = True) -> Any:
        row = super().save(commit=False)
        if commit:
            row.save(update_fields=self._meta.fields if row.pk else None)
        return row


class LinesField(forms.CharField):
    def to_python(self, value: Any) -> str | None:
        # A browser counts a line break as one character, and sends two.
        return super().to_python(value and value.replace("\r\n", "\n"))
