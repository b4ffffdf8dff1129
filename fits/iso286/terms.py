"""The course's names and symbols, in the active language."""

from typing import TYPE_CHECKING, NamedTuple

from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from fits.iso286.classes import Feature
from fits.iso286.fit import Basis, FitKind, Size

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

FEATURES: dict[Feature | None, "StrOrPromise"] = {Feature.HOLE: _("hole"), Feature.SHAFT: _("shaft"), None: _("size")}
FIT_KINDS: dict[FitKind, "StrOrPromise"] = {
    FitKind.CLEARANCE: _("clearance fit"),
    FitKind.TRANSITION: _("transition fit"),
    FitKind.INTERFERENCE: _("interference fit"),
}
BASES: dict[Basis | None, "StrOrPromise"] = {
    Basis.HOLE: _("hole-basis system"),
    Basis.SHAFT: _("shaft-basis system"),
    Basis.BOTH: _("both hole-basis and shaft-basis"),
    None: _("neither hole-basis nor shaft-basis"),
}
QUANTITIES: dict[str, "StrOrPromise"] = {
    "nominal": _("nominal size"),
    "upper": _("upper limit deviation"),
    "lower": _("lower limit deviation"),
    "max": _("upper limit of size"),
    "min": _("lower limit of size"),
    "tolerance": _("tolerance"),
    "max_clearance": _("maximum clearance"),
    "min_clearance": _("minimum clearance"),
    "max_interference": _("maximum interference"),
    "min_interference": _("minimum interference"),
    "span": _("span of the fit"),
}


class Symbols(NamedTuple):
    nominal: str
    upper: str
    lower: str
    max: str
    min: str
    tolerance: str


_SYMBOLS = {
    ("cs", Feature.HOLE): Symbols("JR", "ES", "EI", "HMR", "DMR", "T"),
    ("cs", Feature.SHAFT): Symbols("JR", "es", "ei", "hmr", "dmr", "t"),
    ("cs", None): Symbols("JR", "HÚ", "DÚ", "HMR", "DMR", "T"),
    ("en", Feature.HOLE): Symbols("D", "ES", "EI", "Dmax", "Dmin", "T"),
    ("en", Feature.SHAFT): Symbols("D", "es", "ei", "dmax", "dmin", "t"),
    ("en", None): Symbols("D", "ES", "EI", "Dmax", "Dmin", "T"),
}


def symbols(feature: Feature | None) -> Symbols:
    return _SYMBOLS["cs" if get_language() == "cs" else "en", feature]


def extreme_symbol(name: str) -> str:
    """vmax, vmin, pmax and pmin in Czech; cmax, cmin, imax and imin in English."""
    bound, quantity = name.split("_")
    clearance, interference = "vp" if get_language() == "cs" else "ci"
    return (clearance if quantity == "clearance" else interference) + bound


def heading(size: Size) -> str:
    """“hole H7”, or “hole” alone for written deviations."""
    return f"{FEATURES[size.feature]} {size.tolerance_class or ''}".strip()
