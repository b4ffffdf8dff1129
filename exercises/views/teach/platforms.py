"""The administrator connects learning platforms, and looks after the keys."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from exercises.access.classes import get_administrator
from exercises.forms.platforms import PlatformForm
from exercises.lti import keys, names, registration
from exercises.models.platforms import Platform, ToolKey
from exercises.views.lti.pages import own_url
from exercises.views.posting import posted
from exercises.views.teach.confirming import ask_first


def _shared(request: HttpRequest) -> dict[str, Any]:
    return {"own_url": own_url(request), "is_public": settings.PUBLIC_URL.startswith("https:")}


def _link_page(request: HttpRequest, again: Platform | None = None) -> HttpResponse:
    link = own_url(request) + registration.new_link(get_administrator(request), again)
    context = {"link": link, "days": registration.LINK_LIFETIME.days}
    return render(request, "teach/platforms/link.html", _shared(request) | context)


@login_required
def platforms(request: HttpRequest) -> HttpResponse:
    get_administrator(request)
    if posted(request, "make_link"):
        return _link_page(request)
    if posted(request, "new_key"):
        keys.new_key()
        messages.success(request, _("A new key signs from now on. Platforms fetch it by themselves."))
        return redirect("platforms")
    context = {"platforms": Platform.objects.all(), "key": ToolKey.objects.filter(retired_at=None).last()}
    return render(
        request, "teach/platforms/list.html", _shared(request) | context | {"zone": timezone.get_default_timezone()}
    )


@login_required
def platform(request: HttpRequest, platform_id: int | None = None) -> HttpResponse:
    """Without an id, a new one whose details are typed by hand."""
    get_administrator(request)
    stored = get_object_or_404(Platform, pk=platform_id) if platform_id else None
    if stored and posted(request, "make_link"):
        return _link_page(request, stored)
    if stored and posted(request, "switch"):
        Platform.objects.filter(pk=stored.pk).update(is_active=request.POST["switch"] == "on")
        return redirect("platform", stored.pk)
    form = PlatformForm(posted(request, "save"), stored)
    if form.is_valid():
        form.save()
        messages.success(request, _("The platform is saved."))
        return redirect("platforms")
    context = {"form": form, "platform": stored, "history": f"{names.HISTORY}=$Context.id.history"}
    return render(request, "teach/platforms/platform.html", _shared(request) | context)


@login_required
def remove_platform(request: HttpRequest, platform_id: int) -> HttpResponse:
    get_administrator(request)
    stored = get_object_or_404(Platform, pk=platform_id)
    if request.method != "POST":
        effect = _(
            "Its classes and marks stay, but are cut off from its courses for good. Whoever has no password can no "
            "longer sign in until they are given one."
        )
        return ask_first(request, stored.name, effect, _("Remove the platform"), reverse("platform", args=[stored.pk]))
    stored.delete()
    return redirect("platforms")
