"""A teacher's classes."""

from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from exercises.access.classes import get_taught_class, get_teacher
from exercises.forms.classes import NewClassForm
from exercises.names import czech_key
from exercises.views.sign_in import posted


@login_required
def teach(request: HttpRequest) -> HttpResponse:
    teacher = get_teacher(request)
    form = NewClassForm(posted(request))
    if form.is_valid():
        with transaction.atomic():
            classroom = teacher.taught_classes.create(name=form.cleaned_data["name"])
        return redirect("class", classroom.pk)
    classes = sorted(teacher.taught_classes.annotate(size=Count("memberships")), key=lambda c: czech_key(c.name))
    context = {
        "form": form,
        "classes": [classroom for classroom in classes if not classroom.archived],
        "archived": [classroom for classroom in classes if classroom.archived],
    }
    return render(request, "classes/teach.html", context)


@login_required
def students(request: HttpRequest, class_id: int) -> HttpResponse:
    return render(request, "classes/base.html", {"classroom": get_taught_class(request, class_id)})
