"""The JSON interface: both apps' routes, and one shape for every refusal."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError

from exercises import api as exercises_api
from fits.api import calc, tools, workshop
from fits.api.encoding import DecimalRenderer, ExactParser
from fits.iso286.refusal import Refusal

api = NinjaAPI(
    title="Zeroline",
    version="1",
    urls_namespace="api",
    description="ISO 286 limits and fits. No sign-in is needed, and nothing is stored.",
    renderer=DecimalRenderer(),
    parser=ExactParser(),
)
for router in (calc.router, tools.router, workshop.router, exercises_api.router):
    api.add_router("", router)


@api.exception_handler(Refusal)
def refuse(request: HttpRequest, refusal: Refusal) -> HttpResponse:
    return api.create_response(request, refusal.as_json(), status=422)


@api.exception_handler(ValidationError)
def refuse_shape(request: HttpRequest, error: ValidationError) -> HttpResponse:
    first = error.errors[0]
    place = first["loc"][2:] if first["loc"][0] == "body" else first["loc"][1:]
    field = ".".join(map(str, place)) or "body"
    message = (
        _("“%(field)s” is missing.")
        if first["type"] == "missing"
        else _("“%(field)s” has a value that cannot be used.")
    )
    return refuse(request, Refusal("invalid_request", message % {"field": field}, field))


@api.exception_handler(HttpError)
def refuse_body(request: HttpRequest, error: HttpError) -> HttpResponse:
    return refuse(request, Refusal("invalid_json", _("The body of the request is not valid JSON, or is too large.")))
