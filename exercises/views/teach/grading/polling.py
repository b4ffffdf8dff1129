"""A teacher's live page gives way to students who are waiting for their sheets."""

from django.http import HttpRequest

WAITED_SECONDS = "zeroline.waited_seconds"  # a key of `request.META`: how long it stood in the server's queue
_BUSY_SECONDS = 0.05


def gives_way(request: HttpRequest) -> bool:
    """Whether this is a poll that found a queue. It is told that nothing is new, and asks again in a few seconds."""
    is_poll = "HX-Request" in request.headers and "activity" in request.GET
    return is_poll and request.META.get(WAITED_SECONDS, 0) > _BUSY_SECONDS
