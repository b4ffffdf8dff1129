"""From a result of the calculator or a tool to a task in a draft."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from exercises.access.classes import get_teacher
from exercises.forms.from_tools import tasks_from
from exercises.forms.sendings import newest_task_seen, sending_of
from exercises.models.assignments import Assignment, Mode
from exercises.services import composing
from exercises.views.teach.assignment_tasks import describe_settings
from fits.iso286.refusal import Refusal


@login_required
def set_as_task(request: HttpRequest, tool: str) -> HttpResponse:
    """The query is that of the tool's own address."""
    classes = {f"class{each.pk}": each for each in get_teacher(request).taught_classes.filter(archived=False)}
    unpublished = Assignment.objects.filter(classroom__in=classes.values(), published_at=None)
    drafts = {f"draft{each.pk}": each for each in unpublished.select_related("classroom").order_by("-pk")}
    context: dict[str, object] = {"classes": classes, "drafts": drafts}
    context["newest_task"] = composing.newest_task_id(drafts.values())
    try:
        setups = {setup.kind: setup for setup in tasks_from(tool, request.GET.dict())}
        first = next(iter(setups.values()))
        context |= {"setups": list(setups.values()), "described": describe_settings(first) or first.text}
        if request.method == "POST":
            setup, into = setups.get(request.POST.get("kind", first.kind)), request.POST.get("into", "")
            if setup is None:
                raise Http404
            if into in classes:
                plan = composing.Plan(str(setup), {"mode": Mode.HOMEWORK}, [setup])
                [draft] = composing.drafts_from(plan, [classes[into]], sending_of(request.POST))
                added = draft.tasks.first()
            elif into in drafts:
                [added] = composing.add_tasks(drafts[into], [setup], newest_task_seen(request.POST))
            else:
                added = None
            if added is None:
                raise Refusal("gone", _("That assignment is no longer a draft. Choose another."))
            messages.success(request, _("The task is added. Here you can add more problems, or vary them."))
            return redirect("task_edit", added.assignment_id, added.pk)
    except Refusal as refusal:
        context["refusal"] = refusal.message
    return render(request, "teach/assignments/set_as_task.html", context)
