"""Tell a form whether it was sent."""

from django.http import HttpRequest, QueryDict


def posted(request: HttpRequest, action: str | None = None) -> QueryDict | None:
    """The data for a form: None unless it was sent, by the button named `action` where a page has several."""
    return request.POST if request.method == "POST" and (action is None or action in request.POST) else None
