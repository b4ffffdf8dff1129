from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286 import notation
from fits.iso286.refusal import Refusal
from fits.models import get_tables
from fits.views.live import render_live
from fits.views.pickers import picked_text, picker_context
from fits.views.related import related_context
from fits.views.result import result_context


@require_safe
def calculator(request: HttpRequest) -> HttpResponse:
    if "size" in request.GET:
        return redirect(f"{request.path}?{urlencode({'q': picked_text(request.GET)})}")
    text = request.GET.get("q", "")
    context: dict[str, Any] = {"text": text}
    subject = None
    if text.strip():
        try:
            reading = notation.read(get_tables(), text)
        except Refusal as refusal:
            context["refusal"] = refusal.message
        else:
            subject = reading.subject
            context |= result_context(get_tables(), reading) | related_context(get_tables(), subject)
    return render_live(request, "fits/calculator.html", context | picker_context(subject))


@require_safe
def diagram(request: HttpRequest) -> HttpResponse:
    try:
        reading = notation.read(get_tables(), request.GET.get("q", ""))
    except Refusal as refusal:
        return HttpResponse(refusal.message, content_type="text/plain; charset=utf-8", status=422)
    filename = "-".join(reading.read_as.replace("/", " ").replace("|", " ").split()) + ".svg"
    response = HttpResponse(zero_line_diagram(reading.subject), content_type="image/svg+xml; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(False, filename) or ""
    return response
