"""What the kinds that set fits share: a fair mix of them, and each as a student may come to see it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import cycle, islice, product
from random import Random

from exercises.kinds.base import Settings
from exercises.kinds.common.choosing import choose_size_mm, first_that_works
from exercises.marking.formats import Value
from exercises.marking.misreadings import misreadings
from exercises.marking.mistakes import Mistake
from exercises.marking.size_parts import DEVIATIONS
from exercises.marking.task import Part, Rule, Values
from fits.iso286.fit import Fit, FitKind
from fits.iso286.limits import class_fit, handbook_rounded
from fits.iso286.recommended import defined_fits, fit_name
from fits.iso286.tables import Tables

DRAWS_FOR_A_NEW_FIT = 8


def mixed_fits(tables: Tables, settings: Settings, rng: Random, names: Sequence[str]) -> list[Fit]:
    """`settings.count` fits, each at its own size, the kinds of fit taking turns. Few come twice, if any."""
    chosen: list[Fit] = []
    for kind in islice(cycle(rng.sample(list(FitKind), len(FitKind))), settings.count):
        chosen.append(
            _new_fit(lambda: fits_at(tables, choose_size_mm(tables, settings, rng), names), kind, chosen, rng)
        )
    return chosen


def _new_fit(draw: Callable[[], list[Fit]], kind: FitKind, chosen: list[Fit], rng: Random) -> Fit:
    for _try in range(DRAWS_FOR_A_NEW_FIT):
        fits = first_that_works(draw)
        if new := [fit for fit in fits if fit not in chosen]:
            unused = [fit for fit in new if fit_name(fit) not in map(fit_name, chosen)] or new
            return rng.choice([fit for fit in unused if fit.kind is kind] or unused)
    return rng.choice(fits)


def fits_at(tables: Tables, nominal_mm: Decimal, names: Sequence[str]) -> list[Fit]:
    """Those that exist at this size; where none does, the standard's reason is raised."""
    return defined_fits(tables, nominal_mm, names) or [class_fit(tables, nominal_mm, names[0])]


def as_in_handbook(fit: Fit) -> Fit:
    """With js and JS rounded as a student's handbook prints them."""
    return Fit(handbook_rounded(fit.hole) or fit.hole, handbook_rounded(fit.shaft) or fit.shaft)


def misread_fits(tables: Tables, fit: Fit) -> Iterator[tuple[Mistake, Fit]]:
    """The fit after one slip in the tables: in both sizes alike, or in either."""
    holes, shafts = ([one for one in misreadings(tables, size) if one.whole] for size in (fit.hole, fit.shaft))
    for hole, shaft in product(holes, shafts):
        if hole.mistake is shaft.mistake is Mistake.WRONG_ROW and hole.step == shaft.step:
            yield hole.mistake, Fit(hole.applied_to(fit.hole), shaft.applied_to(fit.shaft))
    yield from ((one.mistake, Fit(one.applied_to(fit.hole), fit.shaft)) for one in holes)
    yield from ((one.mistake, Fit(fit.hole, one.applied_to(fit.shaft))) for one in shafts)


def following_fit(part: Part, own_fit: Callable[[Values], Fit | None], prefix: str) -> Part:
    """A part of `FitQuestions` that follows through from a fit which the student's earlier answers imply."""

    def implied(values: Values) -> dict[str, Value]:
        fit = own_fit(values)
        sizes = {"hole_": fit.hole, "shaft_": fit.shaft} if fit else {}
        return {prefix + side + name: getattr(size, name) for side, size in sizes.items() for name in DEVIATIONS}

    def informed(rule: Rule) -> Rule:
        return lambda values: rule({**implied(values), **values})

    rules = [informed(rule) for rule in part.rules]
    if part.from_table:
        rules.insert(0, lambda values: implied(values).get(part.id))
    return replace(
        part, rules=rules, cases={kind: following_fit(case, own_fit, prefix) for kind, case in part.cases.items()}
    )
