"""The JSON that the sheet's script talks to: save, hand in, and ask for the time. See docs/assignments.md."""

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_GET, require_POST

from exercises.access.assignments import get_own_attempt
from exercises.access.classes import get_student
from exercises.forms.answers import read_revision, read_save
from exercises.models.attempts import Attempt
from exercises.services import answering
from fits.iso286.refusal import Refusal

View = Callable[..., HttpResponse]
logger = logging.getLogger(__name__)


def for_script(view: View) -> View:
    """A script cannot follow a redirect to the sign-in page, so every outcome is a status of its own."""

    @wraps(view)
    def answer(request: HttpRequest, attempt_id: int) -> HttpResponse:
        try:
            signed_in = request.user.is_authenticated
            response = view(request, attempt_id) if signed_in else _error(401, "signed_out", _("Sign in again."))
        except Refusal as refusal:
            response = JsonResponse(refusal.as_json(), status=422)
        except Http404:
            response = _error(404, "not_found", _("This is not your sheet."))
        except (OperationalError, InterfaceError) as error:  # a locked, full or unreachable database
            logger.error("Attempt %d could not be read or written: %s", attempt_id, error)
            response = _error(503, "not_saved", _("Not saved, trying again…"))
        response["Cache-Control"] = "no-store"
        return response

    return answer


def _error(status: int, code: str, message: str) -> HttpResponse:
    return JsonResponse(Refusal(code, message).as_json(), status=status)


def describe(attempt: Attempt) -> dict[str, Any]:
    left = attempt.ends_at and max(0.0, (attempt.ends_at - timezone.now()).total_seconds())
    return {
        "state": attempt.ending,
        "revision": attempt.revision,
        "tab": attempt.tab,
        "answers": attempt.answers,
        "seconds_left": left,
    }


@require_POST
@for_script
def save(request: HttpRequest, attempt_id: int) -> HttpResponse:
    student, sent = get_student(request), read_save(request.POST)
    if not (sent.changes and answering.save_answers(attempt_id, student.pk, sent)):
        attempt = get_own_attempt(request, attempt_id)
        if not sent.changes and attempt.is_open and attempt.revision == sent.base:
            return JsonResponse({"revision": attempt.revision})
        if not sent.is_in(attempt):
            return JsonResponse(describe(attempt), status=409)
    return JsonResponse({"revision": sent.revision})


@require_GET
@ensure_csrf_cookie
@for_script
def state(request: HttpRequest, attempt_id: int) -> HttpResponse:
    attempt = get_own_attempt(request, attempt_id)
    found = describe(attempt)
    if "problems" in request.GET:
        found["problems"] = answering.sheet_problems(attempt.work.given_tasks(), attempt.answers)
    return JsonResponse(found)


@require_POST
@for_script
def hand_in(request: HttpRequest, attempt_id: int) -> HttpResponse:
    """Sent again, or from two connections, it gives the same reply and changes nothing more."""
    attempt = get_own_attempt(request, attempt_id)
    if attempt.is_open and attempt.revision == read_revision(request.POST, "revision"):
        tasks = attempt.work.given_tasks()
        try:
            answering.hand_in(attempt, tasks, accept_blanks="accept_blanks" in request.POST)
        except Refusal as refusal:
            problems = answering.sheet_problems(tasks, attempt.answers)
            return JsonResponse({**refusal.as_json(), "problems": problems}, status=422)
        attempt = get_own_attempt(request, attempt_id)
    return JsonResponse(describe(attempt), status=409 if attempt.is_open else 200)
