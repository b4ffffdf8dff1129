"""Sign-in slips: new passwords, shown once."""

import secrets

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from exercises.access.classes import get_taught_class
from exercises.lockout import unlock
from exercises.models.accounts import User
from exercises.passwords import new_password
from exercises.views.addresses import qr_code, site_address

# Each password takes tens of milliseconds to hash, so a long list is printed in several goes.
MAX_SLIPS = 100


def new_batch() -> str:
    """The passwords follow from this value, which lives only in the form.

    A double click or a reload therefore gives the same slips again, and does not void the printed ones.
    """
    return secrets.token_urlsafe(16)


def _issue(students: list[User], batch: str) -> list[tuple[User, str]]:
    slips = [(student, new_password(f"{batch}:{student.pk}")) for student in students]
    for student, password in slips:
        student.set_password(password)
    # Only now a write, so that nobody's autosave waits for the hashing.
    User.objects.bulk_update(students, ["password"])
    unlock(students)
    return slips


@login_required
def slips(request: HttpRequest, class_id: int) -> HttpResponse:
    classroom = get_taught_class(request, class_id)
    register = classroom.register()
    address = site_address(request)
    ticked = set(request.POST.getlist("student"))
    chosen = [student for student in register if str(student.pk) in ticked]
    made = _issue(chosen, request.POST.get("batch") or new_batch()) if 0 < len(chosen) <= MAX_SLIPS else []
    waiting = [student for student in register if not student.has_usable_password()]
    context = {"classroom": classroom, "address": address, "waiting": len(waiting)}
    if made:
        picture = None if address.unreachable else qr_code(address.url + reverse("login"))
        return render(request, "classes/slips.html", context | {"slips": made, "qr_code": picture})
    if request.method == "POST":
        messages.error(request, _("Tick from 1 to %(limit)d students.") % {"limit": MAX_SLIPS})
    else:
        chosen = (register if "all" in request.GET else waiting)[:MAX_SLIPS]
    context |= {"students": register, "chosen": set(chosen), "batch": new_batch(), "limit": MAX_SLIPS}
    return render(request, "classes/choose_slips.html", context)
