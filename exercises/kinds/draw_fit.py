"""Draw the fit: place both zones on a zero line, and name the kind."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from random import Random

from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_fit, store_fit
from exercises.kinds.common.choosing import allowed_fits
from exercises.kinds.common.mixing import mixed_fits
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from exercises.kinds.pictures.grid import drawn_grid, empty_grid
from exercises.marking.fit_parts import FitQuestions
from exercises.marking.formats import DEVIATION_UM
from exercises.marking.size_parts import DEVIATIONS
from exercises.marking.task import Answers, Group, Solution, Task
from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286 import callout
from fits.iso286.classes import Feature
from fits.iso286.fit import Fit, Size
from fits.iso286.reading import read_fit
from fits.iso286.recommended import defined_fits
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.solutions.fit import kind_step
from fits.solutions.size import lookup_step
from fits.solutions.steps import Step

# At the default sizes these have whole deviations, and a scale with a pixel or more to the micrometre.
HOLE_BASIS = ("H8/f8", "H8/f7", "H7/f7", "H7/g6", "H7/h6", "H7/k6", "H7/n6", "H6/k6", "H7/p6", "H7/r6", "H7/s6")
SHAFT_BASIS = ("F8/h7", "F7/h6", "G6/h5", "K6/h5", "K7/h6", "N7/h6", "N6/h5", "P6/h5", "P7/h6")
ROUND_REACHES = ("1", "1.2", "1.6", "2", "2.5", "3", "4", "5", "6", "8", "10")


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    names = allowed_fits(settings)
    if not settings.fits:
        names = [name for name in names if name in HOLE_BASIS + SHAFT_BASIS]
    return _gather([_stored(tables, fit, settings) for fit in mixed_fits(tables, settings, rng, names)], settings)


def _stored(tables: Tables, fit: Fit, settings: Settings) -> Data:
    return {"fit": store_fit(fit), "reach_um": f"{_reach_um(tables, fit, settings):f}"}


def _gather(drawings: list[Data], settings: Settings) -> Data:
    return {"drawings": drawings, "deviations_given": settings.level == 1}


def _reach_um(tables: Tables, own: Fit, settings: Settings) -> Decimal:
    """One scale for every fit that could be set at this size, so that it says nothing about this one."""
    fits = [own, *defined_fits(tables, own.nominal_mm, (*HOLE_BASIS, *SHAFT_BASIS, *settings.fits))]
    sizes = [size for fit in fits for size in (fit.hole, fit.shaft)]
    farthest_um = max(max(size.upper_um, -size.lower_um) for size in sizes)
    reaches_um = (Decimal(factor).scaleb(farthest_um.adjusted()) for factor in ROUND_REACHES)
    return next(reach_um for reach_um in reaches_um if reach_um > farthest_um)


def _own_zones(questions: FitQuestions, answers: Answers) -> dict[Feature, Size]:
    zones = {}
    for feature, asked in ((Feature.HOLE, questions.hole), (Feature.SHAFT, questions.shaft)):
        with suppress(Refusal):
            upper_um, lower_um = (Decimal(DEVIATION_UM.read(answers.get(name, ""))) for name in asked.ids(DEVIATIONS))
            zones[feature] = Size(asked.size.nominal_mm, upper_um, lower_um, feature)
    return zones


def _steps(tables: Tables, fit: Fit) -> list[Step]:
    how = _(
        "Measure each deviation from the zero line: plus upwards, minus downwards. Each zone lies between its two "
        "deviations."
    )
    drawing = Step(str(_("Drawing the zones")), explanation=str(how))
    return [lookup_step(tables, fit.hole), lookup_step(tables, fit.shaft), drawing, kind_step(fit)]


def _group(tables: Tables, stored: Data, deviations_given: bool, prefix: str) -> Group:
    by_classes, reach_um = load_fit(stored["fit"]), Decimal(stored["reach_um"])
    fit, text = by_classes, ""
    if deviations_given:
        fit = Fit(replace(fit.hole, tolerance_class=None), replace(fit.shaft, tolerance_class=None))
        values = {"hole": callout.deviations(fit.hole), "shaft": callout.deviations(fit.shaft)}
        text = _("The hole has the deviations %(hole)s mm, and the shaft %(shaft)s mm.") % values
    questions = FitQuestions(tables, fit, prefix)
    kind = questions.kind_part()

    def drawn(answers: Answers, solved: bool) -> SafeString:
        return drawn_grid(fit.nominal_mm, reach_um, _own_zones(questions, answers), fit if solved else None)

    return Group(
        callout.as_diameter(by_classes),
        [*questions.hole.parts(DEVIATIONS), *questions.shaft.parts(DEVIATIONS), kind],
        lambda: Solution(_steps(tables, fit), zero_line_diagram(by_classes)),
        lambda own_values: questions.slips(own_values, {}),
        text,
        lambda: empty_grid(fit.nominal_mm, reach_um),
        [*questions.hole.ids(DEVIATIONS), *questions.shaft.ids(DEVIATIONS), kind.id],
        drawn=drawn,
    )


def task(tables: Tables, data: Data) -> Task:
    given = data["deviations_given"]
    fits = [load_fit(stored["fit"]) for stored in data["drawings"]]
    return Task(
        _("Draw both tolerance zones to scale, give their deviations in µm and name the kind of fit."),
        [_group(tables, stored, given, f"fit{index}_") for index, stored in enumerate(data["drawings"], 1)],
        _(
            "Start with the zone that touches the zero line. Plus is above the line and minus below it. If the zones "
            "overlap in height, the fit is a transition fit."
        ),
        lookups=[] if given else [size for fit in fits for size in (fit.hole, fit.shaft) if size.tolerance_class],
        template="exercises/draw_fit.html",
    )


def _read_given(tables: Tables, text: str, settings: Settings) -> Problem:
    fit, warnings = read_fit(tables, text)
    return Problem(_stored(tables, fit, settings), warnings)


def _vary(variation: Variation, stored: Data) -> Data:
    return _stored(variation.tables, variation.fit(load_fit(stored["fit"])), variation.settings)


KIND = Kind(
    "draw_fit",
    _("Draw the fit"),
    _("Place the zones of the hole and the shaft on a zero line."),
    "diagrams",
    generate,
    task,
    ("level", "count", "min_size_mm", "max_size_mm", "sizes_mm", "fits", "basis"),
    Settings(max_size_mm=120),
    {1: _("Deviations given"), 2: _("From the tables")},
    max_count=6,
    givens=Givens(_read_given, _vary, _gather, "45 H7/f7\n45 H7/k6", setting_names=("level",)),
    always_asked=("hole_upper_um", "hole_lower_um", "shaft_upper_um", "shaft_lower_um"),
)
