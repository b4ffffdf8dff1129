"""Void parts or change points, see whose score would change, and confirm."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from exercises.access.classes import get_teacher
from exercises.access.grading import get_published_assignment
from exercises.forms.corrections import RemarkingForm
from exercises.reports.logs import describe_changes
from exercises.reports.outline import outline
from exercises.reports.results import Result
from exercises.services.remarking import Remarking
from exercises.services.standing import rules_of
from exercises.views.posting import posted


@login_required
@never_cache
def mark_again(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = get_published_assignment(request, assignment_id)
    rules, tasks = rules_of(assignment), outline(assignment)
    form = RemarkingForm(posted(request), tasks, rules, assignment.rule)
    log = assignment.remarks.select_related("by").reverse()
    context = {
        "assignment": assignment,
        "form": form,
        "log": [(remark, describe_changes(remark.changes, tasks)) for remark in log],
    }
    if form.is_valid():
        remarking = Remarking(assignment, form.points(), form.voided(), form.rule())
        confirmed = request.POST.get("confirm")
        # The second of a double click finds the change made already.
        if confirmed and (confirmed == remarking.stamp or not remarking.has_effect):
            if confirmed == remarking.stamp:
                remarking.apply(get_teacher(request), form.cleaned_data["why"])
            messages.success(request, _("The work was marked again."))
            return redirect("results", assignment.pk)
        context["preview"] = {
            "stamp": remarking.stamp,
            "changes": describe_changes(remarking.changes, tasks),
            "overruled": remarking.overruled,
            "affected": [(Result(old), Result(new)) for old, new in remarking.affected],
        }
    return render(request, "teach/grading/mark_again.html", context)
