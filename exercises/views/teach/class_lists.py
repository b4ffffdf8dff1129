"""Adding students: from a pasted or uploaded list, or from another of the teacher's classes."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exercises.access.classes import get_taught_class, get_teacher
from exercises.forms.class_lists import ClassListForm, Preview, unpack_table
from exercises.models.accounts import User
from exercises.models.classes import Classroom
from exercises.people.names import czech_key
from exercises.services import enrolment
from exercises.views.posting import posted
from fits.iso286.refusal import Refusal


def _done(request: HttpRequest, classroom: Classroom, count: int) -> HttpResponse:
    added = ngettext("%(count)d student was added.", "%(count)d students were added.", count) % {"count": count}
    messages.success(request, added if count else _("Nobody new was added."))
    needs_slips = bool(enrolment.without_a_way_in(classroom.register()))
    return redirect("class_slips" if needs_slips else "class", classroom.pk)


def _import(classroom: Classroom, preview: Preview, choices: QueryDict, teacher: User) -> int:
    ticked, same = set(choices.getlist("add")), set(choices.getlist("same"))
    coming = []
    for index, match in enumerate(preview.matches):
        known = match.here
        if str(index) in ticked:
            known = match.elsewhere.student if match.elsewhere and str(index) in same else None
            coming.append(known or User(**vars(match.listed)))
        if known and match.listed.email and not known.email and enrolment.managed_by(teacher, [known]):
            User.objects.filter(pk=known.pk).update(email=match.listed.email)
    enrolment.enrol(classroom, coming, teacher)
    return len(coming)


def _show(request: HttpRequest, classroom: Classroom, preview: Preview) -> HttpResponse:
    return render(request, "teach/classes/preview.html", {"classroom": classroom, "preview": preview})


def _continue_preview(request: HttpRequest, classroom: Classroom, teacher: User) -> HttpResponse:
    table = unpack_table(request.POST["table"])
    if not table:
        messages.error(request, _("The list did not arrive whole. Paste or choose it again."))
        return redirect("add_students", classroom.pk)
    try:
        preview = Preview(table, classroom, teacher, request.POST)
        if "confirm" in request.POST and not preview.error:
            with transaction.atomic():
                enrolment.hold(classroom)
                preview.match()  # again, now that nobody can join meanwhile
                if preview.fingerprint == request.POST.get("fingerprint"):
                    return _done(request, classroom, _import(classroom, preview, request.POST, teacher))
            if preview.matches and not preview.new_count:
                return _done(request, classroom, 0)
            messages.warning(request, _("The columns or the class have changed. Check the list and confirm again."))
    except Refusal as refusal:
        messages.error(request, refusal.message)
        preview = Preview(table, classroom, teacher)
    return _show(request, classroom, preview)


@login_required
def add_students(request: HttpRequest, class_id: int) -> HttpResponse:
    classroom, teacher = get_taught_class(request, class_id), get_teacher(request)
    if "table" in request.POST:
        return _continue_preview(request, classroom, teacher)
    form = ClassListForm(classroom, posted(request), request.FILES or None)
    if form.is_valid():
        preview = Preview(form.table, classroom, teacher)
        preview.warnings[:0] = form.warnings
        return _show(request, classroom, preview)
    others = teacher.taught_classes.exclude(pk=classroom.pk).exclude(memberships=None)
    context = {"classroom": classroom, "form": form, "others": sorted(others, key=lambda other: czech_key(other.name))}
    return render(request, "teach/classes/add_students.html", context)


@login_required
def copy_students(request: HttpRequest, class_id: int, source_id: int) -> HttpResponse:
    classroom, source = get_taught_class(request, class_id), get_taught_class(request, source_id)
    present = set(classroom.students.all())
    offered = [student for student in source.register() if student not in present]
    ticked = set(request.POST.getlist("student"))
    chosen = [student for student in offered if str(student.pk) in ticked or request.method != "POST"]
    if request.method == "POST":
        try:
            enrolment.enrol(classroom, chosen, get_teacher(request))
        except Refusal as refusal:
            messages.error(request, refusal.message)
        else:
            return _done(request, classroom, len(chosen))
    context = {"classroom": classroom, "source": source, "students": offered, "chosen": set(chosen)}
    return render(request, "teach/classes/copy_students.html", context)
