"""One fit step by step: the deviations and limits of both parts, the kind and the extremes."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import cycle, islice
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_fit, store_fit
from exercises.kinds.common.choosing import allowed_fits, choose_size_mm, first_new
from exercises.kinds.common.written import round_size, round_step_um
from exercises.kinds.given.fits import read_given_fit
from exercises.kinds.given.problems import Givens
from exercises.kinds.given.variation import Variation
from exercises.marking.fit_parts import SLOT_LABELS, FitQuestions
from exercises.marking.size_parts import DEVIATIONS, LIMITS
from exercises.marking.task import Group, Solution, Task
from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286 import callout, terms
from fits.iso286.classes import Feature
from fits.iso286.fit import Basis, Fit, FitKind, Size
from fits.iso286.limits import class_fit
from fits.iso286.numbers import ZERO
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.solutions.fit import fit_steps

WRITTEN = 2


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    def draw(kind: FitKind | None) -> Fit | None:
        nominal_mm = choose_size_mm(tables, settings, rng)
        if settings.level == WRITTEN and not settings.fits:
            fit = _round_fit(tables, nominal_mm, settings.basis, rng)
        else:
            fit = class_fit(tables, nominal_mm, rng.choice(allowed_fits(settings)))
            if settings.level == WRITTEN:
                fit = Fit(replace(fit.hole, tolerance_class=None), replace(fit.shaft, tolerance_class=None))
        return fit if fit and kind in (None, fit.kind) else None

    fits: list[Fit] = []
    # The kind is drawn first, so that each is as likely as the others, however many fits it has.
    for kind in islice(cycle(rng.sample(list(FitKind), len(FitKind))), settings.count):
        fit = None
        with suppress(Refusal):  # a teacher's own fits need not hold every kind
            fit = first_new(partial(draw, kind), fits)
        fits.append(fit or first_new(partial(draw, None), fits))
    return {"fits": [store_fit(fit) for fit in rng.sample(fits, len(fits))]}


def _round_fit(tables: Tables, nominal_mm: Decimal, basis: str, rng: Random) -> Fit | None:
    step_um = round_step_um(tables, nominal_mm, rng)
    hole, shaft = (round_size(nominal_mm, step_um, rng, feature) for feature in Feature)
    if hole and basis == Basis.HOLE:
        hole = replace(hole, upper_um=hole.tolerance_um, lower_um=ZERO)
    if shaft and basis == Basis.SHAFT:
        shaft = replace(shaft, upper_um=ZERO, lower_um=-shaft.tolerance_um)
    if hole and shaft and _could_be_built(tables, Fit(hole, shaft)):
        return Fit(hole, shaft)
    return None


def _could_be_built(tables: Tables, fit: Fit) -> bool:
    """No tighter than the press fit H7/s7, which a hub survives, and no looser than H11/d11."""
    tightest, loosest = (class_fit(tables, fit.nominal_mm, name) for name in ("H7/s7", "H11/d11"))
    return tightest.min_clearance_um <= fit.min_clearance_um and fit.max_clearance_um <= loosest.max_clearance_um


def _heading(size: Size) -> str:
    name = size.tolerance_class or callout.designation(size)
    return f"{terms.FEATURES[size.feature]} {name}"


def fit_group(questions: FitQuestions, names: tuple[str, ...] = (*DEVIATIONS, *LIMITS)) -> Group:
    """These values of the hole and of the shaft, then the kind and the extremes."""
    tables, fit, hole, shaft = questions.tables, questions.fit, questions.hole, questions.shaft
    fit_ids = [questions.prefix + name for name in ("kind", *SLOT_LABELS)]
    return Group(
        callout.as_diameter(fit),
        [*hole.parts(names), *shaft.parts(names), *questions.parts()],
        lambda: Solution(fit_steps(tables, fit, looked_up=True), zero_line_diagram(fit)),
        questions.slips,
        shown_order=[*hole.ids(names), *shaft.ids(names), *fit_ids],
        headings={side.prefix + names[0]: _heading(side.size) for side in (hole, shaft)},
    )


def task(tables: Tables, data: Data) -> Task:
    fits = [load_fit(stored) for stored in data["fits"]]
    return Task(
        _("Give the deviations and limits of the hole and the shaft. Then name the kind of fit and give its extremes."),
        [fit_group(FitQuestions(tables, fit, f"fit{index}_")) for index, fit in enumerate(fits, 1)],
        _(
            "Add each deviation to the nominal size. Take the largest hole minus the smallest shaft, then the "
            "smallest hole minus the largest shaft. The two signs tell the kind."
        ),
        lookups=[size for fit in fits for size in (fit.hole, fit.shaft) if size.tolerance_class],
    )


def _gather(fits: list[Data], settings: Settings) -> Data:
    return {"fits": fits}


KIND = Kind(
    "fit_steps",
    _("A fit step by step"),
    _("One fit from its deviations and limits to its kind and extremes."),
    "fits",
    generate,
    task,
    ("level", "count", "min_size_mm", "max_size_mm", "sizes_mm", "fits", "basis"),
    Settings(basis="any"),
    {1: _("By classes"), WRITTEN: _("With written deviations")},
    max_count=6,
    givens=Givens(read_given_fit, Variation.stored_fit, _gather, _("45 H7/f7\n50 +0.10/+0.05 | 50 0/-0.2")),
)
