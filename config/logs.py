"""Errors are logged without the passwords and tokens of the request that caused them."""

import logging
import re

from django.conf import settings
from django.http import HttpRequest

HIDDEN = "[hidden]"
_SECRET_FIELD = re.compile("password|token|code|secret", re.IGNORECASE)
_LEAST_LENGTH = 4


class DiscreetFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        request = getattr(record, "request", None)
        for secret in sorted(_secrets(request) if isinstance(request, HttpRequest) else [], key=len, reverse=True):
            if len(secret) >= _LEAST_LENGTH:
                text = text.replace(secret, HIDDEN)
        return text


def _secrets(request: HttpRequest) -> list[str]:
    found = [request.COOKIES.get(name, "") for name in (settings.SESSION_COOKIE_NAME, settings.CSRF_COOKIE_NAME)]
    # Only what the view has parsed already: the body may be the very thing that failed.
    for data in (request.__dict__.get("GET", {}), request.__dict__.get("_post", {})):
        found += [value for name, value in data.items() if _SECRET_FIELD.search(name)]
    if match := request.resolver_match:
        found += [str(value) for name, value in match.kwargs.items() if _SECRET_FIELD.search(name)]
    else:
        found.append(request.path)  # not routed yet, so any part of it could be a token
    return found
