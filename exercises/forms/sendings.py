"""Tell a form that arrives again, after a double click or a reload, from one that was filled in again."""

from collections.abc import Mapping
from typing import Any

from django.http import QueryDict

from exercises.models.ids import read_id


def sending_of(data: Mapping[str, Any]) -> str:
    """Django writes the CSRF token differently on each page, so only the same form of one page gives the same text.

    It is empty for a script that sends the token in a header.
    """
    if isinstance(data, QueryDict) and data.get("csrfmiddlewaretoken"):
        return data.urlencode()
    return ""


def newest_task_seen(data: Mapping[str, Any]) -> int | None:
    """The id of the draft's newest task when the form was made. A script may leave it out."""
    return read_id(str(data.get("newest_task", "")))
