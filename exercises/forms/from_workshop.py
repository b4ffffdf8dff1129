"""A result of a workshop tool as the query of a given problem."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from exercises.kinds.base import Data
from exercises.kinds.workshop.lines import PRESS_FIT
from fits.forms.base import ToolForm
from fits.forms.workshop.bearings import BearingForm
from fits.forms.workshop.gauges import GaugeForm
from fits.forms.workshop.general import GeneralForm
from fits.forms.workshop.keys import KeyForm
from fits.forms.workshop.mating import MatingForm
from fits.forms.workshop.press import PressForm
from fits.forms.workshop.sharing import SharingForm
from fits.forms.workshop.sorting import SortingForm
from fits.iso286 import callout
from fits.iso286.refusal import Refusal
from fits.iso286.thermal import REFERENCE_C
from fits.workshop.general import Subject

_OF_THE_LOAD = ("torque", "axial", "slip_safety")
_ANY_ANGLE = 90  # the tool asks for none, since the tolerance does not depend on it


def _press(form: ToolForm) -> Data:
    values = form.cleaned_data
    if any(values[f"{part}_temperature"] not in (None, REFERENCE_C) for part in ("hub", "shaft")):
        raise Refusal("no_result", _("A task on a press fit holds at 20 °C. Set both temperatures to that."))
    query = {name: values[name] for name in PRESS_FIT.words if values.get(name) is not None}
    if values["find"] == "fit":
        return query | {"q": values["size"]}
    without_load = {name: value for name, value in query.items() if name not in _OF_THE_LOAD}
    return without_load | {"q": callout.designation(values["q"][0])}


def _bearing(form: ToolForm) -> Data:
    query: Data = {}
    for seat in form.result["found"]:
        query |= dict(zip(seat.ring.fields, (seat.fit.nominal_mm, str(seat.seat_size.tolerance_class)), strict=True))
    return query


def _key(form: ToolForm) -> Data:
    return {name: form.cleaned_data[name] for name in ("diameter", "joint")}


def _gauge(form: ToolForm) -> Data:
    size = form.result["found"].size
    return {"q": callout.designation(size), "feature": size.feature}


def _mate(form: ToolForm) -> Data:
    size, values = form.result["found"].known, form.cleaned_data
    return {"q": callout.designation(size), "feature": size.feature, "min": values["min"], "max": values["max"]}


def _groups(form: ToolForm) -> Data:
    values = form.cleaned_data
    names = ("min", "max") if values["find"] == "count" else ("groups",)
    return {"q": callout.designation(values["q"][0])} | {name: values[name] for name in names}


def _allocate(form: ToolForm) -> Data:
    found, links = form.result["found"], []
    for link in found.links:
        bought = {"bought_um": link.tolerance_um} if link.bought else {}
        links.append({"name": link.name, "nominal_mm": link.nominal_mm} | bought)
    query = {"closing_tolerance_um": found.closing_um, "method": found.method, "statistical": found.statistical}
    return query | {"links": links}


def _general(form: ToolForm) -> Data:
    found = form.result["found"]
    if found.subject is Subject.ANGLE:
        return {"class": found.accuracy, "angle": _ANY_ANGLE, "leg": found.size_mm}
    return {"class": found.accuracy, found.subject.value: found.size_mm}


# By the name of each tool's route: its form, the slug of its kind, and its query.
WORKSHOP_TOOLS: dict[str, tuple[type[ToolForm], str, Callable[[ToolForm], Data]]] = {
    "workshop_press": (PressForm, "press_fit", _press),
    "workshop_bearing": (BearingForm, "bearing_seat", _bearing),
    "workshop_key": (KeyForm, "parallel_key", _key),
    "workshop_gauge": (GaugeForm, "limit_gauge", _gauge),
    "workshop_mate": (MatingForm, "mating_part", _mate),
    "workshop_groups": (SortingForm, "selective_assembly", _groups),
    "workshop_allocate": (SharingForm, "sharing_out", _allocate),
    "workshop_general": (GeneralForm, "general_tolerance", _general),
}
