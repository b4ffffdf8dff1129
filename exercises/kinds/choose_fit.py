"""Choose a fit for wanted limits. Every fit that keeps to them is right, unless it is needlessly fine."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from itertools import product
from math import ceil, floor
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_fit, store_fit
from exercises.kinds.common.choosing import allowed_fits
from exercises.kinds.common.mixing import as_in_handbook, fits_at, misread_fits, mixed_fits
from exercises.kinds.common.names import fit_format
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from exercises.kinds.given.wanted_line import WANTED_LIMITS
from exercises.marking.formats import Text, Value
from exercises.marking.mistakes import Mistake
from exercises.marking.task import Group, Judgement, Part, Solution, Task
from fits.diagrams.ranges import extremes_text, ranges_diagram
from fits.iso286 import terms
from fits.iso286.classes import GRADE_RANK, GRADES, HANDBOOK_HOLES, HANDBOOK_SHAFTS, LETTERS, ToleranceClass, read_class
from fits.iso286.fit import Basis, Fit, FitKind, Size
from fits.iso286.limits import class_fit, class_size
from fits.iso286.numbers import ZERO, number, um_to_mm
from fits.iso286.recommended import RECOMMENDED, defined_fits, fit_name
from fits.iso286.refusal import Refusal
from fits.iso286.selection import Wanted, rank, select
from fits.iso286.tables import Tables
from fits.solutions.selection import selection_steps

_LISTED = 20  # of the best fits for given limits, which join those that an export takes as right
FULL, TOO_FINE = Decimal(1), Decimal("0.5")
# By level: the room left at each end of the wanted range, as a share of the span of a fit that suits it.
MARGINS = {1: (0.08, 0.2), 2: (0.02, 0.08)}


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    names = allowed_fits(settings)
    starts = mixed_fits(tables, settings, rng, _worth_asking(names))
    return _gather([_question(tables, start, names, settings, rng) for start in starts], settings)


def _worth_asking(names: Sequence[str]) -> Sequence[str]:
    """An H/h fit needs no look-up of a letter, so it would make one student's task easier."""
    return [name for name in names if not (name.startswith("H") and "/h" in name)] or names


def _question(tables: Tables, start: Fit, names: Sequence[str], settings: Settings, rng: Random) -> Data:
    wanted = _around(start, MARGINS.get(settings.level, MARGINS[1]), rng)
    allowed = fits_at(tables, start.nominal_mm, names)
    best = rank([fit for fit in allowed if fit.basis is start.basis], wanted)[0]
    return _stored(tables, wanted, best, allowed, _basis_of(best))


def _stored(tables: Tables, wanted: Wanted, best: Fit, allowed: Sequence[Fit], basis: Basis) -> Data:
    stored: Data = {
        "min_clearance_um": f"{wanted.min_clearance_um:f}",
        "max_clearance_um": f"{wanted.max_clearance_um:f}",
        "best": store_fit(best),
        "also_right": [name for name in _also_right(tables, wanted, best, allowed) if _keeps_basis(name, basis)],
    }
    return stored if basis is _basis_of(best) else stored | {"basis": basis.value}


def _gather(questions: list[Data], settings: Settings) -> Data:
    return {"questions": questions, "in_mm": settings.level > 1}


def _basis_of(best: Fit) -> Basis:
    """The system that a task states unless it stores another: the hole-basis one for H/h. `BOTH` means none."""
    if best.basis is None:
        return Basis.BOTH
    return Basis.SHAFT if best.basis is Basis.SHAFT else Basis.HOLE


def _load(stored: Data) -> tuple[Wanted, Fit, Basis]:
    best = load_fit(stored["best"])
    wanted = Wanted(Decimal(stored["min_clearance_um"]), Decimal(stored["max_clearance_um"]))
    return wanted, best, Basis(stored.get("basis", _basis_of(best)))


def _around(fit: Fit, margins: tuple[float, float], rng: Random) -> Wanted:
    """A range in whole µm, a little wider than the fit and of the same kind."""
    below, above = (max(1, round(float(fit.tolerance_um) * rng.uniform(*margins))) for _end in range(2))
    low, high = floor(fit.min_clearance_um) - below, ceil(fit.max_clearance_um) + above
    if fit.kind is FitKind.CLEARANCE:
        low = max(low, floor(fit.min_clearance_um / 2))
    elif fit.kind is FitKind.INTERFERENCE:
        high = min(high, ceil(fit.max_clearance_um / 2))
    return Wanted(Decimal(low), Decimal(high))


def _also_right(tables: Tables, wanted: Wanted, best: Fit, allowed: Sequence[Fit]) -> list[str]:
    """For exports that need a list: of the allowed fits, the handbook's, and the system's near the best grades."""

    def sizes(classes: Iterable[ToleranceClass]) -> list[Size]:
        found = []
        for tolerance_class in classes:
            with suppress(Refusal):
                found.append(class_size(tables, best.nominal_mm, tolerance_class))
        return found

    def near(letters: Iterable[str], own_rank: int) -> list[Size]:
        # Two grades finer is needlessly fine or lopsided, and two coarser takes the whole range.
        grades = [grade for grade in GRADES if abs(GRADE_RANK[grade] - own_rank) <= 1]
        return sizes(ToleranceClass(letter, grade) for letter, grade in product(letters, grades))

    hole_rank, shaft_rank = _grade_ranks(best)
    pairs = [
        *product(sizes(HANDBOOK_HOLES), sizes(HANDBOOK_SHAFTS)),
        *product(near("H", hole_rank), near(LETTERS, shaft_rank)),
        *product(near(map(str.upper, LETTERS), hole_rank), near("h", shaft_rank)),
    ]
    # A quick sieve, with room for the handbook's rounding of js.
    low_um, high_um = wanted.min_clearance_um - 1, wanted.max_clearance_um + 1
    close = [
        Fit(hole, shaft)
        for hole, shaft in pairs
        if hole.lower_um - shaft.upper_um >= low_um and hole.upper_um - shaft.lower_um <= high_um
    ]
    right = (fit for fit in (*allowed, *close) if fit != best and _meets(wanted, fit) and not _too_fine(fit, best))
    return list(dict.fromkeys(map(fit_name, right)))


def _grade_ranks(fit: Fit) -> list[int]:
    return [GRADE_RANK[size.tolerance_class.grade] for size in (fit.hole, fit.shaft) if size.tolerance_class]


def _meets(wanted: Wanted, fit: Fit) -> bool:
    return wanted.holds(fit) or wanted.holds(as_in_handbook(fit))


def _too_fine(fit: Fit, best: Fit) -> bool:
    """By two grades in all: halving the range by hand can well lead to one grade finer than the best."""
    return fit.tolerance_um < best.tolerance_um and sum(_grade_ranks(best)) - sum(_grade_ranks(fit)) >= 2


def _keeps_basis(name: str, basis: Basis) -> bool:
    hole, shaft = map(read_class, name.split("/"))
    if basis is Basis.SHAFT:
        return shaft.letter == "h"
    return basis is Basis.BOTH or hole.letter == "H"


def _other_basis(name: str, basis: Basis) -> Text:
    if _keeps_basis(name, basis):
        return ""
    if basis is Basis.SHAFT:
        message = _("%(fit)s is not in the shaft-basis system, which the task asks for. There the shaft is always h.")
    else:
        message = _("%(fit)s is not in the hole-basis system, which the task asks for. There the hole is always H.")
    return message % {"fit": name}


def _judge(tables: Tables, wanted: Wanted, best: Fit, name: Value) -> Judgement:
    fit = class_fit(tables, best.nominal_mm, str(name))
    values = {
        "fit": name,
        "extremes": extremes_text(fit.extremes),
        "used": number(fit.tolerance_um),
        "span": number(wanted.span_um),
    }
    if _meets(wanted, fit):
        if not _too_fine(fit, best):
            return Judgement(FULL)
        message = _(
            "%(fit)s keeps to the limits, but uses only %(used)s of the %(span)s µm allowed. Coarser grades would do, "
            "and are cheaper to make."
        )
        return Judgement(TOO_FINE, message % values)
    if fit.tolerance_um > wanted.span_um:
        message = _("%(fit)s gives %(extremes)s. Its two tolerances add up to more than the wanted range.")
    elif fit.min_clearance_um < wanted.min_clearance_um:
        message = _("%(fit)s gives %(extremes)s, so it can be too tight.")
    else:
        message = _("%(fit)s gives %(extremes)s, so it can be too loose.")
    mistake = _mistake(tables, wanted, best, fit)
    return Judgement(ZERO, f"{message % values} {mistake.hint if mistake else ''}".strip(), mistake)


def _mistake(tables: Tables, wanted: Wanted, best: Fit, fit: Fit) -> Mistake | None:
    """The slip after which this fit would have looked fully right."""
    if _too_fine(fit, best):
        return None
    if Wanted(-wanted.max_clearance_um, -wanted.min_clearance_um).holds(fit):
        return Mistake.SWAPPED_LIMITS if wanted.kind is FitKind.TRANSITION else Mistake.WRONG_SIGN
    for slip, read in misread_fits(tables, fit):
        if slip is Mistake.MISSING_DELTA and wanted.holds(read):
            return Mistake.MISSING_DELTA
    # Nearly any near miss suits some neighbouring cell, so only a boundary size read in the row above is named.
    above = defined_fits(tables, fit.nominal_mm + 1, [fit_name(fit)]) if fit.nominal_mm in tables.bounds_mm else []
    return Mistake.WRONG_ROW if any(map(wanted.holds, above)) else None


def _limits_text(wanted: Wanted, in_mm: bool) -> str:
    return ", ".join(
        f"{terms.QUANTITIES[name]} {terms.extreme_symbol(name)}\u00a0{'≤' if name.startswith('max') else '≥'}\u00a0"
        + (f"{number(um_to_mm(value_um), 3)}\u00a0mm" if in_mm else f"{number(value_um)}\u00a0µm")
        for name, value_um in wanted.extremes
    )


def _group(tables: Tables, stored: Data, in_mm: bool, index: int) -> Group:
    wanted, best, basis = _load(stored)
    text = _("Wanted: %(limits)s.") % {"limits": _limits_text(wanted, in_mm)}
    if basis is not Basis.BOTH:
        where = _("Look in the shaft-basis system.") if basis is Basis.SHAFT else _("Look in the hole-basis system.")
        text = f"{text} {where}"
    part = Part(
        f"fit{index}",
        _("fit (hole/shaft)"),
        fit_format(tables, best.nominal_mm),
        fit_name(best),
        also_right=[name for name in stored["also_right"] if _keeps_basis(name, basis)],
        judge=lambda name: _judge(tables, wanted, best, name),
        broken_condition=lambda name: _other_basis(str(name), basis),
    )
    return Group(
        _("Diameter %(size)s mm") % {"size": number(best.nominal_mm)},
        [part],
        lambda: Solution(selection_steps(tables, wanted, best), ranges_diagram([best], wanted)),
        text=text,
    )


def task(tables: Tables, data: Data) -> Task:
    nominals_mm = [load_fit(stored["best"]).nominal_mm for stored in data["questions"]]
    return Task(
        _(
            "Choose a fit that keeps to the wanted limits. Any such fit is right, but a needlessly fine one earns "
            "only half the marks."
        ),
        [_group(tables, stored, data["in_mm"], index) for index, stored in enumerate(data["questions"], 1)],
        _(
            "Halve the wanted range to get the grade. Take the letter from the limit nearest the zero line, then "
            "check both extremes."
        ),
        # The rows only: the classes are the answer.
        lookups=[Size(nominal_mm, ZERO, ZERO) for nominal_mm in nominals_mm],
    )


def _read_given(tables: Tables, query: Data, settings: Settings) -> Problem:
    wanted, basis = Wanted(query["min"], query["max"]), Basis(query.get("basis", Basis.HOLE))
    among = tuple(query["fits"].split()) if "fits" in query else None
    if query.get("recommended"):
        among = tuple(name for name in RECOMMENDED[basis] if among is None or name in among)
    stored = _solved(tables, query["size"], wanted, basis, among)
    if stored is None:
        reason = select(tables, query["size"], wanted, basis, among).reason
        message = _("No fit stays inside the range.")
        raise Refusal("no_answer", f"{message} {reason}")
    return Problem(stored)


@lru_cache(maxsize=1024)
def _solved(
    tables: Tables, nominal_mm: Decimal, wanted: Wanted, basis: Basis, among: tuple[str, ...] | None
) -> Data | None:
    """The search is slow, and every student's variant starts from it."""
    fits = select(tables, nominal_mm, wanted, basis, among).fits
    return _stored(tables, wanted, fits[0], fits[:_LISTED], basis) if fits else None


def _vary(variation: Variation, stored: Data) -> Data:
    """The same kind of fit in the same system. The fit itself is the answer, so it has to change."""
    tables, (wanted, best, basis) = variation.tables, _load(stored)
    settings = replace(variation.settings, basis=basis.value, fits=())
    names = allowed_fits(settings)
    fits = fits_at(tables, variation.nominal_mm(best.nominal_mm), _worth_asking(names))
    alike = variation.until(lambda: [fit for fit in fits if fit.kind is wanted.kind] or None)
    return _question(tables, variation.rng.choice(alike), names, settings, variation.rng)


KIND = Kind(
    "choose_fit",
    _("Choose a fit"),
    _("From a wanted clearance or interference to the classes of the hole and the shaft."),
    "selection",
    generate,
    task,
    ("level", "count", "min_size_mm", "max_size_mm", "sizes_mm", "fits", "basis"),
    Settings(count=4),
    {1: _("Limits in µm, with room to spare"), 2: _("Tight limits in mm")},
    max_count=6,
    givens=Givens(
        _read_given,
        _vary,
        _gather,
        _("10 mm; cmin 12; cmax 63\n10 mm; imin 0.004 mm; imax 0.037 mm; shaft basis"),
        WANTED_LIMITS,
        ("level",),
        {1: _("Limits shown in µm"), 2: _("Limits shown in mm")},
    ),
)
