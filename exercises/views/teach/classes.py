"""A teacher's classes, and the settings of one."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from exercises.access.classes import get_taught_class, get_teacher
from exercises.forms.classes import ClassSettingsForm, ColleagueForm, DeleteClassForm, NewClassForm
from exercises.forms.revisions import revision_of, stale_differences
from exercises.people.names import czech_key
from exercises.services import enrolment
from exercises.services.deadlines import set_archived
from exercises.views.posting import posted


@login_required
def teach(request: HttpRequest) -> HttpResponse:
    teacher = get_teacher(request)
    form = NewClassForm(posted(request))
    if form.is_valid():
        with transaction.atomic():
            # A double click must not make two: an empty class of that name is opened instead.
            name = form.cleaned_data["name"]
            empty = teacher.taught_classes.filter(name=name, archived=False, memberships=None).first()
            classroom = empty or teacher.taught_classes.create(name=name)
        return redirect("class", classroom.pk)
    classes = sorted(teacher.taught_classes.annotate(size=Count("memberships")), key=lambda c: czech_key(c.name))
    context = {
        "form": form,
        "classes": [classroom for classroom in classes if not classroom.archived],
        "archived": [classroom for classroom in classes if classroom.archived],
    }
    return render(request, "teach/classes/teach.html", context)


@login_required
def class_settings(request: HttpRequest, class_id: int) -> HttpResponse:
    classroom = get_taught_class(request, class_id)
    form = ClassSettingsForm(classroom, posted(request, "save"))
    colleague_form = ColleagueForm(classroom, get_teacher(request), posted(request, "add_teacher"))
    stale = stale_differences(form)
    if stale:
        form = ClassSettingsForm(classroom, None)
    if form.is_valid():
        form.save()
        messages.success(request, _("The settings of the class are saved."))
    elif colleague_form.is_valid():
        classroom.teachers.add(colleague_form.cleaned_data["colleague"])
    elif posted(request, "archive") or posted(request, "restore"):
        set_archived(classroom, "archive" in request.POST)
    else:
        teachers = sorted(classroom.teachers.all(), key=lambda teacher: teacher.register_key)
        context = {"classroom": classroom, "form": form, "colleague_form": colleague_form, "teachers": teachers}
        context |= {"stale": stale, "revision": revision_of(form)}
        return render(request, "teach/classes/settings.html", context, status=409 if stale else 200)
    return redirect("class_settings", classroom.pk)


@login_required
@require_POST
def remove_teacher(request: HttpRequest, class_id: int, teacher_id: int) -> HttpResponse:
    classroom = get_taught_class(request, class_id)
    with transaction.atomic():
        enrolment.hold(classroom)
        if not classroom.teachers.exclude(pk=teacher_id).exists():
            messages.error(request, _("A class needs at least one teacher."))
            return redirect("class_settings", classroom.pk)
        classroom.teachers.remove(*classroom.teachers.filter(pk=teacher_id))
        # An unused invitation would be a way back in.
        classroom.invitations.filter(invited_by=teacher_id).delete()
    return redirect("teach") if teacher_id == request.user.pk else redirect("class_settings", classroom.pk)


@login_required
def delete_class(request: HttpRequest, class_id: int) -> HttpResponse:
    classroom = get_taught_class(request, class_id)
    form = DeleteClassForm(classroom, posted(request))
    if form.is_valid():
        enrolment.delete_class(classroom)
        messages.success(request, _("The class %(name)s is deleted.") % {"name": classroom.name})
        return redirect("teach")
    return render(request, "teach/classes/delete.html", {"classroom": classroom, "form": form})
