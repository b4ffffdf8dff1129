"""The handbook's tables, on their own or framed beside a task."""

from decimal import Decimal
from typing import Any
from urllib.parse import urlencode

from csp.constants import SELF
from csp.decorators import csp_replace
from django.http import HttpRequest, HttpResponseBase
from django.views.decorators.clickjacking import xframe_options_sameorigin
from django.views.decorators.http import require_safe

from fits.diagrams.zero_line import zero_line_diagram
from fits.forms.tables import TABLES, TablesForm
from fits.iso286.handbook import Table
from fits.models import get_tables
from fits.views.live import render_live


@require_safe
def tables(request: HttpRequest) -> HttpResponseBase:
    if request.GET.get("embed"):
        return _embedded(request)
    form = _form(request, "grades", ("size", "classes", "accuracy"))
    context = _context(form, ("size", "classes"))
    if table := context["table"]:
        context |= _marks(table, form.result.get("nominal_mm"), form.marked_classes())
    if nominal_mm := form.result.get("nominal_mm"):
        context["further"] = [(table, _marked_row(table, nominal_mm)) for table, _row in context["further"]]
    if size := form.result.get("general"):
        context |= {"general": size, "diagram": zero_line_diagram(size)}
    return render_live(request, "fits/tables/page.html", context | {"frame": "base.html"})


@xframe_options_sameorigin
@csp_replace({"frame-ancestors": [SELF]})
def _embedded(request: HttpRequest) -> HttpResponseBase:
    """Students have this in tests, where finding the row is part of the task: it takes no size and marks nothing."""
    form = _form(request, "holes", ("classes", "embed"))
    context = _context(form, ("classes", "embed")) | {"frame": "fits/tables/frame.html", "embed": True}
    return render_live(request, "fits/tables/page.html", context)


def _form(request: HttpRequest, default: str, names: tuple[str, ...]) -> TablesForm:
    query = {name: text for name, text in request.GET.dict().items() if name in names}
    table = request.GET.get("table", "")
    form = TablesForm(query | {"table": table if table in TABLES else default})
    form.full_clean()
    return form


def _context(form: TablesForm, kept: tuple[str, ...]) -> dict[str, Any]:
    query = {name: form.data[name] for name in kept if form.data.get(name)}
    return {
        "form": form,
        "shown": form.data["table"],
        "table": form.build_table(get_tables()),
        "further": [(table, None) for table in form.further_tables(get_tables())],  # each with its marked row
        "tabs": [(name, label, urlencode({"table": name} | query)) for name, label in TABLES.items()],
    }


def _marks(table: Table, nominal_mm: Decimal | None, classes: list[str]) -> dict[str, Any]:
    """Counted from 1, as a template's loops are."""
    columns = [index for index, each in enumerate(table.headings, 1) if any(name in each.classes for name in classes)]
    if nominal_mm is None:
        return {"marked_columns": columns}
    return {"marked_columns": columns, "marked_row": _marked_row(table, nominal_mm)}


def _marked_row(table: Table, nominal_mm: Decimal) -> int | None:
    for index, row in enumerate(table.rows, 1):
        if row.over_mm < nominal_mm <= row.up_to_mm or nominal_mm == row.over_mm < 1:
            return index
    return None
