"""What the forms of a chain share: a row of numbered fields for each link."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext

from fits.forms.base import TYPED, ReadField, ToolForm
from fits.iso286 import chain
from fits.iso286.chain import MAX_LINKS
from fits.iso286.reading import at_field
from fits.iso286.refusal import Refusal
from fits.iso286.typed import plain


class LinksForm(ToolForm):
    """Links are numbered fields: name1, size1 and a third, then name2 and on. The last row is always a blank one."""

    third_column: str

    def __init__(self, query: Mapping[str, str]) -> None:
        super().__init__(query)
        sent = [row for row in range(1, MAX_LINKS + 1) if f"size{row}" in self.data or f"name{row}" in self.data]
        used = [row for row in sent if self._typed(f"size{row}") or self._typed(f"name{row}")]
        self.rows_sent = max(sent, default=0)
        self.row_numbers = range(1, min(max(self.rows_sent, max(used, default=0) + 1), MAX_LINKS) + 1)
        spare = chain.spare_names({*self._reserved_names(), *(self._typed(f"name{row}") for row in used)})
        self.names = {row: self._typed(f"name{row}") or next(spare) for row in self.row_numbers}
        for row in self.row_numbers:
            self.fields[f"name{row}"] = ReadField(
                plain,
                required=False,
                widget=forms.TextInput(TYPED | {"placeholder": self.names[row]}),
                label=gettext("Name of link %(number)d") % {"number": row},
            )
            self.fields[f"size{row}"], self.fields[f"{self.third_column}{row}"] = self._row_fields(row)

    def _typed(self, name: str) -> str:
        return plain(self.data.get(name, ""))

    def _reserved_names(self) -> list[str]:
        """Those that no row may get for a blank name."""
        return []

    def _row_fields(self, row: int) -> tuple[forms.Field, forms.Field]:
        """The size, and the third field."""
        raise NotImplementedError

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{part}{row}"] for part in ("name", "size", self.third_column)] for row in self.row_numbers]

    def new_rows(self) -> list[list[forms.BoundField]]:
        """Those that the page which sent this form does not have yet."""
        return self.rows()[self.rows_sent :]

    def _filled_rows(self, values: dict[str, Any]) -> Iterator[tuple[str, Any, Any]]:
        """The name, the size and the third value of each link."""
        taken: list[str] = []
        for row, name in self.names.items():
            if values[f"size{row}"]:
                with at_field(f"name{row}"):
                    taken.append(chain.checked_name(name, taken))
                yield name, values[f"size{row}"], values[f"{self.third_column}{row}"]
            elif values[f"name{row}"]:
                message = gettext("Type the size of %(name)s, or clear its name to leave it out.")
                raise Refusal("empty", message % {"name": name}, f"size{row}")
        if any(re.fullmatch(r"size[1-9][0-9]+", name) and name not in self.fields for name in self.data):
            chain.check_link_count(MAX_LINKS + 1)
