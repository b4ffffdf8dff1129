"""An assignment's students: who gets it, who is excused, and who sits it again."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from exercises.access.assignments import get_taught_assignment, work_or_404
from exercises.access.grading import get_published_assignment
from exercises.forms.audiences import AudienceForm, RetakeForm
from exercises.forms.revisions import revision_of, stale_differences
from exercises.models.attempts import RetakeCounts
from exercises.reports.results import Result, results_of
from exercises.services import retakes
from exercises.services.audiences import set_audiences
from exercises.services.papers import assigned_students
from exercises.services.sittings import keeps_its_numbers
from exercises.views.posting import posted
from fits.iso286.refusal import Refusal


@login_required
def students(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = get_taught_assignment(request, assignment_id)
    form = AudienceForm(assignment, posted(request))
    stale = stale_differences(form)
    if stale:
        form = AudienceForm(assignment, None)
    if form.is_valid():
        staying = set_audiences(assignment, form.audiences())
        messages.success(request, _("The assignment is saved."))
        if staying:
            names = ", ".join(work.student.register_name for work in staying)
            messages.warning(request, _("These have begun, so they keep it: %(names)s.") % {"names": names})
        return redirect("assignment_students", assignment.pk)
    results: list[Result] = []
    try:
        results = results_of(assignment)
    except Refusal as refusal:
        messages.error(request, refusal.message)
    context = {
        "assignment": assignment,
        "form": form,
        "results": results,
        "stale": stale,
        "revision": revision_of(form),
    }
    return render(request, "teach/assignments/students.html", context, status=409 if stale else 200)


@require_POST
@login_required
def change_work(request: HttpRequest, assignment_id: int, student_id: int) -> HttpResponse:
    """By the button: `excuse`, `expect`, `no_retake`, or `counts` with its choice. `sheet` leads back to the sheet."""
    work = work_or_404(get_taught_assignment(request, assignment_id), student_id)
    try:
        if "excuse" in request.POST or "expect" in request.POST:
            retakes.excuse(work, "excuse" in request.POST)
        elif "no_retake" in request.POST:
            retakes.take_retake_back(work)
        elif request.POST.get("counts") in RetakeCounts.values:
            retakes.choose_what_counts(work, request.POST["counts"])
        else:
            raise Http404
    except Refusal as refusal:
        messages.error(request, refusal.message)
        return redirect("assignment_students", assignment_id)
    if "sheet" in request.POST:
        return redirect("student_sheet", assignment_id, student_id)
    return redirect(reverse("assignment_students", args=[assignment_id]) + f"#student-{student_id}")


@login_required
def retake(request: HttpRequest, assignment_id: int) -> HttpResponse:
    """`?student=` ticks students beforehand."""
    assignment = get_published_assignment(request, assignment_id)
    form = RetakeForm(assignment, assigned_students(assignment), posted(request), request.GET.getlist("student"))
    if form.is_valid():
        values, given = form.cleaned_data, []
        for student in values["students"]:
            try:
                retakes.give_retake(
                    work_or_404(assignment, student.pk), values["opens"], values["due"], values["counts"]
                )
                given.append(student.register_name)
            except Refusal as refusal:
                messages.error(request, refusal.message)
        if given:
            messages.success(request, _("A retake is set for: %(names)s.") % {"names": ", ".join(given)})
        return redirect("assignment_students", assignment.pk)
    unchanging = [number for number, setup in enumerate(assignment.tasks.all(), 1) if keeps_its_numbers(setup)]
    context = {"assignment": assignment, "form": form, "unchanging": unchanging}
    return render(request, "teach/assignments/retake.html", context)
