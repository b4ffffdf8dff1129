"""The site's main menu."""

from typing import Any

from django.http import HttpRequest
from django.utils.translation import get_language, pgettext_lazy

TOOL_PATHS = (
    "/tools/",
    "/select/",
    "/recommended/",
    "/compare/",
    "/letters/",
    "/chain/",
    "/service/",
    "/inspect/",
    "/workshop/",
)
# Address, label, and the paths under which the entry is the current one.
MENU = (
    ("/", pgettext_lazy("menu", "Calculator"), ()),
    ("/tables/", pgettext_lazy("menu", "Tables"), ("/tables/",)),
    ("/tools/", pgettext_lazy("menu", "Tools"), TOOL_PATHS),
    ("/guide/", pgettext_lazy("menu", "Guide"), ("/guide/",)),
    ("/practice/", pgettext_lazy("menu", "Practice"), ("/practice/", "/check/", "/path/")),
)


def navigation(request: HttpRequest) -> dict[str, Any]:
    path = request.path
    current = next((address for address, _label, under in MENU if path == address or path.startswith(under)), "")
    return {"menu": MENU, "menu_current": current, "language": get_language()}
