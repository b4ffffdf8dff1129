from django import template
from django.urls import reverse

from exercises.models.assignments import AssignmentTask, SetUp

register = template.Library()


@register.filter
def picture_address(setup: SetUp) -> str:
    """An assignment's picture has an address that checks who asks. Any other goes into its page."""
    if isinstance(setup, AssignmentTask) and setup.pk and setup.picture_id:
        return reverse("task_picture", args=[setup.assignment_id, setup.pk])
    return f"data:{setup.picture.content_type};base64,{setup.picture.base64}" if setup.picture else ""
