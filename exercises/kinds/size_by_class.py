"""One size by class: deviations, limits and tolerance; at the harder level from IT, the fundamental deviation and Δ."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial
from itertools import cycle, islice
from random import Random

from django.utils.translation import gettext_lazy as _

from exercises.kinds.base import Data, Kind, Settings, load_size, store_size
from exercises.kinds.common.choosing import allowed_classes, choose_size_mm, first_new, first_that_works, in_turns
from exercises.kinds.given.problems import Givens, Problem
from exercises.kinds.given.variation import Variation
from exercises.marking.derivation_parts import LOOKED_UP, DerivationQuestions
from exercises.marking.mistakes import Mistake
from exercises.marking.size_parts import DEVIATIONS, LIMITS, TOLERANCE, SizeQuestions
from exercises.marking.task import Group, Solution, Task
from fits.diagrams.zero_line import zero_line_diagram
from fits.iso286.callout import as_diameter
from fits.iso286.classes import GRADE_RANK, ToleranceClass
from fits.iso286.fit import Size
from fits.iso286.limits import class_size, derive, takes_delta
from fits.iso286.reading import read_size
from fits.iso286.refusal import Refusal
from fits.iso286.tables import Tables
from fits.solutions.size import size_steps

FROM_BASE_TABLES = 2


def _delta_um(tables: Tables, size: Size) -> Decimal:
    assert size.tolerance_class
    return derive(tables, size.nominal_mm, size.tolerance_class).delta_um


# The sizes that invite a mistake. A size on a boundary, for `wrong_row`, comes from `choose_size_mm`.
INVITING: dict[str, Callable[[Tables, Size], bool]] = {
    Mistake.WRONG_UNIT: lambda tables, size: any(
        0 < abs(value_um) < 10 or abs(value_um) >= 100 for value_um in (size.upper_um, size.lower_um)
    ),
    Mistake.WRONG_SIGN: lambda tables, size: size.lower_um < 0 and size.upper_um not in (0, -size.lower_um),
    Mistake.SWAPPED_LIMITS: lambda tables, size: size.upper_um < 0,
    Mistake.MISSING_DELTA: lambda tables, size: _delta_um(tables, size) > 0,
    Mistake.DELTA_SUBTRACTED: lambda tables, size: _delta_um(tables, size) > 0,
    Mistake.WRONG_SIDE: lambda tables, size: size.upper_um * size.lower_um > 0,
}
# The mistakes that are invited by two classes side by side.
LOOK_ALIKE: dict[str, Callable[[ToleranceClass, ToleranceClass], bool]] = {
    Mistake.WRONG_GRADE: lambda one, other: (
        one.letter == other.letter and GRADE_RANK[other.grade] - GRADE_RANK[one.grade] == 1
    ),
    Mistake.SWAPPED_FEATURE: lambda one, other: (
        one.letter != "JS" and one.letter.isupper() and other == one.for_feature(one.feature.other)
    ),
    Mistake.SYMMETRIC_ZONE: lambda one, other: (
        (one.letter, other.letter) in (("h", "js"), ("H", "JS")) and one.grade == other.grade
    ),
}


def generate(tables: Tables, settings: Settings, rng: Random) -> Data:
    sizes = _look_alikes(tables, settings, rng)
    classes = allowed_classes(settings)
    invites, harder = INVITING.get(settings.focus), settings.level == FROM_BASE_TABLES

    def draw(wanted: ToleranceClass) -> Size | None:
        size = class_size(tables, choose_size_mm(tables, settings, rng), rng.choice(classes) if invites else wanted)
        if harder and _is_the_exception(size):
            return None
        return size if not invites or invites(tables, size) else None

    # Holes and shafts take turns, or at the harder level classes with and without Δ, so that sheets are equally hard.
    mixed = in_turns(_worth_deriving(classes) if harder else classes, takes_delta if harder else _is_hole, rng)
    for wanted in islice(cycle(mixed), settings.count - len(sizes)):
        sizes.append(first_new(partial(draw, wanted), sizes))
    return _gather([_stored(tables, size) for size in sizes], settings)


def _stored(tables: Tables, size: Size) -> Data:
    return store_size(size) | {"delta_um": f"{_delta_um(tables, size):f}"}


def _gather(sizes: list[Data], settings: Settings) -> Data:
    return {"level": settings.level, "sizes": sizes}


def _is_the_exception(size: Size) -> bool:
    """The standard's only one, which cannot be derived."""
    return str(size.tolerance_class) == "M6" and 250 < size.nominal_mm <= 315


def _is_hole(found: ToleranceClass) -> bool:
    return found.letter.isupper()


def _worth_deriving(classes: Sequence[ToleranceClass]) -> Sequence[ToleranceClass]:
    """H, h and js have no fundamental deviation to look up."""
    placed = [found for found in classes if found.letter.lower() not in ("h", "js")]
    return placed if classes == allowed_classes(Settings()) else classes


def _look_alikes(tables: Tables, settings: Settings, rng: Random) -> list[Size]:
    classes, alike = allowed_classes(settings), LOOK_ALIKE.get(settings.focus)
    pairs = [(one, other) for one in classes for other in classes if alike(one, other)] if alike else []
    if not pairs:
        return []

    def draw() -> list[Size]:
        nominal_mm = choose_size_mm(tables, settings, rng)
        return [class_size(tables, nominal_mm, found) for found in rng.sample(rng.choice(pairs), 2)]

    return first_that_works(draw)[: settings.count]


def _group(tables: Tables, stored: Data, prefix: str, harder: bool) -> Group:
    size = load_size(stored)
    assert size.tolerance_class
    plain = SizeQuestions(tables, size, prefix)
    questions = DerivationQuestions(plain, size.tolerance_class, Decimal(stored["delta_um"])) if harder else plain
    return Group(
        as_diameter(size),
        questions.parts(),
        lambda: Solution(size_steps(tables, size, looked_up=not harder), zero_line_diagram(size)),
        questions.slips,
        shown_order=plain.ids((*LOOKED_UP, *DEVIATIONS, *LIMITS) if harder else (*DEVIATIONS, *LIMITS, *TOLERANCE)),
    )


def task(tables: Tables, data: Data) -> Task:
    harder = data["level"] == FROM_BASE_TABLES
    if harder:
        prompt = _("Use only the base tables. Look up IT and Δ, then work out both deviations and both limits of size.")
        hint = _(
            "The letter gives the deviation nearest the zero line, and the other lies IT away from it. A hole mirrors "
            "the shaft of its letter; K, M and N up to IT8, and P to ZC up to IT7, then add Δ."
        )
    else:
        prompt = _("Look up the two deviations, then work out the limits of size and the tolerance.")
        hint = _(
            "Capital letters are holes, small ones shafts. Find the row that holds the size and the column of the "
            "class. Change µm to mm before you add a deviation to the nominal size."
        )
    groups = [_group(tables, stored, f"size{index}_", harder) for index, stored in enumerate(data["sizes"], 1)]
    return Task(prompt, groups, hint, lookups=[load_size(stored) for stored in data["sizes"]])


def _read_given(tables: Tables, text: str, settings: Settings) -> Problem:
    size, warnings = read_size(tables, text)
    if not size.tolerance_class:
        raise Refusal("no_class", str(_("This size has no class. Set it as “A size with written deviations”.")))
    return Problem(_checked(tables, size, settings), warnings)


def _checked(tables: Tables, size: Size, settings: Settings) -> Data:
    if settings.level == FROM_BASE_TABLES and _is_the_exception(size):
        message = _("M6 over 250 to 315 mm is an exception that cannot be derived from the base tables.")
        raise Refusal("no_answer", str(message))
    return _stored(tables, size)


def _vary(variation: Variation, stored: Data) -> Data:
    return _checked(variation.tables, variation.size(load_size(stored)), variation.settings)


KIND = Kind(
    "size_by_class",
    _("A size by its class"),
    _("Deviations, limits and tolerance of a size such as 36 F6."),
    "sizes",
    generate,
    task,
    ("level", "count", "min_size_mm", "max_size_mm", "sizes_mm", "classes"),
    Settings(count=2),
    {1: _("From the table of deviations"), FROM_BASE_TABLES: _("From IT and the fundamental deviation")},
    givens=Givens(_read_given, _vary, _gather, "36 F6\n64 f7", setting_names=("level",)),
)
