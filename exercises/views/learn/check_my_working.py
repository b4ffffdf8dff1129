from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from exercises.learning.checking import own_task
from exercises.views.learn.instant_marks import self_check_context
from fits.iso286 import notation
from fits.iso286.refusal import Refusal
from fits.models import get_tables
from fits.views.live import render_live


@require_safe
def check(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "")
    context: dict[str, Any] = {"text": text}
    if text.strip():
        try:
            reading = notation.read(get_tables(), text)
        except Refusal as refusal:
            context["refusal"] = refusal.message
        else:
            carried = {"q": text}
            context |= {"reading": reading, "carried": carried, "address": f"{request.path}?{urlencode(carried)}"}
            context |= self_check_context(own_task(get_tables(), reading.subject), request.GET) | {"optional": True}
    return render_live(request, "learn/check_my_working.html", context)
