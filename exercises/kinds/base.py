"""What a kind of exercise is: seed and settings → stored variant → task."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from decimal import Decimal
from random import Random
from typing import TYPE_CHECKING, Any, NotRequired, Self, TypedDict

from exercises.marking.formats import Text
from exercises.marking.task import Task
from fits.iso286.classes import Feature, read_class
from fits.iso286.fit import Fit, Size
from fits.iso286.tables import Tables

if TYPE_CHECKING:
    from exercises.kinds.given.problems import Givens

Data = dict[str, Any]  # plain JSON, with numbers as text


class Variant(TypedDict):
    """All that is stored of one student's task. `data` holds the givens and every figure its key comes from."""

    kind: str
    version: int
    data: Data
    left_out: NotRequired[list[str]]  # the fields that are not asked


@dataclass(frozen=True)
class Settings:
    """What a teacher can choose. A kind uses the ones it lists in `setting_names`."""

    level: int = 1
    count: int = 1
    min_size_mm: int = 4
    max_size_mm: int = 250
    sizes_mm: tuple[str, ...] = ()  # typed by the teacher, and then used instead of the range
    classes: tuple[str, ...] = ()  # empty: those of a student's handbook
    fits: tuple[str, ...] = ()  # as H7/f7; empty: the kind's own choice among the handbook's classes
    basis: str = "hole"  # hole, shaft or any
    models: int = 0  # how many are shown solved
    focus: str = ""  # a mistake's code, to get a task that invites it
    left_out: tuple[str, ...] = ()  # fields that are not asked, as `asking.field_of` names them
    given: tuple[str, ...] = ()  # the teacher's own problems, each a line as it was typed
    drawn: int = 0  # how many of those each student gets; 0 for all
    vary: bool = False  # each student gets them with other numbers
    from_drawing: bool = False  # a given chain's equation is withheld, for the student to find
    question: Data | None = None  # the key of a question outside the kinds

    @property
    def is_pool(self) -> bool:
        return 0 < self.drawn < len(self.given)

    @property
    def is_fixed(self) -> bool:
        """Whether every student gets the very same task."""
        return self.question is not None or (bool(self.given) and not self.vary and not self.is_pool)

    def as_json(self) -> Data:
        return {name: list(value) if isinstance(value, tuple) else value for name, value in asdict(self).items()}

    def updated(self, stored: Mapping[str, Any]) -> Self:
        known = {setting.name: stored[setting.name] for setting in fields(self) if setting.name in stored}
        changes: Data = {name: tuple(value) if isinstance(value, list) else value for name, value in known.items()}
        return replace(self, **changes)


@dataclass(frozen=True)
class Kind:
    slug: str
    title: Text
    summary: Text
    topic: str  # a key of `registry.TOPICS`
    # Raises a `Refusal` that names the setting when the settings allow no variant.
    generate: Callable[[Tables, Settings, Random], Data]
    # Must go on reading the data of every earlier version.
    task: Callable[[Tables, Data], Task]
    setting_names: tuple[str, ...]
    defaults: Settings = field(default_factory=Settings)
    levels: Mapping[int, Text] = field(default_factory=dict)
    version: int = 1
    max_count: int = 12
    givens: "Givens | None" = None  # how it takes a teacher's own problems
    always_asked: tuple[str, ...] = ()  # fields that its template cannot do without

    def variant(self, tables: Tables, seed: int | str, settings: Settings | None = None) -> Variant:
        settings = settings or self.defaults
        generate = self.givens.generate if self.givens and settings.given else self.generate
        data = generate(tables, settings, Random(f"{self.slug} {seed}"))
        variant: Variant = {"kind": self.slug, "version": self.version, "data": data}
        if settings.left_out:
            variant["left_out"] = list(settings.left_out)
        return variant


def store_size(size: Size) -> Data:
    return {
        "nominal_mm": f"{size.nominal_mm:f}",
        "upper_um": f"{size.upper_um:f}",
        "lower_um": f"{size.lower_um:f}",
        "feature": size.feature.value if size.feature else None,
        "class": str(size.tolerance_class) if size.tolerance_class else None,
    }


def load_size(data: Data) -> Size:
    return Size(
        Decimal(data["nominal_mm"]),
        Decimal(data["upper_um"]),
        Decimal(data["lower_um"]),
        Feature(data["feature"]) if data["feature"] else None,
        read_class(data["class"]) if data["class"] else None,
    )


def store_fit(fit: Fit) -> Data:
    return {"hole": store_size(fit.hole), "shaft": store_size(fit.shaft)}


def load_fit(data: Data) -> Fit:
    return Fit(load_size(data["hole"]), load_size(data["shaft"]))
