"""One address and one template give both a page and its live part."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import patch_vary_headers


def render_live(request: HttpRequest, template: str, context: dict[str, Any], partial: str = "result") -> HttpResponse:
    """The template's `partial` for htmx, the whole page otherwise, and for a page that Back must fetch again."""
    htmx = request.htmx  # type: ignore[attr-defined]
    live = bool(htmx) and not htmx.history_restore_request
    response = render(request, f"{template}#{partial}" if live else template, context | {"live": live})
    patch_vary_headers(response, ["HX-Request"])
    return response
