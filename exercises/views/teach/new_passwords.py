"""New passwords for students, shown once, on strips of paper to hand out."""

import secrets

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from exercises.access.classes import get_taught_class, get_teacher
from exercises.models.accounts import User
from exercises.people.passwords import new_password
from exercises.services.enrolment import managed_by, without_a_way_in
from exercises.services.lockout import unlock
from exercises.views.addresses import qr_code, site_address

# Each password takes tens of milliseconds to hash, so a long list is printed in several goes.
MAX_PASSWORDS = 100


def new_batch() -> str:
    """The passwords follow from this value, which lives only in the form.

    A double click or a reload therefore gives the same passwords again, and does not void the printed ones.
    """
    return secrets.token_urlsafe(16)


def _issue(students: list[User], batch: str) -> list[tuple[User, str]]:
    issued = [(student, new_password(f"{batch}:{student.pk}")) for student in students]
    for student, password in issued:
        student.set_password(password)
    # Only now a write, so that nobody's autosave waits for the hashing.
    User.objects.bulk_update(students, ["password"])
    unlock(students)
    return issued


@login_required
def new_passwords(request: HttpRequest, class_id: int) -> HttpResponse:
    classroom = get_taught_class(request, class_id)
    register = classroom.register()
    managed = managed_by(get_teacher(request), register)
    register = [student for student in register if student.pk in managed]
    address = site_address(request)
    ticked = set(request.POST.getlist("student"))
    chosen = [student for student in register if str(student.pk) in ticked]
    made = _issue(chosen, request.POST.get("batch") or new_batch()) if 0 < len(chosen) <= MAX_PASSWORDS else []
    waiting = without_a_way_in(register)
    context = {"classroom": classroom, "address": address, "waiting": len(waiting)}
    if made:
        picture = None if address.unreachable else qr_code(address.url + reverse("login"))
        return render(request, "teach/classes/new_passwords.html", context | {"issued": made, "qr_code": picture})
    if request.method == "POST":
        messages.error(request, _("Tick from 1 to %(limit)d students.") % {"limit": MAX_PASSWORDS})
    else:
        chosen = (register if "all" in request.GET else waiting)[:MAX_PASSWORDS]
    context |= {"students": register, "chosen": set(chosen), "batch": new_batch(), "limit": MAX_PASSWORDS}
    return render(request, "teach/classes/choose_passwords.html", context)
