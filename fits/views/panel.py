"""The tables as the panel beside a task gets them: all at once, so that it goes on working without a connection."""

import json
from contextlib import suppress
from functools import lru_cache
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import translation
from django.views.decorators.cache import cache_control, cache_page
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_safe

from fits.iso286 import handbook
from fits.iso286.classes import Feature, ToleranceClass, read_class
from fits.iso286.refusal import Refusal
from fits.models import get_tables
from fits.workshop.handbook import OTHER_TABLES

MAX_OTHER_CLASSES = 60
_OPEN_END_MM = 10_000  # JSON has no infinity


@require_safe
@cache_page(3600)  # compressed, because every sheet fetches it and gzip would be most of its cost
@gzip_page
@cache_control(public=True, max_age=3600)
def panel(request: HttpRequest, code: str) -> HttpResponse:
    """`?classes=m6 F9` adds to those of the handbook, and `?also=keys` a table beyond ISO 286.

    Words that only look like a class, and unknown tables, are ignored.
    """
    if code not in dict(settings.LANGUAGES):
        raise Http404
    others = []
    for text in request.GET.get("classes", "").split()[:MAX_OTHER_CLASSES]:
        with suppress(Refusal):
            others.append(read_class(text[:8]))
    also = tuple(name for name in OTHER_TABLES if name in request.GET.get("also", "").split())
    with translation.override(code):
        return HttpResponse(_as_json(code, tuple(dict.fromkeys(others)), also), content_type="application/json")


@lru_cache(maxsize=32)
def _as_json(language: str, others: tuple[ToleranceClass, ...], also: tuple[str, ...]) -> str:
    tables = get_tables()
    by_name = {
        "holes": handbook.limit_table(tables, handbook.printed_classes(Feature.HOLE, others)),
        "shafts": handbook.limit_table(tables, handbook.printed_classes(Feature.SHAFT, others)),
        "grades": handbook.grade_table(tables),
        "hole_letters": handbook.fundamental_table(tables, Feature.HOLE),
        "shaft_letters": handbook.fundamental_table(tables, Feature.SHAFT),
    }
    described = {name: _described(table) for name, table in by_name.items()}
    for name in also:
        table = OTHER_TABLES[name].build(tables)
        labels = {"tab": str(OTHER_TABLES[name].tab), "sizes": [row.sizes for row in table.rows]}
        described[name] = _described(table) | labels
    return json.dumps(described, ensure_ascii=False, separators=(",", ":"))


def _described(table: handbook.Table) -> dict[str, Any]:
    """The bounds only keep the student's place, so whole millimetres do."""
    return {
        "title": table.title,
        "columns": [[heading.name, heading.detail, heading.feature] for heading in table.headings],
        "rows": [[int(row.over_mm), int(min(row.up_to_mm, _OPEN_END_MM)), row.cells] for row in table.rows],
        "notes": " ".join(table.notes),
    }
