from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from exercises.forms.settings import SettingsForm
from exercises.kinds.base import Kind, Settings
from exercises.kinds.fit_table import KIND as FIT_TABLE
from exercises.kinds.fit_table import LIKE_THE_45_MM_SET, SET_FITS, THE_45_MM_SET, with_handout_models
from exercises.kinds.registry import KINDS, task_of
from exercises.kinds.skills import skill_of
from exercises.kinds.workshop.common import TOPIC as WORKSHOP
from exercises.learning.practice import FOCUS, Practice, practice_address, read_practice, read_seed, settings_form
from exercises.marking.formats import Text
from exercises.marking.mistakes import Mistake
from exercises.views.addresses import qr_code, site_address
from exercises.views.learn.instant_marks import self_check_context
from fits.iso286.refusal import Refusal
from fits.models import get_tables
from fits.views.live import render_live


@require_safe
def practice(request: HttpRequest) -> HttpResponse:
    context = {
        # The set has one variant; a fixed seed lets a student come back to what they typed.
        "the_set": Practice(FIT_TABLE, THE_45_MM_SET, "1").address,
        "like_the_set": Practice(FIT_TABLE, LIKE_THE_45_MM_SET, "").address,
        "set_fits": SET_FITS,
        "kinds": _listed(kind for kind in KINDS.values() if kind.topic != WORKSHOP),
        "mistakes": _linked(mistake for mistake in Mistake if FOCUS[mistake][0].topic != WORKSHOP),
        "workshop_kinds": _listed(kind for kind in KINDS.values() if kind.topic == WORKSHOP),
        "workshop_mistakes": _linked(mistake for mistake in Mistake if FOCUS[mistake][0].topic == WORKSHOP),
    }
    return render(request, "learn/practice.html", context)


def _listed(kinds: Iterable[Kind]) -> list[tuple[Kind, str, object]]:
    return [(kind, Practice(kind, kind.defaults, "").address, _levels(kind, kind.defaults)) for kind in kinds]


def _linked(mistakes: Iterable[Mistake]) -> list[tuple[Text, str]]:
    return [(mistake.label, practice_address(mistake)) for mistake in mistakes]


@require_safe
def practice_task(request: HttpRequest, slug: str) -> HttpResponse:
    form = settings_form(slug, request.GET)
    context: dict[str, Any] = {"kind": form.kind, "form": form}
    if not form.is_valid():
        return render(request, "learn/practice_task.html", context)
    try:
        chosen = Practice(form.kind, form.settings(), read_seed(request.GET))
        if not request.GET.get("seed"):
            return redirect(chosen.address)
        variant = chosen.kind.variant(get_tables(), chosen.seed, chosen.settings)
    except Refusal as refusal:
        form.add_error(None, refusal.message)
        return render(request, "learn/practice_task.html", context)
    context |= _about(request, chosen)
    task = task_of(get_tables(), variant)
    if chosen.settings == THE_45_MM_SET:
        task = with_handout_models(task)
    context |= self_check_context(task, request.GET, slug, chosen.settings.level)
    return render_live(request, "learn/practice_task.html", context)


@require_safe
def practice_code(request: HttpRequest, slug: str) -> HttpResponse:
    """The address of a task, for the projector."""
    try:
        chosen = read_practice(slug, request.GET)
    except Refusal:
        return redirect(reverse("practice_task", args=[slug], query=request.GET))  # which says what is wrong
    site = site_address(request)
    context = {"practice": chosen, "site": site, "qr_code": qr_code(site.url + chosen.address)}
    return render(request, "learn/practice_code.html", context)


def _about(request: HttpRequest, chosen: Practice) -> dict[str, Any]:
    kind, settings = chosen.kind, chosen.settings
    return {
        "practice": chosen,
        "skill": skill_of(kind.slug, settings.level),
        "form": SettingsForm(kind, settings=settings),
        "is_the_set": settings == THE_45_MM_SET,
        "focus": Mistake(settings.focus) if settings.focus else None,
        "levels": _levels(kind, replace(settings, focus="")),
        "carried": chosen.query,
        "address": chosen.address,
        "paper": reverse("practice_paper", args=[kind.slug], query=chosen.query),
        "another": chosen.another().address,
        "public_address": site_address(request).url + chosen.address,
        "qr_page": reverse("practice_code", args=[kind.slug], query=chosen.query),
    }


def _levels(kind: Kind, settings: Settings) -> list[tuple[int, Text, str]]:
    return [
        (level, label, Practice(kind, replace(settings, level=level), "").address)
        for level, label in kind.levels.items()
    ]
