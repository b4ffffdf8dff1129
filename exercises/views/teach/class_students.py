"""The students of a class, as their teacher looks after them."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from exercises.access.classes import get_taught_class, get_taught_student
from exercises.forms.accounts import StudentForm
from exercises.services import enrolment
from exercises.services.lockout import locked_among, unlock
from exercises.views.posting import posted
from exercises.views.teach.new_passwords import new_batch


@login_required
def students(request: HttpRequest, class_id: int) -> HttpResponse:
    classroom = get_taught_class(request, class_id)
    register = classroom.register()
    context = {
        "classroom": classroom,
        "students": register,
        "locked": set(locked_among(register)),
        "without_password": sum(not student.has_usable_password() for student in register),
    }
    return render(request, "teach/classes/students.html", context)


@login_required
def student(request: HttpRequest, class_id: int, student_id: int) -> HttpResponse:
    classroom, student = get_taught_student(request, class_id, student_id)
    form = StudentForm(posted(request, "save"), instance=student)
    if form.is_valid():
        form.save()
        messages.success(request, _("The name is saved."))
    elif posted(request, "unlock"):
        unlock([student])
        messages.success(request, _("%(name)s can try to sign in again.") % {"name": student.full_name})
    else:
        context = {"classroom": classroom, "student": student, "form": form, "locked": locked_among([student])}
        return render(request, "teach/classes/student.html", context | {"batch": new_batch()})
    return redirect("class", classroom.pk)


@login_required
def remove_student(request: HttpRequest, class_id: int, student_id: int) -> HttpResponse:
    classroom, student = get_taught_student(request, class_id, student_id)
    if request.method == "POST":
        enrolment.remove_student(classroom, student)
        messages.success(request, _("The student's data in this class is deleted."))
        return redirect("class", classroom.pk)
    elsewhere = student.classes.exclude(pk=classroom.pk).exists()
    context = {"classroom": classroom, "student": student, "elsewhere": elsewhere}
    return render(request, "teach/classes/remove_student.html", context)
