"""The short lock after failed sign-ins. It keeps a keyed hash of the username, a count and a time, nothing else.

A browser in which an account has signed in before counts its own failures, so nobody else can keep it locked out.
"""

import copy
import secrets
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from axes.attempts import get_cool_off_threshold
from axes.handlers.database import AxesDatabaseHandler
from axes.models import AccessAttempt
from django.conf import settings
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.crypto import salted_hmac

from exercises.models.accounts import User

KNOWN_COOKIE = "known"
_KNOWN_ACCOUNTS = 100  # a school's computer is shared by many
_KEY_LENGTH = 16


def _account_key(username: str) -> str:
    # Hashed, because people do type their password into the wrong field.
    return salted_hmac("zeroline.lockout", User.normalize_username(username), algorithm="sha256").hexdigest()


def tried_account(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """The name under which this try is counted."""
    key = _account_key((credentials or request.POST).get("username") or "")
    browser, *accounts = _known(request)
    return f"{key} {browser}" if key[:_KEY_LENGTH] in accounts else key


def _account_of(counted_as: str | None) -> str:
    return (counted_as or "").partition(" ")[0]


def _known(request: HttpRequest) -> list[str]:
    """The browser's random name, then the accounts that have signed in there, as its signed cookie has them."""
    value = request.get_signed_cookie(KNOWN_COOKIE, default="", salt=KNOWN_COOKIE)
    return value.split(".") if value else [secrets.token_hex(8)]


def remember_browser(request: HttpRequest, response: HttpResponse, user: User) -> None:
    browser, *accounts = _known(request)
    key = _account_key(user.username)[:_KEY_LENGTH]
    latest = list(dict.fromkeys([key, *accounts]))[:_KNOWN_ACCOUNTS]
    response.set_signed_cookie(
        KNOWN_COOKIE,
        ".".join([browser, *latest]),
        salt=KNOWN_COOKIE,
        max_age=timedelta(days=365),
        path="/accounts/",
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )


class ForgetfulHandler(AxesDatabaseHandler):
    """django-axes would store the address, the browser and the whole form with every failure."""

    def user_login_failed(self, sender: Any, credentials: dict[str, Any], request: Any = None, **kwargs: Any) -> None:
        bare = copy.copy(request)
        bare.GET = bare.POST = QueryDict()
        bare.axes_user_agent = bare.axes_http_accept = bare.axes_path_info = ""
        # Not NULL, which would slip past the constraint that keeps one row an account.
        bare.axes_ip_address = "0.0.0.0"
        super().user_login_failed(sender, credentials, bare, **kwargs)
        request.axes_locked_out = bare.axes_locked_out


def locked_response(request: HttpRequest, response: HttpResponse, credentials: Any) -> HttpResponse:
    """The form has already said why, so its page is kept."""
    if response.status_code == 200:
        response.status_code = 429
    return response


def locked_among(users: Iterable[User]) -> list[User]:
    locks = AccessAttempt.objects.filter(
        failures_since_start__gte=settings.AXES_FAILURE_LIMIT, attempt_time__gte=get_cool_off_threshold()
    )
    keys = {_account_of(name) for name in locks.values_list("username", flat=True)}
    return [user for user in users if keys and _account_key(user.username) in keys]


def unlock(users: Iterable[User]) -> None:
    """In every browser."""
    keys = {_account_key(user.username) for user in users}
    tries = AccessAttempt.objects.values_list("pk", "username")
    AccessAttempt.objects.filter(pk__in=[pk for pk, name in tries if _account_of(name) in keys]).delete()
