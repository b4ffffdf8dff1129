"""What to print, a paper's points, and how many variants go to Moodle."""

from collections.abc import Sequence
from decimal import Decimal

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exercises.forms.amounts import AmountField
from exercises.models.assignments import AssignmentTask
from fits.iso286.numbers import ZERO, number

GROUP_NAMES = "ABCDEFGH"
MAX_VARIANTS = 50
MAX_QUESTIONS = 200
_MAX_VARIANTS_WITH_PICTURES = 10  # every question holds a copy of its drawing
PRINTOUTS = {
    "sheets": pgettext_lazy("printout", "Sheets"),
    "key": pgettext_lazy("answer key", "Key"),
    "solutions": _("Full solutions"),
    "handout": _("Tables to hand out"),
}


class PrintForm(forms.Form):
    defaults = {"show": "sheets"}

    show = forms.ChoiceField(label=_("What to print"), choices=PRINTOUTS)
    excerpts = forms.BooleanField(label=_("Add the excerpts of the tables that the tasks need"), required=False)
    roomy = forms.BooleanField(label=_("Leave room for the working"), required=False)

    def __init__(self, query: QueryDict) -> None:
        super().__init__(self.defaults | query.dict(), auto_id="print_%s")


class GroupsForm(PrintForm):
    defaults = PrintForm.defaults | {"groups": "2"}
    field_order = ["groups"]

    groups = forms.TypedChoiceField(
        label=pgettext_lazy("of a paper test", "Groups"),
        choices=[(count, ", ".join(GROUP_NAMES[:count])) for count in range(1, len(GROUP_NAMES) + 1)],
        coerce=int,
    )


class PointsForm(forms.Form):
    def __init__(self, setups: Sequence[AssignmentTask], data: QueryDict | None, typed: dict[int, Decimal]) -> None:
        super().__init__(data, initial={f"points{pk}": number(points) for pk, points in typed.items()})
        self.fields = {
            f"points{setup.pk}": AmountField(
                ZERO, setup.points, label=f"{position}. {setup} (0–{number(setup.points)})", required=False
            )
            for position, setup in enumerate(setups, 1)
        }

    def points(self) -> dict[int, Decimal]:
        """By task id, without the fields that were left empty."""
        typed = self.cleaned_data.items()
        return {int(name.removeprefix("points")): points for name, points in typed if points is not None}


class MoodleForm(forms.Form):
    def __init__(self, query: QueryDict, task_count: int, with_pictures: bool = False) -> None:
        super().__init__(query if "variants" in query else None)
        most = min(_MAX_VARIANTS_WITH_PICTURES if with_pictures else MAX_VARIANTS, MAX_QUESTIONS // max(task_count, 1))
        self.fields["variants"] = forms.IntegerField(
            label=_("Variants of each task"),
            help_text=_("From 1 to %(most)d. Narrow settings can allow fewer different ones.") % {"most": most},
            min_value=1,
            max_value=most,
            initial=min(10, most),
        )
