"""What the common fits are typically for."""

from django.utils.translation import gettext_lazy as _

from fits.iso286.fit import Fit
from fits.iso286.recommended import counterpart_name, fit_name

_USES = (
    ("H11/a11 H11/b11 H11/c11", _("Very loose: hinges, latches and pins that work with dirt, paint or heat.")),
    ("H11/d11 H11/d10 H10/d9", _("Loose: levers, forks and covers of farm and building machines.")),
    ("H8/d9 H8/d8 H9/d8 H9/d9", _("Free running: idler pulleys, and long shafts in several bearings.")),
    ("H7/e8 H8/e7 H8/e8 H9/e8", _("Easy running: plain bearings that run fast or warm.")),
    ("H7/f6 H7/f7 H8/f7 H8/f8", _("Running: lubricated plain bearings of gearboxes, pumps and motors.")),
    ("H6/g5 H7/g6", _("Close running: spindles, guides and sliding gears that must move with hardly any play.")),
    (
        "H6/h5 H7/h6 H8/h7",
        _("Sliding: parts centred exactly and pushed together by hand, such as cutters on an arbor."),
    ),
    (
        "H8/h8 H8/h9 H9/h8 H10/h9 H11/h10 H11/h11",
        _("Easy assembly: spacers, collars and covers that need no exact centring."),
    ),
    ("H6/js5 H7/js6 H8/js7", _("Push: change gears and handwheels that are often taken off, with a light tap.")),
    ("H6/k5 H7/k6 H8/k7", _("Tap: keyed pulleys, gears and couplings that must run true and still come off.")),
    ("H6/m5 H7/m6 H8/m7", _("Drive: dowel pins, and keyed hubs that are seldom taken off.")),
    ("H7/n6 H8/n7", _("Tight: drill bushes and keyed hubs under shock, fitted with a press.")),
    ("H6/p5 H7/p6", _("Light press: thin bushes, and hubs where a key still carries the torque.")),
    ("H7/r6", _("Press: bearing bushes in housings, and hubs that carry a small torque by friction.")),
    ("H7/s6 H7/s7 H8/s7", _("Heavy press: gear rims and hubs joined for good, without a key.")),
    (
        "H7/t6 H7/u6 H7/x6 H8/u7",
        _("Shrink: wheels and rings fitted hot to carry a large torque. Check the stress in the hub."),
    ),
)
_BY_NAME = {name: use for names, use in _USES for name in names.split()}


def typical_use(fit: Fit) -> str:
    """A shaft-basis fit does the job of its counterpart. Nothing for an uncommon fit."""
    return str(_BY_NAME.get(fit_name(fit)) or _BY_NAME.get(counterpart_name(fit)) or "")


def is_common(fit: Fit) -> bool:
    """Whether handbooks list it with a use, as they do H7/f7, which the standard's list lacks."""
    return fit_name(fit) in _BY_NAME
