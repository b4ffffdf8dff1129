"""What the pages for a platform share."""

from collections.abc import Sequence
from typing import Any

from csp.constants import NONE, SELF
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from exercises.models.platforms import Platform
from fits.iso286.refusal import Refusal


def own_url(request: HttpRequest) -> str:
    return settings.PUBLIC_URL or f"{request.scheme}://{request.get_host()}"


def framed(
    request: HttpRequest, origins: Sequence[str], template: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    """A page that these origins may frame, and to which its forms may be sent."""

    response = render(request, template, context, status=status)
    # What django-csp's `csp_replace` and Django's `xframe_options_exempt` set, but with origins known only now.
    response._csp_replace = {"frame-ancestors": list(origins) or [NONE], "form-action": [SELF, *origins]}  # type: ignore[attr-defined]
    response.xframe_options_exempt = True
    response["Cache-Control"] = "no-store"
    return response


def refused(request: HttpRequest, refusal: Refusal, origins: Sequence[str] | None = None) -> HttpResponse:
    """Where it is not known which platform asks, any connected one may show the cause."""
    if origins is None:
        origins = [origin for platform in Platform.objects.all() for origin in platform.origins]
    return framed(request, origins, "lti/refused.html", {"refusal": refusal}, status=403)
