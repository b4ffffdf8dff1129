from datetime import datetime
from zoneinfo import ZoneInfo

from django import template
from django.utils import dateformat
from django.utils.translation import pgettext

register = template.Library()


@register.filter
def moment(value: datetime, zone: ZoneInfo) -> str:
    """A stored time on the class's clock: `{{ due_at|moment:classroom.zone }}`."""
    return dateformat.format(value.astimezone(zone), pgettext("date format", "D j M Y, H:i"))


@register.filter
def day(value: datetime, zone: ZoneInfo) -> str:
    return dateformat.format(value.astimezone(zone), pgettext("date format", "j M Y"))
