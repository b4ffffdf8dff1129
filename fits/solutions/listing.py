"""A fit as one line of a list."""

from typing import NamedTuple

from django.utils.translation import pgettext_lazy

from fits.iso286 import callout, terms
from fits.iso286.fit import Fit, FitKind
from fits.iso286.numbers import number
from fits.iso286.recommended import fit_name, is_recommended
from fits.iso286.uses import typical_use

SHORT_KINDS = {
    FitKind.CLEARANCE: pgettext_lazy("kind of fit", "clearance"),
    FitKind.TRANSITION: pgettext_lazy("kind of fit", "transition"),
    FitKind.INTERFERENCE: pgettext_lazy("kind of fit", "interference"),
}


class Listed(NamedTuple):
    fit: Fit
    name: str
    designation: str
    kind: str
    extremes: list[tuple[str, str, str]]  # name, symbol and value
    recommended: bool
    use: str

    @property
    def short_kind(self) -> str:
        return str(SHORT_KINDS[self.fit.kind])


def listed(fit: Fit) -> Listed:
    extremes = [
        (str(terms.QUANTITIES[name]), terms.extreme_symbol(name), number(value_um)) for name, value_um in fit.extremes
    ]
    kind = str(terms.FIT_KINDS[fit.kind])
    return Listed(fit, fit_name(fit), callout.designation(fit), kind, extremes, is_recommended(fit), typical_use(fit))
