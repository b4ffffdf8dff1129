"""A task's drawing, for those who may see the task."""

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from exercises.access.assignments import get_visible_task


@login_required
@require_safe
def task_picture(request: HttpRequest, assignment_id: int, task_id: int) -> HttpResponse:
    picture = get_visible_task(request, assignment_id, task_id).picture
    if picture is None:
        raise Http404
    return HttpResponse(bytes(picture.content), content_type=picture.content_type)
