"""The course in a few pages. Their pictures and worked examples are computed, like any other result."""

from collections.abc import Callable
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views.decorators.http import require_safe

from fits.diagrams.chain import chain_diagram
from fits.diagrams.comparison import comparison_diagram
from fits.diagrams.inspection import inspection_diagram
from fits.diagrams.letters import letters_diagram
from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286 import handbook, terms
from fits.iso286.chain import NARROWS, WIDENS, Link, solve_unknown
from fits.iso286.classes import Feature, read_class
from fits.iso286.inspection import inspect
from fits.iso286.letters import letter_map
from fits.iso286.limits import class_fit
from fits.iso286.numbers import ZERO, number
from fits.iso286.reading import read_size
from fits.iso286.tables import Tables
from fits.iso286.thermal import Condition, assembly, fit_at
from fits.models import get_tables
from fits.solutions.chain import closing_symbol, unknown_steps
from fits.solutions.fit import kind_step
from fits.solutions.service import assembly_steps, heat_steps
from fits.solutions.size import size_steps
from fits.views.guide_workshop import workshop_context

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

NOMINAL_MM = Decimal(45)


def _terms(tables: Tables) -> dict[str, Any]:
    return {
        "diagram": zero_line_diagram(class_fit(tables, NOMINAL_MM, "H7/f7")),
        "names": terms.QUANTITIES,
        "hole": terms.symbols(Feature.HOLE),
        "shaft": terms.symbols(Feature.SHAFT),
        "symbol": {name: terms.extreme_symbol(name) for name in terms.QUANTITIES if "_" in name},
    }


def _designation(tables: Tables) -> dict[str, Any]:
    size = read_size(tables, "90 f7")[0]
    table = handbook.grade_table(tables, ("6", "7", "8")).excerpt(40, 150)
    return {
        "letters": letters_diagram(letter_map(tables, NOMINAL_MM, "7", Feature.SHAFT).sizes),
        "table": table,
        "marked_row": len(table.excerpt(0, size.nominal_mm).rows),
        "marked_columns": [2],
        "diagram": zero_line_diagram(size),
        "steps": size_steps(tables, size),
        "limit_table": handbook.limit_table(tables, [read_class(name) for name in ("g6", "f7", "h7")]).excerpt(40, 150),
        "written_steps": size_steps(tables, read_size(tables, "10 +0.10/+0.02")[0]),
    }


def _fits(tables: Tables) -> dict[str, Any]:
    fits = [class_fit(tables, NOMINAL_MM, name) for name in ("H7/f7", "H7/k6", "H7/s7")]
    return {"diagrams": {fit.kind.value: zero_line_diagram(fit) for fit in fits}, "steps": [kind_step(fits[1])]}


def _basis(tables: Tables) -> dict[str, Any]:
    systems = {"hole_basis": ("H7/f6", "H7/k6", "H7/s6"), "shaft_basis": ("F7/h6", "K7/h6", "S7/h6")}
    return {
        system: comparison_diagram([(name, class_fit(tables, NOMINAL_MM, name)) for name in names])
        for system, names in systems.items()
    }


def _material(tables: Tables) -> dict[str, Any]:
    size = read_size(tables, "shaft 30 ±0.1")[0]
    return {
        "material_limits": [(each, terms.FEATURES[each], size.material_limits_mm(each)) for each in Feature],
        "diagram": inspection_diagram(inspect(size, Decimal("30.15"))),
    }


def _chains(tables: Tables) -> dict[str, Any]:
    links = [Link("B", read_size(tables, "20 ±0.1")[0], WIDENS), Link("A", read_size(tables, "23 f9")[0], NARROWS)]
    gap_mm = Decimal("0.5")
    unknown = Link("X", solve_unknown(links, WIDENS, ZERO, gap_mm), WIDENS)
    return {
        "diagram": chain_diagram([*links, unknown], f"{closing_symbol()} = 0 … {number(gap_mm)}", "X", reveal=False),
        "steps": unknown_steps(links, unknown, ZERO, gap_mm),
    }


def _heat(tables: Tables) -> dict[str, Any]:
    steel, bronze = (tables.materials[code] for code in ("steel", "bronze"))
    running, pressed = (class_fit(tables, NOMINAL_MM, name) for name in ("H7/f7", "H7/s7"))
    hole, shaft = (Condition(material.alpha_ppm_per_k, Decimal(80)) for material in (bronze, steel))
    needed = assembly(pressed, steel.alpha_ppm_per_k, steel.alpha_ppm_per_k, Decimal(40))
    assert needed
    return {
        "materials": [(material.name, material.alpha_ppm_per_k) for material in tables.materials.values()],
        "diagram": comparison_diagram([("20 °C", running), ("80 °C", fit_at(running, hole, shaft))]),
        "steps": heat_steps(running, hole, shaft),
        "assembly_steps": assembly_steps(pressed, needed, steel.alpha_ppm_per_k),
    }


class Page(NamedTuple):
    context: Callable[[Tables], dict[str, Any]]
    tab: "StrOrPromise"
    title: "StrOrPromise"
    summary: "StrOrPromise"


PAGES = {
    "terms": Page(
        _terms,
        pgettext_lazy("guide", "Terms"),
        _("Terms and symbols"),
        _("Nominal size, deviations, limits and tolerance, and where each is in the diagram."),
    ),
    "designation": Page(
        _designation,
        pgettext_lazy("guide", "Designation"),
        _("Reading a designation and the tables"),
        _("What the letter and the number say, and how to find the deviations."),
    ),
    "fits": Page(
        _fits,
        pgettext_lazy("guide", "Fits"),
        _("The three kinds of fit"),
        _("Clearance, transition and interference, told apart by two subtractions."),
    ),
    "basis": Page(
        _basis,
        pgettext_lazy("guide", "Systems"),
        _("Hole basis and shaft basis"),
        _("Why one part is nearly always H or h, and which one to choose."),
    ),
    "material": Page(
        _material,
        pgettext_lazy("guide", "Material limits"),
        _("Material limits and Ⓔ"),
        _("Which limit has the most material, when a part can be saved, and what Ⓔ asks for."),
    ),
    "chains": Page(
        _chains,
        pgettext_lazy("guide", "Chains"),
        _("Dimension chains"),
        _("How the tolerances of several sizes add up in one gap."),
    ),
    "heat": Page(
        _heat,
        pgettext_lazy("guide", "Heat"),
        _("What heat does to a fit"),
        _("How much a size grows, what is left of a clearance, and how hot a hub must be to go on."),
    ),
    "workshop": Page(
        workshop_context,
        pgettext_lazy("guide", "Workshop"),
        _("From the table to the workshop"),
        _("General tolerances, gauges, bought parts, keys, bearings, sorting, sharing out and press fits."),
    ),
}


def passage(name: str) -> SafeString:
    """A part of a chapter for another page, named as `fits#kinds`."""
    slug, _sign, partial = name.partition("#")
    return render_to_string(f"fits/guide/{slug}.html#{partial}", PAGES[slug].context(get_tables()))


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    diagram = zero_line_diagram(class_fit(get_tables(), NOMINAL_MM, "H7/f7"))
    return render(request, "fits/guide/index.html", {"pages": PAGES, "diagram": diagram})


@require_safe
def page(request: HttpRequest, slug: str) -> HttpResponse:
    if slug not in PAGES:
        raise Http404
    later = list(PAGES.items())[list(PAGES).index(slug) + 1 :]
    context = {"pages": PAGES, "slug": slug, "page": PAGES[slug], "following": later[:1]}
    return render(request, f"fits/guide/{slug}.html", context | PAGES[slug].context(get_tables()))
