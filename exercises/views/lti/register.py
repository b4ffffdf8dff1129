"""What a platform fetches or frames when it connects."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_GET, require_safe

from exercises.lti import registration
from exercises.lti.calls import is_usable
from exercises.lti.keys import published_keys
from exercises.models.platforms import origin_of
from exercises.views.lti.pages import framed, own_url, refused
from fits.iso286.refusal import Refusal


@require_safe
def jwks(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"keys": published_keys()})


@require_GET
def register(request: HttpRequest) -> HttpResponse:
    """The platform opens the administrator's link in a frame, and adds its own two values."""
    link = registration.find_link(request.GET.get("token", ""))
    if link is None:
        return refused(request, registration.link_refusal())
    configuration_url = request.GET.get("openid_configuration", "")
    if not configuration_url:
        return framed(request, [], "lti/registered.html", {})
    # It is not registered yet, but it holds the administrator's link.
    origins = [origin_of(configuration_url)] if is_usable(configuration_url) else []
    try:
        platform_token = request.GET.get("registration_token", "")
        platform = registration.register(link, configuration_url, platform_token, own_url(request))
    except Refusal as refusal:
        return refused(request, refusal, origins)
    return framed(request, origins, "lti/registered.html", {"platform": platform})
