"""How the teacher's pages print percentages, signs and results."""

from django import template
from django.urls import reverse
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from exercises.reports.charts import share_bar
from exercises.reports.dashboard import PARTLY, RIGHT, VOIDED, WRONG
from exercises.reports.results import Result

register = template.Library()
_SIGNS = {
    ord(sign): f'<span class="sign {name}">{sign}</span>'
    for sign, name in {RIGHT: "right", PARTLY: "partly", WRONG: "wrong", VOIDED: "voided"}.items()
}


@register.filter
def percent(value: int | None) -> str:
    return "–" if value is None else f"{value}\N{NO-BREAK SPACE}%"


@register.filter
def bar(value: int | None) -> SafeString:
    return share_bar(value or 0)


@register.filter
def signs(text: str) -> SafeString:
    return SafeString(escape(text).translate(_SIGNS))


@register.filter
def result_link(result: Result | None) -> str:
    """A cell of the gradebook. A large class has thousands, for which an included template is too slow."""
    if not result:
        return "–"
    address = reverse("student_sheet", args=[result.standing.assignment.pk, result.student.pk])
    if result.grade:
        cell = '<a href="{}">{} <span class="school-grade">{}</span></a>'
        return format_html(cell, address, percent(result.percent), result.grade)
    kind = "badge error" if result.is_missed else "muted"
    return format_html('<a href="{}" class="{}">{}</a>', address, kind, result.status_label)
