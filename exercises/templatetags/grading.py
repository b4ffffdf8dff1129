"""How the teacher's pages print percentages, signs, times and results."""

from datetime import datetime
from functools import lru_cache
from zoneinfo import ZoneInfo

from django import template
from django.urls import reverse
from django.utils import dateformat
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString
from django.utils.translation import pgettext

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
    return SafeString("<span></span>") if value is None else share_bar(value)


@register.filter
def short_moment(value: datetime, zone: ZoneInfo) -> str:
    return dateformat.format(value.astimezone(zone), pgettext("date format", "j M H:i"))


@register.filter
def signs(text: str) -> SafeString:
    return SafeString(escape(text).translate(_SIGNS))


@lru_cache(maxsize=256)
def _results_address(assignment_id: int) -> str:
    return reverse("results", args=[assignment_id])


@register.filter
def result_link(result: Result | None) -> str:
    """A cell of the gradebook. A large class has thousands, too many to include a template and reverse an address."""
    if not result:
        return "–"
    address = f"{_results_address(result.standing.assignment.pk)}students/{result.student.pk:d}/"
    if result.grade:
        grade = f'<span class="school-grade">{result.grade:d}</span>'
        return SafeString(f'<a href="{address}">{percent(result.percent)} {grade}</a>')
    kind = "badge error" if result.is_missed else "muted"
    return format_html('<a href="{}" class="{}">{}</a>', address, kind, result.status_label)
