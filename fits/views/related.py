"""What a calculator result leads on to: its standing among the recommended fits, the tables and the other tools."""

from typing import Any
from urllib.parse import quote_plus

from django.utils.translation import gettext as _

from fits.diagrams.ranges import extremes_text
from fits.iso286 import callout, terms
from fits.iso286.fit import Fit, FitKind, Size, sizes_of
from fits.iso286.numbers import number
from fits.iso286.recommended import counterpart, counterpart_name, fit_name, is_recommended, same_extremes
from fits.iso286.tables import Tables
from fits.iso286.uses import is_common, typical_use

Link = tuple[str, str]  # address and label


def related_context(tables: Tables, subject: Size | Fit) -> dict[str, Any]:
    """One key, `related`, for the template `fits/related.html`."""
    sizes = sizes_of(subject)
    nominal = quote_plus(number(subject.nominal_mm))
    related: dict[str, Any] = {
        "nominal": nominal,
        "cells": [(size, _cell_links(size, nominal)) for size in sizes if size.tolerance_class],
        "tools": _fit_links(subject) if isinstance(subject, Fit) else _size_links(subject, nominal),
    }
    if isinstance(subject, Fit) and fit_name(subject):
        related |= _standing(tables, subject, nominal)
    return {"related": related}


def _standing(tables: Tables, fit: Fit, nominal: str) -> dict[str, Any]:
    standing = {"name": fit_name(fit), "recommended": is_recommended(fit), "use": typical_use(fit)}
    standing["common"] = is_common(fit)
    other = counterpart(tables, fit)
    if not other:
        return standing | {"undefined_counterpart": counterpart_name(fit)}
    return standing | {
        "counterpart": fit_name(other),
        "other_basis": terms.BASES[other.basis],
        "other_extremes": "" if same_extremes(fit, other) else extremes_text(other.extremes),
        "compare": f"/compare/?size={nominal}&fits={fit_name(fit)}+{fit_name(other)}",
    }


def _cell_links(size: Size, nominal: str) -> list[Link]:
    query = f"&size={nominal}&classes={size.tolerance_class}"
    links = [(f"{size.feature}s", _("limit deviations")), ("grades", _("tolerance grade"))]
    if size.tolerance_class and size.tolerance_class.letter.lower() != "js":
        links.append((f"{size.feature}_letters", _("fundamental deviation")))
    return [(f"/tables/?table={table}{query}#marked", label) for table, label in links]


def _fit_links(fit: Fit) -> list[Link]:
    service = f"/service/?q={quote_plus(callout.designation(fit))}&topic="
    links = [(service + "heat", _("At working temperature"))]
    if fit.min_clearance_um < 0:
        links.append((service + "assembly", _("Assembly by heat")))
        if fit.max_clearance_um > 0:
            links.append((service + "scatter", _("How often is there clearance?")))
    if fit.kind is FitKind.INTERFERENCE:
        links.insert(0, (_press(fit), _("What torque does it carry?")))
    links.append((f"/workshop/groups/?q={quote_plus(callout.designation(fit))}", _("Selective assembly")))
    return [*links, (_inspection(fit.hole), _("Inspect the hole")), (_inspection(fit.shaft), _("Inspect the shaft"))]


def _size_links(size: Size, nominal: str) -> list[Link]:
    links = [
        (_inspection(size), _("Is this part good?")),
        (f"/chain/?size1={quote_plus(callout.designation(size))}", _("Start a dimension chain")),
    ]
    if size.feature:
        part = f"q={quote_plus(callout.designation(size))}&feature={size.feature}"
        # A range three times as wide as this part's tolerance leaves room for some class.
        wanted = f"min=0&max={quote_plus(number(3 * size.tolerance_um))}"
        links.append((f"/workshop/gauge/?{part}", _("Limit gauge")))
        links.append((f"/workshop/mate/?{part}&{wanted}", _("Mating part")))
    if found := size.tolerance_class:
        links.append((f"/letters/?size={nominal}&grade={found.grade}&feature={found.feature}", _("Map of letters")))
    return links


def _press(fit: Fit) -> str:
    """With a hub of usual proportions to start from: as long as the diameter, and twice as wide."""
    size, outer = quote_plus(number(fit.nominal_mm)), quote_plus(number(2 * fit.nominal_mm))
    return f"/workshop/press/?q={quote_plus(callout.designation(fit))}&size={size}&length={size}&hub_outer={outer}"


def _inspection(size: Size) -> str:
    return f"/inspect/?q={quote_plus(callout.designation(size))}&feature={size.feature or ''}"
