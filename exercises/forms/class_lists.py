"""A class list on its way in: the file or pasted text, then the preview."""

import hashlib
from dataclasses import astuple, replace
from typing import Any

from django import forms
from django.core import signing
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from exercises.exchange.class_list.cells import MAX_BYTES, Row, check_size
from exercises.exchange.class_list.columns import Table
from exercises.exchange.class_list.headers import MERGED, NAMES, SWAPPED, Role
from exercises.exchange.class_list.matching import match_list
from exercises.exchange.class_list.reader import read_students, read_table, same_class
from exercises.models.accounts import User
from exercises.models.classes import Classroom
from fits.iso286.refusal import Refusal

ROLE_CHOICES = [
    (Role.UNUSED.value, pgettext_lazy("column", "Not needed")),
    (Role.FAMILY.value, _("Family name")),
    (Role.GIVEN.value, _("Given name")),
    (Role.FAMILY_GIVEN.value, _("Family name, then given name")),
    (Role.GIVEN_FAMILY.value, _("Given name, then family name")),
    (Role.EMAIL.value, _("E-mail")),
    (Role.GROUP.value, pgettext_lazy("school class", "Class")),
]
_SALT = "zeroline.class-list"


class ClassListForm(forms.Form):
    text = forms.CharField(
        label=_("Paste or type the names, one student a line"),
        required=False,
        strip=False,
        # The browser cuts a huge paste just past the limit, so it gets the message and not a bare 400.
        widget=forms.Textarea(
            {"rows": 8, "placeholder": "Novák Jan\nSvobodová Eva", "spellcheck": "false", "maxlength": MAX_BYTES + 1}
        ),
    )
    file = forms.FileField(
        label=_("Or choose a file"),
        required=False,
        help_text=_("XLSX, XLS, ODS or CSV from the school's register, up to 2 MB. Only names and e-mails are kept."),
    )

    def __init__(self, classroom: Classroom, *args: Any) -> None:
        super().__init__(*args)
        self.classroom = classroom

    def clean(self) -> None:
        text, file = self.cleaned_data.get("text", ""), self.cleaned_data.get("file")
        if self.errors:
            return
        if not file and not text.strip():
            raise ValidationError({"text": gettext("Paste the names, or choose a file.")})
        try:
            check_size(file.size if file else 0)
            self.table, self.warnings = read_table(file.read() if file else text.encode(), self.classroom.name)
        except Refusal as refusal:
            raise ValidationError({"file" if file else "text": refusal.message}) from refusal
        if file and text.strip():
            self.warnings.append(gettext("The file was read, and the pasted text was not."))


def unpack_table(packed: str) -> Table | None:
    try:
        headers, roles, rows, guessed = signing.loads(packed, salt=_SALT)
    except signing.BadSignature:
        return None
    return Table(headers, [Role(role) for role in roles], [Row(*row) for row in rows], guessed)


class Preview:
    """The list as it would be imported. It travels in the page, so that the server keeps none of it meanwhile."""

    def __init__(self, table: Table, classroom: Classroom, teacher: User, choices: QueryDict | None = None) -> None:
        if choices is not None:
            table = _reassigned(table, choices)
        self.table = table
        self.error = _layout_error(table.roles)
        self.groups = [] if self.error else read_students(table).groups
        own_group = next((group for group in self.groups if same_class(group, classroom.name)), "")
        group = own_group if choices is None else choices.get("group", own_group)
        self.group = group if group in self.groups and len(self.groups) > 1 else ""
        found = read_students(replace(table, rows=[]) if self.error else table, self.group)
        self.warnings = found.warnings
        self.students, self.classroom, self.teacher = found.students, classroom, teacher
        self.match()

    def match(self) -> None:
        self.matches = match_list(self.students, self.classroom, self.teacher)

    @property
    def packed(self) -> str:
        table = self.table
        return signing.dumps([table.headers, table.roles, table.rows, table.order_guessed], salt=_SALT, compress=True)

    @property
    def fingerprint(self) -> str:
        """Differs once the columns or the class have changed, so that only what was shown can be confirmed."""
        shown = [
            (astuple(m.listed), m.here and m.here.pk, m.elsewhere and m.elsewhere.student_id) for m in self.matches
        ]
        return hashlib.sha256(repr(shown).encode()).hexdigest()

    @property
    def new_count(self) -> int:
        return sum(not match.here for match in self.matches)

    def columns(self) -> list[dict[str, Any]]:
        return [
            {
                "header": header,
                "role": role.value,
                "choices": ROLE_CHOICES,
                "example": next((row.cell(column) for row in self.table.rows if row.cell(column)), ""),
            }
            for column, (header, role) in enumerate(zip(self.table.headers, self.table.roles, strict=True))
        ]


def _reassigned(table: Table, choices: QueryDict) -> Table:
    chosen = choices.getlist("role")
    known = len(chosen) == len(table.roles) and set(chosen) <= set(Role)
    roles = [Role(role) for role in chosen] if known else table.roles
    if "swap" in choices:
        roles = [SWAPPED.get(role, role) for role in roles]
    return table if roles == table.roles else replace(table, roles=roles, order_guessed=False)


def _layout_error(roles: list[Role]) -> str:
    names = sorted(role for role in roles if role in NAMES)
    if names != [Role.FAMILY, Role.GIVEN] and not (len(names) == 1 and names[0] in MERGED):
        return gettext("Choose one column of family names and one of given names, or one column that holds both.")
    if roles.count(Role.EMAIL) > 1 or roles.count(Role.GROUP) > 1:
        return gettext("Only one column can hold the e-mail, and only one the class.")
    return ""
