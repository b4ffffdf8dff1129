"""What is settled about a request before its session or its body is looked at."""

from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.db.models import BigIntegerField
from django.http import Http404, HttpRequest, HttpResponse
from django_htmx.http import HttpResponseClientRefresh

from config import errors
from exercises.access.network import is_kept_out


class DoorMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if is_kept_out(request):
            return errors.kept_out(request)
        length = request.META.get("CONTENT_LENGTH") or ""
        if length.isdecimal() and (len(length) > 18 or int(length) > settings.MAX_REQUEST_BYTES):
            return errors.bad_request(request, RequestDataTooBig())
        # PostgreSQL fails on a NUL, and no address or session of ours has one.
        if "\0" in request.path:
            return errors.not_found(request, Http404())
        if not request.COOKIES.get(settings.SESSION_COOKIE_NAME, "").isprintable():
            del request.COOKIES[settings.SESSION_COOKIE_NAME]
        response = self.get_response(request)
        if "HX-Request" in request.headers and urlsplit(response.get("Location", "")).path == settings.LOGIN_URL:
            # The session has expired. The sign-in page must take the whole window, not the live part of a page.
            return HttpResponseClientRefresh()
        return response

    def process_view(self, request: HttpRequest, view: object, args: object, route: Mapping[str, Any]) -> None:
        """No row has a larger id, and SQLite fails when it is asked for one through a relation."""
        if any(isinstance(value, int) and value > BigIntegerField.MAX_BIGINT for value in route.values()):
            raise Http404
