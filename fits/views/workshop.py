"""The workshop's tools, which go on from a fit to its use. They are pages of the same build as the course tools."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views.decorators.http import require_safe

from fits.forms.workshop.bearings import BearingForm
from fits.forms.workshop.gauges import GaugeForm
from fits.forms.workshop.general import GeneralForm
from fits.forms.workshop.keys import KeyForm
from fits.forms.workshop.mating import MatingForm
from fits.forms.workshop.press import PressForm
from fits.forms.workshop.sharing import SharingForm
from fits.forms.workshop.sorting import SortingForm
from fits.views.tools import Tool, render_tool

# By the name of each tool's route. Its passage also names its address and its template.
WORKSHOP = {
    "workshop_press": Tool(
        PressForm,
        pgettext_lazy("tool", "Press fit"),
        _("Press fit"),
        _("The torque that an interference carries and the stress that it causes, or the fit that a torque needs."),
        passage="press",
    ),
    "workshop_bearing": Tool(
        BearingForm,
        pgettext_lazy("tool", "Bearing"),
        _("Bearing seats"),
        _("The fits of both rings of a rolling bearing, and the usual classes for its load."),
        passage="bearing",
    ),
    "workshop_key": Tool(
        KeyForm,
        pgettext_lazy("tool", "Key"),
        _("Key and keyways"),
        _("The parallel key for a shaft, and how it fits in the shaft and in the hub."),
        passage="key",
    ),
    "workshop_gauge": Tool(
        GaugeForm,
        pgettext_lazy("tool", "Gauge"),
        _("Limit gauge"),
        _("What the GO and NO-GO sides check, and what they say of a part."),
        passage="gauge",
    ),
    "workshop_mate": Tool(
        MatingForm,
        pgettext_lazy("tool", "Mate"),
        _("Mating part"),
        _("One part is given, such as a bought pin. Find the limits and the class of the other."),
        passage="mate",
    ),
    "workshop_groups": Tool(
        SortingForm,
        pgettext_lazy("tool", "Sorting"),
        _("Selective assembly"),
        _("Sort holes and shafts into groups, to get a close fit from coarse tolerances."),
        passage="groups",
    ),
    "workshop_allocate": Tool(
        SharingForm,
        pgettext_lazy("tool", "Sharing out"),
        _("Sharing out a chain’s tolerance"),
        _("You know the tolerance of the closing link. Find what each of the other links may have."),
        passage="allocate",
    ),
    "workshop_general": Tool(
        GeneralForm,
        pgettext_lazy("tool", "ISO 2768"),
        _("General tolerances"),
        _("What ISO 2768-1 allows a length, a broken edge or an angle that has no tolerance written at it."),
        passage="general",
    ),
}


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "fits/workshop/index.html", {"tools": WORKSHOP})


@require_safe
def tool(request: HttpRequest, name: str) -> HttpResponse:
    return render_tool(request, WORKSHOP, name, f"fits/workshop/{WORKSHOP[name].passage}.html")
