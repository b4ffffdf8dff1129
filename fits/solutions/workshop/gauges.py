"""The working for a limit gauge, and what its two sides say of a part."""

from django.utils.translation import gettext as _

from fits.iso286 import terms
from fits.iso286.classes import Feature
from fits.iso286.numbers import limit
from fits.iso286.tables import Tables
from fits.solutions.size import limit_lines, lookup_step
from fits.solutions.steps import Line, Step
from fits.workshop.gauges import Gauge


def gauge_name(gauge: Gauge) -> str:
    return _("plug gauge") if gauge.feature is Feature.HOLE else _("snap gauge")


def gauge_steps(tables: Tables, gauge: Gauge) -> list[Step]:
    symbols = terms.symbols(gauge.feature)
    go, no_go = (symbols.min, symbols.max) if gauge.feature is Feature.HOLE else (symbols.max, symbols.min)
    lines = [
        Line(_("GO side"), f"{limit(gauge.go_mm)} mm", go, note=_("the maximum material limit; it must pass")),
        Line(
            _("NO-GO side"), f"{limit(gauge.no_go_mm)} mm", no_go, note=_("the least material limit; it must not pass")
        ),
    ]
    explanation = _("GO checks the whole form at once, and NO-GO one size at a time. This is Taylor’s principle.")
    return [
        lookup_step(tables, gauge.size),
        Step(_("Limits of size"), limit_lines(gauge.size)),
        Step(_("The two sides of the gauge"), lines, explanation),
    ]


def verdict_reason(feature: Feature, go_passes: bool, no_go_passes: bool) -> str:
    if go_passes and not no_go_passes:
        return _("GO passes and NO-GO does not, so the size lies between the limits.")
    if no_go_passes and not go_passes:
        return _(
            "NO-GO passes, so too much material is gone. That GO does not pass points to an error of form, or to "
            "the two sides being mixed up: check the gauge."
        )
    if feature is Feature.HOLE:
        if no_go_passes:
            return _("NO-GO passes, so the hole is too large. The material cannot be put back.")
        return _("GO does not pass, so the hole is too small. It can be opened up.")
    if no_go_passes:
        return _("NO-GO passes, so the shaft is too small. The material cannot be put back.")
    return _("GO does not pass, so the shaft is too large. It can be machined down.")
