"""Draw sensible sizes, classes and fits from a teacher's settings."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from itertools import zip_longest
from random import Random
from typing import TypeVar

from django.utils.translation import gettext as _

from exercises.kinds.base import Settings
from exercises.marking.mistakes import Mistake
from fits.iso286.classes import HANDBOOK_HOLES, HANDBOOK_SHAFTS, ToleranceClass, read_class
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables

T = TypeVar("T")
TRIES = 600  # enough for a class that is defined in only one row of the range

# Common fits whose classes are all in a student's handbook.
HOLE_BASIS_FITS = tuple(
    "H11/d11 H9/d9 H8/e8 H7/e8 H8/f8 H8/f7 H7/f7 H7/g6 H7/h6 H8/h7 H11/h11 H6/js5 H7/js6 H8/js7 H7/k6 H7/n6 H6/k6 "  # noqa: SIM905
    "H7/p6 H7/r6 H7/s6 H7/s7 H8/s7 H8/u7 H7/u7".split()
)
SHAFT_BASIS_FITS = tuple(
    "D11/h11 D11/h9 E9/h9 E9/h8 F8/h8 F8/h7 F7/h6 G6/h5 JS6/h5 JS7/h6 K6/h5 K7/h6 N7/h6 N6/h5 P6/h5 P7/h6".split()  # noqa: SIM905
)


def allowed_fits(settings: Settings) -> Sequence[str]:
    by_basis = {"hole": HOLE_BASIS_FITS, "shaft": SHAFT_BASIS_FITS}
    return settings.fits or by_basis.get(settings.basis, HOLE_BASIS_FITS + SHAFT_BASIS_FITS)


def allowed_classes(settings: Settings) -> Sequence[ToleranceClass]:
    return [read_class(name) for name in settings.classes] or HANDBOOK_HOLES + HANDBOOK_SHAFTS


def in_turns(items: Iterable[T], sort_of: Callable[[T], Hashable], rng: Random) -> list[T]:
    """One of each sort after another, in a random order of sorts: any first few are an even mix."""
    piles: dict[Hashable, list[T]] = {}
    for item in items:
        piles.setdefault(sort_of(item), []).append(item)
    shuffled = [rng.sample(pile, len(pile)) for pile in rng.sample(list(piles.values()), len(piles))]
    return [item for turn in zip_longest(*shuffled) for item in turn if item is not None]


def choose_size_mm(tables: Tables, settings: Settings, rng: Random) -> Decimal:
    """Each table row is as likely as any other, so that variants differ in their answers."""
    if settings.sizes_mm:
        return Decimal(rng.choice(settings.sizes_mm))
    rows = range(tables.row(settings.min_size_mm), tables.row(settings.max_size_mm) + 1)
    if settings.focus == Mistake.WRONG_ROW:
        bounds_mm = {cell.up_to_mm for cell in tables.tolerances["7"] if cell}
        if boundaries := sorted(bound for bound in bounds_mm if settings.min_size_mm <= bound <= settings.max_size_mm):
            return Decimal(rng.choice(boundaries))
    row = rng.choice(rows)
    over_mm = tables.bounds_mm[row - 1] if row else 0
    sizes = range(max(over_mm + 1, settings.min_size_mm), min(tables.bounds_mm[row], settings.max_size_mm) + 1)
    round_sizes = [
        size
        for size in sizes
        if size <= 30 or size % 10 == 0 or (size < 130 and size % 5 == 0) or (size < 60 and size % 2 == 0)
    ]
    return Decimal(rng.choice(round_sizes or sizes))


class NoVariant(Refusal):
    """Every try has failed. A search that holds this one gives up too, or the tries would multiply."""

    def __init__(self, message: str, field: str | None) -> None:
        super().__init__("no_variant", message, field)


def first_that_works(draw: Callable[[], T | None]) -> T:
    """Draw again while the standard refuses, or `draw` gives None; in the end pass the reason on to the teacher."""
    return first_new(draw, ())


def first_new(draw: Callable[[], T | None], taken: Sequence[T]) -> T:
    """As `first_that_works`, but never the same question twice on one sheet."""
    reason, field, repeated = "", None, False
    for _try in range(TRIES):
        try:
            drawn = draw()
        except NoVariant:
            raise
        except Refusal as refusal:
            reason, field = refusal.message, refusal.field
            continue
        if drawn is not None:
            if drawn not in taken:
                return drawn
            repeated = True
    if repeated:
        message = _("These settings allow too few different questions. Ask for fewer, or allow more sizes or classes.")
        raise NoVariant(message, "count")
    message = _("No task can be made with these settings.")
    raise NoVariant(f"{message} {reason}".strip(), field)
