"""Two rules for signed-in people: no page of theirs is cached, and during a test a student has only the tables."""

from collections.abc import Callable, Mapping
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.models.accounts import User
from exercises.models.assignments import Mode
from exercises.models.attempts import Attempt, Ending
from exercises.services.answering import in_time
from fits.iso286.refusal import Refusal

# An allow-list, so that a tool that is added later is closed from the start.
OPEN_IN_A_TEST = frozenset(
    {"attempt_save", "attempt_state", "attempt_hand_in", "learn", "tables"}
    | {"login", "logout", "account", "language", "health"}
)
# These are open for the test itself. Another assignment's page could show worked solutions.
PAGES_OF_THE_TEST = {"attempt": "attempt_id", "learn_assignment": "assignment_id", "learn_start": "assignment_id"}


def _signed_in_user(request: HttpRequest) -> User | None:
    """A visitor without a session cookie costs neither a query nor a `Vary: Cookie`."""
    if settings.SESSION_COOKIE_NAME in request.COOKIES and isinstance(request.user, User):
        return request.user
    return None


def _running_tests(student: User) -> list[dict[str, int]]:
    attempts = Attempt.objects.filter(
        in_time(timezone.now()),
        student=student,
        ending=Ending.OPEN,
        work__assignment__mode=Mode.TEST,
        work__assignment__classroom__archived=False,
    )
    ids = attempts.values_list("pk", "work__assignment_id")
    return [{"attempt_id": attempt_id, "assignment_id": assignment_id} for attempt_id, assignment_id in ids]


class ClassroomMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        # After a server error the database may be what failed, so it is not asked who this is.
        if "no-store" not in response.get("Cache-Control", "") and (
            response.status_code >= 500 or _signed_in_user(request)
        ):
            response["Cache-Control"] = "no-store"
        return response

    def process_view(
        self, request: HttpRequest, view: object, args: object, route: Mapping[str, Any]
    ) -> HttpResponse | None:
        name = request.resolver_match.view_name if request.resolver_match else ""
        if name in OPEN_IN_A_TEST or not (user := _signed_in_user(request)) or user.is_teacher:
            return None
        tests, key = _running_tests(user), PAGES_OF_THE_TEST.get(name)
        if not tests or (key and any(test[key] == route[key] for test in tests)):
            return None
        message = _("This is closed while you are writing a test. The tables stay open.")
        if name.startswith("api:"):
            return JsonResponse(Refusal("test_in_progress", message).as_json(), status=403)
        response = render(request, "learn/locked.html", {"message": message, **tests[0]}, status=403)
        # A live page that was opened before the test loads again, and so shows this page whole.
        response["HX-Refresh"] = "true"
        return response
