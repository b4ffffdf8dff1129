"""The fit table: one diameter and several fits, each with its kind and two extremes."""

from dataclasses import replace
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_fit, store_fit
from exercises.kinds.common.choosing import allowed_fits, choose_size_mm, first_that_works, in_turns
from exercises.kinds.given.fits import read_given_fit
from exercises.kinds.given.problems import Givens
from exercises.kinds.given.variation import Variation
from exercises.marking.fit_parts import FitQuestions
from exercises.marking.task import Group, Solution, Task
from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286.callout import as_diameter, designation
from fits.iso286.fit import Fit
from fits.iso286.limits import class_fit
from fits.iso286.numbers import number
from fits.iso286.tables import Tables
from fits.solutions.fit import fit_steps

SET_FITS = ("H11/d11", "H8/e8", "H7/f7", "H7/g6", "H7/h6", "H7/k6", "H7/p6", "H7/s7")
THE_45_MM_SET = Settings(count=8, fits=SET_FITS, sizes_mm=("45",))
# None lies over 30 to 50 mm, where the answers would be those of 45 mm.
OTHER_DIAMETERS_MM = tuple(map(str, (5, 6, 8, 10, 12, 16, 18, 20, 25, 28, 30, 55, 60, 70, 80, 90, 110, 125, 160, 200)))
LIKE_THE_45_MM_SET = Settings(count=8, fits=SET_FITS, sizes_mm=OTHER_DIAMETERS_MM)
# The handout's own models, in the order in which they are given away.
HANDOUT_MODELS = ("H7/f7", "H7/k6", "H7/s7")


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    def draw() -> list[Fit]:
        nominal_mm = choose_size_mm(tables, settings, rng)
        fits = [class_fit(tables, nominal_mm, name) for name in allowed_fits(settings)]
        if len(fits) <= settings.count:
            return fits
        # The kinds take turns, so that every student's table is as hard; the order then gives nothing away.
        return rng.sample(in_turns(fits, lambda fit: fit.kind, rng)[: settings.count], settings.count)

    fits = first_that_works(draw)
    ranked = sorted(fits, key=lambda fit: designation(fit).split()[-1] not in HANDOUT_MODELS)
    models = ranked[: min(settings.models, len(fits) - 1)]
    return {
        "fits": [store_fit(fit) for fit in fits if fit not in models],
        "models": [store_fit(fit) for fit in models],
    }


def _group(tables: Tables, fit: Fit, prefix: str) -> Group:
    questions = FitQuestions(tables, fit, prefix)
    return Group(
        as_diameter(fit),
        questions.parts(),
        lambda: Solution(fit_steps(tables, fit, looked_up=True), zero_line_diagram(fit)),
        questions.slips,
    )


def task(tables: Tables, data: Data) -> Task:
    fits = [load_fit(stored) for stored in data["fits"]]
    if len({fit.nominal_mm for fit in fits}) == 1:
        message = _("The diameter is %(size)s mm. For each fit, name its kind and give its two extremes in µm.")
        prompt = message % {"size": number(fits[0].nominal_mm)}
    else:
        prompt = str(_("For each fit, name its kind and give its two extremes in µm."))
    return Task(
        prompt,
        [_group(tables, fit, f"fit{index}_") for index, fit in enumerate(fits, 1)],
        _(
            "Look up both classes. Take the largest hole minus the smallest shaft, then the smallest hole minus the "
            "largest shaft. The two signs tell the kind."
        ),
        models=[_group(tables, load_fit(stored), "model_") for stored in data["models"]],
        lookups=[size for fit in fits for size in (fit.hole, fit.shaft) if size.tolerance_class],
    )


def with_handout_models(task: Task) -> Task:
    """The 45 mm set where nothing is at stake: all eight are asked, and three of them also stand solved above."""
    return replace(task, models=[group for group in task.groups if str(group.title).endswith(HANDOUT_MODELS)])


def _gather(fits: list[Data], settings: Settings) -> Data:
    return {"fits": fits, "models": []}


KIND = Kind(
    "fit_table",
    _("Table of fits"),
    _("One diameter and several fits: the kind and the two extremes of each."),
    "fits",
    generate,
    task,
    ("count", "min_size_mm", "max_size_mm", "sizes_mm", "fits", "basis", "models"),
    Settings(count=6),
    givens=Givens(read_given_fit, Variation.stored_fit, _gather, "45 H7/f7\n45 H7/k6\n45 H7/s7", shares_sizes=True),
)
