"""The short lock after failed sign-ins. It keeps a keyed hash of the username, a count and a time, nothing else."""

import copy
from collections.abc import Iterable
from typing import Any

from axes.attempts import get_cool_off_threshold
from axes.handlers.database import AxesDatabaseHandler
from axes.models import AccessAttempt
from django.conf import settings
from django.http import HttpRequest, HttpResponse, QueryDict
from django.utils.crypto import salted_hmac

from exercises.models.accounts import User


def _account_key(username: str) -> str:
    # Hashed, because people do type their password into the wrong field.
    return salted_hmac("zeroline.lockout", User.normalize_username(username), algorithm="sha256").hexdigest()


def tried_account(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    return _account_key((credentials or request.POST).get("username") or "")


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
    keys = set(locks.values_list("username", flat=True))
    return [user for user in users if keys and _account_key(user.username) in keys]


def unlock(users: Iterable[User]) -> None:
    AccessAttempt.objects.filter(username__in=[_account_key(user.username) for user in users]).delete()
