"""A teacher's own lists of allowed fits."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from exercises.access.classes import get_teacher
from exercises.forms.assignments import FitListForm
from exercises.models.assignments import FitList
from exercises.views.posting import posted


@login_required
def edit(request: HttpRequest, list_id: int | None = None) -> HttpResponse:
    teacher = get_teacher(request)
    fit_list = FitList(teacher=teacher) if list_id is None else get_object_or_404(teacher.fit_lists, pk=list_id)
    if fit_list.pk and "delete" in request.POST:
        fit_list.delete()
        return redirect("fit_lists")
    form = FitListForm(fit_list, posted(request))
    if form.is_valid():
        form.save()
        return redirect("fit_lists")
    context = {"form": form, "edited": fit_list, "fit_lists": teacher.fit_lists.all()}
    return render(request, "teach/assignments/fit_lists.html", context)
