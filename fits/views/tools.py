"""The course tools: each is a form whose address holds all its input, and a live result."""

from typing import TYPE_CHECKING, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views.decorators.http import require_safe

from fits.forms.base import ToolForm
from fits.forms.chain import ChainForm
from fits.forms.inspection import InspectionForm
from fits.forms.overviews import ComparisonForm, LettersForm, RecommendedForm
from fits.forms.selection import SelectionForm
from fits.forms.service import ServiceForm
from fits.views.live import render_live

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class Tool(NamedTuple):
    form: type[ToolForm]
    tab: "StrOrPromise"
    title: "StrOrPromise"
    purpose: "StrOrPromise"
    stacked: bool = False  # its picture needs the page's full width
    passage: str = ""  # in the guide's chapter on the workshop; such a tool also says where its method stops


# By the name of each tool's route, address and template.
TOOLS = {
    "select": Tool(
        SelectionForm,
        pgettext_lazy("tool", "Choose"),
        _("Choose a fit"),
        _("You know the clearance or interference that you need. Find the cheapest fit that gives it."),
    ),
    "recommended": Tool(
        RecommendedForm,
        pgettext_lazy("tool", "Recommended"),
        _("Recommended fits"),
        _("The fits that the standard recommends, worked out for your size, and what they are used for."),
        stacked=True,
    ),
    "compare": Tool(
        ComparisonForm,
        pgettext_lazy("tool", "Compare"),
        _("Compare fits"),
        _("Several fits of one size, side by side on one zero line."),
        stacked=True,
    ),
    "letters": Tool(
        LettersForm,
        pgettext_lazy("tool", "Letters"),
        _("Map of letters"),
        _("Where each letter puts the zone, from A to ZC, for one size and grade."),
        stacked=True,
    ),
    "chain": Tool(
        ChainForm,
        pgettext_lazy("tool", "Chain"),
        _("Dimension chain"),
        _("Add up toleranced sizes to get a gap, or find the one size that keeps the gap within limits."),
    ),
    "service": Tool(
        ServiceForm,
        pgettext_lazy("tool", "In service"),
        _("A fit in service"),
        _("What heat does to a fit, how far to heat a hub for assembly, and how often a transition fit is tight."),
    ),
    "inspect": Tool(
        InspectionForm,
        pgettext_lazy("tool", "Inspect"),
        _("Is this part good?"),
        _("A measured size against its tolerance: good, rework or scrap."),
    ),
}


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "fits/tools/index.html", {"tools": TOOLS})


@require_safe
def tool(request: HttpRequest, name: str) -> HttpResponse:
    return render_tool(request, TOOLS, name, f"fits/tools/{name}.html")


def render_tool(request: HttpRequest, tools: dict[str, Tool], name: str, template: str) -> HttpResponse:
    """`tools` are its neighbours in the tabs, and `template` holds its own parts of the page."""
    form = tools[name].form({key: request.GET[key] for key in request.GET})
    form.full_clean()
    parts = {part: f"{template}#{part}" for part in ("fields", "answer", "limits")}
    context = {"form": form, "tools": tools, "tool": tools[name], "tool_name": name, "parts": parts, **form.result}
    return render_live(request, "fits/tools/page.html", context)
