"""What the workshop's kinds share. The data of each is `{"problems": […]}`, and each problem says what it asks."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial

from exercises.kinds.base import Data, Settings
from exercises.kinds.common.choosing import first_new
from exercises.marking.formats import Measure, Text
from exercises.marking.task import Part, Rule, Values
from fits.iso286.fit import Size
from fits.workshop.measures import rounded

TOPIC = "workshop"
# The settings of a kind whose teacher may name a range of sizes, or list them.
SIZE_SETTINGS = ("level", "count", "min_size_mm", "max_size_mm", "sizes_mm")


def drawn(settings: Settings, draw: Callable[[int], Data | None]) -> Data:
    """`draw` gets the problem's position, from 0, and gives None to be asked again."""
    problems: list[Data] = []
    for index in range(settings.count):
        problems.append(first_new(partial(draw, index), problems))
    return gathered(problems, settings)


def gathered(problems: list[Data], settings: Settings) -> Data:
    return {"problems": problems}


def numbered(problems: Sequence[Data]) -> list[tuple[str, Data]]:
    """Each with the prefix of its parts' ids."""
    return [(f"problem{index}_", problem) for index, problem in enumerate(problems, 1)]


def joined(texts: Iterable[Text]) -> str:
    """A teacher's own problems need not all ask the same."""
    return "\n".join(dict.fromkeys(map(str, texts)))


def by_class(sizes: Iterable[Size]) -> list[Size]:
    return [size for size in sizes if size.tolerance_class]


def follows(formula: Callable[..., Decimal | None], *sources: Part) -> list[Rule]:
    """The formula on the student's own values. Nothing follows from a zero, or a sheet of zeros would earn marks."""

    def rule(values: Values) -> Decimal | None:
        own = [Decimal(values[source.id]) for source in sources]
        return formula(*own) if all(own) else None

    return [rule]


def measured(part_id: str, label: Text, symbol: str, unit: str, value: Decimal, rules: Sequence[Rule] = ()) -> Part:
    """A part that is right within 1 %."""
    key = rounded(value)
    places = max(0, -int(key.as_tuple().exponent) - 1)
    return Part(part_id, label, Measure(unit, places, tolerance=rounded(abs(key) / 100)), key, symbol, rules=rules)
